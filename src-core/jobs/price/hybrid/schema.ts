import type { z } from 'zod';
import { HYBRID_FAMILIES } from '../../../models/hybrid/model.ts';
import { marketCreditField } from '../../calibrate/market-credit.ts';
import {
  dividendYieldField,
  pathsField,
  rateField,
  seedField,
  stepsPerYearField,
  valuationDateField,
} from '../../fields/common.ts';
import { plainOptionField } from '../../fields/contract.ts';
import { hybridCounterpartyFields, indexField, marketLoadingFields } from '../../fields/garch.ts';
import { spotField } from '../../fields/stock.ts';
import { subjectFields } from '../../fields/subject.ts';
import { choice, group, number, toggle } from '../../framework/fields.ts';

const whenEngine = (engine: string) => ({ field: 'engine', is: [engine] });

export const schema = group(
  { label: 'Vulnerable option' },
  {
    option: plainOptionField(HYBRID_FAMILIES),
    rate: rateField,
    valuationDate: valuationDateField,
    stock: group(
      { label: 'Stock', role: 'spot', slots: ['garch-stock'] },
      { spot: spotField(), dividendYield: dividendYieldField, ...marketLoadingFields },
    ),
    counterparty: group(
      { label: 'Counterparty', role: 'credit', slots: ['hybrid-counterparty'] },
      hybridCounterpartyFields,
    ),
    market: indexField(),
    ...subjectFields,
    marketCredit: marketCreditField,
    engine: choice(
      { label: 'Engine', role: 'numerical', help: 'Simulation is slower, and is there to check a price.' },
      { series: 'Series', simulation: 'Simulation' },
    ).default('series'),
    paths: pathsField(10_000_000, 20_000, { when: whenEngine('simulation') }),
    seed: seedField(whenEngine('simulation')),
    sensitivities: toggle({
      label: 'All Greeks',
      role: 'numerical',
      when: whenEngine('series'),
      help: 'Delta and gamma always come with the price. Each other Greek takes a repricing.',
    }).default(false),
    accuracy: number({
      label: 'Accuracy',
      role: 'numerical',
      unit: 'number',
      advanced: true,
      when: whenEngine('series'),
      help: 'The error allowed, as a share of spot, or of a digital’s payment.',
    })
      .min(1e-10)
      .max(1e-3)
      .default(1e-7),
    stepsPerYear: stepsPerYearField,
  },
);

export type HybridInput = z.infer<typeof schema>;
