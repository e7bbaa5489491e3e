/**
 * Habit formation: the self with wealth x maximises E U(X_T − x + β), so the floor moves with wealth.
 * Murgoci (2009), chapter 4, section 1.2.
 */
import { PolynomialAxis } from '../../numerics/polynomial-axis.ts';
import { bestShare } from './constant-share.ts';
import { cashWealth, growthFrom, horizonRisk, horizonSharpe, type Investor } from './investor.ts';
import type { GridSolver } from './refinement.ts';
import { solveTrading, stretchedAxis, tradingSteps, typicalHolding, type Preferences } from './trading.ts';

export interface Habit {
  /** β, in money. */
  cushion: number;
  /**
   * The share of the cushion below which the logarithm continues as its Taylor parabola. Later selves lower the floor
   * after losses and so breach every earlier floor with some chance: the pure logarithm would be −∞ for any holding.
   */
  quadraticBelow: number;
}

/** The utility of a surplus, which is zero at the `knee` where the logarithm ends. */
function utilityOf(surplus: number, knee: number): number {
  const excess = surplus / knee - 1;
  return excess >= 0 ? Math.log1p(excess) : excess - excess ** 2 / 2;
}

const surplusOf = (utility: number, knee: number) =>
  knee * (utility >= 0 ? Math.exp(utility) : 2 - Math.sqrt(1 - 2 * utility));

/** With `committed`, every self keeps today's floor. */
export function habitPreferences(
  investor: Investor,
  habit: Habit,
  committed: boolean,
  fineness: number,
): Preferences {
  const knee = habit.cushion * habit.quadraticBelow;
  const [cash, risk] = [cashWealth(investor), horizonRisk(investor)];
  const years = investor.horizon / tradingSteps(investor, fineness);
  const surplusToday = cash - investor.wealth + habit.cushion;
  /** What the self would have above its floor at the horizon, if no more stock were held. */
  const surplusAt = (step: number, gain: number) =>
    committed
      ? surplusToday + gain
      : (cash + gain) * (1 - 1 / growthFrom(investor, step * years)) + habit.cushion;
  const riskTolerance = (surplus: number) => Math.max(surplus, 2 * knee - surplus);

  const share = Math.max(
    Math.abs(bestShare(investor, 1)),
    Math.max(Math.abs(horizonSharpe(investor)), 0.01) / risk,
  );
  const spread = risk * typicalHolding(investor, share * riskTolerance(surplusToday));
  // The share of each gain that a self adds to its surplus, and so puts at risk again.
  const feedback = committed ? 1 : Math.abs(1 - 1 / growthFrom(investor, 0));
  const logSpread = Math.max(feedback * share * risk, spread / cash);
  const reach = spread * (8 + 2 * share * risk) * Math.exp(Math.min(3 * logSpread + logSpread ** 2, 12));
  const surplusReach = 4 * (reach + Math.abs(surplusToday) + habit.cushion);
  // The error from the surplus axis is fourth order in its spacing, so it can be refined more slowly than time.
  const surpluses = stretchedAxis(2 * knee, surplusReach, 0.13 / Math.sqrt(fineness), fineness);

  const common: Pick<Preferences, 'holdings' | 'sureGain'> = {
    holdings(step, gain) {
      const usual = share * riskTolerance(surplusAt(step, gain));
      return { usual: usual / 4, most: (committed ? 1.5 : 4) * (usual + 2 * share * knee) };
    },
    sureGain: ({ objective }) => surplusOf(objective, knee) - surplusToday,
  };
  if (committed) {
    const gains = surpluses.nodes.map((surplus) => surplus - surplusToday);
    return {
      ...common,
      wealth: new PolynomialAxis(gains, 6),
      utility: {
        viewpoints: new PolynomialAxis([0]),
        viewpointOf: () => 0,
        terminal: (_, gain) => utilityOf(surplusToday + gain, knee),
      },
    };
  }
  // Utility bends sharply in the surplus but slowly in wealth, so the surplus is the viewpoint and wealth is coarse.
  return {
    ...common,
    wealth: stretchedAxis(spread, reach, 0.6 / fineness, fineness),
    utility: {
      viewpoints: surpluses,
      viewpointOf: surplusAt,
      relative: true,
      terminal: (surplus) => utilityOf(surplus, knee),
    },
  };
}

export function habitSolver(investor: Investor, habit: Habit, committed: boolean): GridSolver {
  return (fineness, progress) =>
    solveTrading(investor, habitPreferences(investor, habit, committed, fineness), fineness, progress);
}
