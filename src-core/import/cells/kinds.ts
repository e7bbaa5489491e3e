import { isGap, sampleOf, type Cell } from './cells.ts';
import { parseNumeral } from './numerals.ts';
import { parseStamp } from './stamps.ts';
import { parseTenor } from './tenors.ts';

export type Kind = 'number' | 'date' | 'tenor' | 'text' | 'empty';

const VALUE_KINDS = ['number', 'date', 'tenor'] as const;
const SAMPLED_CELLS = 20_000;

export const isValue = (kind: Kind) => kind !== 'text' && kind !== 'empty';

export function kindOf(cell: Cell | undefined): Kind {
  if (parseNumeral(cell)) return 'number';
  if (isGap(cell)) return 'empty';
  if (parseStamp(cell)) return 'date';
  return parseTenor(cell) === null ? 'text' : 'tenor';
}

export const widthOf = (rows: Cell[][]) => rows.reduce((most, row) => Math.max(most, row.length), 0);

/** What each column mostly holds. Values win against somewhat more text, since titles and footers are text. */
export function columnKinds(rows: Cell[][]): Kind[] {
  const width = widthOf(rows);
  const tallies = Array.from({ length: width }, () => ({ number: 0, date: 0, tenor: 0, text: 0, empty: 0 }));
  const size = Math.min(200, Math.max(20, Math.ceil(SAMPLED_CELLS / width)));
  for (const row of sampleOf(rows, size)) row.forEach((cell, i) => tallies[i][kindOf(cell)]++);

  // A column that is empty in the sample may hold a short series.
  const seen = (i: number) => tallies[i].number + tallies[i].date + tallies[i].tenor + tallies[i].text;
  if (rows.length > size && tallies.some((_, i) => seen(i) < 3)) {
    for (const row of rows)
      row.forEach((cell, i) => cell !== '' && seen(i) < 9 && tallies[i][kindOf(cell)]++);
  }
  return tallies.map((tally) => {
    const best = VALUE_KINDS.reduce((most, kind) => (tally[kind] > tally[most] ? kind : most));
    if (tally[best] > 0 && 3 * tally[best] >= tally.text) return best;
    return tally.text > 0 ? 'text' : 'empty';
  });
}
