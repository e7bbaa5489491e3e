/**
 * The expected variance of EGARCH. With g(z) = ω + α(|z| − √(2/π)) + γz, ln h(k + 1) = βᵏ ln h(1) + Σ βⁱ g(zᵢ) over
 * i < k. The shocks are independent, so ln E[h(k + 1)] = βᵏ ln h(1) + Σ ln E[exp(βⁱ g(z))].
 */
import { normalDensity } from '../numerics/normal.ts';
import { gaussLegendre } from '../numerics/quadrature.ts';
import { student } from '../numerics/student.ts';

interface Egarch {
  omega: number;
  alpha: number;
  beta: number;
  gamma: number;
  degreesOfFreedom?: number;
}

/** E|z| of a normal shock. EGARCH subtracts it whatever its shocks are. */
export const MEAN_SIZE = Math.sqrt(2 / Math.PI);
/** E[exp(b|z|)] is infinite for Student's shocks, so forecasts take a larger shock than this as one of this size. */
const LARGEST_SHOCK = 10;

const RULE = gaussLegendre(10);
const BREAKS = [0, 0.3, 1, 2.5, 5, LARGEST_SHOCK];
const SIZES = BREAKS.slice(1).flatMap((to, panel) => {
  const half = (to - BREAKS[panel]) / 2;
  return RULE.nodes.map((node, i) => ({ size: to - half * (1 - node), width: half * RULE.weights[i] }));
});
const ANGLES = Array.from({ length: 14 }, (_, k) => (Math.PI * (k + 0.5)) / 14);
const NODES = ANGLES.map((angle) => (1 + Math.cos(angle)) / 2);
const NODE_WEIGHTS = ANGLES.map((angle, k) => (-1) ** k * Math.sin(angle));
/** Below this weight, the drift is as good as constant. */
const FADED = 1e-4;

/** ln E[exp(b g(z))] / b for b from 0 to 1, interpolated between Chebyshev nodes. */
export function egarchDrift({ omega, alpha, gamma, degreesOfFreedom }: Egarch): (weight: number) => number {
  const density = degreesOfFreedom === undefined ? normalDensity : student(degreesOfFreedom).density;
  const points = SIZES.map(({ size, width }) => ({ size, chance: width * density(size) }));
  const beyond = points.reduce((left, { chance }) => left - chance, 0.5);
  if (degreesOfFreedom !== undefined) points.push({ size: LARGEST_SHOCK, chance: beyond });
  const values = NODES.map((b) => {
    let excess = 0;
    for (const { size, chance } of points)
      excess += chance * (Math.expm1(b * (alpha + gamma) * size) + Math.expm1(b * (alpha - gamma) * size));
    return omega - alpha * MEAN_SIZE + Math.log1p(excess) / b;
  });
  return (weight) => {
    let [above, below] = [0, 0];
    for (let k = 0; k < NODES.length; k++) {
      if (weight === NODES[k]) return values[k];
      const share = NODE_WEIGHTS[k] / (weight - NODES[k]);
      above += share * values[k];
      below += share;
    }
    return above / below;
  };
}

export function egarchLongRun(egarch: Egarch): number {
  const { beta } = egarch;
  const drift = egarchDrift(egarch);
  let [total, weight] = [0, 1];
  for (; weight > FADED; weight *= beta) total += weight * drift(weight);
  // The rest of the sum, at the mean weight of its terms.
  return Math.exp(total + (weight / (1 - beta)) * drift(weight / (1 + beta)));
}
