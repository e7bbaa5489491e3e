import { defineJob } from '../framework/job-kind.ts';
import { bookOf } from './book.ts';
import { example } from './example.ts';
import { countParts, perform, tasksOf, type Part } from './parts.ts';
import { counted, present } from './present.ts';
import type { BookResult } from './result.ts';
import { run, STAGE } from './run.ts';
import { schema, type BookInput } from './schema.ts';

export const book = defineJob<BookInput, BookResult, Part>({
  kind: 'book',
  title: 'Book of trades',
  section: 'book',
  purpose:
    'Values many options against their counterparties: adjustments, good-deal bounds, exposure, CVA and stress.',
  method: {
    use: 'To see what default risk costs a whole portfolio, which counterparties it comes from, and where the next trade is cheapest.',
    assumptions: [
      'Trades are European calls and puts in one currency, and interest rates are known. Only the counterparty can default.',
      'A long, unsecured netting set is valued by the chosen model. One with short positions or collateral gets its simulated CVA and no bounds.',
      'The intensity model’s bounds take default as independent of the underlyings. They are exact for one maturity and conservative over several.',
      'Exposure is simulated with lognormal underlyings under the pricing measure, and with each counterparty’s intensity.',
      'Wrong-way correlation moves defaults between paths and leaves their probability as it is.',
      'Collateral is one-way: the counterparty posts what its set was worth above the threshold one margin period earlier.',
    ],
    equations: [
      'y² = C² − θᵀR⁻¹θ, where θ holds the underlyings’ Sharpe ratios and R their correlations',
      'exposure E(t) = max(V(t) − collateral(t), 0), with collateral(t) = max(V(t − δ) − threshold, 0)',
      'CVA = q·E[∫ D(t)·E(t)·λ(t)·exp(−∫₀ᵗλ) dt]',
      'joint lower bound ≈ minimal martingale value − y·E[∫ √(Σ λq²X² + Σ ρσσ′√(λλ′)·X_λ·X′_λ) dt], over the values X held with each counterparty',
    ],
    source: 'A. Murgoci, “Essays in Mathematical Finance” (2009), chapter 3, section 4, for the bounds.',
  },
  schema,
  example,
  split: {
    stage: STAGE,
    count: countParts,
    run: (input, index, context) =>
      perform(bookOf(input), tasksOf(input)[index], (done) => context.progress(done, STAGE)),
  },
  run,
  present,
  name: ({ trades, counterparties }, { model }) => {
    const held = counterparties.filter((party) => party.tradeCount > 0);
    const against = held.length === 1 ? held[0].name : counted(held.length, 'counterparty', 'counterparties');
    return `${counted(trades.length, 'trade')} with ${against}, ${model}`;
  },
});
