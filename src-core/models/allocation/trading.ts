/**
 * Trading the stock, as a problem for the solver. The state is the gain over cash and the control is the holding,
 * both carried to the horizon at the interest rate, so that an investor who holds nothing stays on one node.
 * The discrete setting is that of Murgoci (2009), chapter 4, section 2.1.
 */
import { Refusal } from '../../errors.ts';
import { PolynomialAxis, stretchedNodes } from '../../numerics/polynomial-axis.ts';
import {
  nodeCount,
  solveEquilibrium,
  type Branch,
  type ControlProblem,
  type Equilibrium,
} from './extended-bellman.ts';
import {
  cashWealth,
  dependsOnPrice,
  growthFrom,
  horizonRisk,
  horizonSharpe,
  jumpRate,
  priceDynamics,
  withinLimits,
  type Investor,
} from './investor.ts';
import type { GridSolution, GridProgress } from './refinement.ts';

const FEWEST_STEPS = 16;
const MOST_STEPS = 20_000;
/** Values computed on one grid: dates × nodes × viewpoints. */
const MOST_VALUES = 2e8;
/** Controls kept from one grid: dates × nodes. */
const MOST_CONTROLS = 1.5e7;

/** The three-point Gauss-Hermite rule, which has the normal distribution's first five moments. */
const NORMAL_POINTS = [
  { z: 0, weight: 2 / 3 },
  { z: -Math.sqrt(3), weight: 1 / 6 },
  { z: Math.sqrt(3), weight: 1 / 6 },
];

/** Enough steps that a jump, the pull to the trend and the squared Sharpe ratio are all small in one of them. */
function coarsestSteps(investor: Investor): number {
  const { stock, horizon } = investor;
  const pull = stock.meanReversion * horizon;
  const paces = [3 * jumpRate(stock) * horizon, 12 * pull + 6 * pull ** 2, 8 * horizonSharpe(investor) ** 2];
  return Math.ceil(Math.max(FEWEST_STEPS, ...paces));
}

/** A step holds one jump or a diffusive move. Its return has the right mean, and the right variance to first order. */
export function branchesOf({ stock, rate }: Investor, years: number): ControlProblem['branches'] {
  const dynamics = priceDynamics(stock);
  const calm = 1 - jumpRate(stock) * years;
  return (step, gap) => {
    const [drift, volatility] = [dynamics.drift(gap), dynamics.volatility(step * years, gap)];
    const branch = (probability: number, change: number, logChange: number): Branch => ({
      probability,
      shock: (drift - rate) * years + change,
      factor: gap + (drift - volatility ** 2 / 2 - dynamics.trend) * years + logChange,
    });
    const deviation = volatility * Math.sqrt(years / calm);
    return [
      ...NORMAL_POINTS.map(({ z, weight }) => branch(calm * weight, z * deviation, z * deviation)),
      ...stock.jumps.map(({ intensity, size }) => branch(intensity * years, size, Math.log1p(size))),
    ];
  };
}

/** Nodes about zero. Finer grids also reach further, so that the error estimate sees the edges. */
export function stretchedAxis(
  scale: number,
  reach: number,
  spacing: number,
  fineness: number,
): PolynomialAxis {
  return new PolynomialAxis(stretchedNodes(scale, reach * fineness ** 0.25, spacing), 6);
}

export function gapAxis(investor: Investor, fineness: number): PolynomialAxis {
  // The hedge averages over paths that feel no pull to the trend, so mean reversion does not narrow the axis.
  const risk = horizonRisk(investor);
  const deviations =
    6 + Math.abs(horizonSharpe(investor)) + 12 * Math.min(Math.abs(investor.stock.elasticity), 1);
  return stretchedAxis(risk, deviations * risk, 0.3 / fineness, fineness);
}

/** The size of holding that the grid is built round: `wanted`, as far as the limits allow or require it. */
export function typicalHolding(investor: Investor, wanted: number): number {
  const growth = growthFrom(investor, 0);
  const allowed = [wanted, -wanted].map((amount) =>
    Math.abs(withinLimits(investor.limits, amount / growth, investor.wealth)),
  );
  return Math.max(...allowed) * growth || wanted;
}

/** The parts of the problem that the objective decides. */
export interface Preferences extends Pick<ControlProblem, 'wealth' | 'utility' | 'ofMoments'> {
  /** The size of a usual holding, and one that no self would choose to exceed. */
  holdings(step: number, gain: number): { usual: number; most: number };
  /** The certainty equivalent, as a gain over cash. */
  sureGain(solution: Equilibrium): number;
}

export const tradingSteps = (investor: Investor, fineness: number) => fineness * coarsestSteps(investor);

export function tradingProblem(
  investor: Investor,
  preferences: Preferences,
  fineness: number,
): ControlProblem {
  const steps = tradingSteps(investor, fineness);
  const years = investor.horizon / steps;
  const cash = cashWealth(investor);
  const { wealth, utility, ofMoments } = preferences;
  return {
    steps,
    wealth,
    factor: dependsOnPrice(investor.stock) ? gapAxis(investor, fineness) : undefined,
    start: 0,
    branches: branchesOf(investor, years),
    move: (gain, holding, excess) => gain + holding * excess,
    controls(step, gain) {
      const growth = growthFrom(investor, step * years);
      const { usual, most } = preferences.holdings(step, gain);
      return {
        lowest: growth * withinLimits(investor.limits, -most / growth, (cash + gain) / growth),
        highest: growth * withinLimits(investor.limits, most / growth, (cash + gain) / growth),
        scale: usual,
      };
    },
    utility,
    ofMoments,
  };
}

/** Refuses a grid that would not fit in memory or in a few minutes. */
export function checkSize(problem: ControlProblem): void {
  const controls = problem.steps * nodeCount(problem);
  const values = controls * (problem.utility?.viewpoints.nodes.length ?? 1);
  if (problem.steps <= MOST_STEPS && controls <= MOST_CONTROLS && values <= MOST_VALUES) return;
  throw new Refusal(
    'The grid for these inputs would be too large. It needs more dates for frequent jumps, fast mean reversion ' +
      'and a high Sharpe ratio. Shorten the horizon, choose a coarser grid, or count small, frequent jumps as volatility.',
    'horizon',
  );
}

export function solveTrading(
  investor: Investor,
  preferences: Preferences,
  fineness: number,
  progress?: GridProgress,
): GridSolution {
  const problem = tradingProblem(investor, preferences, fineness);
  const { steps } = problem;
  const solution = solveEquilibrium(problem, progress);
  const cash = cashWealth(investor);
  const growths = Array.from({ length: steps }, (_, step) =>
    growthFrom(investor, (step * investor.horizon) / steps),
  );
  return {
    level: {
      steps,
      nodes: nodeCount(problem),
      stockAmount: solution.control / growths[0],
      value: cash + preferences.sureGain(solution),
      expectedWealth: cash + solution.mean,
      variance: Math.max(solution.variance, 0),
      consumption: 0,
    },
    strategy: {
      steps,
      holding(step, wealth, gap) {
        const amount = solution.controlAt(step, wealth * growths[step] - cash, gap) / growths[step];
        return withinLimits(investor.limits, amount, wealth);
      },
    },
  };
}
