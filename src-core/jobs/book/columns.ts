/** The columns that the book's tables and its drill share. */
import type { Cell, Column, Quantity, Table } from '../../report/presentation.ts';
import { contractInWords } from '../fields/contract.ts';
import { adjustmentOf, boundOf, epeOf, estimated, money, peakOf, valueError } from './quantities.ts';
import type { Basis, BookResult, Totals, TradeResult } from './result.ts';
import type { BookInput } from './schema.ts';

export const UNNAMED_SET = 'Main';

export const BASIS_NAMES: Record<Basis, string> = {
  model: 'Formula',
  short: 'Simulation: sold trades',
  collateral: 'Simulation: collateral',
  contract: 'Simulation: contract type',
  size: 'Simulation: size',
};

export interface CellColumn<Row> extends Column {
  cell(row: Row, index: number): Cell;
}

export const label = <Row>(name: string, cell: CellColumn<Row>['cell']): CellColumn<Row> => ({
  label: name,
  cell,
});
export const amount = <Row>(name: string, cell: CellColumn<Row>['cell']): CellColumn<Row> => ({
  label: name,
  unit: 'money',
  cell,
});

const isEmpty = (cell: Cell) => cell === null || (typeof cell === 'object' && cell.value === null);

/** Leaves out each column with nothing in it. */
export function filled<Row>(rows: Row[], columns: CellColumn<Row>[]) {
  const used = columns.filter(({ cell }) => rows.some((row, index) => !isEmpty(cell(row, index))));
  return {
    columns: used.map(({ cell, ...column }): Column => column),
    cellsOf: (row: Row, index = 0) => used.map(({ cell }) => cell(row, index)),
  };
}

export function filledTable<Row>(
  notes: Omit<Table, 'columns' | 'rows'>,
  rows: Row[],
  wanted: CellColumn<Row>[],
): Table {
  const { columns, cellsOf } = filled(rows, wanted);
  return { ...notes, columns, rows: rows.map(cellsOf) };
}

type Valued = Pick<
  Totals,
  'defaultFree' | 'adjustment' | 'standardError' | 'bandError' | 'error' | 'lower' | 'upper'
>;

export function totalColumns({ times }: BookResult, input: BookInput) {
  return {
    defaultFree: amount<Valued>('Default-free', (row) => money(row.defaultFree, valueError(row, input))),
    adjustment: amount<Valued>('Adjustment', (row) => adjustmentOf(row, input)),
    lower: amount<Valued>('Lower bound', (row) => boundOf(row, 'lower')),
    upper: amount<Valued>('Upper bound', (row) => boundOf(row, 'upper')),
    standard: amount<Totals>('Standard CVA', (row) => money(row.standardCva, row.standardError)),
    today: amount<Totals>('Exposure', (row) => money(row.currentExposure, valueError(row, input))),
    epe: amount<Totals>('EPE', (row) => epeOf(row, 'epe', times)),
    effectiveEpe: amount<Totals>('Effective EPE', (row) => epeOf(row, 'effectiveEpe', times)),
    peak: amount<Totals>('Peak PFE', (row) => peakOf(row, 'potential')),
    cva: amount<Pick<Totals, 'cva'>>('CVA', (row) => (times.length > 0 ? estimated(row.cva) : null)),
    firstCva: amount<Totals>('Bilateral CVA', (row) => estimated(row.bilateral?.cva)),
    dva: amount<Totals>('DVA', (row) => estimated(row.bilateral?.dva)),
  };
}

type Terms = Pick<
  BookInput['trades'][number],
  'quantity' | 'underlying' | 'type' | 'strike' | 'barrierType' | 'barrierLevel'
>;

const AS_TYPED = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 12 });

/** Many times faster than `inWords`, which counts in a book of 100,000 trades. */
function asTyped(value: number): string {
  const text = Math.abs(value) < 1000 && Math.abs(value) > 1e-6 ? String(value) : '';
  return text && text.length <= 12 ? text : AS_TYPED.format(value);
}

/** "1,000 × IBM 220 up-and-out call (260)". */
export function termsInWords({
  quantity,
  underlying,
  type,
  strike,
  barrierType,
  barrierLevel,
}: Terms): string {
  const barrier = barrierType && barrierLevel ? { type: barrierType, level: barrierLevel } : undefined;
  const words = `${asTyped(quantity)} × ${underlying} ${asTyped(strike)} ${contractInWords({ type, barrier })}`;
  return barrier ? `${words} (${asTyped(barrier.level)})` : words;
}

/** An exact amount is a bare number, which keeps the tables of a large book light. */
const known = (value: number | null, error: number): Quantity | number | null =>
  value !== null && error > 0 ? money(value, error) : value;

/** A row for each trade, with its name first. The drill and the table of trades share the cells. */
export function tradeRows(result: BookResult, input: BookInput): Pick<Table, 'columns' | 'rows' | 'note'> {
  // A contribution has about the relative error of the mean of an option's value, which is 1 / √paths.
  const contribution = (value: number | null) =>
    known(value, Math.abs(value ?? 0) / Math.sqrt(input.simulation.paths));
  const terms = (trade: TradeResult) => input.trades[trade.row - 1];
  const years = new Map<number, string>();
  const { columns, cellsOf } = filled<TradeResult>(result.trades, [
    label('Trade', (trade) => trade.id ?? `Row ${trade.row}`),
    label('Contract', (trade) => termsInWords(terms(trade))),
    label('Maturity', (trade) => {
      const { maturity } = terms(trade);
      if (typeof maturity !== 'number') return maturity;
      if (!years.has(maturity)) years.set(maturity, `${Number(maturity.toPrecision(4))}y`);
      return years.get(maturity) ?? null;
    }),
    amount('Default-free', (trade) => known(trade.defaultFree, valueError(trade, input))),
    amount('Adjustment', (trade) =>
      trade.adjustment === trade.cva
        ? contribution(trade.cva)
        : known(trade.adjustment, valueError(trade, input)),
    ),
    amount('Lower bound', (trade) => known(trade.lower, trade.error)),
    amount('Upper bound', (trade) => known(trade.upper, trade.error)),
    amount('CVA', (trade) => (result.profile ? contribution(trade.cva) : null)),
  ]);
  const note = result.trades.some((trade) => trade.cva !== null)
    ? 'A simulated figure is the trade’s contribution to its netting set. Contributions add up, and a hedge’s is negative.'
    : undefined;
  return { columns, rows: result.trades.map(cellsOf), note };
}

export type TradeRows = ReturnType<typeof tradeRows>;
