/** Least squares in probability for a mean-reverting intensity, whichever model turns it into default rates. */
import { Refusal } from '../../errors.ts';
import type { DefaultRate } from '../../market/data-set.ts';
import { cirExponents } from '../../credit/cir.ts';
import { cumulativeHazardOf } from '../../credit/survival-curve.ts';
import { scanForMinimum } from '../../numerics/golden-section.ts';
import { evenlySpaced } from '../../numerics/grids.ts';
import { fitLeastSquares } from '../../numerics/least-squares.ts';
import { dot } from '../../numerics/linear-algebra.ts';
import { inWords } from '../../report/format.ts';

/** The three numbers that a term structure identifies, all per year. */
export interface Reversion {
  initial: number;
  meanReversion: number;
  /** Mean reversion × the long-run level. Unlike that level, it stays finite as mean reversion fades. */
  drift: number;
}

/** Where a parameter's value came from. */
export type ReversionSource = 'fitted' | 'input' | 'estimated' | 'assumed';

export interface TermStructureProblem {
  /** From `orderedRates`. */
  rates: DefaultRate[];
  /** The model's probability of default by each maturity. */
  probabilities(reversion: Reversion): number[];
  /** Held at this value instead of being fitted. */
  meanReversion?: number;
}

export interface TermStructureFit {
  reversion: Reversion;
  meanReversionSource: ReversionSource;
  converged: boolean;
  activeBounds: (keyof Reversion)[];
}

export const SLOWEST_REVERSION = 0.01;
export const FASTEST_REVERSION = 10;
export const HIGHEST_INTENSITY = 20;
/** Used when there are too few rates to fit it: a half-life of 1.4 years. */
export const USUAL_REVERSION = 0.5;
/** A flat curve suits every mean reversion. This pull, far below any quoted digit, picks the usual one. */
const TIE_BREAK = 1e-8;

/** Sorted by maturity. Rates that no intensity can give are refused. */
export function orderedRates(rates: DefaultRate[], field: string): DefaultRate[] {
  const sorted = rates.toSorted((a, b) => a.maturity - b.maturity);
  const described = (rate: DefaultRate) =>
    `${inWords(rate.probability, 'percent', 6)} at ${inWords(rate.maturity, 'years')}`;
  const fall = sorted.findIndex((rate, i) => i > 0 && rate.probability < sorted[i - 1].probability);
  if (fall > 0) {
    const row = rates.indexOf(sorted[fall]);
    throw new Refusal(
      `The default rate in row ${row + 1}, ${described(sorted[fall])}, is below ${described(sorted[fall - 1])}. ` +
        'Give cumulative rates, which cannot fall with maturity.',
      `${field}.${row}.probability`,
    );
  }
  if (sorted[sorted.length - 1].probability < 1e-12)
    throw new Refusal(
      'Every default rate is zero, so there is no intensity to fit. Add a longer maturity.',
      field,
    );
  if (sorted[0].probability >= 1)
    throw new Refusal(
      'Default is certain by the first maturity, which no intensity gives. Add a shorter one.',
      field,
    );
  return sorted;
}

/** A CDS runs for up to a quarter of a year more than its tenor, and is still kept. */
export function ratesUpTo(rates: DefaultRate[], longest: number): DefaultRate[] {
  return rates.filter((rate) => rate.maturity <= longest + 0.3);
}

/** Without noise, cumulative hazard is linear in the initial intensity and the drift: a weighted regression. */
function noiselessFit(rates: DefaultRate[], meanReversion: number): Reversion & { cost: number } {
  const exponents = rates.map((rate) => cirExponents({ meanReversion, volatility: 0 }, rate.maturity));
  const weighted = (value: (i: number) => number) =>
    rates.map((rate, i) => (1 - rate.probability) * value(i));
  const u = weighted((i) => exponents[i].slope);
  const v = weighted((i) => exponents[i].area);
  const y = weighted((i) => cumulativeHazardOf(rates[i].probability));
  const [uu, uv, vv, uy, vy] = [dot(u, u), dot(u, v), dot(v, v), dot(u, y), dot(v, y)];
  const determinant = uu * vv - uv * uv;
  return [
    [(uy * vv - vy * uv) / determinant, (vy * uu - uy * uv) / determinant],
    [uy / uu, 0],
    [0, vy / vv],
  ]
    .filter((pair) => pair.every((value) => value >= 0 && value < Infinity))
    .map(([initial, drift]) => {
      const errors = y.map((target, i) => initial * u[i] + drift * v[i] - target);
      const cost =
        dot(errors, errors) / dot(y, y) + (TIE_BREAK * Math.log(meanReversion / USUAL_REVERSION)) ** 2;
      return { initial, meanReversion, drift, cost };
    })
    .reduce((best, fit) => (fit.cost < best.cost ? fit : best), {
      initial: 0,
      meanReversion,
      drift: 0,
      cost: Infinity,
    });
}

/** The best two valleys of the noiseless fit along mean reversion. */
function scannedStarts(rates: DefaultRate[]): Reversion[] {
  const scan = evenlySpaced(Math.log(SLOWEST_REVERSION), Math.log(FASTEST_REVERSION), 61).map((log) =>
    noiselessFit(rates, Math.exp(log)),
  );
  return scan
    .filter(
      ({ cost }, i) => cost <= (scan[i - 1]?.cost ?? Infinity) && cost <= (scan[i + 1]?.cost ?? Infinity),
    )
    .sort((a, b) => a.cost - b.cost)
    .slice(0, 2);
}

/** One rate gives a flat intensity, two give its start and its long-run level, and three or more its speed too. */
export function fitTermStructure(problem: TermStructureProblem): TermStructureFit {
  const { rates } = problem;
  const last = rates[rates.length - 1];
  const held = problem.meanReversion ?? (rates.length < 3 ? USUAL_REVERSION : undefined);
  const count = rates.length === 1 ? 1 : held === undefined ? 3 : 2;

  // Coordinates of order one. The second is the long-run level when reversion is fast and the drift when it is slow.
  const level = cumulativeHazardOf(last.probability) / last.maturity;
  const pace = (meanReversion: number) => meanReversion + 1 / last.maturity;
  const lower = [0, 0, Math.log(SLOWEST_REVERSION)].slice(0, count);
  const upper = [HIGHEST_INTENSITY / level, HIGHEST_INTENSITY / level, Math.log(FASTEST_REVERSION)].slice(
    0,
    count,
  );
  const encode = ({ initial, meanReversion, drift }: Reversion) =>
    [initial / level, drift / pace(meanReversion) / level, Math.log(meanReversion)].slice(0, count);
  const decode = (x: number[]): Reversion => {
    const meanReversion =
      held ??
      (x[2] === lower[2] ? SLOWEST_REVERSION : x[2] === upper[2] ? FASTEST_REVERSION : Math.exp(x[2]));
    const drift = level * (count === 1 ? x[0] * meanReversion : x[1] * pace(meanReversion));
    return { initial: level * x[0], meanReversion, drift };
  };
  const residuals = (x: number[]) => [
    ...problem
      .probabilities(decode(x))
      .map((fitted, i) => (fitted - rates[i].probability) / last.probability),
    count === 3 ? TIE_BREAK * (x[2] - Math.log(USUAL_REVERSION)) : 0,
  ];

  const limits = { lower, upper, exactCost: 1e-22, maxIterations: 40 };

  /** The best start and level at one speed. */
  const atSpeed = (log: number) => {
    const start = encode(noiselessFit(rates, Math.exp(log))).slice(0, 2);
    const fit = fitLeastSquares({
      ...limits,
      residuals: (x) => residuals([...x, log]),
      start,
      lower: lower.slice(0, 2),
      upper: upper.slice(0, 2),
    });
    return { ...fit, x: [...fit.x, log] };
  };

  const starts = held === undefined ? scannedStarts(rates) : [noiselessFit(rates, held)];
  let [best] = starts
    .map((start) => fitLeastSquares({ ...limits, residuals, start: encode(start) }))
    .sort((a, b) => a.cost - b.cost);
  // Where the curve says little about the speed, the joint search crawls along a valley. Search its floor instead.
  if (!best.converged && count === 3)
    best = atSpeed(scanForMinimum((log) => atSpeed(log).cost, lower[2], upper[2], 15, 1e-5));
  return {
    reversion: decode(best.x),
    meanReversionSource:
      held === undefined ? 'fitted' : problem.meanReversion === undefined ? 'assumed' : 'input',
    converged: best.converged,
    activeBounds: (['initial', 'drift', 'meanReversion'] as const).filter(
      (_, i) => i < count && (best.x[i] === lower[i] || best.x[i] === upper[i]),
    ),
  };
}
