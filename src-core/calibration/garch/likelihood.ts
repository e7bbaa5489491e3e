/** The Gaussian likelihood of Heston-Nandi returns, with its derivatives. */
import { zeros, type Matrix } from '../../numerics/linear-algebra.ts';

/** Real-world parameters, per step: x = λh + √h z and h′ = ω + βh + α(z − γ√h)². */
export interface GarchParameters {
  omega: number;
  alpha: number;
  beta: number;
  gamma: number;
  lambda: number;
  /** Zero for a series fitted alone. */
  marketBeta: number;
}

/** The modelled return is x = excess − b shock + ½ b² shockVariance, where b is the market beta. */
export interface Sample {
  /** R − r. */
  excess: Float64Array;
  /** The index's R − r + ½h. Zeros for a series fitted alone. */
  shock: Float64Array;
  /** The index's h. */
  shockVariance: Float64Array;
}

/**
 * The parameters as the recursion uses them: h′ = ω + βh + (root x − tilt h)² / h, with root = √α and
 * tilt = √α (γ + λ). This needs no square root, and stays smooth as α → 0 with αγ² held.
 */
export type Coefficients = [
  omega: number,
  beta: number,
  root: number,
  tilt: number,
  firstVariance: number,
  marketBeta: number,
  lambda: number,
];

export const COEFFICIENT_COUNT = 7;

/** The first variance is the long-run one. It is passed in, as 1 − β − αγ² loses digits near a persistence of 1. */
export function coefficientsOf(parameters: GarchParameters, longRunVariance: number): Coefficients {
  const { omega, alpha, beta, gamma, lambda, marketBeta } = parameters;
  const root = Math.sqrt(alpha);
  return [omega, beta, root, root * (gamma + lambda), longRunVariance, marketBeta, lambda];
}

/**
 * Variances are multiplied together, with a logarithm at the end. The product is kept in range by these factors: a call
 * in the loop, however rarely made, would slow it by half.
 */
const LARGE = 2 ** 500;
const SMALL = 2 ** -500;
const LOG_LARGE = 500 * Math.LN2;

/** A row of a trace: the derivatives of h in the first six coefficients, then h, x − λh and ∂x/∂b. */
const TRACE_WIDTH = 9;
const [VARIANCE, ERROR, SLOPE] = [6, 7, 8];
const [MARKET_BETA, LAMBDA] = [5, 6];
const NO_PRODUCTS = zeros(COEFFICIENT_COUNT);
const NO_TRACE = new Float64Array(0);

/**
 * The cost ½ Σ (ln h + z²), which is minus the log-likelihood without its constant, and its gradient in the
 * coefficients. `trace` receives a row for every `stride`-th return.
 */
export function costAndGradient(
  sample: Sample,
  coefficients: Coefficients,
  trace: Float64Array = NO_TRACE,
  stride = 1,
) {
  const { excess, shock, shockVariance } = sample;
  // A typed copy lets the compiler keep these unboxed through the loop.
  const typed = new Float64Array(coefficients);
  const omega = typed[0],
    beta = typed[1],
    root = typed[2],
    tilt = typed[3],
    b = typed[5],
    lambda = typed[6];
  // d… is the derivative of h in a coefficient, and g… that of twice the cost.
  let dOmega = 0,
    dBeta = 0,
    dRoot = 0,
    dTilt = 0,
    dFirst = 1,
    dMarket = 0;
  let gOmega = 0,
    gBeta = 0,
    gRoot = 0,
    gTilt = 0,
    gFirst = 0,
    gMarket = 0,
    gLambda = 0;
  let h = typed[4],
    product = 1,
    total = 0;
  let traced = trace.length > 0 ? stride >> 1 : -1,
    at = 0;
  for (let t = 0; t < excess.length; t++) {
    const slope = b * shockVariance[t] - shock[t];
    const x = excess[t] + 0.5 * b * (slope - shock[t]);
    const inverse = 1 / h;
    const error = x - lambda * h;
    const ratio = error * inverse;
    total += error * ratio;
    product *= h;
    if (product < SMALL) {
      product *= LARGE;
      total -= LOG_LARGE;
      // Left to decay, this would become subnormal, which is very slow.
      if (Math.abs(dFirst) < 1e-30) dFirst = 0;
    } else if (product > LARGE) {
      product *= SMALL;
      total += LOG_LARGE;
    }
    const weight = inverse - ratio * (ratio + 2 * lambda);
    gOmega += weight * dOmega;
    gBeta += weight * dBeta;
    gRoot += weight * dRoot;
    gTilt += weight * dTilt;
    gFirst += weight * dFirst;
    gMarket += weight * dMarket + 2 * ratio * slope;
    gLambda -= 2 * error;
    if (t === traced) {
      trace[at] = dOmega;
      trace[at + 1] = dBeta;
      trace[at + 2] = dRoot;
      trace[at + 3] = dTilt;
      trace[at + 4] = dFirst;
      trace[at + 5] = dMarket;
      trace[at + 6] = h;
      trace[at + 7] = error;
      trace[at + 8] = slope;
      at += TRACE_WIDTH;
      traced += stride;
    }

    const news = root * x - tilt * h;
    const relative = news * inverse;
    const carry = beta - relative * (relative + 2 * tilt);
    dOmega = carry * dOmega + 1;
    dBeta = carry * dBeta + h;
    dRoot = carry * dRoot + 2 * relative * x;
    dTilt = carry * dTilt - 2 * news;
    dFirst = carry * dFirst;
    dMarket = carry * dMarket + 2 * relative * root * slope;
    h = omega + beta * h + news * news * inverse;
  }
  return {
    value: 0.5 * (total + Math.log(product)),
    gradient: [gOmega, gBeta, gRoot, gTilt, gFirst, gMarket, gLambda].map((twice) => 0.5 * twice),
  };
}

/** Room for a trace of every `stride`-th return. */
export function traceFor({ excess }: Sample, stride: number): Float64Array {
  return new Float64Array(TRACE_WIDTH * Math.ceil((excess.length - (stride >> 1)) / stride));
}

/** scale × Σ vvᵀ over the rows of a trace, where v is the first `size` entries of a row. */
function sumOfProducts(trace: Float64Array, size: number, scale: number): Matrix {
  const products = NO_PRODUCTS.map((row) => row.slice());
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let total = 0;
      for (let at = 0; at < trace.length; at += TRACE_WIDTH) total += trace[at + i] * trace[at + j];
      products[i][j] = products[j][i] = scale * total;
    }
  }
  return products;
}

/**
 * The cost and its gradient, with Fisher's information Σ (½ ∇h∇hᵀ / h² + ∇μ∇μᵀ / h) as the Hessian. It is estimated
 * from the traced returns, and leaves out the small effect of h on the mean μ: it only steers a search.
 */
export function costAndInformation(
  sample: Sample,
  coefficients: Coefficients,
  trace: Float64Array,
  stride: number,
) {
  const { value, gradient } = costAndGradient(sample, coefficients, trace, stride);
  let [onBeta, onLambda] = [0, 0];
  for (let at = 0; at < trace.length; at += TRACE_WIDTH) {
    const inverse = 1 / trace[at + VARIANCE];
    for (let i = 0; i < VARIANCE; i++) trace[at + i] *= inverse;
    onBeta += trace[at + SLOPE] ** 2 * inverse;
    onLambda += trace[at + VARIANCE];
  }
  const information = sumOfProducts(trace, VARIANCE, stride / 2);
  information[MARKET_BETA][MARKET_BETA] += stride * onBeta;
  information[LAMBDA][LAMBDA] += stride * onLambda;
  return { value, gradient, information };
}

/** Σ ssᵀ, where s is the gradient of one return's cost in the coefficients. */
export function scoreProducts(sample: Sample, coefficients: Coefficients): Matrix {
  const trace = traceFor(sample, 1);
  costAndGradient(sample, coefficients, trace);
  for (let at = 0; at < trace.length; at += TRACE_WIDTH) {
    const ratio = trace[at + ERROR] / trace[at + VARIANCE];
    const weight = 0.5 * (1 / trace[at + VARIANCE] - ratio * (ratio + 2 * coefficients[LAMBDA]));
    for (let i = 0; i < VARIANCE; i++) trace[at + i] *= weight;
    trace[at + MARKET_BETA] += ratio * trace[at + SLOPE];
    trace[at + LAMBDA] = -trace[at + ERROR];
  }
  return sumOfProducts(trace, COEFFICIENT_COUNT, 1);
}

/** The variance of each return and, last, that of the next one; and each return's standardised residual z. */
export function filterVariances({ excess, shock, shockVariance }: Sample, coefficients: Coefficients) {
  const [omega, beta, root, tilt, firstVariance, b, lambda] = coefficients;
  const variances = new Float64Array(excess.length + 1);
  const residuals = new Float64Array(excess.length);
  variances[0] = firstVariance;
  for (let t = 0; t < excess.length; t++) {
    const h = variances[t];
    const x = excess[t] + b * (0.5 * b * shockVariance[t] - shock[t]);
    residuals[t] = (x - lambda * h) / Math.sqrt(h);
    variances[t + 1] = omega + beta * h + (root * x - tilt * h) ** 2 / h;
  }
  return { variances, residuals };
}
