/** A short FNV-1a digest of a value as JSON, to tell apart what is too long to list. Desk results store it, so it must not change. */
export function digest(value: unknown): string {
  let hash = 0x811c9dc5;
  for (const character of JSON.stringify(value))
    hash = Math.imul(hash ^ Number(character.codePointAt(0)), 0x01000193);
  return (hash >>> 0).toString(16);
}
