import { sum } from './statistics.ts';

export interface SparseSumProblem {
  /** A non-negative weight for each point. Points of weight zero are never evaluated. */
  weights: Float64Array;
  /** The coordinate of each point, in which the function is smooth. All differ. */
  coordinates: Float64Array;
  /** The points, ascending, at which a new smooth piece starts. */
  breaks: number[];
  /** `size` values at once. The costly part. */
  evaluate(point: number): Float64Array;
  size: number;
  /** How many of the leading values must meet the tolerance. */
  watched: number;
  /** For Σ weight × |interpolated − true value|. */
  tolerance: number;
  /** In each piece. */
  maxEvaluations: number;
}

export interface SparseSum {
  /** Σ weight × value, for each value. */
  totals: Float64Array;
  /** weight × value at every point, for one of the values. */
  terms(index: number): Float64Array;
  error: number;
}

/** For a piece that spans this much of the coordinate: a few terms may be small by chance. */
const leastEvaluations = (span: number) => Math.min(4 + 2 * Math.abs(span), 8);

function addMultiple(total: Float64Array, values: Float64Array, multiple: number): void {
  for (let i = 0; i < total.length; i++) total[i] += multiple * values[i];
}

/** Where the values are largest in size, and that size. */
function peakOf(values: Float64Array): { point: number; size: number } {
  let [point, size] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    if (Math.abs(values[i]) <= size) continue;
    size = Math.abs(values[i]);
    point = i;
  }
  return { point, size };
}

/** Scales `basis` to be 1 at `point`, and writes into `next` its product with the factor that vanishes there. */
function extend(basis: Float64Array, point: number, coordinates: Float64Array, next: Float64Array) {
  const scale = 1 / basis[point];
  const centre = coordinates[point];
  let area = 0;
  let absoluteArea = 0;
  for (let i = 0; i < basis.length; i++) {
    const value = (basis[i] *= scale);
    area += value;
    absoluteArea += Math.abs(value);
    next[i] = value * (coordinates[i] - centre);
  }
  return { area, absoluteArea };
}

/**
 * Sums a smooth function over many points from its values at a few. The polynomial grows in Newton's form at weighted
 * Leja points, which are nested and spread like Chebyshev's. The size of its last terms estimates the error.
 */
function smoothSum(problem: SparseSumProblem): SparseSum {
  const { weights, coordinates, watched } = problem;
  /** Each Newton basis polynomial times the weights, scaled to be 1 at its own point, where it is largest. */
  const bases: Float64Array[] = [];
  const coefficients: Float64Array[] = [];
  const termSizes: number[] = [];
  const totals = new Float64Array(problem.size);
  const least = leastEvaluations(coordinates[coordinates.length - 1] - coordinates[0]);
  let next = weights.slice();
  let error = Infinity;

  for (
    let { point, size } = peakOf(next);
    size > 0 && bases.length < problem.maxEvaluations && error > problem.tolerance;
  ) {
    const coefficient = problem.evaluate(point).slice();
    for (let k = 0; k < coefficient.length; k++) coefficient[k] *= weights[point];
    for (let n = 0; n < bases.length; n++) addMultiple(coefficient, coefficients[n], -bases[n][point]);
    const basis = next;
    next = new Float64Array(basis.length);
    const { area, absoluteArea } = extend(basis, point, coordinates, next);
    addMultiple(totals, coefficient, area);
    bases.push(basis);
    coefficients.push(coefficient);
    let largest = 0;
    for (let k = 0; k < watched; k++) largest = Math.max(largest, Math.abs(coefficient[k]));
    termSizes.push(absoluteArea * largest);
    ({ point, size } = peakOf(next));
    if (size === 0) error = 0;
    else if (bases.length >= least) error = Math.max(...termSizes.slice(-3));
  }

  const terms = (index: number) => {
    const values = new Float64Array(weights.length);
    bases.forEach((basis, n) => addMultiple(values, basis, coefficients[n][index]));
    return values;
  };
  return { totals, terms, error: bases.length === 0 ? 0 : error };
}

/** Sums a function that is smooth between its breaks. Half of the tolerance is shared by weight, and half evenly. */
export function sparseSum(problem: SparseSumProblem): SparseSum {
  const { weights, coordinates, breaks, tolerance } = problem;
  if (breaks.length === 0) return smoothSum(problem);
  const starts = [0, ...breaks];
  const whole = sum(weights);
  const totals = new Float64Array(problem.size);
  const pieces = starts.map((start, piece) => {
    const own = weights.subarray(start, breaks[piece]);
    const summed = smoothSum({
      ...problem,
      weights: own,
      coordinates: coordinates.subarray(start, breaks[piece]),
      evaluate: (point) => problem.evaluate(start + point),
      tolerance: (tolerance / 2) * (sum(own) / whole + 1 / starts.length),
    });
    addMultiple(totals, summed.totals, 1);
    return summed;
  });
  const terms = (index: number) => {
    const values = new Float64Array(weights.length);
    pieces.forEach((piece, at) => values.set(piece.terms(index), starts[at]));
    return values;
  };
  return { totals, terms, error: sum(pieces.map(({ error }) => error)) };
}
