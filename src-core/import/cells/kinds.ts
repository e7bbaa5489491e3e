import { mostBy } from '../../numerics/extremes.ts';
import { isGap, sampleOf, type RawCell } from './cells.ts';
import { parseNumeral } from './numerals.ts';
import type { Rows } from './rows.ts';
import { parseStamp } from './stamps.ts';
import { parseTenor } from './tenors.ts';

export type CellKind = 'number' | 'date' | 'tenor' | 'text' | 'empty';

const VALUE_KINDS = ['number', 'date', 'tenor'] as const;
const SAMPLED_CELLS = 20_000;

export const isValue = (kind: CellKind) => kind !== 'text' && kind !== 'empty';

export function cellKind(cell: RawCell | undefined): CellKind {
  if (parseNumeral(cell)) return 'number';
  if (isGap(cell)) return 'empty';
  if (parseStamp(cell)) return 'date';
  return parseTenor(cell) === null ? 'text' : 'tenor';
}

/** What each column mostly holds. Values win against somewhat more text, since titles and footers are text. */
export function columnKinds(rows: Rows): CellKind[] {
  const width = rows.widest;
  const tallies = Array.from({ length: width }, () => ({ number: 0, date: 0, tenor: 0, text: 0, empty: 0 }));
  const size = Math.min(200, Math.max(20, Math.ceil(SAMPLED_CELLS / width)));
  for (const row of sampleOf(rows, size)) row.forEach((cell, i) => tallies[i][cellKind(cell)]++);

  // A column that is empty in the sample may hold a short series.
  const seen = (i: number) => tallies[i].number + tallies[i].date + tallies[i].tenor + tallies[i].text;
  let sparse = rows.length > size ? [...tallies.keys()].filter((i) => seen(i) < 3) : [];
  for (let row = 0; row < rows.length && sparse.length > 0; row++) {
    const width = rows.width(row);
    let found = false;
    for (let i = 0; sparse[i] < width; i++) {
      const cell = rows.cell(row, sparse[i]);
      if (cell === '') continue;
      tallies[sparse[i]][cellKind(cell)]++;
      found ||= seen(sparse[i]) >= 9;
    }
    if (found) sparse = sparse.filter((i) => seen(i) < 9);
  }
  return tallies.map((tally) => {
    const best = mostBy(VALUE_KINDS, (kind) => tally[kind]);
    if (tally[best] > 0 && 3 * tally[best] >= tally.text) return best;
    return tally.text > 0 ? 'text' : 'empty';
  });
}
