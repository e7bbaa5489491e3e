/** Least squares on implied volatility, as a function of a chain's coordinates. */
import { OptionSurface, type Slice } from '../../models/hybrid/market-surface.ts';
import {
  fitLeastSquares,
  type LeastSquaresFit,
  type LeastSquaresProblem,
} from '../../numerics/least-squares.ts';
import { mean } from '../../numerics/statistics.ts';
import type { Coordinates } from './coordinates.ts';
import { DeviationTracker } from '../../models/hybrid/deviation-tracker.ts';

export interface Smile extends Slice {
  years: number;
  /** The market's, at each kink. */
  volatilities: number[];
  /** What each quote's miss is multiplied by. By default 1. */
  weights?: number[];
}

export interface Hooks {
  /** Called for each point that is priced. */
  onPoint?(): void;
  /** It may fail at any trial point, which is then rejected. */
  pricer?: typeof OptionSurface.of;
}

export type ChainEffort = Pick<LeastSquaresProblem, 'maxIterations' | 'tolerance' | 'stall'>;

/** The series cannot give the volatility of a price below this share of the forward. Prices level off smoothly at it. */
export const PRICE_FLOOR = 1e-9;
const PRICE_TOLERANCE = 1e-11;
/** Volatilities that all agree to this are an exact fit. */
const EXACT_VOLATILITY = 1e-7;
const DIFFERENCE_STEP = 1e-6;

const floored = (price: number) => Math.sqrt(price * price + PRICE_FLOOR * PRICE_FLOOR);

/** The quotes' mean variance per step. */
export function varianceLevel(smiles: Smile[]): number {
  return mean(
    smiles.flatMap(({ volatilities, years, steps }) =>
      volatilities.map((vol) => (vol * vol * years) / steps),
    ),
  );
}

/** The quotes that pass, by their smile's position and their own in it. */
export function quotesWhere(smiles: Smile[], passes: (smile: number, quote: number) => boolean): Smile[] {
  return smiles
    .map((smile, index) => {
      const some = (values: number[]) => values.filter((_, quote) => passes(index, quote));
      return {
        ...smile,
        kinks: some(smile.kinks),
        volatilities: some(smile.volatilities),
        weights: smile.weights && some(smile.weights),
      };
    })
    .filter(({ kinks }) => kinks.length > 0);
}

/** Quotes are counted smile after smile. */
export class SmileProblem {
  readonly coordinates: Coordinates;
  readonly smiles: Smile[];
  readonly weights: number[];
  readonly market: number[];
  private readonly hooks: Hooks;
  private readonly trackers: DeviationTracker[];
  private readonly rootYears: number[];
  private latest: { x: number[]; surface: OptionSurface; prices: number[]; volatilities: number[] } | null =
    null;

  constructor(smiles: Smile[], coordinates: Coordinates, hooks: Hooks = {}) {
    this.smiles = smiles;
    this.coordinates = coordinates;
    this.hooks = hooks;
    this.market = smiles.flatMap(({ volatilities }) => volatilities);
    this.weights = smiles.flatMap(({ weights, kinks }) => weights ?? kinks.map(() => 1));
    this.rootYears = smiles.flatMap(({ years, kinks }) => kinks.map(() => Math.sqrt(years)));
    this.trackers = smiles
      .flatMap(({ kinks }) => kinks)
      .map((kink, i) => new DeviationTracker(kink, this.market[i] * this.rootYears[i]));
  }

  /** The model's prices, as `Surface` gives them, and its volatilities. Null where it has none. */
  at(x: number[]) {
    if (this.latest?.x === x) return this.latest;
    this.hooks.onPoint?.();
    const surface = (this.hooks.pricer ?? OptionSurface.of)(
      this.coordinates.underlyingAt(x),
      this.smiles,
      PRICE_TOLERANCE,
    );
    if (!surface) return null;
    const prices = ([] as number[]).concat(...surface.prices);
    const volatilities = prices.map(
      (price, i) => this.trackers[i].deviationAt(floored(price)) / this.rootYears[i],
    );
    return (this.latest = { x, surface, prices, volatilities });
  }

  residuals(x: number[]): number[] {
    return (
      this.at(x)?.volatilities.map((volatility, i) => this.weights[i] * (volatility - this.market[i])) ?? [
        NaN,
      ]
    );
  }

  /** A step in each coordinate that stays inside the box, and is zero where that is fixed. */
  stepsFrom(x: number[]): number[] {
    const { lower, upper } = this.coordinates;
    return x.map((value, i) => {
      const step = DIFFERENCE_STEP * Math.max(Math.abs(value), 0.1);
      return value + step <= upper[i] ? step : value - step >= lower[i] ? -step : 0;
    });
  }

  /** The residuals' derivatives, a column for each coordinate. */
  jacobian(x: number[]): (number[] | null)[] {
    const point = this.at(x);
    if (!point) return x.map(() => null);
    const perPrice = point.prices.map((price, i) => {
      const vega = this.rootYears[i] * this.trackers[i].vegaAt(point.volatilities[i] * this.rootYears[i]);
      return (this.weights[i] * price) / floored(price) / vega;
    });
    const steps = this.stepsFrom(x);
    const moved = steps.map((step, i) => this.coordinates.underlyingAt(x.with(i, x[i] + step)));
    return point.surface.changesTo(moved).map((changes, i) => {
      const column = changes.map((change, quote) =>
        steps[i] === 0 ? 0 : (change * perPrice[quote]) / steps[i],
      );
      return column.every(Number.isFinite) ? column : null;
    });
  }

  fit(start: number[], effort: ChainEffort): LeastSquaresFit {
    return fitLeastSquares({
      residuals: (x) => this.residuals(x),
      jacobian: (x) => this.jacobian(x),
      lower: this.coordinates.lower,
      upper: this.coordinates.upper,
      exactCost: this.market.length * EXACT_VOLATILITY ** 2,
      start,
      ...effort,
    });
  }
}
