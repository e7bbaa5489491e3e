/** What is fitted to a history of returns, and to what. */
import { varianceAfter, persistenceOf, type Dynamics, type VarianceModel } from '../../volatility/process.ts';

export type Shocks = 'normal' | 'student';

/** Real-world parameters, per step. The mean return is λh under Heston-Nandi, and `mean` under the other models. */
export interface FitParameters extends Omit<Dynamics, 'model'> {
  lambda?: number;
  /** Heston-Nandi only. Zero for a series fitted alone. */
  marketBeta?: number;
  mean?: number;
}

/** Heston-Nandi's: x = λh + √h z and h′ = ω + βh + α(z − γ√h)². */
export type GarchParameters = FitParameters & { lambda: number; marketBeta: number };

export interface Specification {
  model: VarianceModel;
  shocks: Shocks;
  /** Held while the rest are fitted. */
  fixed: Partial<FitParameters>;
}

/** The modelled return is x = excess − b shock + ½ b² shockVariance, where b is the market beta. */
export interface Sample {
  /** R − r. */
  excess: Float64Array;
  /** The index's R − r + ½h. Zeros for a series fitted alone. */
  shock: Float64Array;
  /** The index's h. */
  shockVariance: Float64Array;
}

export function sampleAlone(excess: Float64Array): Sample {
  const none = new Float64Array(excess.length);
  return { excess, shock: none, shockVariance: none };
}

/** `marketVariances` are those of the index's fitted model, return by return. */
export function sampleAgainst(
  excess: Float64Array,
  marketExcess: Float64Array,
  marketVariances: Float64Array,
): Sample {
  const shockVariance = marketVariances.subarray(0, excess.length);
  return { excess, shock: marketExcess.map((value, t) => value + 0.5 * shockVariance[t]), shockVariance };
}

/** A model with all of its parameters. */
export interface Estimated {
  model: VarianceModel;
  parameters: FitParameters;
  longRunVariance: number;
}

export function dynamicsOf({ model, parameters }: Omit<Estimated, 'longRunVariance'>): Dynamics {
  const { omega, alpha, beta, gamma, degreesOfFreedom } = parameters;
  return { model, omega, alpha, beta, gamma, degreesOfFreedom };
}

/**
 * Heston-Nandi starts at its long-run variance. The others start one step on from the returns' own variance about
 * `mean`, as the benchmark of Fiorentini, Calzolari and Panattoni does.
 */
function firstVariance(estimated: Estimated, { excess }: Sample): number {
  if (estimated.model === 'heston-nandi') return estimated.longRunVariance;
  const { omega, beta, mean = 0 } = estimated.parameters;
  let spread = 0;
  for (let t = 0; t < excess.length; t++) spread += (excess[t] - mean) ** 2 / excess.length;
  return estimated.model === 'egarch'
    ? Math.exp(omega) * spread ** beta
    : omega + persistenceOf(dynamicsOf(estimated)) * spread;
}

/** The variance of each return and, last, that of the next one; and each return's standardised residual z. */
export function filterVariances(
  estimated: Estimated,
  sample: Sample,
  first = firstVariance(estimated, sample),
) {
  const { excess, shock, shockVariance } = sample;
  const { lambda = 0, marketBeta: b = 0, mean = 0 } = estimated.parameters;
  const dynamics = dynamicsOf(estimated);
  const variances = new Float64Array(excess.length + 1);
  const residuals = new Float64Array(excess.length);
  variances[0] = first;
  for (let t = 0; t < excess.length; t++) {
    const h = variances[t];
    const x = excess[t] + b * (0.5 * b * shockVariance[t] - shock[t]);
    residuals[t] = (x - mean - lambda * h) / Math.sqrt(h);
    variances[t + 1] = varianceAfter(dynamics, h, residuals[t]);
  }
  return { variances, residuals };
}
