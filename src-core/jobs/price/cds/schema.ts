import type { z } from 'zod';
import { notionalField, rollField, spreadField, upfrontField } from '../../fields/cds.ts';
import { distinct, MAX_YEARS, rateField } from '../../fields/common.ts';
import { quoteDayField, recoveryField } from '../../fields/credit.ts';
import { choice, date, either, group, number, table, text } from '../../framework/fields.ts';

const whenQuote = (quote: string) => ({ field: 'quote', is: [quote] });

export const schema = group(
  { label: 'Credit default swap' },
  {
    valuationDate: quoteDayField({
      label: 'Valuation date',
      help: 'The trade date. It sets the maturity of a tenor, and the accrued coupon.',
    }),
    maturity: either(
      {
        label: 'Maturity',
        role: 'contract',
        help: 'A tenor such as 6M or 5Y, or a date such as 2029-06-20.',
      },
      [text({ label: 'Tenor or date' }), number({ label: 'Years', unit: 'years' }).positive().max(MAX_YEARS)],
    ),
    notional: notionalField,
    coupon: spreadField({
      label: 'Coupon',
      role: 'contract',
      plausible: [0, 0.1],
      help: 'Standard contracts pay 100 or 500 bp a year.',
    }).default(0.01),
    quote: choice(
      { label: 'Priced from', role: 'credit' },
      { spread: 'Spread', upfront: 'Upfront', curve: 'Fitted curve' },
    ).default('spread'),
    quotedSpread: spreadField({
      label: 'Quoted spread',
      when: whenQuote('spread'),
      needed: true,
      help: 'The conventional spread: the par spread under one flat hazard rate.',
    }).optional(),
    quotedUpfront: upfrontField({
      label: 'Quoted upfront',
      when: whenQuote('upfront'),
      needed: true,
    }).optional(),
    curve: table(
      {
        label: 'Credit curve',
        role: 'credit',
        when: whenQuote('curve'),
        needed: true,
        slots: ['cds-curve'],
        help: 'Par spreads by maturity, as from a CDS curve calibration.',
      },
      { maturity: date({ label: 'Maturity' }), spread: spreadField({ label: 'Par spread' }) },
    )
      .max(200)
      .refine(...distinct('maturity'))
      .optional(),
    recovery: recoveryField,
    rate: rateField,
    roll: rollField,
  },
);

export type CdsInput = z.infer<typeof schema>;
