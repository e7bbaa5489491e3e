/** A control law of Murgoci (2009), chapter 4, section 2.1, and what it leads to. */

/** What following a strategy from today comes to. All of it is money, but for the variance, which is its square. */
export interface WealthOutcome {
  /** Held in the stock today. */
  stockAmount: number;
  /** The certainty equivalent: the sure amount that today's investor would rank equally. */
  value: number;
  /** Of wealth at the horizon. */
  expectedWealth: number;
  variance: number;
  /** Today's spending, per year. */
  consumption: number;
}

/** What the stock does over one step of a simulation. */
export interface PolicyMove {
  /** The Brownian increment times the volatility. */
  diffusion: number;
  /** The sizes of the jumps that fell in the step. */
  jumps: number[];
  /** The whole return above the rate. */
  excess: number;
}

/** A feedback rule on `steps` even dates. `gap` is the log price less its trend. */
export interface Strategy {
  steps: number;
  holding(step: number, wealth: number, gap: number): number;
  /** Wealth one step on, for a rule that trades within the step. Otherwise the holding stands until the next date. */
  advance?(step: number, wealth: number, move: PolicyMove): number;
  /** Spending per year over the step, as a share of wealth. */
  spending?(step: number): number;
}

/** The outcome on one grid. */
export interface GridLevel extends WealthOutcome {
  steps: number;
  nodes: number;
}

export interface Plan {
  outcome: WealthOutcome;
  /** Estimates of the absolute errors. Null for a closed form. */
  errors: WealthOutcome | null;
  /** The grids behind the outcome, coarsest first. */
  levels: GridLevel[];
  strategy: Strategy;
}

export interface FrontierPoint {
  standardDeviation: number;
  expectedWealth: number;
}

export const frontierPoint = ({ variance, expectedWealth }: WealthOutcome): FrontierPoint => ({
  standardDeviation: Math.sqrt(variance),
  expectedWealth,
});
