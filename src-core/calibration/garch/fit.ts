import { persistence, type Garch } from '../../volatility/heston-nandi/garch.ts';
import type { Minimum } from '../../numerics/newton.ts';
import type { Bound } from './coordinates.ts';
import { filterVariances, type GarchParameters, type Sample } from './likelihood.ts';
import { LikelihoodProblem } from './problem.ts';
import { ALL_STARTS, findPeaks, SYMMETRIC_STARTS } from './search.ts';
import { standardErrors, type StandardErrors } from './standard-errors.ts';

/** A local maximum of the likelihood. Everything is per step. */
export interface Peak {
  /** Under the real-world measure. */
  parameters: GarchParameters;
  persistence: number;
  longRunVariance: number;
  logLikelihood: number;
}

/** `sound` is the highest peak that is neither fragile nor explosive under the pricing measure. */
export type PeakChoice = 'highest' | 'sound';

/** With less of the persistence than this in β, the variance is carried by αγ² alone. */
const LEAST_CARRY_SHARE = 0.02;

/** β at or near 0 with a very large γ: the variance follows the direction of returns, and hardly their size. */
export const isFragile = (parameters: GarchParameters) =>
  persistence(parameters) > 0.5 && parameters.beta < LEAST_CARRY_SHARE * persistence(parameters);

/** Heston and Nandi's change of measure. */
const forPricing = ({ omega, alpha, beta, gamma, lambda }: GarchParameters) => ({
  omega,
  alpha,
  beta,
  gamma: gamma + lambda + 0.5,
});

const isSound = (parameters: GarchParameters) =>
  !isFragile(parameters) && persistence(forPricing(parameters)) < 1;

export interface GarchFit extends Peak {
  sample: Sample;
  /** Under the pricing measure, where γ becomes γ + λ + ½, with the variance of the step after the last. */
  pricing: Garch;
  pricingPersistence: number;
  freeParameters: number;
  /** What was held: the caller's parameters, and any of `SYMMETRIC`. */
  fixed: Partial<GarchParameters>;
  /** True when a sound peak was asked for and there is none, so that the fit has no leverage and no price of risk. */
  madeSymmetric: boolean;
  /** Other peaks that the search met, highest first. They are higher than a sound fit only if they are not sound. */
  otherPeaks: Peak[];
  converged: boolean;
  /** True when the likelihood rises above this peak at points where no search converges. */
  rough: boolean;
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

function peakAt(problem: LikelihoodProblem, { x, value }: Minimum): Peak {
  const { longRunVariance, ...parameters } = problem.parametersAt(x);
  const logLikelihood = -value - 0.5 * problem.sample.excess.length * Math.log(2 * Math.PI);
  return { parameters, persistence: persistence(parameters), longRunVariance, logLikelihood };
}

/** With these the two measures agree, and β holds all of the persistence. */
const SYMMETRIC = { gamma: 0, lambda: -0.5 };

/** The returns must vary, and the fixed parameters must leave room for a stationary, positive variance. */
export function fitSample(
  sample: Sample,
  fixed: Partial<GarchParameters>,
  choice: PeakChoice = 'highest',
): GarchFit {
  const problem = new LikelihoodProblem(sample, fixed);
  const wanted = ({ x }: Minimum) => choice === 'highest' || isSound(problem.parametersAt(x));
  const { peaks, rough } = findPeaks(problem, ALL_STARTS, wanted);
  const [best, ...others] = peaks;
  if (!wanted(best) && (fixed.gamma === undefined || fixed.lambda === undefined)) {
    const symmetric = fitSample(sample, { ...SYMMETRIC, ...fixed }, choice);
    const passedOver = peaks.filter((minimum) => minimum.converged).map((other) => peakAt(problem, other));
    if (symmetric.converged) return { ...symmetric, madeSymmetric: true, otherPeaks: passedOver };
  }
  const peak = peakAt(problem, best);
  const { variances, residuals } = filterVariances(sample, problem.coefficientsAt(best.x));
  const pricing = { ...forPricing(peak.parameters), variance: variances[residuals.length] };
  const { identified, ...errors } = standardErrors(problem, best.x);
  return {
    ...peak,
    sample,
    fixed,
    madeSymmetric: false,
    pricing,
    pricingPersistence: persistence(pricing),
    freeParameters: problem.freeParameters,
    otherPeaks: others.map((other) => peakAt(problem, other)),
    converged: best.converged,
    rough,
    activeBounds: problem.activeBounds(best.x),
    identified,
    standardErrors: errors,
    variances,
    residuals,
    passes: problem.passes,
  };
}

/** The highest log-likelihood with γ = 0 as well as these parameters fixed. Null if it does not converge. */
export function symmetricLogLikelihood(sample: Sample, fixed: Partial<GarchParameters>): number | null {
  const problem = new LikelihoodProblem(sample, { ...fixed, gamma: 0 });
  const [best] = findPeaks(problem, SYMMETRIC_STARTS).peaks;
  return best.converged ? peakAt(problem, best).logLikelihood : null;
}
