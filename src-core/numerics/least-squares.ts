import { boundedStep } from './bounded-step.ts';
import { clamp } from './grids.ts';
import { dot, zeros, type Matrix } from './linear-algebra.ts';

export interface LeastSquaresProblem {
  /** A point with a non-finite residual is rejected, and the search goes on. */
  residuals(x: number[]): ArrayLike<number>;
  /** A column of derivatives for each coordinate, at the point that `residuals` last saw. By default, by differences. */
  jacobian?(x: number[]): (ArrayLike<number> | null)[];
  /** Scale the coordinates to be of order one. */
  start: number[];
  lower: number[];
  upper: number[];
  /** The fit has converged once a full Gauss-Newton step promises less than this share of the cost. */
  tolerance?: number;
  /** A sum of squares at or below this is an exact fit. */
  exactCost?: number;
  /** The fit has also converged once ten steps together gain less than this share of the cost, as along a flat valley. */
  stall?: number;
  maxIterations?: number;
}

export interface LeastSquaresFit {
  x: number[];
  /** The sum of squared residuals. */
  cost: number;
  converged: boolean;
  iterations: number;
}

const STALL_STEPS = 10;
const DIFFERENCE_STEP = 1e-5;
/** A Gauss-Newton step below this share of every coordinate is lost in the rounding of the residuals. */
const NEGLIGIBLE_STEP = 1e-10;

const sizeOf = (value: number) => Math.max(Math.abs(value), 0.1);

/** The residuals' derivative in coordinate `i`, by differences within the bounds. Null when it cannot be had. */
function jacobianColumn(problem: LeastSquaresProblem, x: number[], base: number[], i: number) {
  const h = Math.min(DIFFERENCE_STEP * sizeOf(x[i]), (problem.upper[i] - problem.lower[i]) / 4);
  if (h === 0) return base.map(() => 0);
  const at = (offset: number) => {
    if (x[i] + offset < problem.lower[i] || x[i] + offset > problem.upper[i]) return null;
    const residuals = Array.from(problem.residuals(x.with(i, x[i] + offset)));
    return residuals.every(Number.isFinite) ? residuals : null;
  };
  const [up, down] = [at(h), at(-h)];
  if (up && down) return up.map((r, k) => (r - down[k]) / (2 * h));
  const [near, step] = up ? [up, h] : [down, -h];
  const far = near && at(2 * step);
  return near && far && base.map((r, k) => (4 * (near[k] - r) - (far[k] - r)) / (2 * step));
}

/** Each column's product with each. */
export function gram(columns: ArrayLike<number>[]): Matrix {
  const products = zeros(columns.length);
  columns.forEach((column, i) => {
    for (let j = 0; j <= i; j++) products[i][j] = products[j][i] = dot(column, columns[j]);
  });
  return products;
}

/** Levenberg-Marquardt within box bounds. A coordinate on a bound equals it exactly. */
export function fitLeastSquares(problem: LeastSquaresProblem): LeastSquaresFit {
  const { lower, upper, tolerance = 1e-10, exactCost = 1e-26, stall = 0, maxIterations = 300 } = problem;
  let x = problem.start.map((value, i) => clamp(value, lower[i], upper[i]));
  let residuals = Array.from(problem.residuals(x));
  let cost = dot(residuals, residuals);
  if (!Number.isFinite(cost)) return { x, cost: Infinity, converged: false, iterations: 0 };

  const costs: number[] = [];
  let damping = 1e-3;
  // Moré's scaling: each coordinate is damped by the largest curvature seen in it, so that it cannot leap as it fades.
  let scales = x.map(() => Number.MIN_VALUE ** 0.5);
  for (let iterations = 0; iterations < maxIterations; iterations++) {
    costs.push(cost);
    const isStalled = (costs.at(-1 - STALL_STEPS) ?? Infinity) - cost < stall * cost;
    if (cost <= exactCost || isStalled) return { x, cost, converged: true, iterations };
    const found = problem.jacobian?.(x) ?? x.map((_, i) => jacobianColumn(problem, x, residuals, i));
    const columns = found.map((column) => column ?? residuals.map(() => 0));
    const finish = (atMinimum: boolean) => ({
      x,
      cost,
      converged: atMinimum && !found.includes(null),
      iterations,
    });
    const model = {
      x,
      gradient: columns.map((column) => 2 * dot(column, residuals)),
      curvature: gram(columns).map((row) => row.map((entry) => 2 * entry)),
    };
    scales = scales.map((scale, i) => Math.max(scale, model.curvature[i][i]));
    const stepWith = (weight: number) =>
      boundedStep(
        problem,
        model,
        scales.map((scale) => weight * scale),
      );
    const full = stepWith(1e-12);
    if (full && full.promised <= tolerance * cost) return finish(true);

    for (; ; damping *= 4) {
      // No step lowers the cost. That is a minimum if the step wanted is lost in rounding, or if the residuals are
      // orthogonal to every free column.
      if (damping > 1e12) {
        const lost = full?.point.every(
          (value, i) => Math.abs(value - x[i]) <= NEGLIGIBLE_STEP * sizeOf(value),
        );
        return finish(lost || (stepWith(1)?.promised ?? Infinity) <= Math.sqrt(tolerance) * cost);
      }
      const step = stepWith(damping);
      if (!step) continue;
      const trialResiduals = Array.from(problem.residuals(step.point));
      const trialCost = dot(trialResiduals, trialResiduals);
      if (!(trialCost < cost)) continue;
      const agreement = (cost - trialCost) / step.promised;
      damping = Math.max(damping * (agreement > 0.75 ? 0.2 : agreement < 0.25 ? 2 : 1), 1e-14);
      [x, residuals, cost] = [step.point, trialResiduals, trialCost];
      break;
    }
  }
  return { x, cost, converged: cost <= exactCost, iterations: maxIterations };
}
