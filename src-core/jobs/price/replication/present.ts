import { sum } from '../../../numerics/statistics.ts';
import { formatQuantity } from '../../../report/format.ts';
import type { Chart, Figure, Presentation, Quantity, Table } from '../../../report/presentation.ts';
import { withSimulation } from '../hedge-simulator.ts';
import type { Instrument } from '../../../models/bonds/replicas.ts';
import { nounOf, payoffAt, piecesOf } from '../../../contracts/contract.ts';
import type { ReplicationResult } from './result.ts';
import type { ReplicationInput } from './schema.ts';

const INSTRUMENTS: Record<Instrument, string> = {
  stock: 'Stock',
  defaultableZero: 'Defaultable zero',
  defaultFreeZero: 'Default-free zero',
  cash: 'Cash',
};

/** Sums of positions keep about this share of the contract's size. */
const ROUNDING = 5e-13;

function charts({ profile }: ReplicationResult, { stock }: ReplicationInput): Chart[] {
  if (profile.length === 0) return [];
  const x = profile.map((point) => point.at);
  const along: Pick<Chart, 'x' | 'markers' | 'note'> = stock
    ? { x: { label: 'Spot', unit: 'money' }, markers: [{ label: 'Today', x: stock.spot }] }
    : { x: { label: 'Time', unit: 'years' }, note: 'For as long as the issuer survives.' };
  const by = stock ? 'by spot' : 'over time';
  return [
    {
      ...along,
      title: `Price ${by}`,
      y: { label: 'Price', unit: 'money' },
      series: [
        { name: 'With default risk', style: 'line', x, y: profile.map((point) => point.price) },
        { name: 'Default-free', style: 'dashed', x, y: profile.map((point) => point.defaultFree) },
      ],
    },
    {
      ...along,
      title: `Holdings ${by}`,
      y: { label: 'Money held', unit: 'money' },
      series: (Object.keys(profile[0].held) as Instrument[]).map((instrument) => ({
        name: INSTRUMENTS[instrument],
        style: 'line',
        x,
        y: profile.map((point) => point.held[instrument] ?? 0),
      })),
    },
  ];
}

function holdingsTable({ holdings, price }: ReplicationResult, money: (value: number) => Quantity): Table {
  return {
    title: 'What to hold',
    columns: [
      { label: 'Instrument' },
      { label: 'Maturity', unit: 'years' },
      { label: 'Shares or face', unit: 'number', digits: 6 },
      { label: 'Unit price', unit: 'money' },
      { label: 'Value', unit: 'money' },
      { label: 'Value after default', unit: 'money' },
    ],
    rows: [
      ...holdings.map((held) => [
        INSTRUMENTS[held.instrument],
        held.maturity,
        held.units,
        held.unitPrice,
        money(held.value),
        money(held.valueAfterDefault),
      ]),
      ['Total', null, null, null, money(price), money(totalAfterDefault(holdings, price))],
    ],
    note: 'This portfolio replicates the claim: its writer holds it, and its buyer hedges with the opposite. A defaultable zero is the counterparty’s, and recovers nothing.',
  };
}

/** Positions that offset each other leave exactly nothing. */
function totalAfterDefault(holdings: ReplicationResult['holdings'], price: number): number {
  const total = sum(holdings.map((held) => held.valueAfterDefault));
  return Math.abs(total) < ROUNDING * price ? 0 : total;
}

function explanation({ bond, adjustment }: ReplicationResult, input: ReplicationInput): string {
  if (bond) return `That is a spread of ${formatQuantity(spreadOf(bond.spread))} over the curve.`;
  if (!input.stockDefaults)
    return 'The defaultable zero carries the jump to default, and the stock carries the rest.';
  return input.option && payoffAt(piecesOf(input.option), -Infinity) === 0
    ? 'A stock that may default must grow faster while it survives, which favours a call.'
    : adjustment >= 0
      ? 'The counterparty defaults just when the put would pay most.'
      : 'The recovery on a put against a worthless stock outweighs the loss.';
}

const spreadOf = (value: number) => ({ value, unit: 'bp', accuracy: 5e-11 }) as const;

export function present(result: ReplicationResult, input: ReplicationInput): Presentation {
  const { bond } = result;
  const size = input.bond?.face ?? input.option?.strike ?? 0;
  const money = (value: number) => ({ value, unit: 'money', accuracy: ROUNDING * size }) as const;
  const ofBond: Figure[] = bond
    ? [
        { key: 'bond.cleanPrice', label: 'Clean price', ...money(bond.cleanPrice) },
        { key: 'bond.accrued', label: 'Accrued interest', ...money(bond.accrued) },
      ]
    : [];
  const shown: Presentation = {
    summary:
      `The ${input.option ? nounOf(input.option.type) : 'bond'} costs ${formatQuantity(money(result.price))} to replicate, against ` +
      `${formatQuantity(money(result.defaultFree))} with no default. ${result.defaultProbability > 0 ? explanation(result, input) : ''}`.trimEnd(),
    headline: [
      {
        key: 'price',
        label: 'Price',
        ...money(result.price),
        note: bond?.accrued ? 'With accrued interest' : undefined,
      },
      { key: 'defaultFree', label: 'Default-free price', ...money(result.defaultFree) },
      { key: 'adjustment', label: 'Value adjustment', ...money(result.adjustment) },
      ...(bond ? [{ key: 'bond.spread', label: 'Spread', ...spreadOf(bond.spread) }] : []),
      {
        key: 'defaultProbability',
        label: 'Default probability',
        value: result.defaultProbability,
        unit: 'percent',
        note: 'By maturity',
      },
    ],
    charts: charts(result, input),
    details: [
      {
        title: 'Parts of the price',
        figures: [
          { key: 'promised', label: 'Promised payments', ...money(result.price - result.recoveryValue) },
          { key: 'recoveryValue', label: 'Recovery', ...money(result.recoveryValue) },
          ...ofBond,
        ],
      },
    ],
    tables: [holdingsTable(result, money)],
  };
  return withSimulation(shown, result.simulation);
}
