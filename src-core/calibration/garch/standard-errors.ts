import { dot, invertPositiveDefinite, type Matrix } from '../../numerics/linear-algebra.ts';
import type { FitParameters } from './model.ts';
import { sandwich, type LikelihoodProblem } from './problem.ts';

export type Parameter = keyof FitParameters;

/** For each parameter of the model. Null where there is none: the value is fixed or on a bound, or the likelihood is flat. */
export type StandardErrors<Parameters = FitParameters> = {
  [Name in keyof Parameters]: number | null;
} & Record<'persistence' | 'longRunVariance', number | null>;

const STEP = 1e-5;
/** Coordinates are of order one, so one with a larger classical variance than this is not identified. */
const LARGEST_VARIANCE = 1e4;

const varianceAlong = (slope: number[], covariance: Matrix) =>
  dot(
    slope,
    covariance.map((row) => dot(row, slope)),
  );

/** Which of the quantities with these slopes move along a flat direction: their variance is set by any ridge added. */
function movesWhereFlat(hessian: Matrix, slopes: Matrix): boolean[] {
  const withRidge = (ridge: number) =>
    invertPositiveDefinite(hessian.map((row, i) => row.with(i, row[i] + ridge)));
  for (let ridge = 1 / LARGEST_VARIANCE; ridge < LARGEST_VARIANCE; ridge *= 10) {
    const [slack, tight] = [withRidge(ridge), withRidge(10 * ridge)];
    if (slack && tight)
      return slopes.map((slope) => varianceAlong(slope, slack) > 2 * varianceAlong(slope, tight));
  }
  return slopes.map((slope) => slope.some((value) => value !== 0));
}

/**
 * Classical errors from the inverse Hessian H⁻¹, and Bollerslev and Wooldridge's robust ones from H⁻¹ (Σ ssᵀ) H⁻¹,
 * where s is each return's score. Coordinates on a bound are held there. The delta method gives the user's units.
 * `flat` lists the parameters that can move together with no change in the likelihood.
 */
export function standardErrors(problem: LikelihoodProblem, x: number[]) {
  const inside = x.flatMap((value, i) => (value > problem.lower[i] && value < problem.upper[i] ? [i] : []));
  const slopesOf = (quantities: (at: number[]) => number[]) =>
    inside.map((i) => {
      const [up, down] = [quantities(x.with(i, x[i] + STEP)), quantities(x.with(i, x[i] - STEP))];
      return up.map((above, k) => (above - down[k]) / (2 * STEP));
    });

  const differences = slopesOf((at) => problem.evaluate(at).gradient);
  const hessian = inside.map((i, row) =>
    inside.map((j, column) => (differences[row][j] + differences[column][i]) / 2),
  );
  const inverse = invertPositiveDefinite(hessian);
  const classical = inverse?.every((row, i) => row[i] < LARGEST_VARIANCE) ? inverse : null;
  const scores = problem.scoreProducts(x);
  const robust =
    classical &&
    sandwich(
      classical,
      inside.map((i) => inside.map((j) => scores[i][j])),
    );

  const parameters = Object.keys(problem.parametersAt(x)) as Parameter[];
  const names = [...parameters, 'persistence', 'longRunVariance'];
  const byCoordinate = slopesOf((at) => {
    const { parameters: values, persistence, longRunVariance } = problem.estimatesAt(at);
    return [...Object.values(values), persistence, longRunVariance];
  });
  const slopes = names.map((_, k) => byCoordinate.map((row) => row[k]));
  const errorsFrom = (covariance: Matrix | null) =>
    Object.fromEntries(
      names.map((name, k) => {
        const error = covariance ? Math.sqrt(varianceAlong(slopes[k], covariance)) : 0;
        // What is below this is the rounding in the differences of a constant.
        const least = name === 'persistence' ? 1e-9 : 0;
        return [name, error > least && Number.isFinite(error) ? error : null];
      }),
    ) as StandardErrors;
  const moves = classical ? [] : movesWhereFlat(hessian, slopes);
  return {
    robust: errorsFrom(robust),
    classical: errorsFrom(classical),
    identified: classical !== null,
    flat: parameters.filter((_, k) => moves[k]),
  };
}
