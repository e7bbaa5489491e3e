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

function addMultiple(total: Float64Array, values: Float64Array, multiple: number): void {
  for (let i = 0; i < total.length; i++) total[i] += multiple * values[i];
}

/** Scales `basis` to be 1 at `point`, and writes into `next` its product with the factor that vanishes there. */
function extend(basis: Float64Array, point: number, coordinates: Float64Array, next: Float64Array) {
  const scale = 1 / basis[point];
  const centre = coordinates[point];
  let area = 0;
  let absoluteArea = 0;
  let remaining = 0;
  for (let i = 0; i < basis.length; i++) {
    const value = (basis[i] *= scale);
    area += value;
    absoluteArea += Math.abs(value);
    next[i] = value * (coordinates[i] - centre);
    if (next[i] !== 0) remaining++;
  }
  return { area, absoluteArea, remaining };
}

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
    for (let i = 0, largest = 0; i < next.length; i++) {
      const size = Math.abs(next[i]);
      if (size <= largest) continue;
      largest = size;
      point = i;
    }
    const peak = next[point];
    if (peak === 0) break;

    const coefficient = problem.evaluate(point).slice();
    for (let k = 0; k < coefficient.length; k++) coefficient[k] *= weights[point];
    for (let n = 0; n < bases.length; n++) addMultiple(coefficient, coefficients[n], -bases[n][point]);
    const basis = next;
    next = new Float64Array(basis.length);
    const { area, absoluteArea, remaining } = extend(basis, point, coordinates, next);
    if (bases.length === 0) totals = new Float64Array(coefficient.length);
    addMultiple(totals, coefficient, area);
    bases.push(basis);
    coefficients.push(coefficient);
    let largest = 0;
    for (let k = 0; k < watched; k++) largest = Math.max(largest, Math.abs(coefficient[k]));
    termSizes.push(absoluteArea * largest);
    if (remaining === 0) error = 0;
    else if (bases.length >= MIN_EVALUATIONS) error = Math.max(...termSizes.slice(-3));
  }

  const terms = (index: number) => {
    const values = new Float64Array(weights.length);
    bases.forEach((basis, n) => addMultiple(values, basis, coefficients[n][index]));
    return values;
  };
  return { totals, terms, error: bases.length === 0 ? 0 : error };
}
