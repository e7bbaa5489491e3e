/** The answer of Bielecki, Jeanblanc and Rutkowski's buyer, section 4.2. It holds types alone. */
import type { Estimate } from '../../numerics/statistics.ts';
import type { HedgeSimulation } from './hedge-simulation.ts';

/** What the investor does after paying her price. Final wealth is in money at maturity. */
export interface BuyersPlan {
  stockAmount: number;
  stockShares: number | null;
  cash: number;
  expectedWealth: number;
  wealthDeviation: number;
  simulatedWealth: { mean: Estimate; deviation: Estimate } | null;
}

export interface BuyersStrategy {
  /** The standard deviation that the bond adds to wealth, in today's money. */
  bondRisk: number;
  /** Before it is kept between 0 and the investor's wealth. Null when no price is acceptable. */
  indifferencePrice: number | null;
  /** The least target wealth at which the investor would pay anything. Null when there is none. */
  leastTarget: number | null;
  /** The least target wealth at which she would pay the bottom of the no-arbitrage interval. */
  leastTargetInInterval: number | null;
  plan: BuyersPlan | null;
}

export interface MeanVarianceBondResult {
  /** For a strategy that takes no notice of default. Null when no price is acceptable. */
  price: number | null;
  priceWatchingDefault: number | null;
  /** Discounted to today, as are the prices and the interval. */
  expectedPayoff: number;
  noArbitrage: { lower: number; upper: number };
  defaultProbability: number;
  years: number;
  /** Today's. */
  sharpeRatio: number;
  blind: BuyersStrategy;
  watching: BuyersStrategy;
  withoutBond: BuyersPlan;
  byTarget: { targetWealth: number; price: number | null; priceWatchingDefault: number | null }[];
  /** What the watching strategy buys when default comes at each time, in the money of that time. */
  onDefault: { time: number; stockBought: number }[];
  simulation: HedgeSimulation | null;
}
