/** An error that is explained as SQLite's own report of damage is. */
export function damage(detail: string): Error {
  return Object.assign(new Error(detail), { code: 'SQLITE_CORRUPT' });
}

/** SQLite checks the structure of its pages but not the text in them, so some damage shows only here. */
export function parseStored<Value = unknown>(json: string): Value {
  try {
    return JSON.parse(json) as Value;
  } catch {
    throw damage('A stored value is not JSON');
  }
}
