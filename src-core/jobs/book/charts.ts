/** The book's charts, and its table to drill into. */
import { groupBy } from '../../numerics/grouping.ts';
import type { Chart, ChartSeries, Drill, DrillRow } from '../../report/presentation.ts';
import { BASIS_NAMES, filled, label, totalColumns, UNNAMED_SET, type TradeRows } from './columns.ts';
import { exposureAxes, noted, pfeName, ranked, whenIn } from './quantities.ts';
import type { BookResult, CounterpartyResult, SetResult, Totals } from './result.ts';
import type { BookInput } from './schema.ts';
import { TITLES } from './tables.ts';

const LINES = 6;
const BOOK_EXPOSURE = 'Exposure of the book';

const pathOf = ({ currentExposure, profile }: Totals, key: 'expected' | 'potential') => [
  currentExposure,
  ...(profile?.[key] ?? []),
];

const datesOf = ({ times }: BookResult, input: BookInput) => [0, ...times].map((time) => whenIn(input, time));

function profileOf(totals: Totals, input: BookInput, limit?: number): Omit<ChartSeries, 'x'>[] | undefined {
  if (!totals.profile) return undefined;
  const potential = pathOf(totals, 'potential');
  return [
    { name: 'Expected exposure', style: 'line', y: pathOf(totals, 'expected') },
    { name: pfeName(input), style: 'line', y: potential },
    ...(limit ? [{ name: 'PFE limit', style: 'dashed', y: potential.map(() => limit) } as const] : []),
  ];
}

export function charts(result: BookResult, input: BookInput): Chart[] {
  const parties = ranked(result);
  const bars = (name: string, of: (party: CounterpartyResult) => number | null): ChartSeries[] =>
    parties.some((party) => of(party) !== null)
      ? [{ name, style: 'bars', x: parties.map((party) => party.name), y: parties.map(of) }]
      : [];
  const ranking: Chart = {
    title: 'Credit adjustment by counterparty',
    x: { label: 'Counterparty', unit: 'category' },
    y: { label: 'Adjustment', unit: 'money', fromZero: true },
    series: [
      ...bars('Value adjustment', (party) => party.adjustment),
      ...bars('At the lower bound', ({ defaultFree, lower }) =>
        lower === null ? null : defaultFree - lower,
      ),
    ],
    note: noted(result),
  };
  if (!result.profile) return [{ ...ranking, placement: 'front' }];

  const [axes, x] = [exposureAxes(input), datesOf(result, input)];
  const byCounterparty = (title: string, key: 'expected' | 'potential'): Chart => ({
    ...axes,
    title,
    series: parties
      .slice(0, LINES)
      .map((party) => ({ name: party.name, style: 'line', x, y: pathOf(party, key) })),
    note: noted(
      result,
      parties.length > LINES ? `The ${LINES} counterparties with the largest adjustments.` : undefined,
    ),
  });
  return [
    {
      ...axes,
      title: BOOK_EXPOSURE,
      placement: 'front',
      series: (profileOf(result, input) ?? []).map((series) => ({ ...series, x })),
      note: noted(
        result,
        'After netting and collateral, under the pricing measure and in the money of each date.',
      ),
    },
    ranking,
    ...(parties.length > 1
      ? [
          byCounterparty('Expected exposure by counterparty', 'expected'),
          byCounterparty('PFE by counterparty', 'potential'),
        ]
      : []),
  ];
}

export function drill(result: BookResult, input: BookInput, trades: TradeRows): Drill {
  const of = totalColumns(result, input);
  const shared = [
    of.defaultFree,
    of.adjustment,
    of.peak,
    of.epe,
    of.lower,
    of.upper,
    of.cva,
    of.standard,
    of.today,
    of.effectiveEpe,
    of.firstCva,
    of.dva,
  ];
  const parties = filled<CounterpartyResult>(ranked(result), [
    label('Counterparty', (row) => row.name),
    { label: '5Y spread', unit: 'bp', digits: 3, cell: (row) => row.spread },
    ...shared,
  ]);
  const sets = filled<SetResult>(result.nettingSets, [
    label('Netting set', (row) => row.name || UNNAMED_SET),
    { label: 'Trades', unit: 'integer', cell: (row) => row.tradeCount },
    ...shared,
    label('Valued by', (row) => BASIS_NAMES[row.basis]),
  ]);
  const tradeRow = (at: number): DrillRow => {
    const [cells, { profile }] = [trades.rows[at], result.trades[at]];
    const name = 'Its part of the set’s expected exposure at default';
    return profile ? { cells, profile: [{ name, style: 'line', y: [null, ...profile] }] } : { cells };
  };
  const setsOf = groupBy(result.nettingSets, (set) => set.counterparty);
  const rows = ranked(result).map((party) => ({
    cells: parties.cellsOf(party),
    profile: profileOf(party, input, party.limit?.limit),
    rows: setsOf.get(party.name)?.map((set) => ({
      cells: sets.cellsOf(set),
      profile: profileOf(set, input),
      rows: set.trades.map(tradeRow),
    })),
  }));
  return {
    root: { cells: ['Book'], profile: profileOf(result, input), rows },
    levels: [
      { title: TITLES.counterparties, columns: parties.columns, note: noted(result) },
      { title: TITLES.sets, columns: sets.columns, note: noted(result) },
      { title: 'Trades', columns: trades.columns, note: trades.note },
    ],
    chart: { title: 'Exposure', ...exposureAxes(input) },
    x: datesOf(result, input),
    replaces: [...Object.values(TITLES), BOOK_EXPOSURE],
  };
}
