import { textOf, type RawCell } from '../cells/cells.ts';
import type { RawColumn, RawTable } from './table.ts';

export interface NameColumn {
  /** Each row's place in `names`. */
  codes: Uint32Array;
  /** In order of first appearance. */
  names: string[];
}

/**
 * "UBS" and "ubs" are one name, as are 101 and 101.0, and "Acme Inc" and "Acme Inc."; but among `tickers`, BP and BP. are
 * two. Each takes its commonest spelling; of several, one with no full stop, and then one with capitals.
 */
export function readNames({ rows }: RawTable, column: RawColumn, tickers: boolean): NameColumn {
  const keyOf = (spelling: string) =>
    spelling.toLowerCase().replace(tickers ? /(?<=.{4})\.$/ : /(?<=.)\.$/, '');
  const codes = new Uint32Array(rows.length);
  const codeOfKey = new Map<string, number>();
  const spellings = new Map<RawCell | undefined, { text: string; code: number; merit: number }>();
  for (let row = 0; row < rows.length; row++) {
    const cell = rows.cell(row, column.index);
    let spelling = spellings.get(cell);
    if (!spelling) {
      const text = column.kind === 'number' ? textOf(cell).replace(/[.,]0{1,2}$/, '') : textOf(cell);
      const code = codeOfKey.get(keyOf(text)) ?? codeOfKey.size;
      codeOfKey.set(keyOf(text), code);
      const merit =
        (text.endsWith('.') ? 0 : 0.5) +
        (/\p{Lu}.*\p{Ll}/u.test(text) ? 0.25 : /\p{Lu}/u.test(text) ? 0.125 : 0);
      spellings.set(cell, (spelling = { text, code, merit }));
    }
    spelling.merit++;
    codes[row] = spelling.code;
  }
  const names = new Array<string>(codeOfKey.size);
  const merits = new Float64Array(codeOfKey.size);
  for (const { text, code, merit } of spellings.values()) {
    if (merit > merits[code]) [names[code], merits[code]] = [text, merit];
  }
  return { codes, names };
}
