import type { z } from 'zod';
import { analysisFields, secondStockField } from '../band/fields.ts';
import { anyOptionField } from '../../fields/contract.ts';
import { rateField, valuationDateField } from '../../fields/common.ts';
import {
  amountField,
  correlationField,
  driftField,
  lognormalStockFields,
  matchedAtField,
  sharpeFields,
  steppedVolatilityField,
} from '../../fields/good-deal.ts';
import { group, number, toggle } from '../../framework/fields.ts';

export const schema = group(
  { label: 'Structural bounds' },
  {
    option: anyOptionField,
    rate: rateField,
    valuationDate: valuationDateField,
    stock: group(
      { label: 'Stock', slots: ['stepped-stock', 'lognormal-stock'] },
      {
        ...lognormalStockFields,
        traded: toggle({
          label: 'Traded',
          help: 'Turn this off when the underlying cannot be hedged either. The band is then much wider.',
        }).default(true),
      },
    ),
    secondStock: secondStockField('assets'),
    counterparty: group(
      { label: 'Counterparty', role: 'credit', slots: ['firm'] },
      {
        assets: amountField({
          label: 'Assets',
          symbol: 'Y',
          help: 'Only the ratio of assets to debt matters.',
        }),
        debt: amountField({ label: 'Debt', symbol: 'D', help: 'It defaults if assets end below this.' }),
        volatility: steppedVolatilityField('σ'),
        drift: driftField({
          label: 'Expected return',
          symbol: 'μ',
          help: 'On the assets: real-world and annual.',
        }),
        deadweightCost: number({
          label: 'Bankruptcy cost',
          role: 'recovery',
          symbol: 'β',
          unit: 'percent',
          help: 'The share of assets lost in bankruptcy. The holder then gets (1 − β) × Y / D of the payoff.',
        })
          .min(0)
          .max(1)
          .default(0.3),
        matchedAt: matchedAtField,
      },
    ),
    correlation: correlationField({
      label: 'Correlation',
      symbol: 'ρ',
      slots: ['asset-correlation'],
      help: 'Between the stock and the assets. A positive one is wrong-way for a put, and right-way for a call.',
    }),
    ...sharpeFields,
    ...analysisFields,
  },
);

export type StructuralInput = z.infer<typeof schema>;
