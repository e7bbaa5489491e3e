export const CHANNELS = {
  call: 'counterweight:call',
  cancel: 'counterweight:cancel',
  saveFile: 'counterweight:save-file',
  push: 'counterweight:push',
} as const;

export const SCHEME = 'app';
export const PAGE = `${SCHEME}://counterweight/`;
