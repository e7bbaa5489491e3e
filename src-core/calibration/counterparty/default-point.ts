/**
 * The hybrid model defaults at a first trigger that finds assets below a default point. This finds a point that can
 * meet a curve. The event is {j − 1 < τ ≤ j, V(j) < L} of Liang and Wang's equation 2.5.
 */
import type { DefaultRate } from '../../market/data-set.ts';
import { defaultProbabilities } from '../../models/hybrid/default-probability.ts';
import type { CreditModel } from '../../models/hybrid/model.ts';
import { loadedVariance } from '../../models/hybrid/tails.ts';
import { clamp } from '../../numerics/grids.ts';
import { atYears, stepsToCover } from '../intensity/fit-trigger.ts';
import { fitToDefaults, type DefaultFit } from './true-default.ts';

export interface Attempt {
  defaultPoint: number;
  /** By each step, the most default that any trigger gives: the highest chance so far of assets being below the point. */
  ceiling: Float64Array;
  /** Null when no trigger was found. */
  fit: DefaultFit | null;
  reached: boolean;
}

export const PROBABILITY_TOLERANCE = 1e-8;
const SHARE_TOLERANCE = 1e-7;
/** The tolerance is for a sum over steps, so the share at one step is less exact. */
export const SHARE_ACCURACY = 5e-6;
/** An error in probability that is allowed in any rate, however small. */
const LEAST_ERROR = 1e-5;
/** In standard deviations of the log assets at the last maturity. */
const RUNG = 0.25;
const HIGHEST_POINT = 6;
const MOST_RUNGS = 40;

export class DefaultPointSearch {
  /** The fit when every trigger is a default: the best that a smooth intensity does on these rates. */
  readonly alone: DefaultFit;
  private readonly model: CreditModel;
  private readonly rates: DefaultRate[];
  private readonly steps: number;
  private readonly allowed: number[];

  /** The model's trigger is ignored. Each rate may be missed by `tolerance` of itself, beyond the error of `alone`. */
  constructor(model: CreditModel, rates: DefaultRate[], tolerance: number) {
    this.model = model;
    this.rates = rates;
    this.steps = stepsToCover(rates[rates.length - 1].maturity, model.stepsPerYear);
    this.alone = fitToDefaults(rates, new Float64Array(this.steps + 1).fill(1), model.stepsPerYear);
    this.allowed = this.alone.errors.map(
      (error, i) => Math.abs(error) + tolerance * rates[i].probability + LEAST_ERROR,
    );
  }

  /** The chance that assets are below the point at each step, read off a trigger that is independent of them. */
  private sharesBelow(debt: number): Float64Array {
    const { model, steps } = this;
    const intensity = { initial: 1 / steps, persistence: 1, omega: 0, marketLoading: 0, ownLoading: 0 };
    const counterparty = { ...model.counterparty, debt, intensity };
    const defaults = defaultProbabilities({ ...model, counterparty }, steps, SHARE_TOLERANCE);
    const firstTrigger = (step: number) => Math.exp(-step / steps) * Math.expm1(1 / steps);
    return defaults.map((total, step) =>
      step ? clamp((total - defaults[step - 1]) / firstTrigger(step), 0, 1) : 0,
    );
  }

  /** With `nearest`, the trigger is fitted even where the ceiling already shows that it must fall short. */
  attempt(defaultPoint: number, nearest = false): Attempt {
    const { rates, allowed } = this;
    const { stepsPerYear } = this.model;
    const shares = this.sharesBelow(defaultPoint);
    let highest = 0;
    const ceiling = shares.map((share) => (highest = Math.max(highest, share)));
    const inReach = rates.every(
      (rate, i) => atYears(ceiling, rate.maturity, stepsPerYear) >= rate.probability - allowed[i],
    );
    const fit =
      (inReach || nearest) && highest > SHARE_ACCURACY && fitToDefaults(rates, shares, stepsPerYear);
    if (!fit || !fit.converged) return { defaultPoint, ceiling, fit: null, reached: false };
    return {
      defaultPoint,
      ceiling,
      fit,
      reached: fit.errors.every((error, i) => Math.abs(error) <= allowed[i]),
    };
  }

  /**
   * Climbs from today's assets to the first point that meets the rates. A curve cannot tell a low point with a frequent
   * trigger from a high one with a rare trigger. Below today's assets the points that meet it are scattered, and
   * leave the first months without default; at today's assets about half of all triggers are defaults from the start.
   */
  climb(progress: (fraction: number) => void): Attempt {
    const { market, counterparty, curve, stepsPerYear } = this.model;
    const deviation = Math.sqrt(loadedVariance(market, counterparty, this.steps));
    const reach = Math.max(curve.integral(this.steps / stepsPerYear), 0) + HIGHEST_POINT * deviation;
    const rungs = Math.min(Math.ceil(reach / (RUNG * deviation)), MOST_RUNGS);
    const lowest = Math.max(counterparty.assets, counterparty.debt);
    for (let rung = 0; ; rung++) {
      progress(rung / rungs);
      const attempt = this.attempt(lowest * Math.exp((reach * rung) / rungs), rung === rungs);
      if (attempt.reached || rung === rungs) return attempt;
    }
  }
}
