/** A one-year rating transition matrix, as agencies print it or as rows of from, to and probability. */
import { Refusal } from '../../errors.ts';
import type { Transition } from '../../market/data-set.ts';
import { isDefaultState, isWithdrawnState, parseRating } from '../../market/ratings.ts';
import { mostBy } from '../../numerics/extremes.ts';
import { groupBy } from '../../numerics/grouping.ts';
import { sum } from '../../numerics/statistics.ts';
import { listSome, quoted, shifted, textOf, type RawCell } from '../cells/cells.ts';
import { parseNumeral } from '../cells/numerals.ts';
import type { RawSheet } from '../cells/rows.ts';
import { fold } from '../cells/vocabulary.ts';
import type { Reader } from '../table/reader.ts';
import { columnsFor, type RawColumn, type RawTable } from '../table/table.ts';
import { UNIT_PLACES } from '../table/units.ts';
import { columnLike, settleDecimalMark } from './credit-columns.ts';

const SEARCHED_ROWS = 60;
const MOST_COLUMNS = 80;
const ONE_YEAR = /\b(?:one|1)[ -]?(?:years?|yr|y)\b|\b(?:12|twelve)[ -]?m(?:onths?)?\b/i;
const OTHER_PERIOD =
  /\b(?:two|three|four|five|six|seven|ten|fifteen|twenty|[1-9]\d?|one)[ -]?(?:years?|yr|y|months?|quarters?)\b|\b(?:monthly|quarterly)\b/i;
/** What agencies print for a transition that was never seen. */
const NONE = /^[-–—−.]*$/;

/** A state's name, without a unit, a footnote's mark or the "to" of its column. */
const stateOf = (cell: RawCell | undefined) =>
  textOf(cell)
    .replace(/ ?\(%\)$|[*†§]+$|^(?:from|to)[ _]/gi, '')
    .replace(/[−–—]/g, '-')
    .replace(/^(?:a+|b+|c+|d|[nw]r)[-+]?$/, (rating) => rating.toUpperCase());
const keyOf = (cell: RawCell | undefined) => fold(stateOf(cell)).replaceAll(' ', '');

/** The row, counted from 1, whose cells are default and the states that start the rows below it. */
export function matrixHeaderRow({ rows }: RawSheet): number | undefined {
  const found = rows.slice(0, SEARCHED_ROWS).findIndex((row, at) => {
    const states = row.length > MOST_COLUMNS ? [] : row.map(stateOf);
    if (!states.some(isDefaultState) && states.filter(parseRating).length < 4) return false;
    const below = rows.slice(at + 1, at + SEARCHED_ROWS);
    const keys = [...new Set(row.map(keyOf))].filter((key) => key !== '' && !isDefaultState(key));
    const isRowLabel = (key: string, column: number) =>
      below.some((other) => keyOf(other[column]) === key) && !/^0$|[.,]/.test(key) && !NONE.test(key);
    const hasValues = row.some((cell) => /^[\d]*[.,]\d+%?$/.test(textOf(cell)));
    // They stand in one column. Any row of data has a ticker and a code that come again below it.
    const labels = Math.max(
      ...[0, 1, 2, 3, row.length - 1].map((column) => keys.filter((key) => isRowLabel(key, column)).length),
    );
    return !hasValues && labels >= Math.max(2, keys.length / 2 - 2);
  });
  return found < 0 ? undefined : found + 1;
}

function listColumns(table: RawTable) {
  const from = columnLike(table, /^(?:from|initial|start)(?: rating| state)?$|^rating from$/);
  const to = columnLike(table, /^(?:to|final|end)(?: rating| state)?$|^rating to$/);
  const value = table.columns.findLast(
    (column) => column.kind === 'number' && column !== from && column !== to,
  );
  return from && to && value && from.kind !== 'date' ? { from, to, value } : null;
}

export const holdsTransitions = (table: RawTable) =>
  listColumns(table) !== null || matrixHeaderRow(table.sheet) === table.headerRow;

/** An entry as printed. `row` and `column` say where. */
type Entry = Transition & { row: number; column: RawColumn };

function valueReader(reader: Reader, columns: RawColumn[]) {
  settleDecimalMark(reader, columns);
  const numbers = new Map(columns.map((column) => [column, reader.numbers(column, 'probability').values]));
  return (row: number, column: RawColumn) => {
    const value = NONE.test(reader.text(row, column)) ? 0 : (numbers.get(column)?.[row] ?? NaN);
    return value >= 0 ? value : reader.refuse(row, column, 'is not a probability');
  };
}

function refuseOtherPeriod(texts: string[]): void {
  const other = texts.find((text) => OTHER_PERIOD.test(text));
  if (other && !texts.some((text) => ONE_YEAR.test(text)))
    throw new Refusal(`The matrix is headed ${quoted(other)}. Give the one-year matrix.`, 'column');
}

/** Agencies stack the matrices of several horizons or regions. A new one starts where a rating comes again. */
function chooseBlock(reader: Reader, rows: number[], labels: RawColumn, firstValue: RawColumn): number[] {
  const { sheet, rowNumbers, titles } = reader.table;
  const blocks: number[][] = [];
  let seen = new Set<string>();
  for (const row of rows) {
    const key = keyOf(reader.cell(row, labels));
    if (blocks.length === 0 || seen.has(key)) [blocks[blocks.length], seen] = [[], new Set()];
    blocks[blocks.length - 1].push(row);
    seen.add(key);
  }
  const words = (cells: RawCell[]) => cells.map(textOf).filter(Boolean);
  const headings = blocks.map(([first], i) => {
    const above = sheet.rows.slice(i > 0 ? rowNumbers[blocks[i - 1].at(-1) ?? 0] : 0, rowNumbers[first] - 1);
    const caption = above.map(words).findLast((texts) => texts.length === 1) ?? [];
    const before = reader.table.columns.filter(
      (column) => column.index < firstValue.index && column !== labels,
    );
    const beside = words(before.map((column) => reader.text(first, column)));
    const named = beside.filter((text) => !parseNumeral(text));
    return (named.length > 0 ? named : caption).join(' ');
  });
  if (blocks.length === 1) {
    refuseOtherPeriod([headings[0], labels.label, ...titles.flat()]);
    return blocks[0];
  }
  const again = blocks.find((block) => block.length < 2) && blocks[1][0];
  if (again) reader.refuse(again, labels, 'has a row already');
  const names = headings.map((text, i) =>
    text && headings.indexOf(text) === i ? text : `${text} (matrix ${i + 1})`.trim(),
  );
  const yearly = names.filter((name) => ONE_YEAR.test(name));
  const name = reader.choose(names, 'matrices', yearly.length === 1 ? yearly[0] : undefined);
  refuseOtherPeriod([name]);
  const chosen = blocks[names.indexOf(name)];
  for (const row of blocks.filter((block) => block !== chosen).flat()) reader.skip(row, 'Another matrix');
  return chosen;
}

function matrixEntries(reader: Reader): Entry[] {
  const { table } = reader;
  const heads = new Set(table.columns.map(({ label }) => keyOf(label)).filter(Boolean));
  const matches = (column: RawColumn) =>
    reader.rows.filter((row) => heads.has(keyOf(reader.cell(row, column)))).length;
  const labels = mostBy([...table.columns.slice(0, 4), ...table.columns.slice(-1)], matches);
  if (matches(labels) < 2) {
    throw new Refusal(
      'No transition matrix was found. It needs the same ratings across its header and down its side, and a column headed D or Default.',
      'headerRow',
    );
  }
  const starts = new Set(reader.rows.map((row) => keyOf(reader.cell(row, labels))));
  const isEnd = (state: string) =>
    isDefaultState(state) || isWithdrawnState(state) || parseRating(state) !== null;
  const states = table.columns.filter(
    ({ index, label }) =>
      index !== labels.index && label !== '' && (starts.has(keyOf(label)) || isEnd(stateOf(label))),
  );
  if (states.length < 2) throw new Refusal('The header names fewer than two ratings.', 'headerRow');
  const rows = reader.rows.filter((row) => {
    const state = stateOf(reader.cell(row, labels));
    const isRow =
      (heads.has(keyOf(state)) || isEnd(state)) && states.some((column) => reader.text(row, column));
    const isFull = states.every((column) => reader.text(row, column));
    if (!isRow && state && isFull) {
      const message = `The row ${quoted(state)} is none of the ratings in the header, and was left out.`;
      reader.warn({ code: 'unknown-rating-row', about: state, message });
    }
    if (!isRow) reader.skip(row, state ? 'Not a rating' : 'No rating');
    return isRow;
  });
  reader.use(labels, 'from');
  const valueAt = valueReader(reader, states);
  const named = new Map(states.map(({ label }) => [keyOf(label), stateOf(label)]));
  return chooseBlock(reader, rows, labels, states[0]).flatMap((row) => {
    const from = named.get(keyOf(reader.cell(row, labels))) ?? stateOf(reader.cell(row, labels));
    return states.map((column) => ({
      from,
      to: stateOf(column.label),
      probability: valueAt(row, column),
      row,
      column,
    }));
  });
}

function listEntries(
  reader: Reader,
  { from, to, value }: NonNullable<ReturnType<typeof listColumns>>,
): Entry[] {
  const { table } = reader;
  const horizons = columnsFor(table, 'tenor').flatMap((column) => [
    ...new Set(reader.rows.map((row) => reader.text(row, column))),
  ]);
  const other = horizons.find((text) => text !== '1' && !ONE_YEAR.test(text));
  if (other)
    throw new Refusal(`The table holds a horizon of ${quoted(other)}. Give the one-year transitions alone.`);
  refuseOtherPeriod(table.titles.flat());
  reader.useAll({ from, to });
  const column = reader.named('valueColumn') ?? columnLike(table, /prob|^rate$/) ?? value;
  const valueAt = valueReader(reader, [column]);
  return reader.rows.flatMap((row) => {
    const ends = { from: stateOf(reader.name(row, from)), to: stateOf(reader.name(row, to)) };
    if (ends.from && ends.to) return { ...ends, probability: valueAt(row, column), row, column };
    reader.skip(row, 'No rating');
    return [];
  });
}

const totalsBy = (entries: Entry[], side: 'from' | 'to') =>
  new Map(
    [...groupBy(entries, (entry) => entry[side])].map(([state, own]) => [
      state,
      sum(own.map((entry) => entry.probability)),
    ]),
  );

/** The unit in which most totals come to one, within this share of it. */
function unitOf(totals: Map<string, number>, within: number) {
  const sums = [...totals.values()].filter((total) => total > 0);
  return (['decimal', 'percent', 'bp'] as const).find(
    (unit) =>
      sums.filter((total) => Math.abs(shifted(total, UNIT_PLACES[unit]) - 1) <= within).length >
      sums.length / 2,
  );
}

export function readTransitions(reader: Reader): Transition[] {
  const list = listColumns(reader.table);
  let entries = list ? listEntries(reader, list) : matrixEntries(reader);
  if (!unitOf(totalsBy(entries, 'from'), 0.005) && unitOf(totalsBy(entries, 'to'), 0.005)) {
    entries = [...groupBy(entries, (entry) => entry.to).values()]
      .flat()
      .map((entry) => ({ ...entry, from: entry.to, to: entry.from }));
    reader.warn({
      code: 'turned-matrix',
      message:
        'The columns add up to 100% and the rows do not, so each column was read as the rating at the start of the year.',
    });
  }
  const totals = totalsBy(entries, 'from');
  const isWhole = entries.every((entry) => Number.isInteger(entry.probability));
  // A matrix printed without its withdrawn ratings falls well short of one.
  const unit = reader.given.unit ?? unitOf(totals, isWhole ? 0.03 : 0.35);
  if (unit) reader.settle('unit', unit);
  else if (isWhole) {
    reader.warn({
      code: 'counts-of-issuers',
      message: 'The entries were read as counts of issuers, and each was divided by the total of its row.',
    });
  } else {
    const shown = [...totals].map(([state, total]) => `${state} ${Number(total.toPrecision(4))}`);
    throw new Refusal(
      `The rows add up to neither 1 nor 100: ${listSome(shown, 4)}. Check that this is a transition matrix.`,
      'unit',
    );
  }
  return entries.map(({ from, to, probability: printed, row, column }) => {
    const probability = unit ? shifted(printed, UNIT_PLACES[unit]) : printed / (totals.get(from) || 1);
    if (probability > 1) reader.refuse(row, column, 'is more than 100%', 'unit');
    return { from, to, probability };
  });
}
