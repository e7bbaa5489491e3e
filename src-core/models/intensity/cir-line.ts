/**
 * The HJB equation for a CIR intensity that is independent of the stocks. A bound is then the default-free price
 * times exp(−u), where u depends on the time to maturity τ and on λ alone:
 *
 *   u_τ = κ(θ − λ)u_λ + ½σ²λ(u_λλ − u_λ²) + qλ(1 + φ) + σλg·u_λ, at the best kernels φ and g.
 *
 * Without the kernels u is linear in λ, so the grid has only their effect to resolve.
 * It is equation 3.14 of Murgoci (2009) at ρ = 0.
 */
import { interpolateNodes } from '../../numerics/refinement.ts';
import { Stencil } from '../../numerics/stencil.ts';
import type { Cir } from '../../credit/cir.ts';
import { accumulate } from '../good-deal/market.ts';
import { stepsBack } from '../good-deal/time-steps.ts';
import { jumpKernel, noiseKernel } from '../../credit/intensity.ts';
import { rootAxis, rootRange } from './root-axis.ts';

/** A stretch of time with one residual bound y. */
export interface Budget {
  length: number;
  residualBound: number;
}

export interface LineSolution {
  /** The limit φ ≥ −1 binds at some nodes and not at others, so the error does not fall regularly. */
  kinked: boolean;
  /** u today, at any intensity up to `highestStart`. */
  atIntensity(intensity: number): number;
  /** u at today's intensity, for a shorter maturity. It needs y to be constant. */
  atMaturity(maturity: number): number;
}

const CELLS = 32;
const STEPS = 10;

/** The implicit midpoint rule, with one Newton step from a predicted midpoint. `cuts` refines both grids. */
export function solveLine(
  cir: Cir,
  loss: number,
  budgets: Budget[],
  direction: number,
  cuts: number,
): LineSolution {
  const { meanReversion, longRun, volatility } = cir;
  const maturity = accumulate(budgets, () => 1);
  const push = direction < 0 ? Math.max(...budgets.map((budget) => budget.residualBound)) : 0;
  const size = CELLS * cuts + 1;
  const { roots, position, slope, curvature } = rootAxis(rootRange(cir, maturity, push), size - 1);
  const [u, change, slopes, slopeChanges, bends] = Array.from({ length: 5 }, () => new Float64Array(size));
  const [jacobian, factors] = [new Stencil(size), new Stencil(size)];
  const halfVariance = (volatility * volatility) / 2;
  const atIntensity = (intensity: number) => interpolateNodes((node) => u[node], size, position(intensity));

  const steps = Math.max(STEPS, Math.ceil(2 * push * Math.sqrt(maturity)));
  const history = [0];
  let lastLength = 0;
  let [bound, free] = [false, false];
  for (const { span, length } of stepsBack(budgets, steps, cuts)) {
    const y = span.residualBound;
    const ahead = lastLength > 0 ? Math.min(length / lastLength, 3) / 2 : 0;
    slope.apply(u, slopes);
    slope.apply(change, slopeChanges);
    curvature.apply(u, bends);
    for (let i = 0; i < size; i++) {
      const root = roots[i];
      const intensity = root * root;
      // u never falls with λ. Holding the kernels to that keeps a ripple from feeding itself.
      const predicted = Math.max(slopes[i] + ahead * slopeChanges[i], 0);
      const jump = jumpKernel(direction, y, root, loss, volatility * predicted);
      if (jump > -root) free = true;
      else if (i > 0) bound = true;
      const drift =
        meanReversion * (longRun - intensity) +
        volatility * root * noiseKernel(direction, y, jump, predicted) -
        2 * halfVariance * intensity * predicted;
      jacobian.combine(i, drift, slope, halfVariance, curvature);
      const source = loss * root * (root + jump) + halfVariance * intensity * predicted * predicted;
      change[i] = length * (drift * slopes[i] + halfVariance * bends[i] + source);
    }
    factors.factor(jacobian, length / 2);
    factors.solve(change);
    for (let i = 0; i < size; i++) u[i] += change[i];
    history.push(atIntensity(cir.initial));
    lastLength = length;
  }
  const last = history.length - 1;
  return {
    kinked: bound && free,
    atIntensity,
    atMaturity: (time) =>
      interpolateNodes((step) => history[step], last + 1, last * Math.sqrt(time / maturity)),
  };
}
