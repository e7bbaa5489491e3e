import type { StandardErrors } from '../../../models/hybrid/simulation.ts';
import type { Sensitivity } from '../../../models/hybrid/sensitivities.ts';

/** One figure without default, in the hybrid model and in the reduced-form model. */
export interface ByModel<Value = number> {
  defaultFree: Value;
  hybrid: Value;
  reducedForm: Value;
}

export interface HybridResult extends ByModel {
  hybridAdjustment: number;
  reducedFormAdjustment: number;
  /** The hybrid adjustment less what it would be with the payoff and the loss independent. Negative is right-way. */
  wrongWayAdjustment: number;
  triggerProbability: number;
  defaultProbability: number;
  /** Null where no volatility gives the price, or where the price is too small to tell. */
  impliedVolatility: ByModel<number | null>;
  delta: ByModel;
  /** Null by simulation. */
  gamma: ByModel | null;
  /** Of the hybrid price, in money: an error bound by series, one standard error by simulation. */
  errorEstimate: number;
  /** By series. */
  errors: { defaultFree: number; adjustment: number; probability: number } | null;
  /** By simulation. */
  standardErrors: StandardErrors | null;
  steps: number;
  /** The maturity after rounding to whole steps. */
  years: number;
  forward: number;
  /** Annual, at the next step, and the correlation of the two returns. */
  stockVolatility: number;
  assetVolatility: number;
  correlation: number;
  ladder: (ByModel & { strike: number; impliedVolatility: ByModel<number | null> })[];
  /** Cumulative, by the time of the trigger. */
  profile: {
    years: number;
    triggerProbability: number;
    defaultProbability: number;
    hybridAdjustment: number;
  }[];
  sensitivities: Sensitivity[];
}
