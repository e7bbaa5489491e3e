import { inWords } from '../../report/format.ts';
import type { Table } from '../../report/presentation.ts';
import { placeInWords } from '../calibrate/market-credit.ts';
import {
  amount,
  BASIS_NAMES,
  label,
  filledTable,
  termsInWords,
  totalColumns,
  UNNAMED_SET,
  type TradeRows,
} from './columns.ts';
import {
  adjustmentOf,
  estimated,
  money,
  noted,
  pfeName,
  profileAccuracy,
  ranked,
  valueError,
  whenIn,
  whenInWords,
} from './quantities.ts';
import type { BookResult, CounterpartyResult, BookScenario, SetResult } from './result.ts';
import type { BookInput } from './schema.ts';

export const TITLES = {
  counterparties: 'Counterparties',
  exposures: 'Exposure by counterparty',
  sets: 'Netting sets',
  setExposures: 'Exposure by netting set',
  trades: 'Values by trade',
};

const partyName = label<CounterpartyResult>('Counterparty', (row) => row.name);

function setAsideTables({ setAside }: BookResult, { trades }: BookInput): Table[] {
  if (setAside.length === 0) return [];
  return [
    filledTable(
      {
        title: 'Trades set aside',
        note: 'They are in no total.',
        placement: setAside.length <= 5 ? 'front' : undefined,
      },
      setAside,
      [
        label('Trade', ({ id, row }) => id ?? `Row ${row}`),
        label('Counterparty', ({ row }) => String(trades[row - 1].counterparty ?? '')),
        label('Reason', ({ reason }) => reason),
      ],
    ),
  ];
}

function counterpartyTables(result: BookResult, input: BookInput): Table[] {
  const [parties, of] = [ranked(result), totalColumns(result, input)];
  const front = filledTable<CounterpartyResult>(
    {
      title: TITLES.counterparties,
      drillsInto: TITLES.trades,
      placement: 'front',
      note: noted(
        result,
        'Default-free is the net value of the trades, and the adjustment is what default risk takes off it. The bounds are the good-deal band of that adjusted value.',
      ),
    },
    parties,
    [
      partyName,
      { label: '5Y spread', unit: 'bp', digits: 3, cell: (row) => row.spread },
      of.defaultFree,
      result.profile ? of.peak : of.today,
      of.adjustment,
      of.standard,
      of.lower,
      of.upper,
    ],
  );
  const exposures = filledTable<CounterpartyResult>(
    { title: TITLES.exposures, drillsInto: TITLES.trades, note: noted(result) },
    parties,
    [partyName, ...[of.today, of.epe, of.effectiveEpe, of.peak, of.cva, of.firstCva, of.dva]],
  );
  const costs = new Map(input.counterparties.map(({ name, firm }) => [name, firm?.deadweightCost ?? null]));
  const extras = filledTable<CounterpartyResult>({ title: 'Model terms by counterparty' }, parties, [
    partyName,
    {
      label: 'Bankruptcy cost assumed',
      unit: 'percent',
      cell: (row) => (input.model === 'structural' ? (costs.get(row.name) ?? null) : null),
    },
    amount('CDS-implied value', (row) => money(row.marketPrice?.price ?? null, row.standardError)),
    label('Which lies', ({ marketPrice }) =>
      typeof marketPrice?.position === 'number' ? placeInWords(marketPrice.position) : null,
    ),
    amount('Part of the joint lower bound', (row) =>
      money(row.jointLower, Math.max(result.joint?.standardError ?? 0, row.error)),
    ),
  ]);
  const limited = result.counterparties
    .flatMap(({ limit, ...party }) => (limit ? [{ ...party, ...limit }] : []))
    .sort((a, b) => b.use - a.use);
  const limits = filledTable<(typeof limited)[number]>(
    { title: 'PFE limits', placement: 'front', note: noted(result) },
    limited,
    [
      label('Counterparty', (row) => row.name),
      amount('Limit', (row) => row.limit),
      of.peak,
      { label: 'Used', unit: 'percent', digits: 3, cell: (row) => row.use },
      label('First breach', ({ firstBreach }) =>
        firstBreach === null ? 'None' : whenInWords(input, firstBreach),
      ),
    ],
  );
  return [
    front,
    ...[limits, ...(result.profile ? [exposures] : []), extras].filter((table) => table.columns.length > 1),
  ];
}

function setTables(result: BookResult, input: BookInput): Table[] {
  const [sets, of, note] = [result.nettingSets, totalColumns(result, input), noted(result)];
  const names = [
    label<SetResult>('Counterparty', (row) => row.counterparty),
    label<SetResult>('Netting set', (row) => row.name || UNNAMED_SET),
  ];
  const isSplit = new Set(sets.map((set) => set.counterparty)).size < sets.length;
  if (!isSplit && sets.every((set) => set.basis === 'model')) return [];
  const values = filledTable<SetResult>({ title: TITLES.sets, frozen: 2, note }, sets, [
    ...names,
    label('Valued by', (row) => BASIS_NAMES[row.basis]),
    ...[of.defaultFree, of.adjustment, of.lower, of.upper],
  ]);
  if (!result.profile || !isSplit) return [values];
  const exposures = [of.today, of.epe, of.effectiveEpe, of.peak, of.cva, of.dva];
  return [
    values,
    filledTable<SetResult>({ title: TITLES.setExposures, frozen: 2, note }, sets, [...names, ...exposures]),
  ];
}

function sensitivityTables(result: BookResult): Table[] {
  const parties = ranked(result).filter((party) => party.spreadRisk);
  if (parties.length === 0) return [];
  // Both are sums of the CVA's own terms, and share its relative error.
  const like = ({ cva }: CounterpartyResult, value: number | null) =>
    money(value, cva?.value ? Math.abs(((value ?? 0) * cva.standardError) / cva.value) : 0);
  const hedges = parties.flatMap((party) => [
    ...(party.spreadRisk ?? [])
      .filter(({ notional }) => notional !== 0)
      .map(({ tenor, spread01, notional }) => ({
        party,
        tenor: tenor < 1 ? `${12 * tenor}M` : `${tenor}Y`,
        spread01,
        notional,
      })),
    { party, tenor: 'All', spread01: party.cvaSpread01, notional: null },
  ]);
  const assets = [...result.underlyings, ...result.currencies];
  return [
    filledTable(
      {
        title: 'CVA spread risk and its CDS hedge',
        frozen: 2,
        note: noted(
          result,
          'The change in CVA for 1 bp on each par spread. A negative notional is protection to sell.',
        ),
      },
      hedges,
      [
        label('Counterparty', (row) => row.party.name),
        label('Tenor', (row) => row.tenor),
        amount('CS01', (row) => like(row.party, row.spread01)),
        amount('Protection to buy', (row) => like(row.party, row.notional)),
      ],
    ),
    filledTable(
      {
        title: 'CVA Greeks',
        note: noted(result, 'Delta is for one unit of spot, and vega for one point of implied volatility.'),
      },
      assets,
      [
        label('Underlying', (row) => row.name),
        { label: 'Spot', unit: 'number', cell: (row) => ({ value: row.spot, digits: 8, trimmed: true }) },
        amount('Delta', (row) => money(row.cvaDelta, row.standardErrors?.cvaDelta)),
        amount('For 1% of spot', ({ cvaDelta, spot, standardErrors }) =>
          money(cvaDelta && (cvaDelta * spot) / 100, ((standardErrors?.cvaDelta ?? 0) * spot) / 100),
        ),
        amount('Vega', (row) => money(row.cvaVega, row.standardErrors?.cvaVega)),
      ],
    ),
  ];
}

function whatIfTables(result: BookResult, input: BookInput): Table[] {
  if (!result.nextTrade) return [];
  const { underlying, strike, years, defaultFree } = result.nextTrade;
  const { quantity, type, barrier } = input.nextTrade;
  const rows = result.counterparties
    .map(({ name, nextTrade }) => ({ name, ...nextTrade }))
    .sort((a, b) => (a.adjustment ?? 0) - (b.adjustment ?? 0));
  const terms = termsInWords({
    quantity,
    underlying,
    type,
    strike,
    barrierType: barrier?.type,
    barrierLevel: barrier?.level,
  });
  const note = `What ${terms} for ${inWords(years, 'years', 3)}, worth ${inWords(defaultFree, 'money')} without default, would add to each figure. The cheapest comes first.`;
  const table = filledTable({ title: 'What if: one more trade', note }, rows, [
    label('With', (row) => row.name),
    amount('Adjustment', (row) =>
      row.adjustment === row.cva?.value ? estimated(row.cva) : money(row.adjustment, valueError(row, input)),
    ),
    amount('Lower bound', ({ lower, error }) => money(lower, error)),
    // It is of first order, which leaves an error of some hundredths of what it takes off the trade.
    amount('Joint lower bound', ({ jointLower, error }) =>
      money(jointLower, Math.max(error, (defaultFree - (jointLower ?? 0)) / 50)),
    ),
    amount('CVA', ({ cva }) => (result.profile ? estimated(cva) : null)),
  ]);
  return table.columns.length > 1 ? [table] : [];
}

function stressTables(result: BookResult, input: BookInput): Table[] {
  if (!result.stress) return [];
  const { spreadRise, marketFall, volatilityRise } = input.shocks;
  const of = totalColumns(result, input);
  const names: Record<BookScenario, string> = {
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
    result.counterparties.map((party) => [party.name, adjustmentOf(party, input).typicalError]),
  );
  return [
    filledTable<(typeof rows)[number]>(
      { title: 'Stress tests', note: noted(result, 'The change is that of the adjusted value.') },
      rows,
      [
        label('Scenario', (row) => row.name),
        ...[of.defaultFree, of.adjustment, of.lower, of.cva],
        amount('Change', (row) => money(row.change, adjustmentOf(row, input).typicalError)),
      ],
    ),
    filledTable(
      { title: 'Jump to default', note: noted(result) },
      defaults.sort((a, b) => b.loss - a.loss),
      [
        label('Counterparty', (row) => row.counterparty),
        amount('Exposure', (row) => row.exposure),
        { label: 'LGD', unit: 'percent', cell: (row) => row.lossGivenDefault },
        amount('Loss', (row) => row.loss),
        amount('Beyond the adjustment', (row) =>
          money(row.beyondAdjustment, accuracies.get(row.counterparty)),
        ),
      ],
    ),
  ];
}

function profileTables(result: BookResult, input: BookInput): Table[] {
  const { profile, times } = result;
  if (!profile) return [];
  const cell = (key: 'expected' | 'potential') => (_: number, index: number) =>
    money(profile[key][index], profileAccuracy(profile[key][index], profile.standardError[index], key));
  return [
    filledTable({ title: 'Exposure over time', placement: 'appendix', note: noted(result) }, times, [
      label('Date', (time) => (input.valuationDate ? whenIn(input, time) : null)),
      { label: 'Horizon', unit: 'years', digits: 3, cell: (time) => time },
      amount('Expected exposure', cell('expected')),
      {
        label: 'Standard error',
        unit: 'money',
        cell: (_, index) => ({ value: profile.standardError[index], digits: 2, rounded: true }),
      },
      amount(pfeName(input), cell('potential')),
    ]),
  ];
}

function tradeTable({ nettingSets }: BookResult, { columns, rows, note }: TradeRows): Table {
  const isNamed = nettingSets.some((set) => set.name);
  const sets = new Array<SetResult>(rows.length);
  for (const set of nettingSets) for (const at of set.trades) sets[at] = set;
  const added = isNamed ? 2 : 1;
  const placed = rows.map((cells, at) => {
    const row = new Array<(typeof cells)[number]>(cells.length + added);
    row[0] = cells[0];
    row[1] = sets[at].counterparty;
    if (isNamed) row[2] = sets[at].name || null;
    for (let column = 1; column < cells.length; column++) row[column + added] = cells[column];
    return row;
  });
  const headings = ['Counterparty', ...(isNamed ? ['Netting set'] : [])].map((heading) => ({
    label: heading,
  }));
  return {
    title: TITLES.trades,
    frozen: 2,
    note,
    placement: 'appendix',
    columns: columns.toSpliced(1, 0, ...headings),
    rows: placed,
  };
}

export function tables(result: BookResult, input: BookInput, trades: TradeRows): Table[] {
  return [
    ...counterpartyTables(result, input),
    ...setAsideTables(result, input),
    ...setTables(result, input),
    ...sensitivityTables(result),
    ...whatIfTables(result, input),
    ...stressTables(result, input),
    tradeTable(result, trades),
    ...profileTables(result, input),
  ];
}
