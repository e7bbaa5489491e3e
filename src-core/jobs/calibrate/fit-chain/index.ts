import { defineJob } from '../../framework/job-kind.ts';
import { present } from './present.ts';
import { run } from './run.ts';
import { schema } from './schema.ts';

export const fitChain = defineJob({
  kind: 'fit-chain',
  title: 'GARCH from an option chain',
  section: 'calibrate',
  purpose: 'Fit Heston-Nandi GARCH to the implied volatilities of one day’s option quotes.',
  method: {
    use: 'Gives the market index’s variance process as options price it today, rather than as its history suggests.',
    assumptions: [
      'The options are European. American quotes are fitted as if they were, with a warning.',
      'Each expiry’s forward comes from put-call parity near the money, or else from spot and yield.',
      'With no interest rate in the input or the file, put-call parity implies one.',
      'Every quote has the same weight. The model has no jumps, so it misses the steep wings of short expiries.',
    ],
    equations: [
      'ln(F′/F) = −½h + √h·Z,  h′ = ω + βh + α(Z − γ√h)²',
      'minimise Σ (model volatility − market volatility)² over ω, α, β, γ and h(1)',
      'ω, α, β ≥ 0 and β + αγ² < 1',
    ],
    source: 'S. Heston and S. Nandi, “A closed-form GARCH option valuation model” (2000).',
  },
  schema,
  example: { chain: { file: 'data/simulated-chain.csv' }, rate: 0.04 },
  run,
  present,
  name: ({ underlying, quoteDate }) => `${underlying} options on ${quoteDate}`,
  provides: ['garch-market'],
  offers: ({ garch }, { stepsPerYear }) => [
    { slot: 'garch-market', value: { garch }, implies: { stepsPerYear } },
  ],
});
