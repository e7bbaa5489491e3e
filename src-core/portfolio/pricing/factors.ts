import { errorOf, exactly } from '../../numerics/refinement.ts';
import { sum } from '../../numerics/statistics.ts';
import {
  boundFactors,
  factorFrom,
  pricedHazard,
  refineLine,
  type BoundFactors,
} from '../../models/intensity/factors.ts';
import { noisyCir } from '../../credit/intensity.ts';
import { logSurvival } from '../../credit/survival-curve.ts';
import type { Credit } from '../book.ts';
import { pricesUntil, type RiskPrices } from './risk-prices.ts';

/** Under a curve, up to this many maturities get a solve each. */
const MOST_SOLVES = 8;

function factorsAt(
  { intensity, lossGivenDefault: loss }: Credit,
  budgets: RiskPrices[],
  maturity: number,
): BoundFactors {
  const cir = noisyCir(intensity);
  const [lower, upper] = [-1, 1].map((direction) => {
    if (cir)
      return factorFrom(refineLine(cir, loss, budgets, direction), (grid) => grid.atIntensity(cir.initial));
    const hazards = budgets.map(({ residualBound, start, length }) =>
      pricedHazard(intensity, residualBound, direction, start, start + length),
    );
    return exactly(Math.exp(-loss * sum(hazards)));
  });
  const minimalMartingale = Math.exp(logSurvival(intensity, maturity, loss));
  return {
    minimalMartingale,
    lower: Math.min(lower.value, minimalMartingale),
    upper: Math.min(Math.max(upper.value, minimalMartingale), 1),
    error: Math.max(errorOf(lower), errorOf(upper)),
  };
}

/**
 * The intensity model's factors at each maturity, with `share` of the Sharpe budget. One solve serves all maturities if
 * the budget is constant. Under a curve it moves with the forward rate: when there are too many maturities for a solve
 * each, its largest value is taken, which can only widen the band.
 */
export function factorsByMaturity(
  credit: Credit,
  prices: RiskPrices[],
  maturities: number[],
  share: number,
): BoundFactors[] {
  const horizon = maturities.reduce((longest, maturity) => Math.max(longest, maturity), 0);
  const budgets = pricesUntil(prices, horizon).map((stretch) => ({
    ...stretch,
    residualBound: share * stretch.residualBound,
  }));
  const largest = Math.max(0, ...budgets.map((budget) => budget.residualBound));
  const isConstant = budgets.every((budget) => largest - budget.residualBound < 1e-12);
  if (isConstant || maturities.length > MOST_SOLVES)
    return boundFactors(credit.intensity, credit.lossGivenDefault, largest, maturities);
  return maturities.map((maturity) => factorsAt(credit, pricesUntil(budgets, maturity), maturity));
}
