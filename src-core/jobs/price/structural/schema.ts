import type { z } from 'zod';
import { correlationField, rateField, valuationDateField } from '../../fields/common.ts';
import { anyOptionField } from '../../fields/contract.ts';
import { deadweightCostField, firmFields } from '../../fields/counterparty.ts';
import { sharpeFields } from '../../fields/good-deal.ts';
import { lognormalStockFields, steppedVolatilityField } from '../../fields/stock.ts';
import { group, toggle } from '../../framework/fields.ts';
import { analysisFields, correlatedSecondStock } from '../band/fields.ts';

export const schema = group(
  { label: 'Structural bounds' },
  {
    option: anyOptionField(),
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
    secondStock: correlatedSecondStock('assets'),
    counterparty: group(
      { label: 'Counterparty', role: 'credit', slots: ['firm'] },
      {
        ...firmFields,
        volatility: steppedVolatilityField('σ'),
        deadweightCost: deadweightCostField().default(0.3),
      },
    ),
    correlation: correlationField({
      label: 'Correlation',
      symbol: 'ρ',
      slots: ['asset-correlation'],
      correlates: { stock: 'stock' },
      help: 'Between the stock and the assets. A positive one is wrong-way for a put, and right-way for a call.',
    }),
    ...sharpeFields,
    ...analysisFields,
  },
);

export type StructuralInput = z.infer<typeof schema>;
