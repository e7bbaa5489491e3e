/**
 * Spending under hyperbolic discounting: the self at t maximises E[∫ φ(s − t) U(cₛ) ds + w φ(T − t) U(X_T)].
 *
 * U has constant relative risk aversion, so every self keeps the same share in the stock and the selves disagree
 * only about spending. Every expected utility is linear in U(wealth): with that as the state, two nodes are exact.
 * Murgoci (2009), chapter 4, section 1.2.
 */
import { clamp } from '../../numerics/grids.ts';
import { PolynomialAxis } from '../../numerics/polynomial-axis.ts';
import { sum } from '../../numerics/statistics.ts';
import { bestShare, boxCox, fundGrowth, logOfBoxCox, sureGrowth } from './constant-share.ts';
import { nodeCount, solveEquilibrium, type ControlProblem } from './extended-bellman.ts';
import { returnVariance, type Investor } from './investor.ts';
import type { Strategy } from './plan.ts';
import type { GridSolver } from './refinement.ts';

export interface Consumer {
  /** The rate at which the nearest future is discounted, per year. */
  discountRate: number;
  /** The rate for a delay of τ years is discountRate / (1 + decay × τ). Zero gives exponential discounting. */
  decay: number;
  relativeRiskAversion: number;
  /** The weight w of final wealth, in years of spending. */
  bequest: number;
}

/** The dates of a simulation. The number of steps on each grid is a multiple of it. */
const DATES = 50;
const MOST_COARSE_STEPS = 400;

/** φ(τ) = (1 + aτ)^(−ρ/a). */
const discountFactor = ({ discountRate, decay }: Consumer, delay: number) =>
  Math.exp(-discountRate * logOfBoxCox(delay, decay));

export function stockShareOf(investor: Investor, { relativeRiskAversion }: Consumer): number {
  const { minimumShare = -Infinity, maximumShare = Infinity } = investor.limits;
  return clamp(bestShare(investor, relativeRiskAversion), minimumShare, maximumShare);
}

/** The control is the log-odds of the share of wealth that is spent at the start of a step. */
const logSpent = (control: number) => -Math.log1p(Math.exp(-control));
const logKept = (control: number) => logSpent(-control);

/** Today's wealth is the unit of money. `factors` are φ at each date. */
function spendingProblem(
  investor: Investor,
  consumer: Consumer,
  committed: boolean,
  factors: number[],
): ControlProblem {
  const steps = factors.length - 1;
  const years = investor.horizon / steps;
  const power = 1 - consumer.relativeRiskAversion;
  const growth = sureGrowth(investor, stockShareOf(investor, consumer), consumer.relativeRiskAversion);
  const branches = [{ probability: 1, shock: growth * years, factor: 0 }];
  /** U(x × multiple) from U(x). */
  const scaled = (utility: number, logMultiple: number) =>
    utility + (1 + power * utility) * boxCox(logMultiple, power);
  const other = boxCox(Math.sign(power || 1) / (1 + Math.abs(power)), power);
  return {
    steps,
    wealth: new PolynomialAxis([Math.min(other, 0), Math.max(other, 0)]),
    start: 0,
    branches: () => branches,
    move: (utility, control, logGrowth) => scaled(utility, logKept(control) + logGrowth),
    controls: () => ({ lowest: -40, highest: 40, scale: 0.3 }),
    utility: {
      // A viewpoint is the date that discounting starts from.
      viewpoints: new PolynomialAxis(committed ? [0] : factors.map((_, date) => date), 2),
      viewpointOf: (step) => (committed ? 0 : step),
      terminal: (date, utility) => consumer.bequest * factors[steps - date] * utility,
      running: {
        flow: (_, utility, control) => years * scaled(utility, logSpent(control) - Math.log(years)),
        weight: (date, step) => (date <= step ? factors[step - date] : 0),
      },
    },
  };
}

/** `logsKept` holds the log of the share of wealth that is not spent, for each step of the grid. */
function strategyOf(investor: Investor, share: number, logsKept: number[]): Strategy {
  const [stride, years] = [logsKept.length / DATES, investor.horizon / DATES];
  const kept = Array.from({ length: DATES }, (_, date) =>
    sum(logsKept.slice(date * stride, (date + 1) * stride)),
  );
  return {
    steps: DATES,
    holding: (_, wealth) => share * wealth,
    advance: (date, wealth, move) => wealth * Math.exp(kept[date]) * fundGrowth(investor, share, years, move),
    spending: (date) => -kept[date] / years,
  };
}

/** With `committed`, every self discounts as today's does. The value is a sure, level spending per year. */
export function consumptionSolver(investor: Investor, consumer: Consumer, committed: boolean): GridSolver {
  const { wealth, horizon, stock } = investor;
  const share = stockShareOf(investor, consumer);
  const wantedSteps = 2 * horizon * Math.max(consumer.decay + consumer.discountRate, 1 / consumer.bequest);
  const coarseSteps = DATES * Math.ceil(clamp(wantedSteps, 100, MOST_COARSE_STEPS) / DATES);
  return (fineness, progress) => {
    const steps = fineness * coarseSteps;
    const years = horizon / steps;
    const factors = Array.from({ length: steps + 1 }, (_, date) => discountFactor(consumer, date * years));
    const problem = spendingProblem(investor, consumer, committed, factors);
    const { control, objective, controlAt } = solveEquilibrium(problem, progress);
    const logsKept = Array.from({ length: steps }, (_, step) => logKept(controlAt(step, 0, 0)));
    const totalWeight = years * sum(factors.slice(0, steps)) + consumer.bequest * factors[steps];
    const expectedWealth = wealth * Math.exp(sum(logsKept) + sureGrowth(investor, share, 0) * horizon);
    return {
      level: {
        steps,
        nodes: nodeCount(problem),
        stockAmount: share * wealth,
        value: wealth * Math.exp(logOfBoxCox(objective / totalWeight, 1 - consumer.relativeRiskAversion)),
        expectedWealth,
        variance: expectedWealth ** 2 * Math.expm1(share ** 2 * returnVariance(stock) * horizon),
        consumption: (wealth * Math.exp(logSpent(control))) / years,
      },
      strategy: strategyOf(investor, share, logsKept),
    };
  };
}
