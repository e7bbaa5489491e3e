/** Liang and Wang's equation 2.5 with a payoff of 1 and no recovery: the probability of default. */
import { DEFAULT_PROBABILITY } from './date-loss.ts';
import { conditionalTolerance, defaultLoss } from './default-loss.ts';
import type { CreditModel } from './model.ts';
import { Survival } from './survival.ts';

/** The chance of default (a first trigger with assets below debt) by each step from 0 to `steps`, to `tolerance`. */
export function defaultProbabilities(model: CreditModel, steps: number, tolerance = 1e-8): Float64Array {
  const survival = new Survival(model.counterparty.intensity, steps);
  const byStep = defaultLoss(model, survival, null, conditionalTolerance(survival, tolerance)).terms(
    DEFAULT_PROBABILITY,
  );
  const cumulative = new Float64Array(steps + 1);
  byStep.forEach((chance, point) => (cumulative[point + 1] = cumulative[point] + chance));
  return cumulative.map((chance) => Math.max(chance, 0));
}
