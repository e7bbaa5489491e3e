import { formatQuantity, inWords } from '../../../report/format.ts';
import type { Chart, Presentation, Table } from '../../../report/presentation.ts';
import type { CdsResult } from '../../../risk/cds.ts';
import { CDS_ACCURACY } from '../../fields/cds.ts';
import { figuresOf, seriesOf, tableOf } from '../../framework/presenting.ts';
import type { CdsInput } from './schema.ts';

function charts({ ladder, quotedSpread, coupons }: CdsResult): Chart[] {
  if (ladder.length === 0) return [];
  return [
    {
      title: 'Upfront against spread',
      x: { label: 'Quoted spread', unit: 'bp' },
      y: { label: 'Upfront, share of notional', unit: 'percent' },
      series: [seriesOf(ladder, 'spread')('Upfront', 'pointsUpfront')],
      markers: quotedSpread === null ? [] : [{ label: 'This quote', x: quotedSpread }],
    },
    {
      title: 'Survival',
      x: { label: 'Coupon date', unit: 'date' },
      y: { label: 'Probability', unit: 'percent' },
      series: [seriesOf(coupons, 'payment')('Survival', 'survival', coupons.length > 1 ? 'line' : 'points')],
    },
  ];
}

function tables({ buckets, coupons }: CdsResult, accuracy: number): Table[] {
  const note = 'The buyer’s gain when that spread alone rises by 1 bp.';
  return [
    tableOf({ title: 'CS01 by maturity', note }, buckets, [
      ['Maturity', 'maturity'],
      ['Par spread', 'spread', { unit: 'bp', digits: 5 }],
      ['CS01', 'cs01', { unit: 'money', accuracy }],
    ]),
    tableOf({ title: 'Coupons', placement: 'appendix' }, coupons, [
      ['Paid on', 'payment'],
      ['Accrues from', 'start'],
      ['Days', 'days', 'integer'],
      ['Amount', 'amount', { unit: 'money', digits: 12, accuracy }],
      ['Survival', 'survival', { unit: 'percent', digits: 5 }],
      ['Discount factor', 'discount', { unit: 'number', digits: 6 }],
    ]),
  ].filter((table) => table.rows.length > 0);
}

export function present(result: CdsResult, input: CdsInput): Presentation {
  // To the cent on the usual notional of ten million.
  const accuracy = Math.max(Math.min(5e-10 * input.notional, 0.005), CDS_ACCURACY * input.notional);
  const amount = { unit: 'money', digits: 12, accuracy } as const;
  const fine = { digits: 6, accuracy: CDS_ACCURACY };
  const [figure, money] = [figuresOf(result), figuresOf(result, amount)];
  const payer = (value: number) => (value < 0 ? 'seller' : 'buyer');
  const size = (value: number) => formatQuantity({ value: Math.abs(value), ...amount });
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
      money('upfront', 'Upfront', { note: 'Clean; positive when the buyer pays' }),
      figure('pointsUpfront', 'Points upfront', 'percent', fine),
      figure('quotedSpread', 'Quoted spread', 'bp', fine),
      money('cs01', 'CS01', { note: 'The buyer’s gain for +1 bp' }),
      figure('defaultProbability', 'Default probability', 'percent', { note: 'By maturity' }),
    ],
    charts: charts(result),
    details: [
      {
        title: 'Settlement',
        figures: [
          money('cashSettlement', 'Cash settlement', { note: 'Positive when the buyer pays' }),
          money('accrued', 'Accrued coupon', { note: inWords(result.accruedDays, 'days') }),
          {
            key: 'cleanPrice',
            label: 'Clean price',
            value: 1 - result.pointsUpfront,
            unit: 'percent',
            digits: 7,
          },
          figure('settlementDate', 'Settlement date'),
          figure('maturity', 'Maturity date'),
        ],
      },
      {
        title: 'Legs',
        figures: [
          money('protectionLeg', 'Protection leg'),
          money('premiumLeg', 'Premium leg', { note: 'Clean' }),
          figure('riskyAnnuity', 'Risky annuity', 'years', { digits: 6 }),
          figure('parSpread', 'Par spread', 'bp', fine),
          figure('hazard', 'Hazard rate', 'percent', { symbol: 'λ', note: 'A year, averaged to maturity' }),
        ],
      },
      {
        title: 'Risk to the buyer',
        figures: [
          money('ir01', 'Interest rates +1 bp'),
          money('recovery01', 'Recovery +1 point'),
          money('jumpToDefault', 'Jump to default', {
            note: 'The loss paid, less the contract’s clean value',
          }),
        ],
        note: 'Par spreads are held and the hazard rates refitted. A dash means that no hazard rate fits after the move.',
      },
    ],
    tables: tables(result, accuracy),
  };
}
