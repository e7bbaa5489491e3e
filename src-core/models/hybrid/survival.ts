/**
 * Liang and Wang, equation 2.4. Survival to step n is exp(−Λ(1) − … − Λ(n)), which splits into a sure part and a
 * multiple of each earlier Z_m² and Z_v². A shock k steps before n enters with the weight 1 + b + … + b^(k−1), where b
 * is the persistence.
 */
import type { Trigger } from '../../credit/trigger.ts';

/** The part of survival that one factor's shocks decide. */
export interface TriggerShocks {
  /** The multiples of Z², going back from a date, for survival through that date or only to the step before it. */
  through: Float64Array;
  before: Float64Array;
  /** The log of its expectation, for n = 0, …, steps. */
  logs: Float64Array;
}

/** Entry k + 1 of `weights` is that of a shock k steps back. */
function shocksOf(loading: number, weights: Float64Array): TriggerShocks | undefined {
  if (loading === 0) return undefined;
  const [before, logs] = [new Float64Array(weights.length), new Float64Array(weights.length - 1)];
  for (let k = 1; k < weights.length; k++) before[k] = -loading * weights[k];
  for (let n = 1; n < logs.length; n++) logs[n] = logs[n - 1] - 0.5 * Math.log1p(-2 * before[n]);
  return { before, through: before.subarray(1), logs };
}

export class Survival {
  /** The chance that the first trigger comes at each step, from the first. */
  readonly firstTrigger: Float64Array;
  /** Of a trigger at any step. */
  readonly chance: number = 0;
  /** The logarithm of the sure part, for n = 0, …, steps. */
  readonly sureLog: Float64Array;
  readonly market: TriggerShocks | undefined;
  readonly own: TriggerShocks | undefined;

  constructor(trigger: Trigger, steps: number) {
    const weights = new Float64Array(steps + 2);
    this.sureLog = new Float64Array(steps + 1);
    for (let n = 1, earlier = 0; n <= steps; n++) {
      earlier += weights[n];
      weights[n + 1] = 1 + trigger.persistence * weights[n];
      this.sureLog[n] = -trigger.initial * weights[n + 1] - trigger.omega * earlier;
    }
    this.market = shocksOf(trigger.marketLoading, weights);
    this.own = shocksOf(trigger.ownLoading, weights);
    this.firstTrigger = new Float64Array(steps);
    for (let n = 1; n <= steps; n++) {
      this.chance += this.firstTrigger[n - 1] = Math.exp(this.log(n - 1)) * this.hazard(n);
    }
  }

  /** The chance of a trigger at a step, for a name that has survived to it. */
  hazard(step: number): number {
    return -Math.expm1(this.log(step) - this.log(step - 1));
  }

  private log(step: number): number {
    return this.sureLog[step] + (this.market?.logs[step] ?? 0) + (this.own?.logs[step] ?? 0);
  }
}
