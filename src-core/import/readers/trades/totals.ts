/** Counts each position once, where a list also has its lots or its totals, and checks the list against those. */
import type { TradeRow } from '../../../market/data-set.ts';
import { groupBy } from '../../../numerics/grouping.ts';
import { sum } from '../../../numerics/statistics.ts';
import { withCount } from '../../../wording.ts';
import { listSome, textOf, type RawCell } from '../../cells/cells.ts';
import { parseNumeral } from '../../cells/numerals.ts';
import { isTotal, wordsOf } from '../../cells/vocabulary.ts';
import type { Reader } from '../../table/reader.ts';
import { mostly } from '../../table/symbol-columns.ts';
import { A_TOTAL, type RawColumn } from '../../table/table.ts';
import { freeColumns, type TradeColumns } from './columns.ts';
import type { ByRow } from './quantities.ts';

/** A row of the list. */
type Line = number;

export interface Ledger {
  reader: Reader;
  sources: TradeColumns;
  /** Null if the row names no contract. */
  contractAt(row: Line): TradeRow | null;
  /** The quantity as written, and with its side. */
  countAt: ByRow;
  signedAt: ByRow;
}

interface Total {
  rowNumber: number;
  count: number;
}

/** From the whole position down to its parts. */
const LEVELS = [
  /^(?:(?:symbol |position )?summary|position|aggregate|total)$/,
  /^orders?$/,
  /^(?:executions?|trades?|fills?)$/,
  /^(?:(?:open |tax ?)?lots?(?: \d+)?|details?)$/,
];
const NO_POSITION = /^(?:closed ?lots?|wash sales?|asset summary)$/;
const TOTAL_PHRASE =
  /^(?:grand |sub[- ]?|net )?totals?\b(?! return)|\b(?:sub[- ]?)?totals?:?$|^(?:zwischen|gesamt)?summe\b|^sous-total|[小合][計计]/i;
const OF_A_LOT = /\blot\b|acquired|acquisition|open(?:ed)? date|date open|purchase date|trade date/;
const MAX_LOTS = 200;

/** Every word for a total has one of these in it, and few other cells do. */
const MAY_SAY_TOTAL = /total|sum|gesamt|average|mean|[^ -~]/i;

export const saysTotal = (cell: RawCell | undefined) =>
  typeof cell === 'string' &&
  MAY_SAY_TOTAL.test(cell) &&
  (TOTAL_PHRASE.test(textOf(cell)) || isTotal(textOf(cell)));

const near = (a: number, b: number) => Math.abs(a - b) <= 1e-9 * Math.max(1, Math.abs(a));
const total = (lines: Line[], of: ByRow) => sum(lines.map((line) => of(line) || 0));
const waysToCount = ({ countAt, signedAt }: Ledger): ByRow[] => [
  countAt,
  signedAt,
  (line) => Math.abs(countAt(line)),
];
const addsUpTo = (ledger: Ledger, count: number, parts: Line[]) =>
  waysToCount(ledger).some((way) => near(count, total(parts, way)));

const sameTerms = (a: TradeRow, b: TradeRow | null) =>
  a.strike === b?.strike && a.type === b?.type && a.maturity === b?.maturity;
const sameContract = (a: TradeRow, b: TradeRow | null) =>
  sameTerms(a, b) && a.counterparty === b?.counterparty && a.underlying === b?.underlying;

/** The lines next to one, in one direction, that are of its contract or of none. */
function runFrom(lines: Line[], at: number, step: number, isPart: (line: Line) => boolean): Line[] {
  const run: Line[] = [];
  for (let i = at + step; i >= 0 && i < lines.length && run.length < MAX_LOTS && isPart(lines[i]); i += step)
    run.push(lines[i]);
  return run;
}

function warnOfTotals(reader: Reader, rowNumbers: number[]): void {
  if (rowNumbers.length === 0) return;
  reader.warn({
    code: 'total-differs',
    message: `The quantities do not add up to the file's own total in row ${listSome(rowNumbers.map(String), 8)}.`,
    remedy: 'Check that no trade is missing or listed twice.',
  });
}

/** Sets aside the rows that call themselves totals, or are bare sums of the rows above. */
function withoutTotals(ledger: Ledger, lines: Line[], levels?: RawColumn) {
  const { reader, sources, contractAt, countAt } = ledger;
  const { table } = reader;
  const names = [sources.counterparty, sources.underlying, sources.nettingSet];
  const kept: Line[] = [];
  const totals: Total[] = [];
  let since = 0;
  const isSum = (line: Line, at: number) => {
    const contract = contractAt(line);
    const says = table.columns.filter((c) => saysTotal(reader.cell(line, c)) && (c !== levels || !contract));
    if (says.length === 0) {
      const mayBeSum = !contract && kept.length > since + 1 && Number.isFinite(countAt(line));
      return mayBeSum && addsUpTo(ledger, countAt(line), kept.slice(Math.max(since, kept.length - MAX_LOTS)));
    }
    // Total is also a company.
    if (!contract || says.some((c) => !names.includes(c) && isTotal(reader.text(line, c)))) return true;
    const fewest = says.every((c) => /^total\b/i.test(reader.text(line, c))) ? 2 : 1;
    const isPart = (part: Line) =>
      sameTerms(contract, contractAt(part)) && !says.some((c) => saysTotal(reader.cell(part, c)));
    return [-1, 1].some((step) => {
      const run = runFrom(lines, at, step, isPart);
      return run.some((_, i) => i + 1 >= fewest && addsUpTo(ledger, countAt(line), run.slice(0, i + 1)));
    });
  };
  lines.forEach((line, at) => {
    if (!isSum(line, at)) return void kept.push(line);
    since = kept.length;
    reader.skip(line, A_TOTAL);
    totals.push({ rowNumber: table.rowNumbers[line], count: countAt(line) });
  });
  for (const { row, reason } of table.setAside) {
    const numeral =
      reason === A_TOTAL &&
      sources.quantity &&
      parseNumeral(table.sheet.rows.cell(row - 1, sources.quantity.index));
    if (numeral)
      totals.push({
        rowNumber: row,
        count: reader.options.decimalMark === ',' ? numeral.comma : numeral.point,
      });
  }
  return { lines: kept, totals: totals.filter(({ count }) => Number.isFinite(count)) };
}

/** A total is of some stretch of rows that ends or starts at it. */
function checkTotals(ledger: Ledger, lines: Line[], totals: Total[]): void {
  const { reader } = ledger;
  const { rowNumbers } = reader.table;
  const places = [0, ...totals.map(({ rowNumber }) => rowNumber), Infinity].sort((a, b) => a - b);
  const rounded = (value: number) => Math.round(1e6 * value);
  const agree = new Set<number>();
  for (const way of waysToCount(ledger)) {
    let [next, running] = [0, 0];
    const sums = new Map(
      places.map((place) => {
        for (; next < lines.length && rowNumbers[lines[next]] < place; next++)
          running += way(lines[next]) || 0;
        return [place, running];
      }),
    );
    const known = new Set([...sums.values()].map(rounded));
    for (const { rowNumber, count } of totals) {
      const here = sums.get(rowNumber) ?? NaN;
      if (known.has(rounded(here - count)) || known.has(rounded(here + count))) agree.add(rowNumber);
    }
  }
  warnOfTotals(
    reader,
    totals.map(({ rowNumber }) => rowNumber).filter((row) => !agree.has(row)),
  );
}

/** The lots to leave out, by a column that gives each row's level of detail. */
function lotsByLevel(ledger: Ledger, column: RawColumn, lines: Line[]): Line[][] {
  const { reader, contractAt, countAt } = ledger;
  const wordAt = (line: Line) => wordsOf(reader.text(line, column)).join(' ');
  const keyOf = (trade: TradeRow | null) =>
    trade && [trade.counterparty, trade.underlying, trade.type, trade.strike, trade.maturity].join('\t');
  const levelOf = (line: Line) =>
    Math.max(
      0,
      LEVELS.findIndex((level) => level.test(wordAt(line))),
    );
  reader.use(column, 'level of detail');
  const live = lines.filter((line) => !NO_POSITION.test(wordAt(line)));
  let above: string | null = null;
  // A lot need not name its contract again.
  const groups = groupBy(
    live,
    (line) => (above = keyOf(contractAt(line)) ?? (levelOf(line) > 0 ? above : `row ${line}`)),
  );
  const differing: number[] = [];
  const lots = [...groups.values()].flatMap((group) => {
    const [whole, ...parts] = [...groupBy(group, levelOf)].sort((a, b) => a[0] - b[0]).map(([, own]) => own);
    if (parts.length > 0 && !addsUpTo(ledger, total(whole, countAt), parts[0]))
      differing.push(reader.table.rowNumbers[whole[0]]);
    return parts;
  });
  warnOfTotals(reader, differing);
  return [...lots, lines.filter((line) => NO_POSITION.test(wordAt(line)))];
}

/** With no such column, lots stand next to their position and add up to it. They give a date that it lacks, or no contract. */
function lotsBySums(ledger: Ledger, lines: Line[]): Line[][] {
  const { reader, sources, contractAt, countAt, signedAt } = ledger;
  const marks = reader.table.columns.filter(
    (c) => c === sources.id || OF_A_LOT.test(wordsOf(c.label).join(' ')),
  );
  const saysAll = (line: Line, mark: RawColumn) =>
    /^(?:various|multiple|all)$/i.test(reader.text(line, mark));
  const lacks = (line: Line, mark: RawColumn) => reader.isGap(line, mark) || saysAll(line, mark);
  const isMarked = (line: Line) => marks.length > 0 && !marks.some((mark) => lacks(line, mark));
  const lots: Line[][] = [];
  const doubtful: string[] = [];
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at];
    const contract = contractAt(line);
    if (!contract || !Number.isFinite(countAt(line))) continue;
    const isAlike = (part: Line) => sameContract(contract, contractAt(part));
    if (!isAlike(lines[at - 1]) && !isAlike(lines[at + 1]) && contractAt(lines[at + 1])) continue;
    const isLot = (part: Line) =>
      !contractAt(part) || (isAlike(part) && marks.some((mark) => lacks(line, mark) && !lacks(part, mark)));
    const partsIn = (run: Line[]) =>
      run.slice(0, run.findLastIndex((_, i) => addsUpTo(ledger, countAt(line), run.slice(0, i + 1))) + 1);
    const below = partsIn(runFrom(lines, at, 1, isLot));
    const above = partsIn(runFrom(lines, at, -1, (part) => isAlike(part) && isLot(part)));
    if (below.length > 0) {
      lots.push(below);
      at += below.length;
    } else if (above.length > (marks.some((mark) => saysAll(line, mark)) ? 0 : 1)) {
      lots.push(above);
    } else if (!isMarked(line) && !isAlike(lines[at - 1])) {
      const alike = runFrom(lines, at, 1, isAlike);
      const [first, last] = [line, alike.at(-1) ?? line];
      const sums = (whole: Line) => near(signedAt(whole), total([line, ...alike], signedAt) / 2);
      const whole = alike.length > 1 ? [first, last].find(sums) : undefined;
      if (whole !== undefined) doubtful.push(String(reader.table.rowNumbers[whole]));
    }
  }
  if (doubtful.length > 0) {
    reader.warn({
      code: 'possible-total',
      message: `Row ${listSome(doubtful, 8)} is the sum of the rows beside it for the same contract, and all were kept.`,
      remedy: 'If it is their total, remove it or label it Total, or the position counts twice.',
    });
  }
  return lots;
}

/** The totals are checked if the lines are `complete`, with no shares or cash taken from among them. */
export function onceEach(ledger: Ledger, all: Line[], complete: boolean): Line[] {
  const { reader, sources } = ledger;
  const isLevel = (text: string) =>
    [...LEVELS, NO_POSITION].some((level) => level.test(wordsOf(text).join(' ')));
  const levels = freeColumns(reader, sources).find(
    (column) => mostly(reader.table, column, isLevel) && !mostly(reader.table, column, isTotal, 1),
  );
  const { lines, totals } = withoutTotals(ledger, all, levels);
  const lots = new Set((levels ? lotsByLevel(ledger, levels, lines) : lotsBySums(ledger, lines)).flat());
  for (const row of lots) reader.skip(row, 'A lot of a position that is listed whole');
  if (lots.size > 0)
    reader.warn({
      code: 'lots-left-out',
      message: `Each position counts once: ${withCount(lots.size, 'row')} of lots under their totals ${lots.size > 1 ? 'were' : 'was'} left out.`,
    });
  const kept = lots.size > 0 ? lines.filter((line) => !lots.has(line)) : lines;
  if (complete && totals.length > 0) checkTotals(ledger, kept, totals);
  return kept;
}
