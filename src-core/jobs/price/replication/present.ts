import { payoffAt, piecesOf } from '../../../contracts/contract.ts';
import type { Instrument } from '../../../models/bonds/replicas.ts';
import { sum } from '../../../numerics/statistics.ts';
import { formatQuantity } from '../../../report/format.ts';
import type { Chart, Column, Figure, Presentation, Table } from '../../../report/presentation.ts';
import { contractInWords } from '../../fields/contract.ts';
import { figuresOf, seriesOf, tableOf, those } from '../../framework/presenting.ts';
import { withSimulation } from '../hedge-simulator.ts';
import type { ReplicationResult } from './run.ts';
import type { ReplicationInput } from './schema.ts';

const INSTRUMENTS: Record<Instrument, string> = {
  stock: 'Stock',
  secondStock: 'Second stock',
  defaultableZero: 'Defaultable zero',
  defaultFreeZero: 'Default-free zero',
  cash: 'Cash',
};

/** Sums of positions keep about this share of the contract's size. */
const ROUNDING = 5e-13;
const SPREAD = { unit: 'bp', accuracy: 5e-11 } as const;

function charts({ profile }: ReplicationResult, { stock }: ReplicationInput): Chart[] {
  if (profile.length === 0) return [];
  const line = seriesOf(profile, 'at');
  const along: Pick<Chart, 'x' | 'markers' | 'note'> = stock
    ? { x: { label: 'Spot', unit: 'money' }, markers: [{ label: 'Today', x: stock.spot }] }
    : { x: { label: 'Time', unit: 'years' }, note: 'For as long as the issuer survives.' };
  const by = stock ? 'by spot' : 'over time';
  return [
    {
      ...along,
      title: `Price ${by}`,
      y: { label: 'Price', unit: 'money' },
      series: [line('With default risk', 'price'), line('Default-free', 'defaultFree', 'dashed')],
    },
    {
      ...along,
      title: `Holdings ${by}`,
      y: { label: 'Money held', unit: 'money' },
      series: (Object.keys(profile[0].held) as Instrument[]).map((instrument) =>
        line(INSTRUMENTS[instrument], ({ held }) => held[instrument] ?? 0),
      ),
    },
  ];
}

function holdingsTable({ holdings, price }: ReplicationResult, money: Partial<Column>): Table {
  const note =
    'This portfolio replicates the claim: its writer holds it, and its buyer hedges with the opposite. A defaultable zero is the counterparty’s, and recovers nothing.';
  const table = tableOf({ title: 'What to hold', note }, holdings, [
    ['Instrument', (held) => INSTRUMENTS[held.instrument]],
    ['Maturity', 'maturity', 'years'],
    ['Shares or face', 'units', { unit: 'number', digits: 6 }],
    ['Unit price', 'unitPrice', 'money'],
    ['Value', 'value', money],
    ['Value after default', 'valueAfterDefault', money],
  ]);
  table.rows.push(['Total', null, null, null, price, totalAfterDefault(holdings, price)]);
  return table;
}

/** Positions that offset each other leave exactly nothing. */
function totalAfterDefault(holdings: ReplicationResult['holdings'], price: number): number {
  const total = sum(holdings.map((held) => held.valueAfterDefault));
  return Math.abs(total) < ROUNDING * price ? 0 : total;
}

function explanation({ bond, adjustment }: ReplicationResult, input: ReplicationInput): string {
  if (bond) return `That is a spread of ${formatQuantity({ value: bond.spread, ...SPREAD })} over the curve.`;
  if (!input.stockDefaults)
    return 'The defaultable zero carries the jump to default, and shares carry the rest.';
  const { option } = input;
  if (!option || option.barrier || input.secondStock)
    return 'The stock falls to zero at default, so it must grow faster while it survives.';
  if (payoffAt(piecesOf(option), -Infinity) === 0)
    return 'A stock that may default must grow faster while it survives, which favours a call.';
  return adjustment >= 0
    ? 'The counterparty defaults just when the put would pay most.'
    : 'The recovery on a put against a worthless stock outweighs the loss.';
}

export function present(result: ReplicationResult, input: ReplicationInput): Presentation {
  const { bond } = result;
  const size = input.bond?.face ?? input.option?.strike ?? input.stock?.spot ?? 0;
  const amount = { unit: 'money', accuracy: ROUNDING * size } as const;
  const figure = figuresOf(result, amount);
  const price = figure('price', 'Price', { note: bond?.accrued ? 'With accrued interest' : undefined });
  const defaultFree = figure('defaultFree', 'Default-free price');
  const shown: Presentation = {
    summary:
      `The ${input.option ? contractInWords(input.option) : 'bond'} costs ${formatQuantity(price)} to replicate, against ` +
      `${formatQuantity(defaultFree)} with no default. ${result.defaultProbability > 0 ? explanation(result, input) : ''}`.trimEnd(),
    headline: those(
      price,
      defaultFree,
      figure('adjustment', 'Value adjustment'),
      bond && figure('bond.spread', 'Spread', SPREAD),
      figure('defaultProbability', 'Default probability', 'percent', { note: 'By maturity' }),
    ),
    charts: charts(result, input),
    details: [
      {
        title: 'Parts of the price',
        figures: those<Figure>(
          {
            key: 'promised',
            label: 'Promised payments',
            value: result.price - result.recoveryValue,
            ...amount,
          },
          figure('recoveryValue', 'Recovery'),
          bond && [figure('bond.cleanPrice', 'Clean price'), figure('bond.accrued', 'Accrued interest')],
        ),
      },
    ],
    tables: [holdingsTable(result, amount)],
  };
  return withSimulation(shown, result.simulation);
}
