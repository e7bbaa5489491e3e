import { defineJob } from '../../framework/job-kind.ts';
import { offers } from './offers.ts';
import { present } from './present.ts';
import { redraw, run } from './run.ts';
import { schema } from './schema.ts';

export const fitChain = defineJob({
  kind: 'fit-chain',
  title: 'GARCH from an option chain',
  section: 'calibrate',
  purpose:
    'Fit Heston-Nandi GARCH, with jumps and a second factor if wanted, to the implied volatilities of one day’s option quotes.',
  method: {
    use: 'Gives an index’s or a stock’s dynamics as options price them today, rather than as history suggests.',
    assumptions: [
      'American quotes lose their early-exercise premium, by a binomial tree with a steady dividend yield.',
      'Premiums are checked against put-call parity and intrinsic value, and each quote against its neighbours.',
      'Each expiry’s forward comes from put-call parity near the money, or else from spot and yield.',
      'With no interest rate in the input or the file, put-call parity implies one.',
      'Without jumps the model misses the steep wings of short expiries. Jumps feed no variance.',
    ],
    equations: [
      'ln(F′/F) = √h·Z + √h₂·Z₂ + jumps − compensator,  h′ = ω + βh + α(Z − γ√h)², and likewise h₂',
      'minimise Σ (weight × (model volatility − market volatility))²',
      'ω, α, β ≥ 0 and β + αγ² < 1',
    ],
    source: 'S. Heston and S. Nandi, “A closed-form GARCH option valuation model” (2000).',
  },
  schema,
  example: { chain: { file: 'data/simulated-chain.csv' }, rate: 0.04 },
  run,
  present,
  name: ({ underlying, quoteDate }) => `${underlying} options on ${quoteDate}`,
  provides: ['garch-market', 'garch-stock', 'own-garch'],
  offers,
  redraw,
});
