import type { z } from 'zod';
import { HYBRID_FAMILIES } from '../../../models/hybrid/model.ts';
import {
  dividendYieldField,
  rateField,
  seedField,
  stepsPerYearField,
  valuationDateField,
} from '../../fields/common.ts';
import { plainOptionField } from '../../fields/contract.ts';
import { garchField, indexField, marketBetaField, perStep } from './fields.ts';
import { amountField as amount } from '../../fields/good-deal.ts';
import { choice, group, number, toggle } from '../../framework/fields.ts';

const marketBeta = marketBetaField();
const ownVariance = garchField({ label: 'Idiosyncratic GARCH', slots: ['own-garch'] });

const trigger = group(
  {
    label: 'Default trigger',
    summary: 'trigger',
    advanced: true,
    slots: ['trigger'],
    help: 'The intensity of credit events, per step: Λ′ = w + bΛ + a·Zm² + c·Zv².',
  },
  {
    initial: perStep('Next intensity', 'Λ(1)', 'Per step: 5% a year is about 2e-4.').min(0).max(10),
    omega: perStep('Constant', 'w').min(0).max(10),
    persistence: perStep('Persistence', 'b').min(0).max(1.01),
    marketLoading: perStep('Market loading', 'a').min(0).max(10),
    ownLoading: perStep('Own loading', 'c').min(0).max(10),
  },
);

const whenEngine = (engine: string) => ({ field: 'engine', is: [engine] });

export const schema = group(
  { label: 'Vulnerable option' },
  {
    option: plainOptionField(HYBRID_FAMILIES),
    rate: rateField,
    valuationDate: valuationDateField,
    stock: group(
      { label: 'Stock', role: 'spot', slots: ['garch-stock'] },
      {
        spot: amount({ label: 'Spot', symbol: 'S', role: 'spot' }),
        dividendYield: dividendYieldField,
        marketBeta,
        garch: ownVariance,
      },
    ),
    counterparty: group(
      { label: 'Counterparty', role: 'credit', slots: ['hybrid-counterparty'] },
      {
        assets: amount({ label: 'Assets', symbol: 'V', help: 'Only the ratio of assets to debt matters.' }),
        debt: amount({
          label: 'Debt',
          symbol: 'L',
          help: 'A trigger is a default only if assets are below this.',
        }),
        recovery: number({
          label: 'Recovery',
          symbol: 'R',
          role: 'recovery',
          plausible: [0.05, 1],
          unit: 'percent',
          help: 'After a default the holder gets R × V / L of the payoff.',
        })
          .min(0)
          .max(1),
        marketBeta,
        garch: ownVariance,
        intensity: trigger,
      },
    ),
    market: indexField(),
    engine: choice(
      { label: 'Engine', role: 'numerical', help: 'Simulation is slower, and is there to check a price.' },
      { series: 'Series', simulation: 'Simulation' },
    ).default('series'),
    paths: number({ label: 'Paths', role: 'numerical', unit: 'integer', when: whenEngine('simulation') })
      .min(100)
      .max(10_000_000)
      .default(20_000),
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
