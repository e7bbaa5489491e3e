/** Solves on ever finer grids, extrapolates to continuous time and estimates the error. */
import type { GridLevel, Outcome, Plan, Strategy } from './plan.ts';

export type Progress = (fraction: number) => void;

export interface GridSolution {
  level: GridLevel;
  strategy: Strategy;
}

/** Solves on a grid whose steps, in time and in every state, are `fineness` times shorter than the coarsest. */
export type GridSolver = (fineness: number, progress?: Progress) => GridSolution;

/** The search for each control stops at about this relative error, which no finer grid would reveal. */
const SEARCH_ERROR = 1e-6;
/** Two extrapolations can agree by chance, so this share of the last correction always counts as error. */
const CORRECTION_DOUBT = 0.05;

const eachFigure = (figure: (key: keyof Outcome) => number): Outcome => ({
  stockAmount: figure('stockAmount'),
  value: figure('value'),
  expectedWealth: figure('expectedWealth'),
  variance: figure('variance'),
  consumption: figure('consumption'),
});

/** Richardson's rule for an error that is first order in the time step. */
export function extrapolate(coarse: Outcome, fine: Outcome): Outcome {
  const limit = eachFigure((key) => 2 * fine[key] - coarse[key]);
  return { ...limit, variance: Math.max(limit.variance, 0) };
}

/** The answer comes from the finer two of three grids, and its error from what the coarser two would have said. */
export function refine(solve: GridSolver, fineness: number, progress?: Progress): Plan {
  const coarse = solve(fineness, (done) => progress?.(0.04 * done)).level;
  const middle = solve(2 * fineness, (done) => progress?.(0.04 + 0.16 * done)).level;
  const { level: fine, strategy } = solve(4 * fineness, (done) => progress?.(0.2 + 0.8 * done));
  const [rough, outcome] = [extrapolate(coarse, middle), extrapolate(middle, fine)];
  const errors = eachFigure(
    (key) =>
      Math.abs(outcome[key] - rough[key]) +
      CORRECTION_DOUBT * Math.abs(outcome[key] - fine[key]) +
      SEARCH_ERROR * Math.abs(outcome[key]),
  );
  return { outcome, errors, levels: [coarse, middle, fine], strategy };
}
