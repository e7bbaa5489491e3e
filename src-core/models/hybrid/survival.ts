import { triggerLogSurvival, type Trigger } from '../../credit/trigger.ts';
import { sum } from '../../numerics/statistics.ts';

/**
 * Liang and Wang, equation 2.4. Survival to step n is exp(−Λ(1) − … − Λ(n)), which splits into a sure part and a multiple of each earlier Z_m² and
 * Z_v². A shock k steps before n enters with the weight 1 + b + … + b^(k−1), where b is the persistence.
 */
export class Survival {
  /** The chance that the first trigger comes at each step, from the first. */
  readonly firstTrigger: Float64Array;
  /** Of a trigger at any step. */
  readonly chance: number;
  /** The logarithm of the sure part, for n = 0, …, steps. */
  readonly sureLog: Float64Array;
  private readonly market: Float64Array | undefined;
  private readonly own: Float64Array | undefined;

  constructor(trigger: Trigger, steps: number) {
    /** Entry k + 1 is the weight of a shock k steps back. */
    const weights = new Float64Array(steps + 2);
    this.sureLog = new Float64Array(steps + 1);
    let earlier = 0;
    for (let n = 1; n <= steps; n++) {
      earlier += weights[n];
      weights[n + 1] = 1 + trigger.persistence * weights[n];
      this.sureLog[n] = -trigger.initial * weights[n + 1] - trigger.omega * earlier;
    }
    const scaled = (loading: number) => {
      if (loading === 0) return undefined;
      const squares = new Float64Array(weights.length);
      for (let k = 0; k < weights.length; k++) squares[k] = -loading * weights[k];
      return squares;
    };
    this.market = scaled(trigger.marketLoading);
    this.own = scaled(trigger.ownLoading);
    const logs = triggerLogSurvival(trigger, steps);
    this.firstTrigger = new Float64Array(steps);
    for (let n = 0; n < steps; n++)
      this.firstTrigger[n] = -Math.exp(logs[n]) * Math.expm1(logs[n + 1] - logs[n]);
    this.chance = sum(this.firstTrigger);
  }

  /** The log of what one factor's shocks take off the chance of surviving `step`, for a name that has survived to it. */
  shockLog(factor: 'market' | 'own', step: number): number {
    return -0.5 * Math.log1p(-2 * (this[factor]?.[step] ?? 0));
  }

  /** The multiples of Z², going back from a date, for survival through that date or only to the step before it. */
  squares(factor: 'market' | 'own', until: 'through' | 'before'): Float64Array | undefined {
    return this[factor]?.subarray(until === 'through' ? 1 : 0);
  }
}
