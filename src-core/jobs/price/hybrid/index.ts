import { withMarketPrice } from '../../calibrate/market-credit.ts';
import { contractName } from '../../fields/contract.ts';
import { defineJob } from '../../framework/job-kind.ts';
import { present } from './present.ts';
import { pricer } from './pricer.ts';
import { run } from './run.ts';
import { schema } from './schema.ts';

/** Table 1 of Liang and Wang, with its variances per step and its trigger a hundred times the printed one. */
const ownVariance = { variance: 3.1252e-4, omega: 9.79e-7, alpha: 3.71e-6, beta: 0.955, gamma: 90.1 };

export const hybrid = defineJob({
  kind: 'hybrid',
  title: 'Hybrid GARCH option',
  section: 'price',
  purpose:
    'Prices a European call, put or digital whose counterparty may default, with GARCH volatility and wrong-way risk.',
  method: {
    use: 'For one price, when volatility clusters and the writer’s health moves with the same market as the stock.',
    assumptions: [
      'The index, the stock and the writer’s assets follow Heston-Nandi GARCH processes, tied by the index’s shocks.',
      'The index may have a second variance factor and Poisson jumps, which both prices take times their betas.',
      'Credit events arrive with an intensity that market and firm shocks raise. Only the first one counts.',
      'It is a default only if assets are then below debt. The holder gets recovery × assets / debt of the payoff, at maturity.',
      'All parameters are under the pricing measure, and interest rates are known.',
    ],
    equations: [
      'h′ = ω + βh + α(Z − γ√h)², for the market (m), the stock (s) and the assets (v)',
      'ln(S′/S) = r − q − ½hs + √hs·Zs − ½b²hm + b√hm·Zm, and likewise for the assets V',
      'Λ′ = w + bΛ + a·Zm² + c·Zv²',
      'price = D(T)·E[payoff × (1 − 1{τ ≤ T, V(τ) < L}(1 − R·V(τ)/L))]',
    ],
    source:
      'G. Liang and X. Wang, “Pricing vulnerable options in a hybrid credit risk model driven by Heston-Nandi GARCH processes”.',
  },
  schema,
  example: {
    option: { type: 'call', strike: 100, maturity: 2 },
    rate: 0.05,
    stock: { spot: 100, marketBeta: 1.15, garch: ownVariance },
    counterparty: {
      assets: 100,
      debt: 90,
      recovery: 0.5,
      marketBeta: 1.15,
      garch: ownVariance,
      intensity: {
        initial: 1.275e-4,
        omega: 8.637e-7,
        persistence: 0.9949,
        marketLoading: 1.372e-10,
        ownLoading: 1.372e-10,
      },
    },
    market: { garch: { variance: 1.2976e-4, omega: 7.1e-13, alpha: 2.99e-6, beta: 0.767, gamma: 265 } },
  },
  run: (input, context) => withMarketPrice(run(input, context), input.marketCredit, context),
  present,
  name: ({ years }, { option }) => contractName(option, years),
  pricer,
});
