import { clamp } from './grids.ts';
import { cholesky, choleskySolve, dot, type Matrix } from './linear-algebra.ts';

export interface LeastSquaresProblem {
  /** A point with a non-finite residual is rejected, and the search goes on. */
  residuals(x: number[]): ArrayLike<number>;
  /** Scale the coordinates to be of order one. */
  start: number[];
  lower: number[];
  upper: number[];
  /** The fit has converged once a full Gauss-Newton step promises less than this share of the cost. */
  tolerance?: number;
  /** A sum of squares at or below this is an exact fit. */
  exactCost?: number;
  maxIterations?: number;
}

export interface LeastSquaresFit {
  x: number[];
  /** The sum of squared residuals. */
  cost: number;
  converged: boolean;
  iterations: number;
}

const DIFFERENCE_STEP = 1e-5;

/** One Jacobian column for each coordinate, by second-order differences that stay within the bounds. */
function jacobianColumns(problem: LeastSquaresProblem, x: number[], base: number[]): Matrix {
  return x.map((value, i) => {
    const h = DIFFERENCE_STEP * Math.max(Math.abs(value), 0.1);
    const at = (offset: number) => {
      if (value + offset < problem.lower[i] || value + offset > problem.upper[i]) return null;
      const residuals = Array.from(problem.residuals(x.with(i, value + offset)));
      return residuals.every(Number.isFinite) ? residuals : null;
    };
    const [up, down] = [at(h), at(-h)];
    if (up && down) return up.map((r, k) => (r - down[k]) / (2 * h));
    const [near, step] = up ? [up, h] : [down, -h];
    const far = near && at(2 * step);
    return base.map((r, k) => (near && far ? (4 * near[k] - far[k] - 3 * r) / (2 * step) : 0));
  });
}

/** The damped Gauss-Newton step. A coordinate that it would carry past a bound stops there. */
function boundedStep(
  problem: LeastSquaresProblem,
  x: number[],
  normal: Matrix,
  gradient: number[],
  damping: number,
) {
  const { lower, upper } = problem;
  const step = x.map(() => 0);
  const pinned = (i: number) =>
    (x[i] <= lower[i] && gradient[i] > 0) || (x[i] >= upper[i] && gradient[i] < 0);
  const floor = 1e-12 * Math.max(...normal.map((row, i) => row[i]));
  let free = x.map((_, i) => i).filter((i) => normal[i][i] > 0 && !pinned(i));
  while (free.length > 0) {
    for (const i of free) step[i] = 0;
    const factor = cholesky(
      free.map((i) => free.map((j) => normal[i][j] + (i === j ? damping * (normal[i][i] + floor) : 0))),
    );
    if (!factor) return null;
    const solved = choleskySolve(
      factor,
      free.map((i) => -gradient[i] - dot(normal[i], step)),
    );
    free.forEach((i, k) => (step[i] = clamp(solved[k], lower[i] - x[i], upper[i] - x[i])));
    const inside = free.filter((i, k) => step[i] === solved[k]);
    if (inside.length === free.length) break;
    free = inside;
  }
  return step;
}

/** Levenberg-Marquardt within box bounds. A coordinate on a bound equals it exactly. */
export function fitLeastSquares(problem: LeastSquaresProblem): LeastSquaresFit {
  const { lower, upper, tolerance = 1e-10, exactCost = 1e-26, maxIterations = 300 } = problem;
  const moved = (from: number[], step: number[]) =>
    from.map((value, i) => {
      if (step[i] <= lower[i] - value) return lower[i];
      return step[i] >= upper[i] - value ? upper[i] : value + step[i];
    });
  let x = problem.start.map((value, i) => clamp(value, lower[i], upper[i]));
  let residuals = Array.from(problem.residuals(x));
  let cost = dot(residuals, residuals);
  if (!Number.isFinite(cost)) return { x, cost: Infinity, converged: false, iterations: 0 };

  let damping = 1e-3;
  for (let iterations = 0; iterations < maxIterations; iterations++) {
    if (cost <= exactCost) return { x, cost, converged: true, iterations };
    const columns = jacobianColumns(problem, x, residuals);
    const normal = columns.map((a) => columns.map((b) => dot(a, b)));
    const gradient = columns.map((column) => dot(column, residuals));
    const promised = (step: number[] | null) =>
      step
        ? -2 * dot(gradient, step) -
          dot(
            step,
            normal.map((row) => dot(row, step)),
          )
        : Infinity;
    const promise = promised(boundedStep(problem, x, normal, gradient, 1e-10));
    if (promise >= 0 && promise <= tolerance * cost) return { x, cost, converged: true, iterations };

    for (; ; damping *= 4) {
      // No step lowers the cost. That is a minimum only if the residuals are orthogonal to every free column.
      if (damping > 1e12) {
        const converged =
          promised(boundedStep(problem, x, normal, gradient, 1)) <= Math.sqrt(tolerance) * cost;
        return { x, cost, converged, iterations };
      }
      const step = boundedStep(problem, x, normal, gradient, damping);
      if (!step) continue;
      const trial = moved(x, step);
      const trialResiduals = Array.from(problem.residuals(trial));
      const trialCost = dot(trialResiduals, trialResiduals);
      if (!(trialCost < cost)) continue;
      const agreement = (cost - trialCost) / promised(step);
      damping = Math.max(damping * (agreement > 0.75 ? 0.2 : agreement < 0.25 ? 2 : 1), 1e-14);
      [x, residuals, cost] = [trial, trialResiduals, trialCost];
      break;
    }
  }
  return { x, cost, converged: cost <= exactCost, iterations: maxIterations };
}
