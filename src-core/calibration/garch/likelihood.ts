/**
 * The likelihood of any variance process, from the trace of its recursion. The cost is minus the log-likelihood
 * without the normal one's constant: ½ Σ (ln h + z²) for normal shocks.
 */
import { zeros, type Matrix } from '../../numerics/linear-algebra.ts';
import { studentLogPeak } from '../../numerics/student.ts';

/**
 * The parameters as a recursion uses them. Five are the variance's own. The sixth moves the modelled return x, the
 * seventh is λ in the error x − λh, and Student's shocks add 1/ν.
 */
export type RecursionTerms = number[];
const [IN_RETURN, LAMBDA, TAILS] = [5, 6, 7];

/** A row of a trace: the derivatives of h in the first six coefficients, then h, the error, and x's derivative in the sixth. */
export const TRACE_WIDTH = 9;
const [VARIANCE, ERROR, SLOPE] = [6, 7, 8];

export interface Cost {
  value: number;
  gradient: number[];
  information?: Matrix;
}

/**
 * Factors are multiplied together, with a logarithm at the end. Products are kept in range by these: a call in the loop,
 * however rarely made, would slow it by half.
 */
const LARGE = 2 ** 500;
const SMALL = 2 ** -500;
const LOG_LARGE = 500 * Math.LN2;
export const HALF_LOG_TWO_PI = 0.5 * Math.log(2 * Math.PI);

export function costOfTrace(trace: Float64Array, coefficients: RecursionTerms): Cost {
  const isStudent = coefficients.length > TAILS;
  const lambda = coefficients[LAMBDA];
  const degrees = isStudent ? 1 / coefficients[TAILS] : 3;
  const inverseScale = 1 / (degrees - 2);
  // Each g is a derivative of twice the cost.
  let g0 = 0,
    g1 = 0,
    g2 = 0,
    g3 = 0,
    g4 = 0,
    g5 = 0,
    gLambda = 0;
  let squares = 0,
    variances = 1,
    logVariances = 0,
    tails = 1,
    logTails = 0;
  for (let at = 0; at < trace.length; at += TRACE_WIDTH) {
    const h = trace[at + 6],
      error = trace[at + 7];
    const inverse = 1 / h;
    const ratio = error * inverse;
    // Student's shocks weigh a large error less.
    let trusted = error;
    if (isStudent) {
      const factor = 1 + error * ratio * inverseScale;
      trusted *= ((degrees + 1) * inverseScale) / factor;
      tails *= factor;
      if (tails > LARGE) {
        tails *= SMALL;
        logTails += LOG_LARGE;
      }
    }
    squares += trusted * ratio;
    variances *= h;
    if (variances < SMALL) {
      variances *= LARGE;
      logVariances -= LOG_LARGE;
    } else if (variances > LARGE) {
      variances *= SMALL;
      logVariances += LOG_LARGE;
    }
    const weight = inverse * (1 - trusted * (ratio + 2 * lambda));
    g0 += weight * trace[at];
    g1 += weight * trace[at + 1];
    g2 += weight * trace[at + 2];
    g3 += weight * trace[at + 3];
    g4 += weight * trace[at + 4];
    g5 += weight * trace[at + 5] + 2 * trusted * inverse * trace[at + 8];
    gLambda -= 2 * trusted;
  }
  const gradient = [g0, g1, g2, g3, g4, g5, gLambda].map((twice) => 0.5 * twice);
  logVariances += Math.log(variances);
  if (!isStudent) return { value: 0.5 * (logVariances + squares), gradient };

  logTails += Math.log(tails);
  const count = trace.length / TRACE_WIDTH;
  const [logPeak, peakSlope] = studentLogPeak(degrees);
  gradient.push(degrees ** 2 * (count * peakSlope - 0.5 * (logTails - squares * inverseScale)));
  return {
    value: 0.5 * (logVariances + (degrees + 1) * logTails) - count * (logPeak + HALF_LOG_TWO_PI),
    gradient,
  };
}

/** stride × Σ vvᵀ over every `stride`-th row, once `rewrite` has put v at its start. The trace is spent. */
function sumOfProducts(
  trace: Float64Array,
  stride: number,
  size: number,
  rewrite: (at: number) => void,
): Matrix {
  const [first, gap] = [TRACE_WIDTH * (stride >> 1), TRACE_WIDTH * stride];
  for (let at = first; at < trace.length; at += gap) rewrite(at);
  const products = zeros(size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let total = 0;
      for (let at = first; at < trace.length; at += gap) total += trace[at + i] * trace[at + j];
      products[i][j] = products[j][i] = stride * total;
    }
  }
  return products;
}

/** Σ ssᵀ, where s is the gradient of one return's cost in the coefficients. */
export function scoreProducts(trace: Float64Array, coefficients: RecursionTerms, stride = 1): Matrix {
  const isStudent = coefficients.length > TAILS;
  const degrees = 1 / coefficients[TAILS];
  const peakSlope = isStudent ? studentLogPeak(degrees)[1] : 0;
  return sumOfProducts(trace, stride, coefficients.length, (at) => {
    const h = trace[at + VARIANCE],
      error = trace[at + ERROR];
    const square = (error * error) / h;
    const trust = isStudent ? (degrees + 1) / (degrees - 2 + square) : 1;
    const weight = (0.5 * (1 - trust * (square + 2 * coefficients[LAMBDA] * error))) / h;
    for (let i = 0; i < VARIANCE; i++) trace[at + i] *= weight;
    trace[at + IN_RETURN] += (trust * error * trace[at + SLOPE]) / h;
    trace[at + LAMBDA] = -trust * error;
    if (!isStudent) return;
    const relative = square / (degrees - 2);
    trace[at + TAILS] = degrees * degrees * (peakSlope - 0.5 * (Math.log1p(relative) - trust * relative));
  });
}

/**
 * A stand-in for the Hessian, from every `stride`-th return: it only steers a search. For normal shocks it is Fisher's
 * information Σ (½ ∇h∇hᵀ / h² + ∇μ∇μᵀ / h), without the small effect of h on the mean μ. Student's scores are bounded,
 * so their products serve.
 */
export function informationOfTrace(
  trace: Float64Array,
  coefficients: RecursionTerms,
  stride: number,
): Matrix {
  if (coefficients.length > TAILS) return scoreProducts(trace, coefficients, stride);
  let [onReturn, onLambda] = [0, 0];
  const information = sumOfProducts(trace, stride, coefficients.length, (at) => {
    const h = trace[at + VARIANCE];
    for (let i = 0; i < VARIANCE; i++) trace[at + i] *= Math.SQRT1_2 / h;
    onReturn += trace[at + SLOPE] ** 2 / h;
    onLambda += h;
    trace[at + LAMBDA] = 0;
  });
  information[IN_RETURN][IN_RETURN] += stride * onReturn;
  information[LAMBDA][LAMBDA] += stride * onLambda;
  return information;
}
