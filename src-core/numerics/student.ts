/** Student's distribution scaled to unit variance, for ν > 2 degrees of freedom. */
import { normalQuantile } from './normal.ts';
import type { Random } from './random.ts';

/** From here up, the series below are good to 1e-13. */
const ASYMPTOTIC = 14;

/** ln Γ(x + ½) − ln Γ(x) and its derivative: Stirling's series, reached by Γ(x + 1) = xΓ(x). */
function halfStepOfLogGamma(from: number): [value: number, slope: number] {
  let [x, product, slope] = [from, 1, 0];
  for (; x < ASYMPTOTIC; x++) {
    product *= x / (x + 0.5);
    slope += 1 / x - 1 / (x + 0.5);
  }
  const w = 1 / (x * x);
  return [
    Math.log(product * Math.sqrt(x)) - (1 / 8 - w * (1 / 192 - w * (1 / 640 - (w * 17) / 14336))) / x,
    slope + 0.5 / x + w * (1 / 8 - w * (1 / 64 - w * (1 / 128 - (w * 17) / 2048))),
  ];
}

/** The logarithm of the density at zero, and its derivative in ν. */
export function studentLogPeak(degrees: number): [value: number, slope: number] {
  const [value, slope] = halfStepOfLogGamma(degrees / 2);
  return [value - 0.5 * Math.log(Math.PI * (degrees - 2)), 0.5 * slope - 0.5 / (degrees - 2)];
}

/** The continued fraction of the incomplete beta function, by Lentz's method. */
function betaFraction(x: number, a: number, b: number): number {
  let [c, d] = [1, 1 / (1 - ((a + b) * x) / (a + 1))];
  let value = d;
  for (let n = 2; n < 1000; n++) {
    const m = n >> 1;
    const term = (x * (n % 2 === 0 ? m * (b - m) : -(a + m) * (a + b + m))) / ((a + n - 1) * (a + n));
    d = 1 / (1 + term * d);
    c = 1 + term / c;
    value *= c * d;
    if (Math.abs(c * d - 1) < 1e-15) break;
  }
  return value;
}

export function student(degrees: number) {
  const [logPeak] = studentLogPeak(degrees);
  const density = (z: number) =>
    Math.exp(logPeak - 0.5 * (degrees + 1) * Math.log1p((z * z) / (degrees - 2)));
  /** P(Z > z) for z ≥ 0. */
  const tail = (z: number) => {
    const x = (degrees - 2) / (degrees - 2 + z * z);
    return x < (degrees + 2) / (degrees + 5)
      ? (z * density(z) * betaFraction(x, degrees / 2, 0.5)) / degrees
      : 0.5 - z * density(z) * betaFraction(1 - x, 0.5, degrees / 2);
  };
  return {
    density,
    cdf: (z: number) => (z < 0 ? tail(-z) : 1 - tail(z)),
    /** The normal variable with the same probability below it. */
    normalScore: (z: number) => -Math.sign(z) * normalQuantile(Math.max(tail(Math.abs(z)), 1e-300)),
    /** The tail is convex, so Newton's method from zero climbs to the root without passing it. */
    quantile(probability: number): number {
      const wanted = Math.min(probability, 1 - probability);
      let z = 0;
      for (let step = Infinity; step > 1e-12 * z; z += step) step = (tail(z) - wanted) / density(z);
      return probability < 0.5 ? -z : z;
    },
    /** Bailey's polar method. */
    draw: (random: Random) =>
      Math.cos(2 * Math.PI * random.uniform()) *
      Math.sqrt((degrees - 2) * (random.uniform() ** (-2 / degrees) - 1)),
  };
}
