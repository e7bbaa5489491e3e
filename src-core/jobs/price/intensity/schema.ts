import type { z } from 'zod';
import {
  correlationField,
  pathsField,
  rateField,
  seedField,
  valuationDateField,
} from '../../fields/common.ts';
import { anyOptionField } from '../../fields/contract.ts';
import { intensityField, lossGivenDefaultField } from '../../fields/counterparty.ts';
import { sharpeFields } from '../../fields/good-deal.ts';
import { lognormalStockFields } from '../../fields/stock.ts';
import { group, toggle } from '../../framework/fields.ts';
import { analysisFields, correlatedSecondStock } from '../band/fields.ts';

const whenSimulating = { field: 'simulate', is: [true] };

export const schema = group(
  { label: 'Intensity bounds' },
  {
    option: anyOptionField(),
    rate: rateField,
    valuationDate: valuationDateField,
    stock: group({ label: 'Stock', slots: ['stepped-stock', 'lognormal-stock'] }, lognormalStockFields),
    secondStock: correlatedSecondStock('intensity'),
    counterparty: group(
      { label: 'Counterparty', role: 'credit', slots: ['intensity-counterparty'] },
      { lossGivenDefault: lossGivenDefaultField, intensity: intensityField },
    ),
    correlation: correlationField({
      label: 'Correlation',
      symbol: 'ρ',
      help: 'Between the stock and a CIR intensity. A positive one is wrong-way for a call, and a negative one for a put.',
    }).default(0),
    ...sharpeFields,
    ...analysisFields,
    simulate: toggle({
      label: 'Check by simulation',
      role: 'numerical',
      help: 'Simulates the stock and a CIR intensity, to check the minimal-martingale price.',
    }).default(false),
    paths: pathsField(10_000_000, 20_000, { when: whenSimulating }),
    seed: seedField(whenSimulating),
  },
);

export type IntensityInput = z.infer<typeof schema>;
