import { formatQuantity, inWords } from '../../../report/format.ts';
import type { Chart, Figure, Presentation, Table } from '../../../report/presentation.ts';
import { CDS_ACCURACY } from '../../fields/cds.ts';
import type { CdsResult } from './run.ts';
import type { CdsInput } from './schema.ts';

function charts({ ladder, quotedSpread, coupons }: CdsResult): Chart[] {
  if (ladder.length === 0) return [];
  return [
    {
      title: 'Upfront against spread',
      x: { label: 'Quoted spread', unit: 'bp' },
      y: { label: 'Upfront, share of notional', unit: 'percent' },
      series: [
        {
          name: 'Upfront',
          style: 'line',
          x: ladder.map((rung) => rung.spread),
          y: ladder.map((rung) => rung.pointsUpfront),
        },
      ],
      markers: quotedSpread === null ? [] : [{ label: 'This quote', x: quotedSpread }],
    },
    {
      title: 'Survival',
      x: { label: 'Coupon date', unit: 'date' },
      y: { label: 'Probability', unit: 'percent' },
      series: [
        {
          name: 'Survival',
          style: coupons.length > 1 ? 'line' : 'points',
          x: coupons.map((coupon) => coupon.payment),
          y: coupons.map((coupon) => coupon.survival),
        },
      ],
    },
  ];
}

function tables({ buckets, coupons }: CdsResult, accuracy: number): Table[] {
  const all: Table[] = [
    {
      title: 'CS01 by maturity',
      columns: [
        { label: 'Maturity' },
        { label: 'Par spread', unit: 'bp', digits: 5 },
        { label: 'CS01', unit: 'money', accuracy },
      ],
      rows: buckets.map((bucket) => [bucket.maturity, bucket.spread, bucket.cs01]),
      note: 'The buyer’s gain when that spread alone rises by 1 bp.',
    },
    {
      title: 'Coupons',
      columns: [
        { label: 'Paid on' },
        { label: 'Accrues from' },
        { label: 'Days', unit: 'integer' },
        { label: 'Amount', unit: 'money', digits: 12, accuracy },
        { label: 'Survival', unit: 'percent', digits: 5 },
        { label: 'Discount factor', unit: 'number', digits: 6 },
      ],
      rows: coupons.map((row) => [row.payment, row.start, row.days, row.amount, row.survival, row.discount]),
    },
  ];
  return all.filter((table) => table.rows.length > 0);
}

export function present(result: CdsResult, input: CdsInput): Presentation {
  // To the cent on the usual notional of ten million.
  const accuracy = Math.max(Math.min(5e-10 * input.notional, 0.005), CDS_ACCURACY * input.notional);
  const money = (label: string, value: number | null, note?: string): Figure => ({
    label,
    value,
    unit: 'money',
    digits: 12,
    accuracy,
    note,
  });
  const payer = (amount: number) => (amount < 0 ? 'seller' : 'buyer');
  const size = (amount: number) => formatQuantity(money('', Math.abs(amount)));
  const cash = result.cashSettlement;
  return {
    summary:
      `Protection to ${result.maturity} is worth ${inWords(result.parSpread, 'bp', 5)} a year against a coupon of ${inWords(input.coupon, 'bp')}, ` +
      (result.upfront === 0
        ? 'so there is no upfront. '
        : `so the ${payer(result.upfront)} owes ${size(result.upfront)} upfront. `) +
      `With accrued coupon, the ${payer(cash)} pays ${size(cash)} on ${result.settlementDate}.`,
    headline: [
      money('Upfront', result.upfront, 'Clean; positive when the buyer pays'),
      {
        label: 'Points upfront',
        value: result.pointsUpfront,
        unit: 'percent',
        digits: 6,
        accuracy: CDS_ACCURACY,
      },
      { label: 'Quoted spread', value: result.quotedSpread, unit: 'bp', digits: 6, accuracy: CDS_ACCURACY },
      money('CS01', result.cs01, 'The buyer’s gain for +1 bp'),
      {
        label: 'Default probability',
        value: result.defaultProbability,
        unit: 'percent',
        note: 'By maturity',
      },
    ],
    charts: charts(result),
    details: [
      {
        title: 'Settlement',
        figures: [
          money('Cash settlement', cash, 'Positive when the buyer pays'),
          money('Accrued coupon', result.accrued, inWords(result.accruedDays, 'days')),
          { label: 'Clean price', value: 1 - result.pointsUpfront, unit: 'percent', digits: 7 },
          { label: 'Settlement date', value: result.settlementDate },
          { label: 'Maturity date', value: result.maturity },
        ],
      },
      {
        title: 'Legs',
        figures: [
          money('Protection leg', result.protectionLeg),
          money('Premium leg', result.premiumLeg, 'Clean'),
          { label: 'Risky annuity', value: result.riskyAnnuity, unit: 'years', digits: 6 },
          { label: 'Par spread', value: result.parSpread, unit: 'bp', digits: 6, accuracy: CDS_ACCURACY },
          {
            label: 'Hazard rate',
            symbol: 'λ',
            value: result.hazard,
            unit: 'percent',
            note: 'A year, averaged to maturity',
          },
        ],
      },
      {
        title: 'Risk to the buyer',
        figures: [
          money('Interest rates +1 bp', result.ir01),
          money('Recovery +1 point', result.recovery01),
          money('Jump to default', result.jumpToDefault, 'The loss paid, less the contract’s clean value'),
        ],
        note: 'Par spreads are held and the hazard rates refitted. A dash means that no hazard rate fits after the move.',
      },
    ],
    tables: tables(result, accuracy),
  };
}
