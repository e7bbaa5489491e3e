import { defineJob } from '../framework/job-kind.ts';
import { bookOf } from './book.ts';
import { example } from './example.ts';
import { counted } from './names.ts';
import { countBookParts, perform, tasksOf, type BookPart } from './parts.ts';
import { present } from './present.ts';
import { pricer } from './pricer.ts';
import type { BookResult } from './result.ts';
import { run, STAGE } from './run.ts';
import { schema, type BookInput } from './schema.ts';

export const book = defineJob({
  kind: 'book',
  title: 'Book of trades',
  section: 'book',
  purpose:
    'Values options and forwards against their counterparties: CVA, DVA, PFE, EPE, good-deal bands, hedges and stress.',
  method: {
    use: 'To see what default risk costs a whole portfolio, which counterparties it comes from, how to hedge it, and where the next trade is cheapest.',
    assumptions: [
      'Trades are European options, digitals, barrier options and forwards. Interest rates are known.',
      'A netting set of bought, unsecured options is valued by the chosen model’s formula. Any other gets its simulated CVA, closed out at its default-free value.',
      'Exposure is simulated under the pricing measure, on lognormal or GARCH paths from randomised Sobol points. Default comes from each counterparty’s intensity or, for the hybrid model on GARCH paths, from its trigger and assets.',
      'Wrong-way correlation of an intensity moves defaults between paths and leaves their probability as it is.',
      'Collateral follows the set’s value one margin period earlier. Margin is called on the simulated dates.',
      'A simulated band values a regression’s choice of intensity on fresh paths, so it errs only by being too narrow. Bands are added across netting sets, which is conservative.',
    ],
    equations: [
      'exposure X(t) = max(V(t) − collateral(t), 0)',
      'collateral(t) = independent amount + max(V(t − δ) − threshold, 0) − max(−V(t − δ) − own threshold, 0)',
      'CVA = q·E[∫ D(t)·X(t)·λ(t)·exp(−∫₀ᵗλ) dt]',
      'y² = C² − θᵀR⁻¹θ, where θ holds the underlyings’ Sharpe ratios and R their correlations',
      'band: U_t + LU − rU + λ(1 + φ)(qX − U) = 0, with φ ≥ −1 and |φ|√λ ≤ y chosen to make the CVA U largest or smallest',
      'joint lower bound ≈ minimal martingale value − y·E[∫ √(Σ λq²X² + Σ ρσσ′√(λλ′)·X_λ·X′_λ) dt], over the values X held with each counterparty',
    ],
    source:
      'A. Murgoci, “Essays in Mathematical Finance” (2009), chapter 3, section 4, for the bounds of bought options.',
  },
  schema,
  example,
  split: {
    stage: STAGE,
    count: countBookParts,
    run: (input: BookInput, index, context): BookPart =>
      perform(bookOf(input), tasksOf(input)[index], (done) => context.progress(done, STAGE), context.brief),
  },
  run,
  present,
  pricer,
  name: ({ trades, counterparties, partial }: BookResult, { model }) => {
    const held = counterparties.filter((party) => party.tradeCount > 0);
    const against = held.length === 1 ? held[0].name : counted(held.length, 'counterparty', 'counterparties');
    return `${counted(trades.length, 'trade')} with ${against}, ${model}${partial ? ' (partial)' : ''}`;
  },
});
