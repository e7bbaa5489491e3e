import { Refusal } from '../errors.ts';
import type { DataType } from '../market/data-set.ts';
import { sampleOf, textOf } from './cells/cells.ts';
import { optionTypeColumn, symbolColumns } from './table/symbol-columns.ts';
import { dateColumns } from './readers/history-columns.ts';
import { holdsReturns } from './readers/returns.ts';
import { parseNumeral } from './cells/numerals.ts';
import { columnFor, headerText, type RawColumn, type RawTable } from './table/table.ts';
import { surroundings, termTypes } from './readers/term-topics.ts';
import { holdsBonds } from './readers/bond-quotes.ts';
import { holdsPeers } from './readers/peer-spreads.ts';
import { holdsTransitions } from './readers/transitions.ts';
import { findTerms } from './readers/terms.ts';
import { mentions, type Meaning } from './cells/vocabulary.ts';

/** With more dates than this, CDS spreads by tenor are a history rather than a few days' curves. */
const FEW_DATES = 20;

/** Whether these columns hold returns, and at most their dates or their row numbers besides. */
function areReturns(table: RawTable, numeric: RawColumn[]): boolean {
  const countsRows = ({ index }: RawColumn) =>
    table.rows.first(index, 20).every((cell, i) => [i, i + 1].includes(parseNumeral(cell)?.point ?? NaN));
  const isLabel = (column: RawColumn) => countsRows(column) || dateColumns(table).includes(column);
  return (
    numeric.every((column) => holdsReturns(table, column) || isLabel(column)) &&
    numeric.some((column) => holdsReturns(table, column))
  );
}

function historyType(table: RawTable): DataType {
  const numeric = table.columns.filter((column) => column.kind === 'number');
  const rows = sampleOf(table.rows, 5);
  const inBp = numeric.some((column) => rows.some((row) => parseNumeral(row[column.index])?.unit === 'bp'));
  const says = numeric
    .map(headerText)
    .filter((text) => mentions(text, 'cds') || /.\bbps?\b|_bps?$/.test(text));
  const priced = columnFor(table, 'adjusted', 'close', 'price') !== undefined;
  if (areReturns(table, numeric)) return 'returns';
  if (inBp || says.length > (priced ? numeric.length / 2 : 0)) return 'spreads';
  const around = surroundings(table).filter((text) => mentions(text, 'cds') && !mentions(text, 'shares'));
  return around.length > 0 ? 'spreads' : 'prices';
}

function marketTypes(table: RawTable): DataType[] {
  // A single letter is as likely a ticker.
  const has = (...meanings: Meaning[]) => (columnFor(table, ...meanings)?.label.length ?? 0) > 1;
  const priced = has('bid', 'ask', 'mid');
  const typed = optionTypeColumn(table) !== undefined;
  const struck = has('strike') || (columnFor(table, 'strike') !== undefined && (typed || priced));
  const counted = has('quantity') || (has('long') && has('short'));
  // An exchange counts the contracts traded, beside the day's range or the open interest.
  const ofMarket =
    priced && !has('marketValue', 'listing', 'side')
      ? !has('mid') || has('bid') || has('statistic')
      : has('range') && has('statistic');
  if (has('counterparty') && (struck || ((counted || has('side')) && has('underlying')))) return ['trades'];
  if (counted && !ofMarket && (struck || symbolColumns(table, 0).length > 0)) return ['trades'];
  if (struck || symbolColumns(table).length > 0) return ['chain'];
  if (table.headerRow === 0 && typed && table.rows.filled(0) >= 6) return ['trades'];

  const layout = findTerms(table, false);
  if (!layout || (layout.dates && has('adjusted', 'close'))) return [historyType(table)];
  const types = termTypes(table, layout);
  const { dates } = layout;
  const days = new Set(dates && table.rows.sample(dates.index, 500).map(textOf)).size;
  if (days <= FEW_DATES) return types;
  if (types.length === 0 && layout.tenors) return [historyType(table)];
  return types[0] === 'cds-quotes' ? ['spreads', ...types] : types;
}

/** The types of data that a table holds, the main one first. None if it has tenors and no word on its values. */
export function detectTypes(table: RawTable): DataType[] {
  if (holdsTransitions(table)) return ['transitions'];
  if (holdsBonds(table)) return ['bond-quotes'];
  const types = marketTypes(table);
  if (!holdsPeers(table)) return types;
  // With tenors or dates, the same rows are also each name's own quotes. A vendor's file of those has their recoveries.
  const isHistory = types[0] === 'spreads' && table.columns.some((column) => column.kind === 'date');
  if (isHistory || (types[0] === 'cds-quotes' && columnFor(table, 'recovery'))) return [...types, 'peers'];
  return ['peers', ...types.filter((type) => type === 'cds-quotes')];
}

export function askForType(): never {
  throw new Refusal(
    'The table has tenors, but does not say whether its values are CDS quotes, interest rates or default rates. Choose the type.',
    'type',
  );
}
