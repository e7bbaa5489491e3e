/** Solves on ever finer grids, extrapolates to continuous time and estimates the error. The method is ours. */
import type { GridLevel, WealthOutcome, Plan, Strategy } from './plan.ts';

export type GridProgress = (fraction: number) => void;

export interface GridSolution {
  level: GridLevel;
  strategy: Strategy;
}

/** Solves on a grid whose steps, in time and in every state, are `fineness` times shorter than the coarsest. */
export type GridSolver = (fineness: number, progress?: GridProgress) => GridSolution;

/** The search for each control stops at about this relative error, which no finer grid would reveal. */
const SEARCH_ERROR = 1e-6;
/** Two extrapolations can agree by chance, so these shares of the first-order correction always count as error. */
const SMOOTH_DOUBT = 0.005;
const KINKED_DOUBT = 0.05;

const eachFigure = (figure: (key: keyof WealthOutcome) => number): WealthOutcome => ({
  stockAmount: figure('stockAmount'),
  value: figure('value'),
  expectedWealth: figure('expectedWealth'),
  variance: figure('variance'),
  consumption: figure('consumption'),
});

/** Carries on from `fine` by a share of the way that it moved from `coarse`. */
function beyond(coarse: WealthOutcome, fine: WealthOutcome, share: number): WealthOutcome {
  const limit = eachFigure((key) => fine[key] + share * (fine[key] - coarse[key]));
  return { ...limit, variance: Math.max(limit.variance, 0) };
}

/** Richardson's rule for an error that is first order in the time step. */
export const richardson = (coarse: WealthOutcome, fine: WealthOutcome) => beyond(coarse, fine, 1);

/**
 * Limits and the habit's knee put kinks between nodes, which leave an irregular error that three grids can miss.
 * These shares cover what was seen against much finer grids. They shrink in proportion to the time step.
 */
function kinkErrors({ stockAmount, variance }: WealthOutcome): WealthOutcome {
  const deviation = Math.sqrt(variance);
  return {
    stockAmount: 8e-4 * Math.abs(stockAmount),
    value: 4e-5 * deviation,
    expectedWealth: 1.5e-4 * deviation,
    variance: 1.2e-3 * variance,
    consumption: 0,
  };
}

export interface Refinement {
  /** Of the coarsest of the three grids. */
  fineness: number;
  /** The problem has no kinks, so the error of the extrapolation is itself regular, and second order. */
  smooth: boolean;
}

/** Extrapolates from the finer two of three grids. The error comes from what the coarser two would have said. */
export function refine(solve: GridSolver, { fineness, smooth }: Refinement, progress?: GridProgress): Plan {
  const coarse = solve(fineness, (done) => progress?.(0.04 * done)).level;
  const middle = solve(2 * fineness, (done) => progress?.(0.04 + 0.16 * done)).level;
  const { level: fine, strategy } = solve(4 * fineness, (done) => progress?.(0.2 + 0.8 * done));
  const [rough, better] = [richardson(coarse, middle), richardson(middle, fine)];
  const kinks = kinkErrors(better);
  const errors = eachFigure((key) => {
    const searchError = SEARCH_ERROR * Math.abs(better[key]);
    const [change, correction] = [Math.abs(better[key] - rough[key]), Math.abs(better[key] - fine[key])];
    if (smooth) return searchError + change / 3 + SMOOTH_DOUBT * correction;
    // A figure that no grid moves, such as a holding at its limit, has met no kink.
    const kink = change + correction > searchError ? kinks[key] / fineness : 0;
    return searchError + Math.max(change + KINKED_DOUBT * correction, kink);
  });
  const outcome = smooth ? beyond(rough, better, 1 / 3) : better;
  return { outcome, errors, levels: [coarse, middle, fine], strategy };
}
