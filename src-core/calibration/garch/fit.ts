import { persistence, type Garch } from '../../models/garch/garch.ts';
import type { Bound } from './coordinates.ts';
import { filterVariances, type GarchParameters, type Sample } from './likelihood.ts';
import { LikelihoodProblem } from './problem.ts';
import { findPeaks } from './search.ts';
import { standardErrors, type StandardErrors } from './standard-errors.ts';

/** A maximum-likelihood fit. Everything is per step. */
export interface GarchFit {
  sample: Sample;
  /** Under the real-world measure. */
  parameters: GarchParameters;
  /** Under the pricing measure, where γ becomes γ + λ + ½, with the variance of the step after the last. */
  pricing: Garch;
  persistence: number;
  longRunVariance: number;
  logLikelihood: number;
  converged: boolean;
  activeBounds: Bound[];
  /** False when the likelihood is flat in some direction, so that there are no standard errors. */
  identified: boolean;
  standardErrors: Record<'robust' | 'classical', StandardErrors>;
  /** The variance of each return and, last, that of the next one. */
  variances: Float64Array;
  /** Each return's z. */
  residuals: Float64Array;
  /** How many times the search ran through the returns. */
  passes: number;
}

export function logLikelihoodOf(cost: number, observations: number): number {
  return -cost - 0.5 * observations * Math.log(2 * Math.PI);
}

/** The returns must vary, and the fixed parameters must leave room for a stationary, positive variance. */
export function fitSample(sample: Sample, fixed: Partial<GarchParameters>): GarchFit {
  const problem = new LikelihoodProblem(sample, fixed);
  const [{ x, value, converged }] = findPeaks(problem);
  const { longRunVariance, ...parameters } = problem.parametersAt(x);
  const { omega, alpha, beta, gamma, lambda } = parameters;
  const { variances, residuals } = filterVariances(sample, problem.coefficientsAt(x));
  const { identified, ...errors } = standardErrors(problem, x);
  return {
    sample,
    parameters,
    pricing: { omega, alpha, beta, gamma: gamma + lambda + 0.5, variance: variances[residuals.length] },
    persistence: persistence(parameters),
    longRunVariance,
    logLikelihood: logLikelihoodOf(value, residuals.length),
    converged,
    activeBounds: problem.activeBounds(x),
    identified,
    standardErrors: errors,
    variances,
    residuals,
    passes: problem.passes,
  };
}
