/** Maximum likelihood for one sample of returns. */
import type { Minimum } from '../../numerics/newton.ts';
import { variance } from '../../numerics/statistics.ts';
import { persistence, type Garch } from '../../volatility/heston-nandi/garch.ts';
import { HALF_LOG_TWO_PI } from './likelihood.ts';
import { filterVariances } from './model.ts';
import type { Estimated, FitParameters, GarchParameters, Sample, Specification } from './model.ts';
import { LikelihoodProblem } from './problem.ts';
import { egarchProcess, forgetsItsStart } from './processes/egarch.ts';
import { hestonNandiProcess, SYMMETRIC_STARTS } from './processes/heston-nandi.ts';
import type { Bound } from './processes/process.ts';
import { findPeaks, type Peaks } from './search.ts';
import { standardErrors, type Parameter, type StandardErrors } from './standard-errors.ts';

/** A local maximum of the likelihood. Everything is per step. */
export interface Peak<Parameters = FitParameters> {
  /** Under the real-world measure. */
  parameters: Parameters;
  persistence: number;
  longRunVariance: number;
  logLikelihood: number;
}

/** Its `fixed` holds the caller's parameters, and any that were fixed to reach a sound peak. */
export interface VarianceFit<Parameters = FitParameters> extends Peak<Parameters>, Specification {
  sample: Sample;
  /** In the search's coordinates. */
  point: number[];
  freeParameters: number;
  /** True when a sound peak was asked for and there is none, so that the fit has no leverage and no price of risk. */
  madeSymmetric: boolean;
  /** Other peaks that the search met, highest first. One is higher than the fit only if it is not sound. */
  otherPeaks: Peak<Parameters>[];
  converged: boolean;
  /** True when the likelihood rises above this peak at points where no search converges. */
  rough: boolean;
  activeBounds: Bound[];
  /** False when the likelihood is flat in some direction, so that there are no standard errors. */
  identified: boolean;
  /** The parameters that the returns cannot tell apart. */
  loose: Parameter[];
  standardErrors: Record<'robust' | 'classical', StandardErrors<Parameters>>;
  /** The variance of each return and, last, that of the next one. */
  variances: Float64Array;
  /** Each return's z. */
  residuals: Float64Array;
  /** How many times the search ran through the returns. */
  passes: number;
}

/** Under the pricing measure, where γ becomes γ + λ + ½, with the variance of the step after the last. */
export interface Priceable {
  pricing: Garch;
  pricingPersistence: number;
}

/** Heston-Nandi with normal shocks: the one model that has a pricing measure. */
export type GarchFit = VarianceFit<GarchParameters> & Priceable;

export const hasPricingMeasure = ({ model, shocks }: Omit<Specification, 'fixed'>) =>
  model === 'heston-nandi' && shocks === 'normal';

export const isPriceable = (fit: VarianceFit): fit is GarchFit => hasPricingMeasure(fit);

/** `sound` is the highest peak that is neither fragile nor explosive under the pricing measure. */
export type PeakChoice = 'highest' | 'sound';

/** With less of the persistence than this in β, the variance is carried by αγ² alone. */
const LEAST_CARRY_SHARE = 0.02;
/** In log-likelihood: what the search for a peak can gain over a constant variance where there is no clustering. */
const GAIN_BY_CHANCE = 6;
/** Over the returns' variance. */
const LARGEST_LONG_RUN = 1e12;
const FAR_LONG_RUN = 1.5;
/** With these the two measures agree, and β holds all of the persistence. */
const SYMMETRIC = { gamma: 0, lambda: -0.5 };

/** Heston-Nandi with β at or near 0 and a very large γ: the variance follows the direction of returns, and hardly their size. */
export const isFragile = ({ model, parameters }: Omit<Estimated, 'longRunVariance'>) =>
  model === 'heston-nandi' &&
  persistence(parameters) > 0.5 &&
  parameters.beta < LEAST_CARRY_SHARE * persistence(parameters);

export function forPricing(
  { omega, alpha, beta, gamma, lambda = 0 }: FitParameters,
  next: number,
): Priceable {
  const pricing = { omega, alpha, beta, gamma: gamma + lambda + 0.5, variance: next };
  return { pricing, pricingPersistence: persistence(pricing) };
}

export const isSound = (specification: Specification, parameters: FitParameters) =>
  !isFragile({ model: specification.model, parameters }) &&
  !(hasPricingMeasure(specification) && forPricing(parameters, 0).pricingPersistence >= 1);

/** Akaike's and Schwarz's, which count the parameters that were not fixed. Lower is better. */
export const informationCriteria = ({ freeParameters, logLikelihood, residuals }: VarianceFit) => ({
  aic: 2 * freeParameters - 2 * logLikelihood,
  bic: Math.log(residuals.length) * freeParameters - 2 * logLikelihood,
});

/** The steps in which a shock to the variance fades by half. */
export const halfLifeOf = (peak: Pick<Peak, 'persistence'>) =>
  peak.persistence > 0 ? -Math.LN2 / Math.log(peak.persistence) : 0;

/** For a series fitted alone: its long-run volatility over the history's own, if they are far enough apart to doubt it. */
export function farLongRun({ longRunVariance, sample, parameters }: VarianceFit): number | null {
  const ratio = Math.sqrt(longRunVariance / variance(sample.excess));
  return !parameters.marketBeta && Math.max(ratio, 1 / ratio) > FAR_LONG_RUN ? ratio : null;
}

function peakAt(problem: LikelihoodProblem, { x, value }: Minimum): Peak {
  return {
    ...problem.estimatesAt(x),
    logLikelihood: -value - problem.sample.excess.length * HALF_LOG_TWO_PI,
  };
}

/** What the fit gains in log-likelihood over a constant variance with the same shocks. */
function gainOverConstant(
  { degreesOfFreedom }: FitParameters,
  variances: Float64Array,
  residuals: Float64Array,
) {
  const { length } = residuals;
  let [logSum, errorSquares, shockSquares] = [0, 0, 0];
  for (let t = 0; t < length; t++) {
    logSum += Math.log(variances[t]);
    errorSquares += variances[t] * residuals[t] * residuals[t];
    shockSquares += residuals[t] * residuals[t];
  }
  if (degreesOfFreedom === undefined)
    return 0.5 * (length * (Math.log(errorSquares / length) + 1) - logSum - shockSquares);
  // Where the gain is small, the geometric mean of the variances is close to the best constant.
  const constant = Math.exp(logSum / length);
  let gain = 0;
  for (let t = 0; t < length; t++) {
    const square = (residuals[t] * residuals[t]) / (degreesOfFreedom - 2);
    gain += Math.log((1 + (square * variances[t]) / constant) / (1 + square));
  }
  return 0.5 * (degreesOfFreedom + 1) * gain;
}

/** Unless shocks move the variance, nothing tells how fast it would revert. */
function looseWithoutNews({ model, fixed }: Specification): Parameter[] {
  const names: Parameter[] = model === 'heston-nandi' ? ['omega', 'beta', 'gamma'] : ['omega', 'beta'];
  const open = names.filter((name) => fixed[name] === undefined);
  return open.length > 1 && fixed.alpha === undefined ? open : [];
}

function describe(problem: LikelihoodProblem, { peaks: [best, ...others], rough }: Peaks): VarianceFit {
  const { sample, specification } = problem;
  const peak = peakAt(problem, best);
  const { variances, residuals } = filterVariances({ ...specification, ...peak }, sample);
  const { identified, flat, ...errors } = standardErrors(problem.smoothAround(best.x), best.x);
  const hasNews = gainOverConstant(peak.parameters, variances, residuals) > GAIN_BY_CHANCE;
  // EGARCH is stationary in its logarithm alone, so its expected variance can be beyond all measure.
  const isBounded = ({ longRunVariance }: Peak) =>
    specification.model !== 'egarch' || longRunVariance < LARGEST_LONG_RUN * variance(sample.excess);
  return {
    ...specification,
    ...peak,
    ...(hasPricingMeasure(specification) && forPricing(peak.parameters, variances[residuals.length])),
    sample,
    point: best.x,
    madeSymmetric: false,
    freeParameters: problem.freeParameters,
    otherPeaks: others.map((other) => peakAt(problem, other)).filter(isBounded),
    converged: best.converged && isBounded(peak),
    rough,
    activeBounds: problem.activeBounds(best.x),
    identified,
    loose: [...new Set([...(hasNews ? [] : looseWithoutNews(specification)), ...flat])],
    standardErrors: errors,
    variances,
    residuals,
    passes: problem.passes,
  };
}

/** The returns must vary, and the fixed parameters must leave room for a stationary, positive variance. */
export function fitModel(
  sample: Sample,
  specification: Specification,
  choice: PeakChoice = 'highest',
): VarianceFit {
  const { model, fixed } = specification;
  const problem = new LikelihoodProblem(sample, specification);
  const wanted = ({ x }: Minimum) => choice === 'highest' || isSound(specification, problem.parametersAt(x));
  const found = findPeaks(problem, wanted);
  if (!wanted(found.peaks[0]) && (fixed.gamma === undefined || fixed.lambda === undefined)) {
    const symmetric = fitModel(sample, { ...specification, fixed: { ...SYMMETRIC, ...fixed } }, choice);
    const otherPeaks = found.peaks
      .filter(({ converged }) => converged)
      .map((other) => peakAt(problem, other));
    if (symmetric.converged) return { ...symmetric, madeSymmetric: true, otherPeaks };
  }
  const fit = describe(problem, found);
  if (model !== 'egarch' || fit.parameters.alpha >= 0) return fit;
  // A negative α can make EGARCH's filter chaotic, and its likelihood then has no peak that means anything.
  if (fit.converged && forgetsItsStart(fit.parameters, fit.residuals)) return fit;
  const held = new LikelihoodProblem(sample, specification, egarchProcess(sample, fixed, 0));
  return { ...describe(held, findPeaks(held)), rough: true };
}

/** The highest log-likelihood with γ = 0 as well. Null if it does not converge. */
export function symmetricLogLikelihood({ sample, model, shocks, fixed }: VarianceFit): number | null {
  const symmetric = { model, shocks, fixed: { ...fixed, gamma: 0 } };
  const process =
    model === 'heston-nandi' ? hestonNandiProcess(sample, symmetric.fixed, SYMMETRIC_STARTS) : undefined;
  const problem = new LikelihoodProblem(sample, symmetric, process);
  const [best] = findPeaks(problem, undefined, 1).peaks;
  return best.converged ? peakAt(problem, best).logLikelihood : null;
}
