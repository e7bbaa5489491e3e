// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- every project that imports this file needs it
/// <reference path="./optimization-js.d.ts" />
import { minimize_L_BFGS } from 'optimization-js';
import { clamp } from './grids.ts';
import type { Evaluation, SmoothProblem } from './newton.ts';

/** Thrown through the library, which has no other way to be stopped. One instance, as a stack trace is slow to make. */
const STOP = new Error('The search is over');

/**
 * The best point that the L-BFGS of optimization-js visits in at most `evaluations`. It says nothing of convergence:
 * finish with `minimiseNewton`. The library has no bounds, so it works in y, where x = middle + radius sin(y / radius).
 * The bounds must be finite, and the start should lie inside them.
 */
export function searchLbfgs(problem: SmoothProblem, start: number[], evaluations: number) {
  const { lower, upper } = problem;
  const radius = lower.map((low, i) => (upper[i] - low) / 2);
  const angle = (y: number[], i: number) => (radius[i] > 0 ? y[i] / radius[i] : 0);
  let best = { x: start, value: Infinity };
  let latest: Evaluation;
  let used = 0;

  const value = (y: number[]) => {
    if (used++ >= evaluations || !y.every(Number.isFinite)) throw STOP;
    const x = y.map((_, i) => clamp(lower[i] + radius[i] * (1 + Math.sin(angle(y, i))), lower[i], upper[i]));
    latest = problem.evaluate(x);
    if (!Number.isFinite(latest.value) || !latest.gradient.every(Number.isFinite)) throw STOP;
    if (latest.value < best.value) best = { x, value: latest.value };
    return latest.value;
  };
  // The library always asks for the value at a point and then for the gradient there.
  const gradient = (y: number[]) =>
    latest.gradient.map((slope, i) => (radius[i] > 0 ? slope * Math.cos(angle(y, i)) : 0));

  const from = start.map((x, i) =>
    radius[i] > 0 ? radius[i] * Math.asin(clamp((x - lower[i]) / radius[i] - 1, -1, 1)) : 0,
  );
  try {
    minimize_L_BFGS(value, gradient, from);
  } catch (error) {
    if (error !== STOP) throw error;
  }
  return best;
}
