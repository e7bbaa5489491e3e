import { sum } from './statistics.ts';

export interface SparseSumProblem {
  /** A non-negative weight for each point. Points of weight zero are never evaluated. */
  weights: Float64Array;
  /** The coordinate of each point, in which the function is smooth. All differ. */
  coordinates: Float64Array;
  /** The points, ascending, at which a new smooth piece starts. */
  breaks: number[];
  /** `size` values at once, in a new list. The costly part. */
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

/** Multiplies `basis` by scale × (coordinate − centre), or with no centre by scale, and measures the product. */
function extend(basis: Float64Array, coordinates: Float64Array, scale: number, centre?: number) {
  let area = 0;
  let absoluteArea = 0;
  let largest = 0;
  let point = 0;
  for (let i = 0; i < basis.length; i++) {
    const value = (basis[i] *= centre === undefined ? scale : scale * (coordinates[i] - centre));
    const size = Math.abs(value);
    area += value;
    absoluteArea += size;
    if (size <= largest) continue;
    largest = size;
    point = i;
  }
  return { area, absoluteArea, point, peak: basis[point] };
}

/**
 * Sums a smooth function over many points from its values at a few. The polynomial grows in Newton's form at weighted
 * Leja points, which are nested and spread like Chebyshev's. The size of its last terms estimates the error.
 */
function smoothSum(problem: SparseSumProblem): SparseSum {
  const { weights, coordinates, watched } = problem;
  /** Each basis polynomial is the last times (coordinate − its centre), over `peak`, so that weighted it is at most 1. */
  const newton: { centre: number; peak: number; coefficient: Float64Array }[] = [];
  const termSizes: number[] = [];
  const totals = new Float64Array(problem.size);
  const least = leastEvaluations(coordinates[coordinates.length - 1] - coordinates[0]);
  const eachBasis = (point: number, visit: (value: number, coefficient: Float64Array) => void) => {
    let value = weights[point];
    for (const { centre, peak, coefficient } of newton) {
      visit((value /= peak), coefficient);
      value *= coordinates[point] - centre;
    }
  };

  const basis = weights.slice();
  let next = extend(basis, coordinates, 1);
  let error = Infinity;
  while (next.peak !== 0 && newton.length < problem.maxEvaluations && error > problem.tolerance) {
    const { point, peak, area, absoluteArea } = next;
    const coefficient = problem.evaluate(point);
    for (let k = 0; k < coefficient.length; k++) coefficient[k] *= weights[point];
    eachBasis(point, (value, earlier) => addMultiple(coefficient, earlier, -value));
    addMultiple(totals, coefficient, area / peak);
    newton.push({ centre: coordinates[point], peak, coefficient });
    let largest = 0;
    for (let k = 0; k < watched; k++) largest = Math.max(largest, Math.abs(coefficient[k]));
    termSizes.push(Math.abs(absoluteArea / peak) * largest);
    if (newton.length >= least) error = Math.max(...termSizes.slice(-3));
    next = extend(basis, coordinates, 1 / peak, coordinates[point]);
  }

  const terms = (index: number) => {
    const values = new Float64Array(weights.length);
    for (const { centre, peak, coefficient } of newton.toReversed()) {
      const own = coefficient[index];
      for (let i = 0; i < values.length; i++)
        values[i] = (own + values[i] * (coordinates[i] - centre)) * (1 / peak);
    }
    for (let i = 0; i < values.length; i++) values[i] *= weights[i];
    return values;
  };
  return { totals, terms, error: next.peak === 0 ? 0 : error };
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
