import type { z } from 'zod';
import { notionalField, rollField, spreadField, tradeDateField, upfrontField } from '../../fields/cds.ts';
import { rateField } from '../../fields/common.ts';
import { cdsRecoveryField } from '../credit-curve.ts';
import { group, table, text } from '../../framework/fields.ts';

export const schema = group(
  { label: 'CDS curve' },
  {
    quotes: table(
      {
        label: 'Quotes',
        data: 'cds-quotes',
        help: 'Each row has a par spread, or an upfront with its coupon. Rows with the same name make one curve.',
      },
      {
        name: text({ label: 'Name' }).optional(),
        tenor: text({ label: 'Tenor', help: 'Such as 6M or 5Y, or a maturity date.' }),
        spread: spreadField({ label: 'Spread' }).optional(),
        upfront: upfrontField({ label: 'Upfront' }).optional(),
        coupon: spreadField({ label: 'Coupon' }).optional(),
      },
    ).max(50_000),
    valuationDate: tradeDateField,
    recovery: cdsRecoveryField,
    rate: rateField,
    notional: notionalField,
    roll: rollField,
  },
);

export type FitCdsInput = z.infer<typeof schema>;
