import { TRADING_DAYS } from '../../../calibration/garch/frequency.ts';
import { defineJob } from '../../framework/job-kind.ts';
import { modelName } from '../garch-summary.ts';
import { offers } from './offers.ts';
import { present } from './present.ts';
import { redraw, run } from './run.ts';
import type { FitResult } from './result.ts';
import { schema, type GivenInput, type FitGarchInput } from './schema.ts';

/** The input of an older run has no model, and its result no steps. */
const settled = (result: FitResult, input: GivenInput): FitGarchInput => ({
  ...input,
  model: input.model ?? 'heston-nandi',
  shocks: input.shocks ?? 'normal',
  stepsPerYear: result.stepsPerYear ?? input.stepsPerYear ?? TRADING_DAYS,
});

export const fitGarch = defineJob({
  kind: 'fit-garch',
  title: 'GARCH volatility',
  section: 'calibrate',
  purpose: 'Fit and compare Heston-Nandi, GARCH, GJR and EGARCH on a history of prices or returns.',
  method: {
    use: 'Estimates how variance clusters, fades and reacts to falls, by maximum likelihood on daily log returns. Heston-Nandi with normal shocks fills the market and stock blocks of the hybrid pricer. Every model gives the lognormal pricers a volatility term structure.',
    assumptions: [
      'Shocks are independent, and normal or Student. Where normal ones are assumed and the tails are fatter, the estimates still hold, but only the robust standard errors do.',
      'The parameters and the interest rate are the same throughout the history. Heston-Nandi starts at its long-run variance, and the others at the history’s own.',
      'A stock is fitted after its index, whose fit it takes as known. Its own shocks are independent of the market’s.',
      'Pricing changes only γ, so there is no separate premium for variance risk. Options usually imply more volatility and skew than a history does.',
    ],
    equations: [
      'Heston-Nandi: R − r = λh + √h z',
      'h′ = ω + βh + α(z − γ√h)²,  with ω, α, β ≥ 0 and persistence β + αγ² < 1',
      'A stock: R − r − b(Rm − r + ½hm) + ½b²hm = λh + √h z',
      'Pricing measure: γ* = γ + λ + ½',
      'The others: R = μ + ε, with ε = √h z',
      'GJR: h′ = ω + (α + γ 1{ε < 0}) ε² + βh.  GARCH has γ = 0',
      'EGARCH: ln h′ = ω + α(|z| − √(2/π)) + γz + β ln h',
    ],
    source:
      'Heston and Nandi (2000); Liang and Wang, equations 2.1 and 2.2; Bollerslev (1986); Glosten, Jagannathan and Runkle (1993); Nelson (1991)',
  },
  schema,
  example: {
    prices: { file: 'data/simulated-prices.csv', column: 'Stock' },
    market: { file: 'data/simulated-prices.csv', column: 'Index' },
    rate: 0.02,
    peak: 'sound',
  },
  run,
  present: (result, input) => present(result, settled(result, input)),
  name(result, input) {
    const { name, market, firstDate, lastDate, pricing } = result;
    const years =
      typeof firstDate === 'string' && `${firstDate.slice(0, 4)} to ${String(lastDate).slice(0, 4)}`;
    const parts = [
      `${name}${market ? ` against ${market.name}` : ''}`,
      years,
      !pricing && modelName(input, true),
    ];
    return parts.filter(Boolean).join(', ');
  },
  provides: ['garch-market', 'garch-stock', 'own-garch', 'lognormal-stock', 'stepped-stock'],
  offers: (result, input) => offers(result, settled(result, input)),
  redraw,
});
