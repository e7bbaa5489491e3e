/** The answer to a problem of Murgoci (2009), chapter 4. It holds types alone. */
import type { Estimate } from '../../numerics/statistics.ts';
import type { FrontierPoint, GridLevel, WealthOutcome } from './plan.ts';

export interface Figures extends WealthOutcome {
  /** Today's holding over today's wealth. */
  stockShare: number;
  /** Of wealth at the horizon. */
  standardDeviation: number;
  /** Estimates of the absolute errors. Null for a closed form. */
  errors: (WealthOutcome & { standardDeviation: number }) | null;
}

/** Quantiles of wealth, at each of the simulation's `years`. */
export interface Fan {
  p5: number[];
  p25: number[];
  p50: number[];
  p75: number[];
  p95: number[];
}

/** One strategy, followed along simulated paths. */
export interface Simulation {
  years: number[];
  fan: Fan;
  /** The mean over paths, at each of `years` but the last. */
  holdings: number[];
  /** Per year as a share of wealth, between successive `years`. Empty when nothing is spent. */
  spending: number[];
  expectedWealth: Estimate;
  standardDeviation: Estimate;
  /** Of final wealth. */
  quantiles: Record<'p5' | 'p50' | 'p95', Estimate>;
  /** The chance that final wealth is below the result's `threshold`. */
  shortfall: Estimate;
}

/** The money in the stock as a function of one state, with the other fixed. */
export interface PolicyCurve {
  years: number;
  states: number[];
  equilibrium: number[];
  precommitment: number[] | null;
}

/** The figures at the top level are the equilibrium's. */
export interface AllocationResult extends Figures {
  engine: 'closed-form' | 'grid';
  /** Null without a spot price. */
  stockUnits: number | null;
  /** Final wealth if all of it stays in the bank. */
  cashWealth: number;
  /** Today's floor under habit formation, today's wealth for a consumer, and otherwise `cashWealth`. */
  threshold: number;
  /** The stock's, per year and today, with its jumps. */
  excessReturn: number;
  totalVolatility: number;
  grids: GridLevel[];
  precommitment: Figures | null;
  /** Mean-variance equilibria of simpler problems. `unrestricted` has no limits, and today's coefficients throughout. */
  withoutJumps: Figures | null;
  unrestricted: Figures | null;
  frontier: { equilibrium: FrontierPoint[]; precommitment: FrontierPoint[] } | null;
  simulation: { equilibrium: Simulation; precommitment: Simulation | null } | null;
  /** Half-way to the horizon, with the price on its trend. */
  holdingByWealth: PolicyCurve | null;
  /** Today, against the price as a multiple of the spot. */
  holdingByPrice: PolicyCurve | null;
}
