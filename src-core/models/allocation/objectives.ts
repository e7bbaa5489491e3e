/**
 * The plans for each objective of Murgoci (2009), chapter 4, section 1.2, and the refusal of questions that have no
 * answer.
 */
import { Refusal } from '../../errors.ts';
import { equilibriumInClosedForm, precommitmentInClosedForm } from './closed-form.ts';
import { solventShares } from './constant-share.ts';
import { consumptionSolver, stockShareOf } from './consumption.ts';
import { habitPreferences, habitSolver } from './habit.ts';
import { cashWealth, dependsOnPrice, hasLimits, jumpRate, type Investor } from './investor.ts';
import {
  equilibriumFrontier,
  equilibriumPreferences,
  meanVarianceEquilibrium,
  meanVariancePrecommitment,
  precommitmentFrontier,
} from './mean-variance.ts';
import { frontierPoint, type FrontierPoint, type WealthOutcome, type Plan } from './plan.ts';
import { refine, type GridProgress } from './refinement.ts';
import { checkSize, tradingProblem } from './trading.ts';
import { unlimitedPrecommitment } from './unlimited-precommitment.ts';
import { inWords } from '../../report/format.ts';
import type { Question } from './question.ts';

export interface Objective {
  equilibrium(progress?: GridProgress): Plan;
  precommitment(equilibrium: WealthOutcome, progress?: GridProgress): Plan;
  /** The frontier on which this outcome lies. */
  frontier?(outcome: WealthOutcome, committed: boolean, progress?: GridProgress): FrontierPoint[];
  /** The final wealth below which a path counts as a shortfall. */
  threshold: number;
}

const FINENESS = { standard: 1, fine: 2, finest: 4 };
const USUAL_CUSHION = 0.2;
const LEAST_SOFTENING = 0.01;
const MOST_JUMPS = 2000;

export function investorOf({ wealth, horizon, rate, stock, limits, objective }: Question): Investor {
  for (const [least, greatest, unit] of [
    ['minimumShare', 'maximumShare', 'percent'],
    ['minimumAmount', 'maximumAmount', 'money'],
  ] as const) {
    const [low = -Infinity, high = Infinity] = [limits[least], limits[greatest]];
    if (low <= high) continue;
    throw new Refusal(
      `No holding meets the limits: limits.${least} is ${inWords(low, unit)} and limits.${greatest} only ${inWords(high, unit)}. Lower the first or raise the second.`,
      `limits.${least}`,
    );
  }
  const varying = (['elasticity', 'meanReversion'] as const).find((key) => stock[key] !== 0);
  if (varying && objective !== 'mean-variance') {
    throw new Refusal(
      `Coefficients that depend on the price are solved for mean-variance only. Set stock.${varying} to 0, or choose that objective.`,
      `stock.${varying}`,
    );
  }
  const jumps = (stock.jumps ?? []).filter(({ intensity, size }) => intensity > 0 && size !== 0);
  const investor = { wealth, horizon, rate, limits, stock: { ...stock, jumps } };
  const expected = jumpRate(investor.stock) * horizon;
  if (expected <= MOST_JUMPS) return investor;
  throw new Refusal(
    `Jumps (stock.jumps) would come ${inWords(expected, 'integer')} times by the horizon, and the limit is ${inWords(MOST_JUMPS, 'integer')}. Count small, frequent jumps as volatility.`,
    'stock.jumps',
  );
}

/** Without limits, gain and risk are both proportional to 1 / γ, so the frontier is a ray from cash. */
function ray(investor: Investor, outcome: WealthOutcome): FrontierPoint[] {
  const { standardDeviation, expectedWealth } = frontierPoint(outcome);
  const cash = cashWealth(investor);
  return [0, 0.5, 1, 1.5, 2].map((multiple) => ({
    standardDeviation: multiple * standardDeviation,
    expectedWealth: cash + multiple * (expectedWealth - cash),
  }));
}

function meanVariance(investor: Investor, input: Question, fineness: number): Objective {
  const aversion = input.riskAversion;
  if (aversion === undefined)
    throw new Refusal('Risk aversion (riskAversion) is required for mean-variance.', 'riskAversion');
  const cash = cashWealth(investor);
  const limited = hasLimits(investor.limits);
  const unlimited = { threshold: cash, frontier: (outcome: WealthOutcome) => ray(investor, outcome) };
  if (!limited && !dependsOnPrice(investor.stock) && input.solver.engine === 'automatic') {
    return {
      ...unlimited,
      equilibrium: () => equilibriumInClosedForm(investor, aversion),
      precommitment: () => precommitmentInClosedForm(investor, aversion),
    };
  }
  checkSize(tradingProblem(investor, equilibriumPreferences(investor, aversion, 4 * fineness), 4 * fineness));
  // The cap on the elastic volatility is a kink too.
  const refinement = { fineness, smooth: !limited && investor.stock.elasticity === 0 };
  const equilibrium = (progress?: GridProgress) =>
    refine(meanVarianceEquilibrium(investor, aversion), refinement, progress);
  if (!limited) {
    return {
      ...unlimited,
      equilibrium,
      precommitment: (_, progress) =>
        refine(unlimitedPrecommitment(investor, aversion), refinement, progress),
    };
  }
  return {
    threshold: cash,
    equilibrium,
    precommitment: ({ expectedWealth }, progress) =>
      refine(meanVariancePrecommitment(investor, aversion, expectedWealth - cash), refinement, progress),
    frontier: ({ expectedWealth }, committed, progress) =>
      committed
        ? precommitmentFrontier(investor, aversion, expectedWealth - cash, fineness, progress)
        : equilibriumFrontier(investor, aversion, fineness, progress),
  };
}

function hyperbolicDiscounting(investor: Investor, { consumer }: Question, fineness: number): Objective {
  const amount = (['minimumAmount', 'maximumAmount'] as const).find(
    (key) => investor.limits[key] !== undefined,
  );
  if (amount) {
    throw new Refusal(
      `Under hyperbolic discounting, limits are shares of wealth. Give limits.${amount.replace('Amount', 'Share')} instead of limits.${amount}.`,
      `limits.${amount}`,
    );
  }
  const share = stockShareOf(investor, consumer);
  const { lowest, highest } = solventShares(investor);
  if (share <= lowest || share >= highest) {
    const [field, side, bound] =
      share > 0
        ? (['limits.minimumShare', 'below', highest] as const)
        : (['limits.maximumShare', 'above', lowest] as const);
    throw new Refusal(
      `With ${inWords(share, 'percent')} of wealth in the stock, one jump would leave nothing to spend. Set ${field} ${side} ${inWords(bound, 'percent')}.`,
      field,
    );
  }
  return {
    threshold: investor.wealth,
    equilibrium: (progress) =>
      refine(consumptionSolver(investor, consumer, false), { fineness, smooth: true }, progress),
    precommitment: (_, progress) =>
      refine(consumptionSolver(investor, consumer, true), { fineness, smooth: true }, progress),
  };
}

function habitFormation(investor: Investor, input: Question, fineness: number): Objective {
  const { cushion = USUAL_CUSHION * investor.wealth, quadraticBelow } = input.habit;
  if (quadraticBelow < LEAST_SOFTENING) {
    throw new Refusal(
      'A hard floor has no equilibrium that holds the stock. After losses the floor falls and the investor takes new ' +
        'risks, so today’s floor is breached with some chance, and the logarithm counts that as infinitely bad. ' +
        `Set the softening (habit.quadraticBelow) to at least ${inWords(LEAST_SOFTENING, 'percent')}.`,
      'habit.quadraticBelow',
    );
  }
  const habit = { cushion, quadraticBelow };
  checkSize(tradingProblem(investor, habitPreferences(investor, habit, false, 4 * fineness), 4 * fineness));
  return {
    threshold: investor.wealth - cushion,
    equilibrium: (progress) =>
      refine(habitSolver(investor, habit, false), { fineness, smooth: false }, progress),
    precommitment: (_, progress) =>
      refine(habitSolver(investor, habit, true), { fineness, smooth: false }, progress),
  };
}

const OBJECTIVES = {
  'mean-variance': meanVariance,
  'hyperbolic-discounting': hyperbolicDiscounting,
  'habit-formation': habitFormation,
};

export const objectiveOf = (investor: Investor, input: Question): Objective =>
  OBJECTIVES[input.objective](investor, input, FINENESS[input.solver.grid]);
