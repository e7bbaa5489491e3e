export interface SparseSumProblem {
  /** A non-negative weight for each point. Points of weight zero are never evaluated. */
  weights: Float64Array;
  /** The coordinate of each point, in which the function is smooth. All differ. */
  coordinates: Float64Array;
  /** Several values at once. The costly part. */
  evaluate(point: number): Float64Array;
  /** How many of the leading values must meet the tolerance. */
  watched: number;
  /** For Σ weight × |interpolated − true value|. */
  tolerance: number;
  maxEvaluations: number;
}

export interface SparseSum {
  /** Σ weight × value, for each value. */
  totals: Float64Array;
  /** weight × value at every point, for one of the values. */
  terms(index: number): Float64Array;
  error: number;
}

const MIN_EVALUATIONS = 8;

/**
 * Sums a smooth function over many points from its values at a few. The polynomial grows in Newton's form at weighted
 * Leja points, which are nested and spread like Chebyshev's. The size of its last terms estimates the error.
 */
export function sparseSum(problem: SparseSumProblem): SparseSum {
  const { weights, coordinates, watched } = problem;
  /** Each Newton basis polynomial times the weights, scaled to be 1 at its own point, where it is largest. */
  const bases: Float64Array[] = [];
  const coefficients: Float64Array[] = [];
  const termSizes: number[] = [];
  let totals = new Float64Array(0);
  let next = weights.slice();
  let error = Infinity;

  while (bases.length < problem.maxEvaluations && error > problem.tolerance) {
    let point = 0;
    for (let i = 1; i < next.length; i++) if (Math.abs(next[i]) > Math.abs(next[point])) point = i;
    const peak = next[point];
    if (peak === 0) break;

    const coefficient = problem.evaluate(point).map((value) => value * weights[point]);
    bases.forEach((basis, n) => {
      for (let k = 0; k < coefficient.length; k++) coefficient[k] -= coefficients[n][k] * basis[point];
    });
    const basis = next;
    next = new Float64Array(basis.length);
    let [area, absoluteArea, remaining] = [0, 0, 0];
    for (let i = 0; i < basis.length; i++) {
      basis[i] /= peak;
      area += basis[i];
      absoluteArea += Math.abs(basis[i]);
      next[i] = basis[i] * (coordinates[i] - coordinates[point]);
      if (next[i] !== 0) remaining++;
    }
    if (bases.length === 0) totals = new Float64Array(coefficient.length);
    for (let k = 0; k < coefficient.length; k++) totals[k] += coefficient[k] * area;
    bases.push(basis);
    coefficients.push(coefficient);
    termSizes.push(absoluteArea * Math.max(...coefficient.subarray(0, watched).map(Math.abs)));
    if (remaining === 0) error = 0;
    else if (bases.length >= MIN_EVALUATIONS) error = Math.max(...termSizes.slice(-3));
  }

  const terms = (index: number) => {
    const values = new Float64Array(weights.length);
    bases.forEach((basis, n) => {
      for (let i = 0; i < values.length; i++) values[i] += coefficients[n][index] * basis[i];
    });
    return values;
  };
  return { totals, terms, error: bases.length === 0 ? 0 : error };
}
