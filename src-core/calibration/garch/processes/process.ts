import type { Box } from '../../../numerics/bounded-step.ts';
import { mean, variance } from '../../../numerics/statistics.ts';
import type { RecursionTerms, Cost } from '../likelihood.ts';
import type { FitParameters } from '../model.ts';

export const MAX_PERSISTENCE = 0.9999;
/** Of the mean return, in standard deviations a step. */
export const MAX_SHARPE = 10;

/** A constraint that a fit may rest on. `fall` is α + γ = 0 in GJR, and `tails` is ν at its least. */
export type Bound =
  | 'omega'
  | 'alpha'
  | 'beta'
  | 'gamma'
  | 'fall'
  | 'persistence'
  | 'longRunVariance'
  | 'lambda'
  | 'marketBeta'
  | 'mean'
  | 'degreesOfFreedom'
  | 'tails';

/** What it means for each coordinate to be on its lower and its upper bound. */
export type BoundNames = [lower: Bound, upper: Bound][];

export interface Starts {
  /** Inside the box, for L-BFGS. */
  inner: number[][];
  /** These go straight to Fisher scoring, and may lie on the faces, which unconstrained coordinates cannot leave. */
  outer: number[][];
}

/**
 * A variance process set up for one sample, in coordinates of order one in which its constraints are a box. A fixed
 * parameter has equal bounds.
 */
export interface Process extends Box {
  boundNames: BoundNames;
  starts: Starts;
  /** A climb this near a known peak, in every coordinate, is on its way there. */
  near: number;
  parametersAt(x: number[]): FitParameters;
  /** Where the coordinates give it with more digits than the parameters do. */
  longRunAt?(x: number[]): number;
  coefficientsAt(x: number[]): RecursionTerms;
  /** Runs the recursion, and writes a row of `trace` for each return. */
  trace(coefficients: RecursionTerms, trace: Float64Array): void;
  /** A quicker way for normal shocks. With a `stride`, it gives the information too. */
  normalCost?(coefficients: RecursionTerms, stride: number): Cost;
  /** For a likelihood with kinks in the mean: the smooth piece that holds `x`, continued beyond them. */
  smoothAround?(x: number[]): Process;
}

/** The returns' mean, and their mean square about it. */
export interface ProcessMoments {
  centre: number;
  spread: number;
}

export const momentsOf = (returns: Float64Array): ProcessMoments => ({
  centre: mean(returns),
  spread: variance(returns) * (1 - 1 / returns.length),
});

/** Writes a row of `trace` for each return. The terms are in a typed array, so that the loop holds them unboxed. */
export type Recursion = (
  returns: Float64Array,
  moments: ProcessMoments,
  terms: Float64Array,
  trace: Float64Array,
) => void;

/** What GJR and EGARCH share: ω, α, γ, β and a constant mean. `fifth` is the recursion's own term. */
export const withConstantMean = (
  recursion: Recursion,
  [returns, moments]: [Float64Array, ProcessMoments],
  parametersAt: (x: number[]) => FitParameters & { mean: number },
  fifth: (mean: number) => number = () => 0,
): Pick<Process, 'parametersAt' | 'coefficientsAt' | 'trace'> => ({
  parametersAt,
  coefficientsAt(x) {
    const { omega, alpha, gamma, beta, mean } = parametersAt(x);
    return [omega, alpha, gamma, beta, fifth(mean), mean, 0];
  },
  trace: (terms, trace) => recursion(returns, moments, new Float64Array(terms), trace),
});

/** The range of a coordinate, which is empty when its parameter is fixed. */
export const unlessFixed = (fixed: number | undefined, lowest: number, highest: number) =>
  fixed === undefined ? [lowest, highest] : [0, 0];

export const boxOf = (ranges: number[][]): Box => ({
  lower: ranges.map(([lowest]) => lowest),
  upper: ranges.map(([, highest]) => highest),
});
