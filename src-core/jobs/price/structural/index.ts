import { bandName } from '../band/present.ts';
import { defineJob } from '../../framework/job-kind.ts';
import { present } from './present.ts';
import { run } from './run.ts';
import { schema } from './schema.ts';

export const structural = defineJob({
  kind: 'structural',
  title: 'Structural bounds',
  section: 'price',
  purpose:
    'Gives the range of fair prices for an option whose writer defaults if its assets end below its debt.',
  method: {
    use: 'For a range of prices, when the writer’s balance sheet is known but its assets cannot be traded.',
    assumptions: [
      'The stocks and the writer’s assets are lognormal, with volatilities and interest rates that are known in advance.',
      'Default can come only at maturity. The holder then gets (1 − deadweight cost) × assets / debt of the payoff.',
      'No deal offers an instantaneous Sharpe ratio above the bound.',
      'Expected returns are real-world. Traded stocks hedge the part of the assets that moves with them.',
    ],
    equations: [
      'price = D(T)·E[payoff × (1 if Y ≥ D, else (1 − β)·Y/D)]',
      'complete market: Y drifts at r',
      'bounds: Y drifts at μ − ρσθ ± σ√(1 − ρ²)·√(C² − θ²), where θ = (α − r)/γ',
      'stock not traded: Vt + (real-world generator − r)V ± C·‖s·Vs·γ̄ + y·Vy·σ̄‖ = 0',
    ],
    source:
      'A. Murgoci, “Essays in Mathematical Finance” (2009), chapter 2, and “Pricing Vulnerable Options and Good Deal Bounds. A Structural Model” (2006).',
  },
  schema,
  example: {
    option: { type: 'call', strike: 30, maturity: 1 },
    rate: 0.04,
    stock: { spot: 30, volatility: 0.45, drift: 0.1 },
    counterparty: { assets: 32, debt: 30, volatility: 0.2, drift: 0.1, deadweightCost: 0.3 },
    correlation: 0.5,
    sharpeBound: 1,
    quote: 5.4,
  },
  run,
  present,
  name: bandName,
});
