/** The Sharpe ratio that a quote implies: the smallest bound whose band holds it. */
import { Refusal } from '../../errors.ts';
import { MAX_SHARPE_BOUND, residualBound } from '../../models/good-deal/market.ts';
import type { BandPricer } from '../../models/good-deal/pricer.ts';
import { errorOf } from '../../numerics/refinement.ts';
import { findRoot } from '../../numerics/roots.ts';
import type { ImpliedSharpe } from './result.ts';

export interface QuoteProblem {
  quote: number;
  /** The smallest Sharpe bound allowed. */
  least: number;
  /** A price that no bound can pass. */
  ceiling: number;
  /** The error of a price that is in closed form. */
  rounding: number;
  pricerAt(sharpeBound: number, isRough: boolean): BandPricer;
}

const none = (verdict: ImpliedSharpe['verdict']): ImpliedSharpe => ({ sharpe: null, error: 0, verdict });

/** It works in y = √(C² − least²), in which the band opens linearly. */
function search({ quote, least, rounding, pricerAt }: QuoteProblem): ImpliedSharpe {
  const narrowest = pricerAt(least, false);
  const [low, high] = [narrowest.prices.lower(0, 0), narrowest.prices.upper(0, 0)];
  if (quote >= low.value - rounding && quote <= high.value + rounding)
    return { sharpe: least, error: 0, verdict: 'any' };
  const verdict = quote < low.value ? 'lower' : 'upper';
  const direction = verdict === 'lower' ? -1 : 1;
  const onGrid = narrowest.layout !== undefined;
  const priceAt = (y: number, isRough: boolean) =>
    pricerAt(Math.hypot(least, y), isRough).prices[verdict](0, 0);
  const excess = (y: number) => direction * (priceAt(y, onGrid).value - quote);

  const most = residualBound(MAX_SHARPE_BOUND, least);
  let [from, to] = [0, Math.min(0.5, most)];
  while (excess(to) < 0) {
    if (to === most) return none('beyond');
    [from, to] = [to, Math.min(1.6 * to, most)];
  }
  const rough = findRoot(excess, from, to, onGrid ? 1e-4 : 1e-10) ?? from;
  // One Newton step carries a root found on rough grids over to the accurate ones.
  const [before, after] = [Math.max(rough - 0.01, 0), rough + 0.01];
  const slope = (excess(after) - excess(before)) / (after - before);
  if (!(slope > 0)) return none('beyond');
  const accurate = priceAt(rough, false);
  const correction = (direction * (quote - accurate.value)) / slope;
  const y = Math.max(rough + correction, 0);
  const spread = (errorOf(accurate) + rounding) / slope + Math.abs(correction) / 10;
  const sharpe = Math.hypot(least, y);
  return { sharpe, error: Math.hypot(least, y + spread) - sharpe, verdict };
}

export function impliedSharpe(problem: QuoteProblem): ImpliedSharpe {
  if (problem.quote >= problem.ceiling) return none('arbitrage');
  try {
    return search(problem);
  } catch (error) {
    // The search has reached a bound that needs too fine a grid.
    if (error instanceof Refusal) return none('beyond');
    throw error;
  }
}
