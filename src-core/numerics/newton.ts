import { boundedStep, freeCoordinates, type Box } from './bounded-step.ts';
import { clamp } from './grids.ts';
import { zeros, type Matrix } from './linear-algebra.ts';

export interface Evaluation {
  value: number;
  gradient: number[];
  /** The Hessian, or a stand-in for it. Without one, it is taken from differences of the gradient. */
  curvature?: Matrix;
}

/** A function to minimise, in coordinates of order one. A point with a non-finite value is rejected. */
export interface SmoothProblem extends Box {
  evaluate(x: number[]): Evaluation;
  /** For a function with kinks, which would spoil differences: the smooth piece that holds `x`. */
  smoothAround?(x: number[]): SmoothProblem;
}

export interface Progress {
  iteration: number;
  x: number[];
  value: number;
  /** The fall that a full step promises. */
  promised: number;
}

export interface NewtonOptions {
  /** Converged once the Hessian is positive and a full step promises less than this. It is absolute. */
  tolerance?: number;
  maxIterations?: number;
  /** Asked at each point. True ends the search, unconverged. */
  abandon?(progress: Progress): boolean;
}

export interface Minimum {
  x: number[];
  value: number;
  converged: boolean;
}

const DIFFERENCE_STEP = 1e-6;
/** Added to the Hessian's diagonal, so that a direction in which nothing changes does not bar convergence. */
const FLAT = 1e-5;

/** Differences of the gradient, taken towards the inside of the box. Rows and columns outside `free` are zero. */
function hessianAt(problem: SmoothProblem, x: number[], gradient: number[], free: number[]): Matrix {
  const hessian = zeros(x.length);
  for (const i of free) {
    const step = x[i] + DIFFERENCE_STEP > problem.upper[i] ? -DIFFERENCE_STEP : DIFFERENCE_STEP;
    const moved = problem.evaluate(x.with(i, x[i] + step)).gradient;
    for (const j of free) {
      const half = (moved[j] - gradient[j]) / (2 * step);
      hessian[i][j] += half;
      hessian[j][i] += half;
    }
  }
  return hessian;
}

/** Newton's method within box bounds, damped where its model fails. A coordinate on a bound equals it exactly. */
export function minimiseNewton(
  problem: SmoothProblem,
  start: number[],
  options: NewtonOptions = {},
): Minimum {
  const { tolerance = 1e-7, maxIterations = 100, abandon } = options;
  let x = start.map((value, i) => clamp(value, problem.lower[i], problem.upper[i]));
  let here = problem.evaluate(x);
  if (!Number.isFinite(here.value)) return { x, value: Infinity, converged: false };

  let damping = 1e-3;
  for (let iteration = 0; iteration < maxIterations; iteration++) {
    const { value, gradient } = here;
    const curvature =
      here.curvature ??
      hessianAt(problem.smoothAround?.(x) ?? problem, x, gradient, freeCoordinates(problem, x, gradient));
    const stepWith = (weight: number) =>
      boundedStep(
        problem,
        { x, gradient, curvature },
        curvature.map((row, i) => FLAT + weight * (Math.abs(row[i]) + 1)),
      );
    const full = stepWith(0);
    if (full && full.promised <= tolerance) {
      // The last step is too small for the value to judge, but it still sharpens the point.
      const last = problem.evaluate(full.point).value;
      return last <= value + tolerance
        ? { x: full.point, value: last, converged: true }
        : { x, value, converged: true };
    }
    if (abandon?.({ iteration, x, value, promised: full?.promised ?? Infinity })) break;

    for (; ; damping *= 4) {
      if (damping > 1e10) return { x, value, converged: false };
      const step = stepWith(damping);
      if (!step) continue;
      const trial = problem.evaluate(step.point);
      if (!(trial.value < value && Number.isFinite(trial.value))) continue;
      const agreement = (value - trial.value) / step.promised;
      damping = Math.max(damping * (agreement > 0.75 ? 0.1 : agreement < 0.25 ? 2 : 1), 1e-9);
      [x, here] = [step.point, trial];
      break;
    }
  }
  return { x, value: here.value, converged: false };
}
