import type { z } from 'zod';
import { notionalField, rollField, spreadField, upfrontField } from '../../fields/cds.ts';
import { rateField } from '../../fields/common.ts';
import { faceRecoveryField, quotedOnField, quotesDateField, recoveryField } from '../../fields/credit.ts';
import { group, table, text } from '../../framework/fields.ts';

export const schema = group(
  { label: 'CDS curve' },
  {
    quotes: table(
      {
        label: 'Quotes',
        role: 'credit',
        data: 'cds-quotes',
        help: 'Each row has a par spread, or an upfront with its coupon. Rows with the same name make one curve.',
      },
      {
        name: text({ label: 'Name' }).optional(),
        tenor: text({ label: 'Tenor', help: 'Such as 6M or 5Y, or a maturity date.' }),
        spread: spreadField({ label: 'Spread' }).optional(),
        upfront: upfrontField({ label: 'Upfront' }).optional(),
        coupon: spreadField({ label: 'Coupon' }).optional(),
        recovery: faceRecoveryField({ help: 'In place of the recovery below.' }).optional(),
        date: quotedOnField,
      },
    ).max(50_000),
    valuationDate: quotesDateField(),
    recovery: recoveryField,
    rate: rateField,
    notional: notionalField,
    roll: rollField,
    bidAsk: spreadField({
      label: 'Bid-ask spread',
      role: 'numerical',
      advanced: true,
      help: 'Its full width. Only the uncertainty of a linked price uses it.',
    }).optional(),
  },
);

export type FitCdsInput = z.infer<typeof schema>;
