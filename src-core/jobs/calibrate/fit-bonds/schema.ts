import type { z } from 'zod';
import { spreadField } from '../../fields/cds.ts';
import { distinct, rateField } from '../../fields/common.ts';
import { bondsField, quotesDateField, recoveryField } from '../../fields/credit.ts';
import { choice, group, number, table, text } from '../../framework/fields.ts';

export const schema = group(
  { label: 'Bond curve', role: 'credit' },
  {
    bonds: bondsField,
    issuer: text({
      label: 'Issuer',
      help: 'Fits this issuer’s bonds alone, out of a list of many.',
    }).optional(),
    valuationDate: quotesDateField(),
    recovery: recoveryField,
    rate: rateField,
    method: choice(
      {
        label: 'Fit',
        role: 'numerical',
        help: 'One pillar a bond reprices each exactly, and suits a few bonds well apart. The smooth curve suits many, and shows each bond’s error.',
      },
      { bootstrap: 'One pillar a bond', smooth: 'Smooth' },
    ).default('bootstrap'),
    cds: table(
      {
        label: 'CDS spreads',
        role: 'credit',
        slots: ['cds-curve'],
        sameName: true,
        help: 'The issuer’s own, to show the basis between the two markets. They do not enter the fit.',
      },
      { maturity: text({ label: 'Tenor or date' }), spread: spreadField({ label: 'Par spread' }) },
    )
      .max(200)
      .refine(...distinct('maturity'))
      .optional(),
    currency: text({
      label: 'Currency',
      advanced: true,
      help: 'That of the interest rate. Bonds in any other are left out.',
    }).optional(),
    bidAsk: number({
      label: 'Bid-ask spread',
      role: 'numerical',
      unit: 'number',
      plausible: [0, 5],
      advanced: true,
      help: 'Its full width, in price per 100. Only the uncertainty of a linked price uses it.',
    })
      .min(0)
      .max(50)
      .optional(),
  },
);

export type FitBondsInput = z.infer<typeof schema>;
