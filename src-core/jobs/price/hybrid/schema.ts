import type { z } from 'zod';
import { persistence, type Garch } from '../../../volatility/heston-nandi/garch.ts';
import { inWords } from '../../../report/format.ts';
import {
  dividendYieldField,
  maturityField,
  rateField,
  seedField,
  stepsPerYearField,
  valuationDateField,
} from '../../fields/common.ts';
import { choice, group, number, toggle } from '../../framework/fields.ts';
import type { FieldNotes } from '../../framework/form.ts';

const perStep = (label: string, symbol: string, help?: string) =>
  number({ label, symbol, help, unit: 'perStep' });
const amount = (notes: FieldNotes) =>
  number({ ...notes, unit: 'money' })
    .min(1e-9)
    .max(1e18);

function garchGroup(notes: FieldNotes) {
  return group(
    {
      summary: 'garch',
      help: 'Heston-Nandi, under the pricing measure: h′ = ω + βh + α(z − γ√h)².',
      ...notes,
    },
    {
      variance: perStep('Next variance', 'h(1)', 'An annual volatility of 20% is 0.2² / 252 = 1.587e-4.')
        .min(0)
        .max(1),
      omega: perStep('Constant', 'ω').min(0).max(1),
      alpha: perStep('Shock weight', 'α').min(0).max(1),
      beta: perStep('Carry-over', 'β').min(0).max(1),
      gamma: perStep('Leverage', 'γ', 'Positive when falls raise variance more than rises do.')
        .min(-1e7)
        .max(1e7),
    },
  ).refine((garch: Garch) => persistence(garch) < 1, {
    error: ({ input }) =>
      `is not stationary: beta + alpha × gamma² is ${inWords(persistence(input as Garch), 'number', 6)} ` +
      'and must be below 1. Lower beta, alpha or the size of gamma',
  });
}

const marketBeta = number({
  label: 'Market beta',
  symbol: 'b',
  unit: 'number',
  help: 'The loading on the market’s shocks.',
})
  .min(-10)
  .max(10);

const ownVariance = garchGroup({ label: 'Own variance', advanced: true, slots: ['own-garch'] });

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
    option: group(
      { label: 'Contract', role: 'contract' },
      {
        type: choice({ label: 'Type' }, { call: 'Call', put: 'Put' }),
        strike: amount({ label: 'Strike', symbol: 'K' }),
        maturity: maturityField,
      },
    ),
    rate: rateField,
    valuationDate: valuationDateField,
    stock: group(
      { label: 'Stock', slots: ['garch-stock'] },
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
    market: group(
      { label: 'Market index', slots: ['garch-market'] },
      { garch: garchGroup({ label: 'Variance', advanced: true }) },
    ),
    engine: choice(
      { label: 'Engine', help: 'Simulation is slower, and is there to check a price.' },
      { series: 'Series', simulation: 'Simulation' },
    ).default('series'),
    paths: number({ label: 'Paths', unit: 'integer', when: whenEngine('simulation') })
      .min(100)
      .max(10_000_000)
      .default(20_000),
    seed: seedField(whenEngine('simulation')),
    sensitivities: toggle({
      label: 'All sensitivities',
      when: whenEngine('series'),
      help: 'Delta and gamma always come with the price. The others take a price each.',
    }).default(false),
    accuracy: number({
      label: 'Accuracy',
      unit: 'number',
      advanced: true,
      when: whenEngine('series'),
      help: 'The error allowed, as a share of spot.',
    })
      .min(1e-10)
      .max(1e-3)
      .default(1e-7),
    stepsPerYear: stepsPerYearField,
  },
);

export type HybridInput = z.infer<typeof schema>;
