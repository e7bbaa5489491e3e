/** The variance processes that move a step at a time. The equations are in docs/calibration/fit-garch.md. */
import { egarchDrift, egarchLongRun, MEAN_SIZE } from './egarch.ts';
import * as hestonNandi from './heston-nandi/garch.ts';

export type VarianceModel = 'heston-nandi' | 'garch' | 'gjr' | 'egarch';

/** Per step. Shocks z have unit variance, and are normal unless `degreesOfFreedom` makes them Student's. */
export interface Dynamics {
  model: VarianceModel;
  omega: number;
  alpha: number;
  beta: number;
  gamma: number;
  degreesOfFreedom?: number;
}

/** `variance` is the next step's, h(1). */
export type VarianceProcess = Dynamics & { variance: number };

/** The share of a shock to the variance (for EGARCH, to its logarithm) that is left one step later. */
export function persistenceOf(dynamics: Dynamics): number {
  const { model, alpha, beta, gamma } = dynamics;
  if (model === 'heston-nandi') return hestonNandi.persistence(dynamics);
  return model === 'egarch' ? beta : alpha + gamma / 2 + beta;
}

/** The variance of the step after one with this variance and this shock. */
export function varianceAfter(dynamics: Dynamics, variance: number, shock: number): number {
  const { model, omega, alpha, beta, gamma } = dynamics;
  if (model === 'heston-nandi') return hestonNandi.nextVariance(dynamics, variance, shock);
  if (model === 'egarch')
    return Math.exp(
      omega + alpha * (Math.abs(shock) - MEAN_SIZE) + gamma * shock + beta * Math.log(variance),
    );
  return omega + ((shock < 0 ? alpha + gamma : alpha) * shock * shock + beta) * variance;
}

/** The limit of the expected variance. */
export function longRunOf(dynamics: Dynamics): number {
  if (dynamics.model === 'heston-nandi') return hestonNandi.longRunVariance(dynamics);
  return dynamics.model === 'egarch'
    ? egarchLongRun(dynamics)
    : dynamics.omega / (1 - persistenceOf(dynamics));
}

/** E[h(1)], …, E[h(steps)]. */
export function varianceForecast(process: VarianceProcess, steps: number): Float64Array {
  const { model, omega, beta, variance } = process;
  if (model === 'heston-nandi') return hestonNandi.expectedVariances(process, steps);
  const variances = new Float64Array(steps);
  if (model === 'egarch') {
    const drift = egarchDrift(process);
    for (let step = 0, weight = 1, added = 0; step < steps; step++, weight *= beta) {
      variances[step] = Math.exp(weight * Math.log(variance) + added);
      added += weight * drift(weight);
    }
    return variances;
  }
  const persistence = persistenceOf(process);
  for (let step = 0, h = variance; step < steps; step++, h = omega + persistence * h) variances[step] = h;
  return variances;
}
