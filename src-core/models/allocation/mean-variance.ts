/**
 * Mean-variance on a grid, for limits on the position and for coefficients that depend on the price.
 * The problem of Murgoci (2009), chapter 4, section 5.1, by theorems 2.1 and 2.2.
 */
import { PolynomialAxis } from '../../numerics/polynomial-axis.ts';
import { cashWealth, hasLimits, horizonRisk, horizonSharpe, limitsShare, type Investor } from './investor.ts';
import { frontierPoint, type FrontierPoint } from './plan.ts';
import { richardson, type GridSolver, type GridProgress } from './refinement.ts';
import { solveTrading, stretchedAxis, typicalHolding, type Preferences } from './trading.ts';

const MOST_TARGETS = 12;
/** The frontier is traced at these multiples of the investor's own tolerance for risk. */
const FRONTIER_MULTIPLES = [1 / 16, 1 / 4, 1 / 2, 3 / 4, 1, 1.5, 2, 3];

/** `tolerance` is 1 / γ or the distance to a target: the money that sets the size of the holdings. */
function preferencesOf(
  investor: Investor,
  riskAversion: number,
  { tolerance, target }: { tolerance: number; target?: number },
  fineness: number,
): Preferences {
  const { limits, stock, horizon } = investor;
  const risk = horizonRisk(investor);
  const sharpe = Math.abs(horizonSharpe(investor)) + stock.meanReversion * horizon;
  const usual = typicalHolding(investor, (tolerance * Math.max(sharpe, 0.01)) / risk);
  const spread = usual * risk;
  // Holdings that grow with wealth, or with the shortfall, give the gain a lognormal tail.
  const logSpread = Math.max(target === undefined ? 0 : sharpe, spread / cashWealth(investor));
  const reach = spread * (8 + 2 * sharpe) * Math.exp(Math.min(3 * logSpread, 5));
  // Unless a limit ties the holding to wealth, the mean is linear in wealth and the variance quadratic.
  const bends = target === undefined ? limitsShare(limits) : hasLimits(limits);
  return {
    wealth: bends
      ? stretchedAxis(spread, reach, 0.25 / fineness, fineness)
      : new PolynomialAxis([-spread, 0, spread]),

    holdings: (_, gain) => ({ usual, most: 1e3 * (usual + Math.abs(gain) / risk) }),
    ofMoments:
      target === undefined
        ? (mean, variance) => mean - (riskAversion / 2) * variance
        : (mean, variance) => mean * (2 * target - mean) - variance,
    sureGain: ({ mean, variance }) => mean - (riskAversion / 2) * variance,
  };
}

export const equilibriumPreferences = (investor: Investor, riskAversion: number, fineness: number) =>
  preferencesOf(investor, riskAversion, { tolerance: 1 / riskAversion }, fineness);

export function meanVarianceEquilibrium(investor: Investor, riskAversion: number): GridSolver {
  return (fineness, progress) =>
    solveTrading(investor, equilibriumPreferences(investor, riskAversion, fineness), fineness, progress);
}

/** Minimises E(gain − target)². That is time consistent, and every efficient strategy solves it for some target. */
function aimingAt(investor: Investor, riskAversion: number, target: number, tolerance: number): GridSolver {
  return (fineness, progress) =>
    solveTrading(
      investor,
      preferencesOf(investor, riskAversion, { tolerance, target }, fineness),
      fineness,
      progress,
    );
}

/**
 * The strategy that is best as seen from today aims at its own expected gain plus 1 / γ. The secant method finds
 * that target, from `gainGuess` on the first grid and from the last answer after it. Figures are NaN if it fails.
 */
export function meanVariancePrecommitment(
  investor: Investor,
  riskAversion: number,
  gainGuess: number,
): GridSolver {
  const tolerance = Math.abs(gainGuess) + 1 / riskAversion;
  let target = gainGuess + 1 / riskAversion;
  let slope = 1;
  return (fineness, progress) => {
    let previous: { target: number; miss: number } | undefined;
    for (let attempt = 1; ; attempt++) {
      const report: GridProgress = (done) => progress?.(1 - 0.6 ** (attempt - 1 + done));
      const solution = aimingAt(investor, riskAversion, target, tolerance)(fineness, report);
      const miss = target - (solution.level.expectedWealth - cashWealth(investor)) - 1 / riskAversion;
      if (previous) slope = Math.min(Math.max((miss - previous.miss) / (target - previous.target), 1e-4), 1);
      if (Math.abs(miss) <= 1e-6 * slope * tolerance) return solution;
      if (attempt === MOST_TARGETS || Number.isNaN(miss))
        return { ...solution, level: { ...solution.level, variance: NaN } };
      previous = { target, miss };
      target -= miss / slope;
    }
  };
}

/** Each point comes from the two coarser grids, and is left out if they disagree on its risk by a tenth. */
function trace(
  solverAt: (multiple: number) => GridSolver,
  fineness: number,
  progress?: GridProgress,
): FrontierPoint[] {
  return FRONTIER_MULTIPLES.flatMap((multiple, index) => {
    progress?.(index / FRONTIER_MULTIPLES.length);
    const [coarse, fine] = [fineness, 2 * fineness].map((level) => solverAt(multiple)(level).level);
    const settled = Math.abs(fine.variance - coarse.variance) <= 0.2 * fine.variance;
    return settled ? [frontierPoint(richardson(coarse, fine))] : [];
  });
}

export function equilibriumFrontier(
  investor: Investor,
  riskAversion: number,
  fineness: number,
  progress?: GridProgress,
) {
  return trace((multiple) => meanVarianceEquilibrium(investor, riskAversion / multiple), fineness, progress);
}

/** `gain` is the expected gain of the investor's own pre-commitment strategy. */
export function precommitmentFrontier(
  investor: Investor,
  riskAversion: number,
  gain: number,
  fineness: number,
  progress?: GridProgress,
) {
  const tolerance = Math.abs(gain) + 1 / riskAversion;
  // Targets start from the gain when that is a loss: lower ones would be inefficient.
  const lowest = Math.min(gain, 0);
  const distance = gain + 1 / riskAversion - lowest;
  const solverAt = (multiple: number) =>
    aimingAt(investor, riskAversion, lowest + multiple * distance, multiple * tolerance);
  return trace(solverAt, fineness, progress);
}
