/**
 * The pricing measure behind each of the structural model's prices.
 * The kernel of Murgoci (2009), chapter 2, proposition 3.1.
 */
import { normalCdf } from '../../numerics/normal.ts';
import type { Checked } from '../../numerics/refinement.ts';
import { moveOf } from '../good-deal/closed-form.ts';
import { accumulate, type GoodDealMarket, type Period } from '../good-deal/market.ts';
import type { BandPricer, Surface } from '../good-deal/pricer.ts';
import { assetDrift, assetVolatility, type Firm } from './klein.ts';

/** Drifts are averages up to maturity. Where they depend on the state, they are today's and there is no probability. */
export interface StructuralMeasure {
  stockDrift: number;
  assetDrift: number;
  defaultProbability: number | null;
  /** An estimate of the error of either drift. */
  error: number;
}

/** A bound's measure is null when its price is too flat to tell which way the kernel points. */
export type StructuralMeasures = Record<
  'realWorld' | 'complete' | 'lower' | 'upper',
  StructuralMeasure | null
>;

/** The law of ln(assets / debt) at maturity when the assets have this drift. */
export function solvency(firm: Firm, periods: Period[], drift: (period: Period) => number) {
  const variance = accumulate(periods, (period) => assetVolatility(firm, period) ** 2);
  const deviation = Math.sqrt(variance);
  const distance =
    (Math.log(firm.assets / firm.debt) + accumulate(periods, drift) - variance / 2) / deviation;
  return { distance, deviation, defaultProbability: normalCdf(-distance) };
}

/** With nothing traded, the whole Sharpe bound is spent along the price's exposure to the two noises. */
function freeMeasure(
  pricer: BandPricer,
  price: Surface,
  direction: number,
  market: GoodDealMarket,
  firm: Firm,
): StructuralMeasure | null {
  const { claim, periods } = pricer;
  const { volatility, correlation } = periods[0];
  const ownVolatility = assetVolatility(firm, periods[0]);
  const step = -(claim.barrier?.side ?? -1) * 1e-5 * moveOf(periods).deviation;
  const assetStep = 1e-5 * solvency(firm, periods, () => 0).deviation;
  const [today, stockMoved, assetsMoved] = [price(0, 0), price(step, 0), price(0, assetStep)];
  const driftsFrom = (part: keyof Checked) => {
    const toStock = (volatility * (stockMoved[part] - today[part])) / step;
    const toAssets = (ownVolatility * (assetsMoved[part] - today[part])) / assetStep;
    const size = Math.sqrt(toStock ** 2 + 2 * correlation * toStock * toAssets + toAssets ** 2);
    const kernel = market.sharpeBound && (direction * market.sharpeBound) / size;
    return {
      stockDrift: market.stock.drift + kernel * volatility * (toStock + correlation * toAssets),
      assetDrift: firm.drift + kernel * ownVolatility * (toAssets + correlation * toStock),
      isFlat:
        market.sharpeBound > 0 &&
        !(size * Math.sqrt(accumulate(periods, () => 1)) > 1e-6 * Math.abs(today.value)),
    };
  };
  const [{ isFlat, ...drifts }, check] = [driftsFrom('value'), driftsFrom('check')];
  const gap = Math.max(
    Math.abs(drifts.stockDrift - check.stockDrift),
    Math.abs(drifts.assetDrift - check.assetDrift),
  );
  return isFlat || !(gap < 0.05) ? null : { ...drifts, defaultProbability: null, error: Math.max(gap, 1e-5) };
}

export function measuresOf(
  pricer: BandPricer,
  market: GoodDealMarket,
  firm: Firm,
  traded: boolean,
): StructuralMeasures {
  const { periods, prices } = pricer;
  const average = (drift: (period: Period) => number) =>
    accumulate(periods, drift) / accumulate(periods, () => 1);
  const rate = (period: Period) => period.rate;
  const fixed = (
    stock: (period: Period) => number,
    assets: (period: Period) => number,
  ): StructuralMeasure => ({
    stockDrift: average(stock),
    assetDrift: average(assets),
    defaultProbability: solvency(firm, periods, assets).defaultProbability,
    error: 0,
  });
  const atBound = (price: Surface, direction: number) =>
    traded
      ? fixed(rate, (period) => assetDrift(firm, period, direction))
      : freeMeasure(pricer, price, direction, market, firm);
  return {
    realWorld: fixed(
      () => market.stock.drift,
      () => firm.drift,
    ),
    complete: fixed(rate, rate),
    lower: atBound(prices.lower, -1),
    upper: atBound(prices.upper, 1),
  };
}
