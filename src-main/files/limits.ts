export const MAX_FILE_BYTES = 200 * 2 ** 20;
