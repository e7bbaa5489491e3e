/** Tests of whether standardised residuals are independent and normal, as the model says. */
import { chiSquaredTail } from '../../numerics/chi-squared.ts';
import { cholesky, choleskySolve, dot, type Matrix } from '../../numerics/linear-algebra.ts';
import { mean } from '../../numerics/statistics.ts';

/** A statistic that is chi-squared when the model is right. */
export interface ChiSquaredTest {
  statistic: number;
  degreesOfFreedom: number;
  pValue: number;
}

export function chiSquaredTest(value: number, degreesOfFreedom: number): ChiSquaredTest {
  const statistic = Math.max(value, 0);
  return { statistic, degreesOfFreedom, pValue: chiSquaredTail(statistic, degreesOfFreedom) };
}

// The plain loops here are several times faster on long histories than `map` and `dot`, which meet many kinds of array.

function centred(values: Float64Array): Float64Array {
  const centre = mean(values);
  const moved = new Float64Array(values.length);
  for (let t = 0; t < values.length; t++) moved[t] = values[t] - centre;
  return moved;
}

export function squares(values: Float64Array): Float64Array {
  const squared = new Float64Array(values.length);
  for (let t = 0; t < values.length; t++) squared[t] = values[t] * values[t];
  return squared;
}

/** Σ x(t) y(t), in two sums that the processor can add to at once. */
function sumOfProducts(x: Float64Array, y: Float64Array): number {
  const last = x.length - 1;
  let even = 0,
    odd = last % 2 === 0 ? x[last] * y[last] : 0;
  for (let t = 0; t < last; t += 2) {
    even += x[t] * y[t];
    odd += x[t + 1] * y[t + 1];
  }
  return even + odd;
}

/** At lags 1 to `lags`. Those of a constant are zero. */
export function autocorrelations(values: Float64Array, lags: number): number[] {
  const x = centred(values);
  const total = sumOfProducts(x, x);
  return Array.from({ length: lags }, (_, k) =>
    total > 0 ? sumOfProducts(x.subarray(k + 1), x) / total : 0,
  );
}

/** From the autocorrelations of `count` values. */
export function ljungBox(correlations: number[], count: number): ChiSquaredTest {
  const total = correlations.reduce((sum, value, k) => sum + (value * value) / (count - k - 1), 0);
  return chiSquaredTest(count * (count + 2) * total, correlations.length);
}

/**
 * n R² of a regression of the first column on the others and a constant. `products` is the lower triangle of the
 * columns' sums of products. Null when the regressors are collinear.
 */
function multiplierTest(columns: Float64Array[], products: Matrix): ChiSquaredTest | null {
  const [count, means] = [columns[0].length, columns.map(mean)];
  const [[total], ...rows] = products.map((row, i) => row.map((sum, j) => sum - count * means[i] * means[j]));
  const factor = cholesky(rows.map((row) => row.slice(1)));
  if (!factor) return null;
  const moments = rows.map(([withFirst]) => withFirst);
  const explained = dot(moments, choleskySolve(factor, moments)) / total;
  return Number.isFinite(explained) ? chiSquaredTest(count * explained, rows.length) : null;
}

/** Engle's test: z² on its own lags. */
export function archLm(residuals: Float64Array, lags: number): ChiSquaredTest | null {
  const squared = centred(squares(residuals));
  const count = squared.length - lags;
  const columns = Array.from({ length: lags + 1 }, (_, k) => squared.subarray(lags - k, lags - k + count));
  const products: Matrix = [];
  for (const [i, column] of columns.entries()) {
    // One more lag of both columns gains a term at the start, and loses one at the end.
    const shifted = (products[i - 1] ?? []).map(
      (sum, j) => sum + column[0] * columns[j + 1][0] - columns[i - 1][count - 1] * columns[j][count - 1],
    );
    products.push([sumOfProducts(column, columns[0]), ...shifted]);
  }
  return multiplierTest(columns, products);
}

/** Engle and Ng's joint test: z² on the sign of the last shock, and on its size on either side. */
export function signBias(residuals: Float64Array): ChiSquaredTest | null {
  const count = residuals.length - 1;
  const [fell, fall, rise] = [0, 1, 2].map(() => new Float64Array(count));
  for (let t = 0; t < count; t++) {
    const z = residuals[t];
    fell[t] = +(z < 0);
    fall[t] = fell[t] * z;
    rise[t] = z - fall[t];
  }
  const columns = [squares(residuals.subarray(1)), fell, fall, rise].map(centred);
  return multiplierTest(
    columns,
    columns.map((row, i) => columns.slice(0, i + 1).map((column) => sumOfProducts(row, column))),
  );
}

/** `kurtosis` is 3 for a normal variable. */
export function jarqueBera(residuals: Float64Array): ChiSquaredTest & { skewness: number; kurtosis: number } {
  const x = centred(residuals);
  const [count, squared] = [x.length, squares(x)];
  const spread = mean(squared);
  const skewness = sumOfProducts(x, squared) / count / spread ** 1.5;
  const kurtosis = sumOfProducts(squared, squared) / count / spread ** 2;
  return {
    ...chiSquaredTest((count / 6) * (skewness ** 2 + (kurtosis - 3) ** 2 / 4), 2),
    skewness,
    kurtosis,
  };
}

/** The log-likelihood of `hits` in `trials` at this probability, or at the one that fits best. */
function binomial(hits: number, trials: number, probability = hits / trials): number {
  const term = (count: number, chance: number) => (count > 0 ? count * Math.log(chance) : 0);
  return term(hits, probability) + term(trials - hits, 1 - probability);
}

/**
 * Kupiec's test that breaches of a value at risk come with this `probability`, and Christoffersen's tests that one
 * breach does not foretell the next, and of both together. With no breach, independence cannot be tested.
 */
export function coverageTests(breached: boolean[], probability: number) {
  const count = (flags: boolean[]) => flags.filter(Boolean).length;
  const hits = count(breached);
  const kupiec = chiSquaredTest(
    2 * (binomial(hits, breached.length) - binomial(hits, breached.length, probability)),
    1,
  );
  const following = breached.slice(1);
  const [afterBreach, afterCalm] = [true, false].map((state) =>
    following.filter((_, t) => breached[t] === state),
  );
  const best = (flags: boolean[]) => binomial(count(flags), flags.length);
  const testable = afterBreach.length > 0 && afterCalm.length > 0;
  const independence = testable
    ? chiSquaredTest(2 * (best(afterBreach) + best(afterCalm) - best(following)), 1)
    : null;
  return {
    kupiec,
    independence,
    conditionalCoverage: independence && chiSquaredTest(kupiec.statistic + independence.statistic, 2),
    /** Breaches that came straight after another. */
    repeats: count(afterBreach),
  };
}
