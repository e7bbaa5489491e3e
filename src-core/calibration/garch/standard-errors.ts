import { persistence } from '../../volatility/heston-nandi/garch.ts';
import { dot, invertPositiveDefinite, type Matrix } from '../../numerics/linear-algebra.ts';
import { scoreProducts } from './likelihood.ts';
import { sandwich, type LikelihoodProblem } from './problem.ts';

const ESTIMATES = [
  'omega',
  'alpha',
  'beta',
  'gamma',
  'lambda',
  'marketBeta',
  'persistence',
  'longRunVariance',
] as const;

export type Estimate = (typeof ESTIMATES)[number];

/** Null where there is none: the value is fixed or on a bound, or the likelihood is flat. */
export type StandardErrors = Record<Estimate, number | null>;

const STEP = 1e-5;
/** Coordinates are of order one, so one with a larger classical variance than this is not identified. */
const LARGEST_VARIANCE = 1e4;

/**
 * Classical errors from the inverse Hessian H⁻¹, and Bollerslev and Wooldridge's robust ones from H⁻¹ (Σ ssᵀ) H⁻¹,
 * where s is each return's score. Coordinates on a bound are held there. The delta method gives the user's units.
 */
export function standardErrors(problem: LikelihoodProblem, x: number[]) {
  const inside = x.flatMap((value, i) => (value > problem.lower[i] && value < problem.upper[i] ? [i] : []));
  const slopesOf = (quantities: (at: number[]) => number[]) => problem.slopes(x, quantities, STEP, inside);

  const differences = slopesOf((at) => problem.evaluate(at).gradient);
  const hessian = inside.map((i, row) =>
    inside.map((j, column) => (differences[row][j] + differences[column][i]) / 2),
  );
  const inverse = invertPositiveDefinite(hessian);
  const classical = inverse?.every((row, i) => row[i] < LARGEST_VARIANCE) ? inverse : null;

  const chain = slopesOf((at) => problem.coefficientsAt(at));
  const scores = sandwich(chain, scoreProducts(problem.sample, problem.coefficientsAt(x)));
  const robust = classical && sandwich(classical, scores);

  const slopes = slopesOf((at) => {
    const parameters = problem.parametersAt(at);
    return ESTIMATES.map((name) => (name === 'persistence' ? persistence(parameters) : parameters[name]));
  });
  const errorsFrom = (covariance: Matrix | null) =>
    Object.fromEntries(
      ESTIMATES.map((name, k) => {
        const slope = slopes.map((row) => row[k]);
        const error = Math.sqrt(dot(slope, covariance?.map((row) => dot(row, slope)) ?? slope.map(() => 0)));
        // What is below this is the rounding in the differences of a constant.
        const least = name === 'persistence' ? 1e-9 : 0;
        return [name, error > least && Number.isFinite(error) ? error : null];
      }),
    ) as StandardErrors;
  return { robust: errorsFrom(robust), classical: errorsFrom(classical), identified: classical !== null };
}
