/** Tests of whether standardised residuals are independent and normal, as the model says. */
import { chiSquaredTail } from '../../numerics/chi-squared.ts';
import { cholesky, choleskySolve, dot } from '../../numerics/linear-algebra.ts';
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

function centred(values: Float64Array): Float64Array {
  const centre = mean(values);
  return values.map((value) => value - centre);
}

export const squares = (values: Float64Array) => values.map((value) => value * value);

/** Σ x(t) y(t). `dot` meets many kinds of array, which makes it several times slower on long ones. */
function sumOfProducts(x: Float64Array, y: Float64Array): number {
  let total = 0;
  for (let t = 0; t < x.length; t++) total += x[t] * y[t];
  return total;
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

/** n R² of a regression with a constant. Null when the regressors are collinear. */
function multiplierTest(target: Float64Array, regressors: Float64Array[]): ChiSquaredTest | null {
  const [y, columns] = [centred(target), regressors.map(centred)];
  const factor = cholesky(
    columns.map((row, i) => columns.slice(0, i + 1).map((column) => sumOfProducts(row, column))),
  );
  if (!factor) return null;
  const moments = columns.map((column) => sumOfProducts(column, y));
  const explained = dot(moments, choleskySolve(factor, moments)) / sumOfProducts(y, y);
  return Number.isFinite(explained) ? chiSquaredTest(y.length * explained, columns.length) : null;
}

/** Engle's test: z² on its own lags. */
export function archLm(residuals: Float64Array, lags: number): ChiSquaredTest | null {
  const squared = squares(residuals);
  const lagged = Array.from({ length: lags }, (_, k) => squared.subarray(lags - k - 1, -k - 1));
  return multiplierTest(squared.subarray(lags), lagged);
}

/** Engle and Ng's joint test: z² on the sign of the last shock, and on its size on either side. */
export function signBias(residuals: Float64Array): ChiSquaredTest | null {
  const last = residuals.subarray(0, -1);
  return multiplierTest(squares(residuals.subarray(1)), [
    last.map((z) => (z < 0 ? 1 : 0)),
    last.map((z) => Math.min(z, 0)),
    last.map((z) => Math.max(z, 0)),
  ]);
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
