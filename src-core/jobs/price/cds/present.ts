import { formatQuantity, inWords } from '../../../report/format.ts';
import type { Chart, Figure, Presentation, Table } from '../../../report/presentation.ts';
import { CDS_ACCURACY } from '../../fields/cds.ts';
import type { CdsResult } from './run.ts';
import type { CdsInput } from './schema.ts';

type MoneyKey = {
  [Key in keyof CdsResult]: CdsResult[Key] extends number | null ? Key : never;
}[keyof CdsResult];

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
      placement: 'appendix',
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
  const amount = (value: number | null) => ({ value, unit: 'money', digits: 12, accuracy }) as const;
  const money = (key: MoneyKey, label: string, note?: string): Figure => ({
    key,
    label,
    ...amount(result[key]),
    note,
  });
  const payer = (value: number) => (value < 0 ? 'seller' : 'buyer');
  const size = (value: number) => formatQuantity(amount(Math.abs(value)));
  const cash = result.cashSettlement;
  return {
    summary:
      `Protection to ${result.maturity} is worth ${inWords(result.parSpread, 'bp', 5)} a year against a coupon of ${inWords(input.coupon, 'bp')}, ` +
      (result.upfront === 0
        ? 'so there is no upfront. '
        : `so the ${payer(result.upfront)} owes ${size(result.upfront)} upfront. `) +
      `With accrued coupon, the ${payer(cash)} pays ${size(cash)} on ${result.settlementDate}.`,
    subject: {
      what: `CDS on ${inWords(input.notional, 'money')} to ${result.maturity}`,
      asOf: input.valuationDate,
    },
    headline: [
      money('upfront', 'Upfront', 'Clean; positive when the buyer pays'),
      {
        key: 'pointsUpfront',
        label: 'Points upfront',
        value: result.pointsUpfront,
        unit: 'percent',
        digits: 6,
        accuracy: CDS_ACCURACY,
      },
      {
        key: 'quotedSpread',
        label: 'Quoted spread',
        value: result.quotedSpread,
        unit: 'bp',
        digits: 6,
        accuracy: CDS_ACCURACY,
      },
      money('cs01', 'CS01', 'The buyer’s gain for +1 bp'),
      {
        key: 'defaultProbability',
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
          money('cashSettlement', 'Cash settlement', 'Positive when the buyer pays'),
          money('accrued', 'Accrued coupon', inWords(result.accruedDays, 'days')),
          {
            key: 'cleanPrice',
            label: 'Clean price',
            value: 1 - result.pointsUpfront,
            unit: 'percent',
            digits: 7,
          },
          { key: 'settlementDate', label: 'Settlement date', value: result.settlementDate },
          { key: 'maturity', label: 'Maturity date', value: result.maturity },
        ],
      },
      {
        title: 'Legs',
        figures: [
          money('protectionLeg', 'Protection leg'),
          money('premiumLeg', 'Premium leg', 'Clean'),
          {
            key: 'riskyAnnuity',
            label: 'Risky annuity',
            value: result.riskyAnnuity,
            unit: 'years',
            digits: 6,
          },
          {
            key: 'parSpread',
            label: 'Par spread',
            value: result.parSpread,
            unit: 'bp',
            digits: 6,
            accuracy: CDS_ACCURACY,
          },
          {
            key: 'hazard',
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
          money('ir01', 'Interest rates +1 bp'),
          money('recovery01', 'Recovery +1 point'),
          money('jumpToDefault', 'Jump to default', 'The loss paid, less the contract’s clean value'),
        ],
        note: 'Par spreads are held and the hazard rates refitted. A dash means that no hazard rate fits after the move.',
      },
    ],
    tables: tables(result, accuracy),
  };
}
