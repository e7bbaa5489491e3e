/**
 * A fund that keeps a constant share of itself in the stock, trading continuously.
 * It serves the consumer of Murgoci (2009), chapter 4, section 1.2.
 */
import { clamp } from '../../numerics/grids.ts';
import { findRoot } from '../../numerics/roots.ts';
import { overJumps, type Investor } from './investor.ts';
import type { PolicyMove } from './plan.ts';

/** (x^power − 1) / power, given ln x. It passes smoothly into ln x at power 0. */
export const boxCox = (logX: number, power: number) =>
  power === 0 ? logX : Math.expm1(power * logX) / power;

/** ln x, given `boxCox` of it. */
export const logOfBoxCox = (value: number, power: number) =>
  power === 0 ? value : Math.log1p(power * value) / power;

/** The sure growth rate that ranks equally with the fund, at this relative risk aversion. At 0 it is the mean's. */
export function sureGrowth({ stock, rate }: Investor, share: number, aversion: number): number {
  const diffusion = share * (stock.drift - rate) - (aversion * (share * stock.volatility) ** 2) / 2;
  return rate + diffusion + overJumps(stock, (size) => boxCox(Math.log1p(share * size), 1 - aversion));
}

/** The open range of shares at which no jump takes the whole fund. */
export function solventShares({ stock }: Investor): { lowest: number; highest: number } {
  const sizes = stock.jumps.map((jump) => jump.size);
  return { lowest: -1 / Math.max(0, ...sizes), highest: 1 / Math.max(0, ...sizes.map((size) => -size)) };
}

/** The share with the highest sure growth, limits aside: Merton's, when there are no jumps. */
export function bestShare(investor: Investor, aversion: number): number {
  const { stock, rate } = investor;
  const curvature = aversion * stock.volatility ** 2;
  const slope = (share: number) =>
    stock.drift -
    rate -
    curvature * share +
    overJumps(stock, (size) => size * (1 + share * size) ** -aversion);
  // Jumps only steepen the slope's fall, so the root comes before the diffusion alone would bring it.
  const { lowest, highest } = solventShares(investor);
  const farthest = clamp(slope(0) / curvature, lowest * (1 - 1e-12), highest * (1 - 1e-12));
  return findRoot(slope, 0, farthest) ?? farthest;
}

/** The factor by which the fund grows over one move that lasts `years`. */
export function fundGrowth(
  { stock, rate }: Investor,
  share: number,
  years: number,
  move: PolicyMove,
): number {
  const logDrift = rate + share * (stock.drift - rate) - (share * stock.volatility) ** 2 / 2;
  let growth = Math.exp(logDrift * years + share * move.diffusion);
  for (const size of move.jumps) growth *= 1 + share * size;
  return growth;
}
