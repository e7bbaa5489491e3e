/** The step that the bounded optimisers share. */
import { cholesky, choleskySolve, dot, type Matrix } from './linear-algebra.ts';

export interface Box {
  lower: number[];
  upper: number[];
}

/** The cost near `x`, as gradientᵀs + ½ sᵀ curvature s for a step s. */
export interface QuadraticModel {
  x: number[];
  gradient: number[];
  curvature: Matrix;
}

/** The coordinates that are not held on a bound by a gradient that points out of the box. */
export function freeCoordinates({ lower, upper }: Box, x: number[], gradient: number[]): number[] {
  const held = (i: number) =>
    (x[i] <= lower[i] && gradient[i] >= 0) || (x[i] >= upper[i] && gradient[i] <= 0);
  return x.map((_, i) => i).filter((i) => lower[i] < upper[i] && !held(i));
}

/**
 * Walks towards the minimum of the model with `ridge` added to its diagonal. A coordinate that meets a bound stays
 * exactly on it while the others go on, so the model falls all the way. Null when the model has no minimum.
 */
export function boundedStep(box: Box, model: QuadraticModel, ridge: number[]) {
  const { x, gradient, curvature } = model;
  const point = [...x];
  const stepSoFar = () => point.map((value, i) => value - x[i]);
  let free = freeCoordinates(box, x, gradient);
  while (free.length > 0) {
    const factor = cholesky(free.map((i) => free.map((j) => curvature[i][j] + (i === j ? ridge[i] : 0))));
    if (!factor) return null;
    const step = stepSoFar();
    const rest = choleskySolve(
      factor,
      free.map((i) => -gradient[i] - dot(curvature[i], step) - ridge[i] * step[i]),
    );
    if (!rest.every(Number.isFinite)) return null;
    const walls = free.map((i, k) => (rest[k] > 0 ? box.upper[i] : box.lower[i]));
    const reach = free.map((i, k) => (rest[k] === 0 ? Infinity : Math.abs((walls[k] - point[i]) / rest[k])));
    const share = Math.min(1, ...reach);
    free.forEach((i, k) => (point[i] = reach[k] <= share ? walls[k] : point[i] + share * rest[k]));
    if (share === 1) break;
    free = free.toSpliced(reach.indexOf(share), 1);
  }
  const step = stepSoFar();
  const bent = curvature.map((row) => dot(row, step));
  return { point, promised: -dot(gradient, step) - 0.5 * dot(step, bent) };
}
