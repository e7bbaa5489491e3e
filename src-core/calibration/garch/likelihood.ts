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

/** Variances are multiplied together, and a logarithm is taken only when the product leaves this range. */
const [SMALL, LARGE] = [1e-200, 1e200];

/**
 * The cost ½ Σ (ln h + z²), which is minus the log-likelihood without its constant, and its gradient in the
 * coefficients. `running`, when given, receives the gradient so far after each return.
 */
export function costAndGradient(sample: Sample, coefficients: Coefficients, running?: Float64Array) {
  const { excess, shock, shockVariance } = sample;
  const [omega, beta, root, tilt, firstVariance, b, lambda] = coefficients;
  // d… is the derivative of h in a coefficient, and g… that of twice the cost.
  let [dOmega, dBeta, dRoot, dTilt, dFirst, dMarket] = [0, 0, 0, 0, 1, 0];
  let [gOmega, gBeta, gRoot, gTilt, gFirst, gMarket, gLambda] = [0, 0, 0, 0, 0, 0, 0];
  let [h, product, total] = [firstVariance, 1, 0];
  for (let t = 0; t < excess.length; t++) {
    const slope = b * shockVariance[t] - shock[t];
    const x = excess[t] + 0.5 * b * (slope - shock[t]);
    const inverse = 1 / h;
    const error = x - lambda * h;
    const ratio = error * inverse;
    total += error * ratio;
    product *= h;
    if (!(product > SMALL && product < LARGE)) {
      total += Math.log(product);
      product = 1;
      // Left to decay, this would become subnormal, which is very slow.
      if (Math.abs(dFirst) < 1e-30) dFirst = 0;
    }
    const weight = inverse - ratio * (ratio + 2 * lambda);
    gOmega += weight * dOmega;
    gBeta += weight * dBeta;
    gRoot += weight * dRoot;
    gTilt += weight * dTilt;
    gFirst += weight * dFirst;
    gMarket += weight * dMarket + 2 * ratio * slope;
    gLambda -= 2 * error;
    if (running) running.set([gOmega, gBeta, gRoot, gTilt, gFirst, gMarket, gLambda], COEFFICIENT_COUNT * t);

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

/** Σ ssᵀ, where s is the gradient of one return's cost in the coefficients. */
export function scoreProducts(sample: Sample, coefficients: Coefficients): Matrix {
  const size = COEFFICIENT_COUNT;
  const running = new Float64Array(size * (sample.excess.length + 1));
  costAndGradient(sample, coefficients, running.subarray(size));
  const products = zeros(size);
  for (let at = size; at < running.length; at += size) {
    for (let i = 0; i < size; i++) {
      const score = 0.25 * (running[at + i] - running[at + i - size]);
      for (let j = 0; j < size; j++) products[i][j] += score * (running[at + j] - running[at + j - size]);
    }
  }
  return products;
}

/** The cost alone, for screening starts. */
export function cost({ excess, shock, shockVariance }: Sample, coefficients: Coefficients): number {
  const [omega, beta, root, tilt, firstVariance, b, lambda] = coefficients;
  let [h, product, total] = [firstVariance, 1, 0];
  for (let t = 0; t < excess.length; t++) {
    const x = excess[t] + b * (0.5 * b * shockVariance[t] - shock[t]);
    const inverse = 1 / h;
    const error = x - lambda * h;
    const news = root * x - tilt * h;
    total += error * error * inverse;
    product *= h;
    if (!(product > SMALL && product < LARGE)) {
      total += Math.log(product);
      product = 1;
    }
    h = omega + beta * h + news * news * inverse;
  }
  return 0.5 * (total + Math.log(product));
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
