/** Finds where the cells of delimited text lie, and copies none. Papa Parse makes a string of each, and is kept for irregular text. */
import { Rows } from '../../src-core/import/cells/rows.ts';
import { refuseIfTooMany, TABLE_LIMITS } from './limits.ts';

const [NEWLINE, QUOTE] = [10, 34];

function doubled(array: Uint32Array): Uint32Array {
  const larger = new Uint32Array(2 * array.length);
  larger.set(array);
  return larger;
}

/** Where the quoted cell that opens here has its end, or −1 if the line ends first. */
function afterQuotes(text: string, from: number): number {
  for (let at = from + 1; at < text.length && text.charCodeAt(at) !== NEWLINE; at++) {
    if (text.charCodeAt(at) === QUOTE && text.charCodeAt(++at) !== QUOTE) return at;
  }
  return -1;
}

/** Where each cell starts, and which cell starts each row. Each list has one more, for the end. */
function findCells(text: string, mark: number) {
  const { length } = text;
  // Pages that are never written take no memory.
  let starts: Uint32Array = new Uint32Array(16 + (length >> 2));
  let firsts: Uint32Array = new Uint32Array(16 + (length >> 4));
  let cells = 0;
  let rows = 0;
  for (let at = 0; at < length || cells > firsts[rows]; at++) {
    let code = at < length ? text.charCodeAt(at) : NEWLINE;
    if (code === QUOTE) {
      at = afterQuotes(text, at);
      code = at < length ? text.charCodeAt(at) : NEWLINE;
      if (code !== mark && code !== NEWLINE) return null;
    }
    while (code !== mark && code !== NEWLINE) code = ++at < length ? text.charCodeAt(at) : NEWLINE;
    if (++cells === starts.length) starts = doubled(starts);
    starts[cells] = at + 1;
    if (cells - firsts[rows] > TABLE_LIMITS.columns) refuseIfTooMany('columns', cells - firsts[rows]);
    if (code === mark) continue;
    if (++rows === firsts.length) firsts = doubled(firsts);
    firsts[rows] = cells;
    if (rows > TABLE_LIMITS.rows) refuseIfTooMany('rows', rows);
    if (cells > TABLE_LIMITS.cells) refuseIfTooMany('cells', cells);
  }
  return { starts, firsts, rows };
}

/** Null if a quoted cell holds a line break, or has anything after its closing quote. */
export function indexRows(text: string, separator: string): Rows | null {
  const found = findCells(text, separator.charCodeAt(0));
  if (!found) return null;
  const { starts, firsts, rows } = found;
  return new Rows(
    rows,
    (row) => firsts[row + 1] - firsts[row],
    (row, column) => {
      const cell = firsts[row] + column;
      if (column < 0 || !(cell < firsts[row + 1])) return undefined;
      const from = starts[cell];
      const to = starts[cell + 1] - 1;
      if (text.charCodeAt(from) !== QUOTE) return text.slice(from, to);
      const inner = text.slice(from + 1, to - 1);
      return inner.includes('"') ? inner.replaceAll('""', '"') : inner;
    },
  );
}
