/** Counts each position once, where a list also has its lots or its totals, and checks the list against those. */
import { sum } from '../../../numerics/statistics.ts';
import { counted, groupBy, isGap, listSome, remembering, textOf } from '../../cells/cells.ts';
import { parseNumeral } from '../../cells/numerals.ts';
import { isTotal, wordsOf } from '../../cells/vocabulary.ts';
import type { Reader } from '../../table/reader.ts';
import { mostly } from '../../table/symbol-columns.ts';
import { A_TOTAL, type Column } from '../../table/table.ts';
import { freeColumns, type Sources } from './columns.ts';

export interface Line {
  row: number;
  /** Its counterparty and contract; null if it names no contract. */
  key: string | null;
  /** Its type, strike and maturity alone. */
  terms?: string;
  /** As written, and with its side. */
  count: number;
  signed: number;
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

export const saysTotal = (text: string) => TOTAL_PHRASE.test(text) || isTotal(text);

const near = (a: number, b: number) => Math.abs(a - b) <= 1e-9 * Math.max(1, Math.abs(a));
const total = (lines: Line[], of: 'count' | 'signed') => sum(lines.map((line) => line[of] || 0));
const addsUpTo = (count: number, parts: Line[]) =>
  [total(parts, 'count'), total(parts, 'signed'), sum(parts.map((part) => Math.abs(part.count) || 0))].some(
    (all) => near(count, all),
  );

/** The lines next to one, in one direction, that are of its contract or of none. */
function runFrom(lines: Line[], at: number, step: number, isPart: (line: Line) => boolean): Line[] {
  const run: Line[] = [];
  for (let i = at + step; lines[i] && run.length < MAX_LOTS && isPart(lines[i]); i += step)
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
function withoutTotals(reader: Reader, sources: Sources, lines: Line[], levels?: Column) {
  const { table } = reader;
  const names = [sources.counterparty, sources.underlying, sources.nettingSet];
  const kept: Line[] = [];
  const totals: Total[] = [];
  const isSaid = table.columns.map(() =>
    remembering((cell) => !parseNumeral(cell) && saysTotal(textOf(cell))),
  );
  let since = 0;
  lines.forEach((line, at) => {
    const says = table.columns.filter(
      (c, i) => isSaid[i](reader.cell(line.row, c)) && (c !== levels || line.key === null),
    );
    const fewest = says.every((c) => /^total\b/i.test(reader.text(line.row, c))) ? 2 : 1;
    const sumsItsOwn = () =>
      [-1, 1].some((step) => {
        const isPart = ({ row, terms }: Line) =>
          terms === line.terms && !says.some((c) => saysTotal(reader.text(row, c)));
        const run = runFrom(lines, at, step, isPart);
        return run.some((_, i) => i + 1 >= fewest && addsUpTo(line.count, run.slice(0, i + 1)));
      });
    // Total is also a company.
    const isSum =
      line.key === null
        ? says.length > 0 ||
          (kept.length > since + 1 &&
            Number.isFinite(line.count) &&
            addsUpTo(line.count, kept.slice(Math.max(since, kept.length - MAX_LOTS))))
        : says.some((c) => !names.includes(c) && isTotal(reader.text(line.row, c))) ||
          (says.length > 0 && sumsItsOwn());
    if (!isSum) return void kept.push(line);
    since = kept.length;
    reader.skip(line.row, A_TOTAL);
    totals.push({ rowNumber: table.rowNumbers[line.row], count: line.count });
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
function checkTotals(reader: Reader, lines: Line[], totals: Total[]): void {
  const { rowNumbers } = reader.table;
  const ways = [
    (line: Line) => line.count,
    (line: Line) => line.signed,
    (line: Line) => Math.abs(line.count),
  ];
  const places = [0, ...totals.map(({ rowNumber }) => rowNumber), Infinity].sort((a, b) => a - b);
  const rounded = (value: number) => Math.round(1e6 * value);
  const agree = new Set<number>();
  for (const way of ways) {
    let [next, running] = [0, 0];
    const sums = new Map(
      places.map((place) => {
        for (; next < lines.length && rowNumbers[lines[next].row] < place; next++)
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
function lotsByLevel(reader: Reader, column: Column, lines: Line[]): Line[][] {
  const wordAt = ({ row }: Line) => wordsOf(reader.text(row, column)).join(' ');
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
    (line) => (above = line.key ?? (levelOf(line) > 0 ? above : `row ${line.row}`)),
  );
  const differing: number[] = [];
  const lots = [...groups.values()].flatMap((group) => {
    const [whole, ...parts] = [...groupBy(group, levelOf)].sort((a, b) => a[0] - b[0]).map(([, own]) => own);
    if (parts.length > 0 && !addsUpTo(total(whole, 'count'), parts[0]))
      differing.push(reader.table.rowNumbers[whole[0].row]);
    return parts;
  });
  warnOfTotals(reader, differing);
  return [...lots, lines.filter((line) => NO_POSITION.test(wordAt(line)))];
}

/** With no such column, lots stand next to their position and add up to it. They give a date that it lacks, or no contract. */
function lotsBySums(reader: Reader, sources: Sources, lines: Line[]): Line[][] {
  const marks = reader.table.columns.filter(
    (c) => c === sources.id || OF_A_LOT.test(wordsOf(c.label).join(' ')),
  );
  const saysAll = ({ row }: Line, mark: Column) => /^(?:various|multiple|all)$/i.test(reader.text(row, mark));
  const lacks = (line: Line, mark: Column) => isGap(reader.cell(line.row, mark)) || saysAll(line, mark);
  const isMarked = (line: Line) => marks.length > 0 && !marks.some((mark) => lacks(line, mark));
  const lots: Line[][] = [];
  const doubtful: string[] = [];
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at];
    if (line.key === null || !Number.isFinite(line.count)) continue;
    const isLot = (part: Line) =>
      part.key === null ||
      (part.key === line.key && marks.some((mark) => lacks(line, mark) && !lacks(part, mark)));
    const partsIn = (run: Line[]) =>
      run.slice(0, run.findLastIndex((_, i) => addsUpTo(line.count, run.slice(0, i + 1))) + 1);
    const below = partsIn(runFrom(lines, at, 1, isLot));
    const above = partsIn(runFrom(lines, at, -1, (part) => part.key !== null && isLot(part)));
    if (below.length > 0) {
      lots.push(below);
      at += below.length;
    } else if (above.length > (marks.some((mark) => saysAll(line, mark)) ? 0 : 1)) {
      lots.push(above);
    } else if (!isMarked(line) && lines[at - 1]?.key !== line.key) {
      const alike = runFrom(lines, at, 1, ({ key }) => key === line.key);
      const [first, last] = [line, alike.at(-1) ?? line];
      const sums = (whole: Line) => near(whole.signed, total([line, ...alike], 'signed') / 2);
      const whole = alike.length > 1 && [first, last].find(sums);
      if (whole) doubtful.push(String(reader.table.rowNumbers[whole.row]));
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
export function onceEach(reader: Reader, sources: Sources, all: Line[], complete: boolean): Line[] {
  const isLevel = (text: string) =>
    [...LEVELS, NO_POSITION].some((level) => level.test(wordsOf(text).join(' ')));
  const levels = freeColumns(reader, sources).find(
    (column) => mostly(reader.table, column, isLevel) && !mostly(reader.table, column, isTotal, 1),
  );
  const { lines, totals } = withoutTotals(reader, sources, all, levels);
  const lots = new Set(
    (levels ? lotsByLevel(reader, levels, lines) : lotsBySums(reader, sources, lines)).flat(),
  );
  for (const { row } of lots) reader.skip(row, 'A lot of a position that is listed whole');
  if (lots.size > 0)
    reader.warn({
      code: 'lots-left-out',
      message: `Each position counts once: ${counted(lots.size, 'row')} of lots under their totals ${lots.size > 1 ? 'were' : 'was'} left out.`,
    });
  const kept = lines.filter((line) => !lots.has(line));
  if (complete) checkTotals(reader, kept, totals);
  return kept;
}
