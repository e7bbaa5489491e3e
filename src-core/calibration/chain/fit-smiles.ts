/** Heston-Nandi under the pricing measure, by least squares on implied volatility. */
import { longRunVariance, type Garch } from '../../volatility/heston-nandi/garch.ts';
import { outOfTheMoneyPrices, type Slice } from '../../models/hybrid/market-surface.ts';
import { fitLeastSquares } from '../../numerics/least-squares.ts';
import { mean } from '../../numerics/statistics.ts';
import { DeviationTracker } from './deviation-tracker.ts';

export interface Smile extends Slice {
  years: number;
  /** The market's, at each kink. */
  volatilities: number[];
}

export type ChainBound = 'omega' | 'alpha' | 'beta' | 'persistence' | 'variance';

export interface SmileFit {
  garch: Garch;
  /** The model's, by smile and quote. */
  volatilities: number[][];
  /** Out of the money, undiscounted and in units of the forward. */
  prices: number[][];
  converged: boolean;
  activeBounds: ChainBound[];
}

export interface FitOptions {
  /** Ties h(1) to the long-run variance. */
  startAtLongRun?: boolean;
  progress?(fraction: number): void;
  /** It may fail at any trial point, which is then rejected. */
  pricer?: typeof outOfTheMoneyPrices;
}

/** The series cannot give the volatility of a price below this share of the forward. Prices level off smoothly at it. */
export const PRICE_FLOOR = 1e-9;
const PRICE_TOLERANCE = 1e-11;
/** One less a usual daily persistence. It makes the coordinates of order one. */
const USUAL_DECAY = 0.02;

/*
 * With v the quotes' mean variance per step and d the usual decay, the coordinates are ω / dv, √(α / dv),
 * (1 − persistence) / d, the signed root of αγ²'s share of persistence, and h(1) / v. Every constraint is then a side
 * of a box.
 */
const LOWER = [0, 1e-3, 1e-4 / USUAL_DECAY, -1, 1e-3];
const UPPER = [1e3, 30, 1 / USUAL_DECAY, 1, 1e3];
const STARTS = [
  [0.1, 1, 1, 0.6, 1],
  [0.1, 0.5, 0.25, 0.9, 1],
  [0.1, 2, 5, 0.3, 1],
];
/** Each start is followed this far, and only the best to the end. */
const SCOUTING = { maxIterations: 4, tolerance: 1e-4 };
const FINISHING = { maxIterations: 200, tolerance: 1e-7 };
/** Volatilities that all agree to this are an exact fit. */
const EXACT_VOLATILITY = 1e-7;

function garchAt([constant, shock, decay, leverage, today]: number[], level: number): Garch {
  const alpha = USUAL_DECAY * level * shock ** 2;
  const persistence = 1 - USUAL_DECAY * decay;
  return {
    omega: USUAL_DECAY * level * constant,
    alpha,
    beta: persistence * (1 - leverage ** 2),
    gamma: leverage * Math.sqrt(persistence / alpha),
    variance: level * today,
  };
}

function boundsAt(x: number[]): ChainBound[] {
  const names: ChainBound[] = ['omega', 'alpha', 'persistence', 'beta', 'variance'];
  return names.filter((_, i) => x[i] === LOWER[i] || x[i] === UPPER[i]);
}

/** Null when the model has no price at any start. */
export function fitSmiles(
  smiles: Smile[],
  { startAtLongRun = false, progress = () => {}, pricer = outOfTheMoneyPrices }: FitOptions = {},
): SmileFit | null {
  const market = smiles.flatMap((smile) => smile.volatilities);
  const level = mean(
    smiles.flatMap(({ volatilities, years, steps }) =>
      volatilities.map((vol) => (vol * vol * years) / steps),
    ),
  );
  const trackers = smiles.map(({ kinks, volatilities, years }) =>
    kinks.map((kink, quote) => new DeviationTracker(kink, volatilities[quote] * Math.sqrt(years))),
  );
  const volatilityAt = (smile: number, quote: number, price: number) =>
    trackers[smile][quote].deviationAt(Math.sqrt(price ** 2 + PRICE_FLOOR ** 2)) /
    Math.sqrt(smiles[smile].years);

  const modelAt = (x: number[]) => {
    const garch = garchAt(x, level);
    return startAtLongRun ? { ...garch, variance: longRunVariance(garch) } : garch;
  };

  let evaluations = 0;
  const residuals = (x: number[]) => {
    progress(++evaluations / (evaluations + 200));
    const prices = pricer(modelAt(x), smiles, PRICE_TOLERANCE);
    if (!prices) return [NaN];
    const errors: number[] = [];
    prices.forEach((slice, smile) =>
      slice.forEach((price, quote) => errors.push(volatilityAt(smile, quote, price) - market[errors.length])),
    );
    return errors;
  };
  const [lower, upper] = [LOWER, UPPER].map((side) => (startAtLongRun ? side.with(-1, 1) : side));
  const problem = { residuals, lower, upper, exactCost: market.length * EXACT_VOLATILITY ** 2 };
  const [best] = STARTS.map((start) => fitLeastSquares({ ...problem, ...SCOUTING, start }))
    .filter((scout) => Number.isFinite(scout.cost))
    .sort((a, b) => a.cost - b.cost);
  if (!best) return null;
  const { x, converged } = fitLeastSquares({ ...problem, ...FINISHING, start: best.x });

  const garch = modelAt(x);
  const prices = pricer(garch, smiles, PRICE_TOLERANCE);
  if (!prices) return null;
  const volatilities = prices.map((slice, smile) =>
    slice.map((price, quote) => volatilityAt(smile, quote, price)),
  );
  return { garch, prices, volatilities, converged, activeBounds: boundsAt(x) };
}
