// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- every project that imports this file needs it
/// <reference path="./optimization-js.d.ts" />
import { minimize_L_BFGS } from 'optimization-js';
import { clamp } from './grids.ts';
import type { Evaluation, SmoothProblem } from './newton.ts';

export interface LbfgsOptions {
  /** The library's step starts at a thousandth and grows by a fifth each time, so fewer than 30 achieve little. */
  evaluations: number;
  /** The Hessian's diagonal near the start, or a guess at it. Each coordinate is scaled by its root. */
  stiffness: number[];
}

/** Thrown through the library, which has no other way to be stopped. One instance, as a stack trace is slow to make. */
const STOP = new Error('The search is over');

/**
 * The best point that the L-BFGS of optimization-js visits. It says nothing of convergence: finish with
 * `minimiseNewton`. The library has no bounds, so it works in y, where x = middle + radius × sin(rate × y).
 * The bounds must be finite, and a coordinate that starts on one stays there.
 */
export function searchLbfgs(
  problem: SmoothProblem,
  start: number[],
  { evaluations, stiffness }: LbfgsOptions,
) {
  const { lower, upper } = problem;
  const radius = lower.map((low, i) => (upper[i] - low) / 2);
  const angles = start.map((x, i) =>
    radius[i] > 0 ? Math.asin(clamp((x - lower[i]) / radius[i] - 1, -1, 1)) : 0,
  );
  const rates = radius.map((size, i) =>
    size > 0 ? 1 / (size * Math.sqrt(stiffness[i]) * Math.max(Math.cos(angles[i]), 0.3)) : 0,
  );
  let best = { x: start, value: Infinity };
  let latest: Evaluation;
  let used = 0;

  const value = (y: number[]) => {
    if (used++ >= evaluations || !y.every(Number.isFinite)) throw STOP;
    const x = y.map((at, i) =>
      clamp(lower[i] + radius[i] * (1 + Math.sin(angles[i] + rates[i] * at)), lower[i], upper[i]),
    );
    latest = problem.evaluate(x);
    if (!Number.isFinite(latest.value) || !latest.gradient.every(Number.isFinite)) throw STOP;
    if (latest.value < best.value) best = { x, value: latest.value };
    return latest.value;
  };
  // The library always asks for the value at a point and then for the gradient there.
  const gradient = (y: number[]) =>
    latest.gradient.map((slope, i) => slope * radius[i] * rates[i] * Math.cos(angles[i] + rates[i] * y[i]));

  try {
    minimize_L_BFGS(
      value,
      gradient,
      start.map(() => 0),
    );
  } catch (error) {
    if (error !== STOP) throw error;
  }
  return best;
}
