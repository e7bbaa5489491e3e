/**
 * Pre-commitment mean-variance with coefficients that depend on the price, and no limits. The least mean square of
 * the final shortfall from a target is A(t, price) × today's shortfall squared. A can fall by many powers of ten
 * across the grid, which the general solver could not interpolate, so this recursion carries its logarithm.
 * An addition to Murgoci (2009), chapter 4, section 5.1.
 */
import { outcomeOf, shortfallAt } from './closed-form.ts';
import type { Investor } from './investor.ts';
import type { Strategy } from './plan.ts';
import type { GridSolver } from './refinement.ts';
import { branchesOf, gapAxis, tradingSteps } from './trading.ts';

export function unlimitedPrecommitment(investor: Investor, riskAversion: number): GridSolver {
  return (fineness, progress) => {
    const steps = tradingSteps(investor, fineness);
    const years = investor.horizon / steps;
    const branches = branchesOf(investor, years);
    const axis = gapAxis(investor, fineness);
    const multiples = Array.from({ length: steps }, () => new Float64Array(axis.nodes.length));
    let logA = new Float64Array(axis.nodes.length);
    for (let step = steps - 1; step >= 0; step--) {
      progress?.(1 - (step + 1) / steps);
      const next = logA;
      // Holding k times the shortfall leaves E[A′ (1 − kR)²], which is least at k = E[A′R] / E[A′R²].
      logA = next.map((here, node) => {
        let [total, first, second] = [0, 0, 0];
        for (const { probability, shock, factor } of branches(step, axis.nodes[node])) {
          axis.locate(factor);
          const weight = probability * Math.exp(axis.read(next) - here);
          total += weight;
          first += weight * shock;
          second += weight * shock ** 2;
        }
        multiples[step][node] = first / second;
        return here + Math.log(total - first ** 2 / second);
      });
    }
    axis.locate(0);
    const reward = Math.max(Math.expm1(-axis.read(logA)), 0);
    const strategy: Strategy = {
      steps,
      holding(step, wealth, gap) {
        axis.locate(gap);
        return axis.read(multiples[step]) * shortfallAt(investor, riskAversion, reward, step * years, wealth);
      },
    };
    const level = { steps, nodes: axis.nodes.length, ...outcomeOf(investor, riskAversion, reward, strategy) };
    return { level, strategy };
  };
}
