import { cholesky, choleskySolve } from '../../numerics/linear-algebra.ts';
import type { PathBlock } from '../kernels/block.ts';
import { kernel, type Row } from '../kernels/kernel.ts';

/** Of a constant, and of four rows. */
export type Coefficients = [number, number, number, number, number];

/** Weights that come to fewer even paths than this fit only the constant. */
const LEAST_PATHS = 40;

/** Least squares of each target on four rows, with weights unless they are `NO_ROW` or all zero. */
export function regressRows(block: PathBlock, basis: Row[], targets: Row[], weights: Row): Coefficients[] {
  const { paths } = block;
  const total = weights && block.mean(weights);
  const product = block.take();
  /** The weighted means of a row, and of its products with some others. */
  const momentsOf = (row: Row, others: Row[]) => {
    if (total) kernel.multiply(product, row, weights, paths);
    const [weighed, scale] = total ? [product, total] : [row, 1];
    return {
      mean: block.mean(weighed) / scale,
      products: others.map((other) => block.meanOf(weighed, other) / scale),
    };
  };
  const moments = basis.map((row, i) => momentsOf(row, basis.slice(0, i + 1)));
  const means = moments.map(({ mean }) => mean);
  const isEnough = !total || (paths * total ** 2) / block.meanOf(weights, weights) >= LEAST_PATHS;
  // A little ridge lets rows repeat one another.
  const lower =
    isEnough &&
    cholesky(
      moments.map(({ products }, i) =>
        products.map((own, j) => own - means[i] * means[j] + (i === j ? 1e-10 * own + 1e-300 : 0)),
      ),
    );
  const fits = targets.map((target): Coefficients => {
    const { mean, products } = momentsOf(target, basis);
    const covariances = products.map((own, i) => own - means[i] * mean);
    const [a, b, c, d] = lower ? choleskySolve(lower, covariances) : [0, 0, 0, 0];
    return [mean - a * means[0] - b * means[1] - c * means[2] - d * means[3], a, b, c, d];
  });
  block.give(product);
  return fits;
}
