import { allocate } from '../../../models/allocation/answer.ts';
import { inWords } from '../../../report/format.ts';
import { within } from '../../../risk/dial.ts';
import { moveTotalVolatility } from '../../../risk/shocks.ts';
import { defineJob } from '../../framework/job-kind.ts';
import { shocksOf } from '../../framework/pricer.ts';
import { shockRate } from '../shocks.ts';
import { present } from './present.ts';
import { OBJECTIVE_NAMES, schema, type AllocationInput } from './schema.ts';

export const allocation = defineJob({
  kind: 'allocation',
  title: 'Dynamic allocation',
  section: 'price',
  special: true,
  purpose:
    'Splits wealth between a stock and the bank, by a rule that the investor will still want to follow later.',
  method: {
    use: 'For objectives whose best plan does not stay best as time passes: mean-variance, hyperbolic discounting and habit formation.',
    assumptions: [
      'One stock and a bank account at a constant rate are traded continuously and without cost.',
      'The stock diffuses and may jump. Its drift holds between jumps, and all parameters are real-world ones.',
      'The equilibrium is a subgame-perfect rule: each date’s self does its best, given what later selves will do.',
      'Pre-commitment is the best plan as seen from today, for an investor who cannot reconsider.',
      'Under habit formation the logarithm continues as a parabola near and below the floor. A hard floor has no equilibrium that holds the stock.',
    ],
    equations: [
      'dX = (rX + (α − r)u − c) dt + σu dW + u Σ βⱼ dNⱼ, with m = α − r + Σ λⱼβⱼ and v = σ² + Σ λⱼβⱼ²',
      'mean-variance: E X(T) − (γ/2) Var X(T)',
      'equilibrium, with constant coefficients and no limits: u = m/(γv) · exp(−r(T − t))',
      'pre-commitment: u = (m/v)(K exp(−r(T − t)) − X), with K = x exp(rT) + exp(m²T/v)/γ',
      'hyperbolic discounting: E[∫ φ(s − t) U(c) ds + w φ(T − t) U(X(T))], with φ(τ) = (1 + aτ)^(−ρ/a)',
      'habit formation: E ln(X(T) − X(t) + β)',
    ],
    source:
      'T. Björk and A. Murgoci, “A general theory of Markovian time inconsistent stochastic control problems”, chapter 4 of A. Murgoci, Essays in Mathematical Finance (2009).',
  },
  schema,
  example: {
    objective: 'mean-variance',
    wealth: 100,
    horizon: 10,
    rate: 0.03,
    riskAversion: 0.02,
    stock: { drift: 0.1, volatility: 0.18, jumps: [{ intensity: 0.1, size: -0.2 }] },
  },
  run: allocate,
  present,
  pricer: {
    shock: shocksOf<AllocationInput>({
      spot: 'Only the stock’s returns matter, and not its price.',
      volatility: (input, size) => within(input, 'stock', moveTotalVolatility(input.stock, size)),
      rate: shockRate('stock'),
      spread: 'There is no counterparty.',
      correlation: 'There is no counterparty.',
    }),
  },
  name: (_, { objective, wealth, horizon }) =>
    `${OBJECTIVE_NAMES[objective]}, ${inWords(wealth, 'money')} over ${inWords(horizon, 'years', 3)}`,
});
