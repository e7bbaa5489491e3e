/** Textbook statistics, written plainly. */
import gammainc from '@stdlib/math-base-special-gammainc';
import { mean, range, sum } from './support.ts';

export const dot = (x, y) => sum(x.map((value, i) => value * y[i]));
export const logReturns = (values) => values.slice(1).map((value, t) => Math.log(value / values[t]));

export function centred(values) {
  const centre = mean(values);
  return values.map((value) => value - centre);
}

export function correlation(first, second) {
  const [x, y] = [first, second].map(centred);
  return dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y));
}

export const chiSquared = (statistic, degreesOfFreedom) => ({
  statistic,
  degreesOfFreedom,
  pValue: gammainc(statistic / 2, degreesOfFreedom / 2, true, true),
});

/** By Gauss and Jordan's elimination, with no exchange of rows. */
export function solve(matrix, right) {
  const rows = matrix.map((row, i) => [...row, right[i]]);
  for (const i of range(rows.length))
    for (const j of range(rows.length))
      if (j !== i) rows[j] = rows[j].map((value, k, row) => value - (row[i] / rows[i][i]) * rows[i][k]);
  return rows.map((row, i) => row.at(-1) / row[i]);
}

/** n R² of a regression with a constant. */
export function multiplierTest(target, regressors) {
  const [y, ...columns] = [target, ...regressors].map(centred);
  const moments = columns.map((column) => dot(column, y));
  const slopes = solve(
    columns.map((a) => columns.map((b) => dot(a, b))),
    moments,
  );
  return chiSquared((y.length * dot(slopes, moments)) / dot(y, y), columns.length);
}

/**
 * The classical and the sandwich standard error of each function of the parameters, by differences at the peak `at`.
 * `terms` gives each observation's log-likelihood.
 */
export function standardErrors(terms, at, functions) {
  const [keys, step] = [Object.keys(at), 1e-4];
  const shifted = (...moves) =>
    moves.reduce((point, [key, by]) => ({ ...point, [key]: point[key] + by * step * at[key] }), at);
  const total = (...moves) => sum(terms(shifted(...moves)));
  const bend = (a, b, side) => total([a, side], [b, -side]) - total([a, side], [b, side]);
  const information = keys.map((a) => keys.map((b) => (bend(a, b, 1) + bend(a, b, -1)) / 4));
  const scores = keys.map((key) => {
    const down = terms(shifted([key, -1]));
    return terms(shifted([key, 1])).map((term, t) => (term - down[t]) / 2);
  });
  const errors = { classical: {}, robust: {} };
  for (const [name, f] of Object.entries({
    ...Object.fromEntries(keys.map((key) => [key, (point) => point[key]])),
    ...functions,
  })) {
    const slopes = keys.map((key) => (f(shifted([key, 1])) - f(shifted([key, -1]))) / 2);
    const weights = solve(information, slopes);
    errors.classical[name] = Math.sqrt(dot(weights, slopes));
    errors.robust[name] = Math.hypot(
      ...scores[0].map((_, t) =>
        dot(
          weights,
          scores.map((score) => score[t]),
        ),
      ),
    );
  }
  return errors;
}
