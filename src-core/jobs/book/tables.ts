import { inWords } from '../../report/format.ts';
import type { Cell, Column, Table } from '../../report/presentation.ts';
import {
  adjustmentOf,
  estimated,
  money,
  peakOf,
  profileAccuracy,
  ranked,
  SHOWN_SHARE,
} from './quantities.ts';
import { nameKey } from './names.ts';
import type { Basis, BookResult, Scenario, Totals } from './result.ts';
import type { BookInput } from './schema.ts';

const TRADES = 'Values by trade';
const UNNAMED_SET = 'Main';

const BASIS_NAMES: Record<Basis, string> = {
  model: 'Model',
  short: 'Simulated: short positions',
  collateral: 'Simulated: collateral',
};

interface ColumnOf<Row> extends Column {
  cell(row: Row, index: number): Cell;
}

const label = <Row>(name: string, cell: ColumnOf<Row>['cell']): ColumnOf<Row> => ({ label: name, cell });
const amount = <Row>(name: string, cell: ColumnOf<Row>['cell']): ColumnOf<Row> => ({
  label: name,
  unit: 'money',
  cell,
});

const isEmpty = (cell: Cell) => cell === null || (typeof cell === 'object' && cell.value === null);

/** A column with nothing in it is left out. */
function tableOf<Row>(notes: Omit<Table, 'columns' | 'rows'>, rows: Row[], columns: ColumnOf<Row>[]): Table {
  const used = columns.filter(({ cell }) => rows.some((row, index) => !isEmpty(cell(row, index))));
  return {
    ...notes,
    columns: used.map(({ cell, ...column }) => column),
    rows: rows.map((row, index) => used.map(({ cell }) => cell(row, index))),
  };
}

type Valued = Pick<Totals, 'defaultFree' | 'adjustment' | 'standardError' | 'error' | 'lower' | 'upper'>;

function valueColumns(input: BookInput): ColumnOf<Valued>[] {
  return [
    amount('Default-free', ({ defaultFree, error }) =>
      money(defaultFree, input.model === 'hybrid' ? error : 0),
    ),
    amount('Adjustment', (row) => adjustmentOf(row, input)),
    amount('Lower bound', ({ lower, error }) => money(lower, error)),
    amount('Upper bound', ({ upper, error }) => money(upper, error)),
  ];
}

const EXPOSURE_COLUMNS: ColumnOf<Totals>[] = [
  amount('Today', (row) => row.currentExposure),
  amount('Peak expected', (row) => peakOf(row, 'expected')),
  amount('Peak potential', (row) => peakOf(row, 'potential')),
  amount('CVA', (row) => estimated(row.cva)),
  amount('Standard error', ({ cva }) => cva && { value: cva.standardError, unit: 'money', digits: 2 }),
];

function counterpartyTables(result: BookResult, input: BookInput): Table[] {
  const parties = ranked(result).filter((party) => party.tradeCount > 0);
  type Row = (typeof parties)[number];
  const name = label<Row>('Counterparty', (row) => row.name);
  const jointError = (result.joint?.standardError ?? 0) * SHOWN_SHARE;
  const ranking = tableOf<Row>(
    { title: 'Ranking of counterparties', drillsInto: TRADES, note: 'The largest adjustment comes first.' },
    parties,
    [
      name,
      { label: 'Trades', unit: 'integer', cell: (row) => row.tradeCount },
      ...valueColumns(input),
      amount('In joint bound', (row) =>
        money(row.lower === null ? null : row.jointLower, Math.max(jointError, row.error)),
      ),
    ],
  );
  if (!input.exposure) return [ranking];
  return [
    ranking,
    tableOf<Row>({ title: 'Exposure by counterparty', drillsInto: TRADES }, parties, [
      name,
      ...EXPOSURE_COLUMNS,
    ]),
  ];
}

function setTables({ nettingSets: sets }: BookResult, input: BookInput): Table[] {
  type Row = (typeof sets)[number];
  const names = [
    label<Row>('Counterparty', (row) => row.counterparty),
    label<Row>('Netting set', (row) => row.name || UNNAMED_SET),
  ];
  const isSplit = new Set(sets.map((set) => set.counterparty)).size < sets.length;
  if (!isSplit && sets.every((set) => set.basis === 'model')) return [];
  const values = tableOf<Row>({ title: 'Netting sets', frozen: 2 }, sets, [
    ...names,
    label('Valued by', (row) => BASIS_NAMES[row.basis]),
    ...valueColumns(input),
  ]);
  if (!input.exposure || !isSplit) return [values];
  return [
    values,
    tableOf<Row>({ title: 'Exposure by netting set', frozen: 2 }, sets, [...names, ...EXPOSURE_COLUMNS]),
  ];
}

function nextTradeTable(result: BookResult, input: BookInput): Table {
  const { underlying, strike, years, defaultFree } = result.nextTrade;
  const { quantity, type } = input.nextTrade;
  const rows = result.counterparties
    .map(({ name, nextTrade }) => ({ name, ...nextTrade }))
    .sort((a, b) => (a.adjustment ?? 0) - (b.adjustment ?? 0));
  const note =
    `What ${inWords(quantity, 'number', 12)} × ${underlying} ${type} at ${inWords(strike, 'money')} for ${inWords(years, 'years', 3)}, ` +
    `worth ${inWords(defaultFree, 'money')} without default, would add to each figure. The cheapest comes first.`;
  return tableOf({ title: 'One more trade', note }, rows, [
    label('With', (row) => row.name),
    amount('Adjustment', ({ adjustment, cva, error }) =>
      adjustment === cva?.value ? estimated(cva) : money(adjustment, input.model === 'hybrid' ? error : 0),
    ),
    amount('Lower bound', ({ lower, error }) => money(lower, error)),
    // It is of first order, which leaves an error of some hundredths of what it takes off the trade.
    amount('Joint lower bound', ({ jointLower, error }) =>
      money(jointLower, Math.max(error, (defaultFree - (jointLower ?? 0)) / 50)),
    ),
    amount('CVA', ({ cva }) => (input.exposure ? estimated(cva) : null)),
  ]);
}

function stressTables(result: BookResult, input: BookInput): Table[] {
  if (!result.stress) return [];
  const { spreadRise, marketFall, volatilityRise } = input.shocks;
  const names: Record<Scenario, string> = {
    spreads: `Spreads +${inWords(spreadRise, 'bp')}`,
    markets: `Markets −${inWords(marketFall, 'percent')}`,
    volatility: `Volatility +${inWords(100 * volatilityRise)} points`,
    all: 'All three',
  };
  const rows = [
    { ...result, name: 'Today', change: null },
    ...result.stress.scenarios.map((row) => ({ ...row, name: names[row.scenario] })),
  ];
  const defaults = result.stress.defaults.filter((_, index) => result.counterparties[index].tradeCount > 0);
  const accuracies = new Map(
    result.counterparties.map((party) => [party.name, adjustmentOf(party, input).accuracy]),
  );
  return [
    tableOf({ title: 'Stress tests', note: 'The change is that of the adjusted value.' }, rows, [
      label('Scenario', (row) => row.name),
      ...valueColumns(input).slice(0, 3),
      amount('CVA', (row) => (input.exposure ? estimated(row.cva) : null)),
      amount('Change', (row) => money(row.change, adjustmentOf(row, input).accuracy)),
    ]),
    tableOf(
      { title: 'If one counterparty defaults now', drillsInto: TRADES },
      defaults.sort((a, b) => b.loss - a.loss),
      [
        label('Counterparty', (row) => row.counterparty),
        amount('Exposure', (row) => row.exposure),
        { label: 'Loss given default', unit: 'percent', cell: (row) => row.lossGivenDefault },
        amount('Loss', (row) => row.loss),
        amount('Beyond the adjustment', (row) =>
          money(row.beyondAdjustment, accuracies.get(row.counterparty)),
        ),
      ],
    ),
  ];
}

function profileTables({ profile, times }: BookResult): Table[] {
  if (!profile) return [];
  const cell = (key: 'expected' | 'potential') => (_: number, index: number) =>
    money(profile[key][index], profileAccuracy(profile.standardError[index], key));
  return [
    tableOf({ title: 'Exposure over time' }, times, [
      { label: 'Horizon', unit: 'years', cell: (time) => time },
      amount('Expected', cell('expected')),
      { label: 'Standard error', unit: 'money', digits: 2, cell: (_, index) => profile.standardError[index] },
      amount('Potential', cell('potential')),
    ]),
  ];
}

function tradeTable(result: BookResult, input: BookInput): Table {
  // A trade may spell its counterparty in another case, and drilling down matches the spelling.
  const names = new Map(input.counterparties.map(({ name }) => [nameKey(name), name]));
  // A contribution has about the relative error of the mean of an option's value, which is 1 / √paths or more.
  const share = SHOWN_SHARE / Math.sqrt(input.simulation.paths);
  const contribution = (value: number | null) => money(value, Math.abs(value ?? 0) * share);
  const [defaultFree, , lower, upper] = valueColumns(input);
  const rows = result.trades.map((trade) => ({ ...trade, standardError: 0 }));
  const note = result.trades.some((trade) => trade.cva !== null)
    ? 'A simulated figure is the trade’s contribution to its netting set. Contributions add up, and a hedge’s is negative.'
    : undefined;
  return tableOf<(typeof rows)[number]>({ title: TRADES, frozen: 3, note }, rows, [
    { label: 'Row', unit: 'integer', cell: (_, row) => row + 1 },
    label('Counterparty', (_, row) => names.get(nameKey(input.trades[row].counterparty)) ?? null),
    label('Trade', (_, row) => {
      const { quantity, underlying, type, strike, maturity, nettingSet } = input.trades[row];
      const expiry = typeof maturity === 'number' ? `${Number(maturity.toPrecision(4))}y` : maturity;
      return `${quantity} × ${underlying} ${strike} ${type}, ${expiry}${nettingSet ? ` (${nettingSet})` : ''}`;
    }),
    defaultFree,
    amount('Adjustment', (trade) =>
      trade.adjustment === trade.cva ? contribution(trade.cva) : adjustmentOf(trade, input),
    ),
    lower,
    upper,
    amount('CVA', (trade) => (input.exposure ? contribution(trade.cva) : null)),
  ]);
}

export function tables(result: BookResult, input: BookInput): Table[] {
  return [
    ...counterpartyTables(result, input),
    ...setTables(result, input),
    nextTradeTable(result, input),
    ...stressTables(result, input),
    tradeTable(result, input),
    ...profileTables(result),
  ];
}
