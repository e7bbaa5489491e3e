import { TRADING_DAYS } from '../../../calibration/garch/frequency.ts';
import { defineJob } from '../../framework/job-kind.ts';
import type { Offer } from '../../framework/slots.ts';
import { present } from './present.ts';
import { run } from './run.ts';
import type { Result } from './result.ts';
import { schema, type GivenInput, type Input } from './schema.ts';

const settled = (result: Result, input: GivenInput): Input => ({
  ...input,
  stepsPerYear: result.stepsPerYear ?? input.stepsPerYear ?? TRADING_DAYS,
});

export const fitGarch = defineJob({
  kind: 'fit-garch',
  title: 'GARCH volatility',
  section: 'calibrate',
  purpose: 'Fit Heston-Nandi GARCH to an index, or to a stock against its index.',
  method: {
    use: 'Estimates how variance clusters, fades and reacts to falls, by maximum likelihood on daily log returns. The result fills the market and stock blocks of the hybrid pricer.',
    assumptions: [
      'Shocks are independent and normal. Where they have fatter tails the estimates still hold, but only the robust standard errors do.',
      'The parameters and the interest rate are the same throughout the history, which starts at the long-run variance.',
      'A stock is fitted after its index, whose fit it takes as known. Its own shocks are independent of the market’s.',
      'Pricing changes only γ, so there is no separate premium for variance risk. Options usually imply more volatility and skew than a history does.',
    ],
    equations: [
      'R − r = λh + √h z',
      'h′ = ω + βh + α(z − γ√h)²,  with ω, α, β ≥ 0 and persistence β + αγ² < 1',
      'A stock: R − r − b(Rm − r + ½hm) + ½b²hm = λh + √h z',
      'Pricing measure: γ* = γ + λ + ½',
    ],
    source: 'Heston and Nandi (2000); Liang and Wang, equations 2.1 and 2.2',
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
  name: ({ name, market, firstDate, lastDate }) =>
    `${name}${market ? ` against ${market.name}` : ''}, ${firstDate.slice(0, 4)} to ${lastDate.slice(0, 4)}`,
  provides: ['garch-market', 'garch-stock', 'own-garch', 'lognormal-stock'],
  offers(result, input): Offer[] {
    const { name, spot, pricing, market, marketBeta = 0, lognormal } = result;
    const implies = { stepsPerYear: settled(result, input).stepsPerYear };
    const garch = { variance: 0, omega: 0, alpha: 0, beta: 0, gamma: 0 };
    const indexItself: Offer = {
      slot: 'garch-stock',
      part: 'index',
      value: { spot, marketBeta: 1, garch },
      implies,
      secondary: true,
    };
    return [
      { slot: 'garch-market', value: { garch: (market ?? { pricing }).pricing }, implies },
      // Fitted alone, a series is usually an index. As a stock it is independent of the market.
      { slot: 'garch-stock', value: { spot, marketBeta, garch: pricing }, implies, secondary: !market },
      ...(market ? [] : [indexItself]),
      { slot: 'own-garch', value: pricing, implies, secondary: true },
      { slot: 'lognormal-stock', value: { spot, ...lognormal }, series: name },
    ];
  },
});
