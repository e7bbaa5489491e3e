import { expectWithin, runJob } from '../support/jobs.ts';

export const STOCK = { drift: 0.08, volatility: 0.2 };
export const CRASHES = [{ intensity: 0.1, size: -0.25 }];
export const MARKET = { wealth: 100, horizon: 5, rate: 0.03, stock: STOCK };
export const MEAN_VARIANCE = { ...MARKET, riskAversion: 0.05 };
export const SPENDING = { ...MARKET, objective: 'hyperbolic-discounting' };
export const HABIT = { ...MARKET, objective: 'habit-formation' };
export const CASH = 100 * Math.exp(0.15);

/** The equilibrium alone. */
export const solve = (input) => runJob('allocation', input, {}, true).result;
export const solveAll = (input) => runJob('allocation', input);

/** Each figure is right to within the error that the solver states for it. */
export function expectFigures(figures, expected) {
  for (const [key, value] of Object.entries(expected))
    expectWithin(figures[key], value, figures.errors[key], key);
}
