/** Klein's vulnerable option and its good-deal bounds, when the stocks are traded (Murgoci 2009, chapter 2, proposition 3.2). */
import { clamp } from '../../numerics/grids.ts';
import { claimOf, type Claim } from '../good-deal/claim.ts';
import type { Contract } from '../../contracts/contract.ts';
import { closedFormPrices, moveOf, type Move, type Writer } from '../good-deal/closed-form.ts';
import { accumulate, periodsOf, type GoodDealMarket, type Period } from '../good-deal/market.ts';
import { jumpsOf, steppedAt, type Stepped } from '../../market/steps.ts';

/** At maturity it pays in full if its assets cover its debt, and else (1 − deadweightCost) × assets / debt. */
export interface Firm {
  assets: number;
  debt: number;
  volatility: Stepped;
  /** The real-world expected return on the assets. */
  drift: number;
  deadweightCost: number;
}

export interface StructuralPrices {
  defaultFree: number;
  /** As if the assets were traded. */
  complete: number;
  lower: number;
  upper: number;
}

export const assetVolatility = (firm: Firm, period: Period) => steppedAt(firm.volatility, period.start);

/** μ − ρσθ ± σ√(1 − ρ²)·y. `direction` is −1 for the lower bound and 1 for the upper. */
export function assetDrift(firm: Firm, period: Period, direction: number): number {
  const kernel = period.hedgedDrift + direction * period.unspanned * period.residualBound;
  return firm.drift + assetVolatility(firm, period) * kernel;
}

/** The law of the firm's solvency at maturity. Each of `growths` is a drift of the assets, integrated over time. */
export function writerOf(firm: Firm, periods: Period[], move: Move, growths: number[]): Writer {
  let variance = 0;
  let covariance = 0;
  let centre = Math.log(firm.assets / firm.debt);
  for (const period of periods) {
    const volatility = assetVolatility(firm, period);
    variance += volatility * volatility * period.length;
    covariance += volatility * period.volatility * period.correlation * period.length;
    centre += volatility * period.numeraireDrift * period.length;
  }
  const deviation = Math.sqrt(variance);
  return {
    means: growths.map((growth) => centre + growth - variance / 2),
    deviation,
    correlation: clamp(covariance / (deviation * move.deviation), -1, 1),
    recovery: 1 - firm.deadweightCost,
  };
}

/** The payoff is never negative and what is paid rises with the assets, so the extreme drifts give the bounds. */
export function kleinPrices(claim: Claim, periods: Period[], firm: Firm): StructuralPrices {
  const move = moveOf(periods);
  const growths = [
    accumulate(periods, (period) => period.rate),
    accumulate(periods, (period) => assetDrift(firm, period, -1)),
    accumulate(periods, (period) => assetDrift(firm, period, 1)),
  ];
  const [defaultFree, complete, lower, upper] = closedFormPrices(
    claim,
    move,
    writerOf(firm, periods, move, growths),
  );
  return { defaultFree, complete, lower: Math.min(lower, upper), upper };
}

/**
 * The four prices in closed form. A barrier needs a flat rate and constant volatilities. A Sharpe bound below
 * the stocks' own ratio counts as equal to it.
 */
export function structuralPrices(contract: Contract, market: GoodDealMarket, firm: Firm): StructuralPrices {
  const periods = periodsOf(market, contract.maturity, jumpsOf(firm.volatility));
  return kleinPrices(claimOf(contract, market), periods, firm);
}
