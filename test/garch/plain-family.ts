/** Each model written as its equations are, with none of the product's recursions. */
import { integrate } from '../../src-core/numerics/quadrature.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { student } from '../../src-core/numerics/student.ts';

export const TRUTHS = {
  'heston-nandi': { omega: 1e-6, alpha: 3e-6, beta: 0.85, gamma: 190, lambda: 2 },
  garch: { omega: 3e-6, alpha: 0.08, beta: 0.89, gamma: 0, mean: 3e-4 },
  gjr: { omega: 3e-6, alpha: 0.03, beta: 0.88, gamma: 0.11, mean: 3e-4 },
  egarch: { omega: -0.3, alpha: 0.15, beta: 0.967, gamma: -0.09, mean: 3e-4 },
};

function step(model, { omega, alpha, beta, gamma }, h, z) {
  if (model === 'heston-nandi') return omega + beta * h + alpha * (z - gamma * Math.sqrt(h)) ** 2;
  if (model === 'egarch')
    return Math.exp(omega + alpha * (Math.abs(z) - Math.sqrt(2 / Math.PI)) + gamma * z + beta * Math.log(h));
  return omega + (alpha + (z < 0 ? gamma : 0)) * h * z * z + beta * h;
}

const meanOf = ({ mean = 0, lambda = 0 }, h) => mean + lambda * h;

/** Returns, with the `variance` of the one after them. `seed` may be a generator. */
export function simulateModel(model, parameters, count, seed, variance = 1e-4) {
  const random = seed instanceof Random ? seed : new Random(seed);
  const shock = parameters.degreesOfFreedom
    ? student(parameters.degreesOfFreedom).draw
    : () => random.normal();
  let h = variance;
  const returns = Array.from({ length: count }, () => {
    const z = shock(random);
    const value = meanOf(parameters, h) + Math.sqrt(h) * z;
    h = step(model, parameters, h, z);
    return value;
  });
  return Object.assign(returns, { variance: h });
}

/** The constant of Student's density comes from quadrature, with z = √(ν − 2) tan θ. */
function logDensity(degrees) {
  if (!degrees) return (z) => -0.5 * (Math.log(2 * Math.PI) + z * z);
  const mass =
    2 *
    Math.sqrt(degrees - 2) *
    integrate((angle) => Math.cos(angle) ** (degrees - 1), [0, 1, Math.PI / 2], 1e-15).value;
  return (z) => -Math.log(mass) - 0.5 * (degrees + 1) * Math.log1p((z * z) / (degrees - 2));
}

/** Each return's log-likelihood and variance, and the `next` variance. The first variance is that of the first `fitted` returns. */
export function plainFilter(model, parameters, returns, fitted = returns.length) {
  const { omega, alpha, beta, gamma, mean } = parameters;
  const spread = returns.slice(0, fitted).reduce((total, value) => total + (value - mean) ** 2, 0) / fitted;
  let h = omega + (alpha + gamma / 2 + beta) * spread;
  if (model === 'heston-nandi') h = (omega + alpha) / (1 - beta - alpha * gamma * gamma);
  if (model === 'egarch') h = Math.exp(omega + beta * Math.log(spread));
  const density = logDensity(parameters.degreesOfFreedom);
  const variances = [];
  const terms = returns.map((value) => {
    const z = (value - meanOf(parameters, h)) / Math.sqrt(h);
    const term = density(z) - 0.5 * Math.log(h);
    variances.push(h);
    h = step(model, parameters, h, z);
    return term;
  });
  return { terms, variances, next: h };
}
