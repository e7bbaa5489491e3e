/** What each column is called and what that means, judged among the others. */
import { groupBy } from '../../numerics/grouping.ts';
import { abbreviatedMeanings } from '../cells/abbreviations.ts';
import { sampleOf, textOf } from '../cells/cells.ts';
import { exactMeanings, wordsOf } from '../cells/vocabulary.ts';
import { isUnitNote } from './header-row.ts';
import type { RawColumn, RawTable } from './table.ts';

const MAX_ABBREVIATED_COLUMNS = 200;

export function nameColumns(columns: RawColumn[]): void {
  for (const alike of groupBy(columns, (column) => column.label).values()) {
    if (alike.length === 1 && alike[0].label) continue;
    const telling = alike[0].captions.map((first, row) => alike.some((c) => c.captions[row] !== first));
    for (const column of alike) {
      const captions = column.captions.filter((text, row) => telling[row] && !isUnitNote(text));
      column.name = [...captions.slice(0, 1), column.label].join(' ').trim();
    }
  }
  for (const alike of groupBy(columns, (column) => column.name).values()) {
    for (const column of alike) {
      if (!column.name) column.name = `Column ${column.index + 1}`;
      else if (alike.length > 1) column.name += ` (column ${column.index + 1})`;
    }
  }
}

/** CLS and STRK are also tickers, so a header like them is an abbreviation only where most others are known too. */
export function writeOutAbbreviations({ columns }: RawTable): void {
  if (columns.length > MAX_ABBREVIATED_COLUMNS) return;
  const guesses = columns.map(({ label, meanings }) => {
    // "Strk Prc" is no price of a firm named Strk.
    const isPlain =
      meanings.length > 0 && (wordsOf(label).length < 2 || exactMeanings(wordsOf(label).join('')).length > 0);
    const full = isPlain ? [] : abbreviatedMeanings(label);
    return full.length > 0 ? full : meanings;
  });
  const known = guesses.filter((meanings) => meanings.length > 0);
  const kinds = new Set(known.map(([meaning]) => meaning).filter((meaning) => meaning !== 'date'));
  const isOfFields = kinds.size >= 3 && known.length >= columns.length / 2;
  columns.forEach((column, i) => {
    const mayBeTicker = wordsOf(column.label).length === 1 || /^[A-Z]{2,5}\W.*[a-z]/.test(column.label);
    if (isOfFields || !mayBeTicker || column.kind === 'date') column.meanings = guesses[i];
  });
}

/** Among many series of prices, LOW, NET and DAY are tickers like the rest. */
export function forgetMeaningsOfTickers({ columns, rows }: RawTable): void {
  const sample = sampleOf(rows, 10);
  const numeric = columns.filter((column) => column.kind === 'number');
  const fractional = numeric.filter(({ index }) =>
    sample.some((row) => /[.,]\d*[1-9]/.test(textOf(row[index]))),
  );
  const isTicker = (column: RawColumn) => /^[A-Z]{1,5}$/.test(column.label);
  const tickers = fractional.filter((column) => isTicker(column) && column.meanings.length === 0).length;
  if (tickers < 5 || tickers < numeric.length / 2) return;
  for (const column of fractional.filter(isTicker)) column.meanings = [];
}
