import { longRunVariance, nextVariance } from '../../src-core/volatility/heston-nandi/garch.ts';
import type { GarchParameters } from '../../src-core/calibration/garch/model.ts';

/**
 * The log-likelihood of returns over the interest rate, written as the model is. The fast recursions are tested
 * against it, and the cost of a fit is measured in passes of it.
 */
export function plainLogLikelihood(
  excess: Float64Array,
  parameters: Omit<GarchParameters, 'marketBeta'>,
): number {
  let h = longRunVariance(parameters);
  let total = 0;
  for (let t = 0; t < excess.length; t++) {
    const z = (excess[t] - parameters.lambda * h) / Math.sqrt(h);
    total -= 0.5 * (Math.log(2 * Math.PI * h) + z * z);
    h = nextVariance(parameters, h, z);
  }
  return total;
}
