/** Shocks in market terms to lognormal stocks, rates, intensities and firms. */
import { riskyDebt } from '../credit/merton.ts';
import { SurvivalCurve, type CurveData } from '../credit/survival-curve.ts';
import { DiscountCurve, type Rate } from '../market/discount-curve.ts';
import { SPREAD_TENOR } from '../market/shock.ts';
import { mapStepped, type Stepped } from '../market/steps.ts';
import { returnVariance, type Diffusing } from '../models/allocation/investor.ts';
import { clamp } from '../numerics/grids.ts';
import { averageVolatility } from '../volatility/volatility.ts';
import { dial, type Moved } from './dial.ts';

export const LEAST_VOLATILITY = 0.001;
export const MAX_INTENSITY = 100;

export function moveSpot<Stock extends { spot: number }>(stock: Stock, size: number): Moved<Stock> {
  const spot = stock.spot * (1 + size);
  return { state: { ...stock, spot }, from: stock.spot, to: spot };
}

/** In parallel. It is quoted by the five-year zero rate. */
export function moveRate(rate: Rate, size: number): Moved<Rate> {
  const from = new DiscountCurve(rate).zeroRate(SPREAD_TENOR);
  const state =
    typeof rate === 'number' ? rate + size : rate.map((point) => ({ ...point, rate: point.rate + size }));
  return { state, from, to: from + size };
}

export function moveCorrelation(correlation: number, size: number): Moved<number> {
  const to = clamp(correlation + size, -1, 1);
  return { state: to, from: correlation, to };
}

/** In parallel, so that the implied volatility to `years` moves by `size`. */
export function moveVolatility<Stock extends { volatility: Stepped }>(
  stock: Stock,
  size: number,
  years: number,
): Moved<Stock> {
  return dial<Stock>(
    ({ volatility }) => averageVolatility(volatility, years),
    (own, amount) => ({
      ...own,
      volatility: mapStepped(own.volatility, (value) => Math.max(value + amount, LEAST_VOLATILITY)),
    }),
  )(stock, size);
}

/** For a stock that also jumps: its diffusion moves until the volatility of both together has moved by `size`. */
export function moveTotalVolatility<Jumping extends Diffusing>(stock: Jumping, size: number): Moved<Jumping> {
  return dial<Jumping>(
    (own) => Math.sqrt(returnVariance(own)),
    (own, amount) => ({ ...own, volatility: Math.max(own.volatility + amount, LEAST_VOLATILITY) }),
  )(stock, size);
}

/** The spread is loss × the average hazard rate. Where nothing is lost, no intensity widens it. */
export function moveIntensity<Data extends CurveData>(data: Data, size: number, loss: number): Moved<Data> {
  if (loss === 0) return { state: data, from: 0, to: 0 };
  return dial<Data>(
    (own) => new SurvivalCurve(own).spread(SPREAD_TENOR, loss),
    (own, amount) =>
      new SurvivalCurve(own).shifted(Math.min(amount / loss, MAX_INTENSITY / 2), SPREAD_TENOR).data() as Data,
  )(data, size);
}

/** Moves a firm's assets until `spreadOf` it has moved by `size`. They stay within a factor of e³⁰ of what they were. */
export function moveAssets<Firm extends { assets: number }>(
  firm: Firm,
  size: number,
  spreadOf: (firm: Firm) => number,
): Moved<Firm> {
  return dial<Firm>(spreadOf, (own, amount) => ({
    ...own,
    assets: own.assets * Math.exp(clamp(-SPREAD_TENOR * amount, -30, 30)),
  }))(firm, size);
}

/** The yield spread of a sure payment in five years, when the log of the assets is expected to grow by `growth` until then. */
export function firmSpread(
  firm: { assets: number; debt: number; volatility: Stepped; deadweightCost: number },
  growth: number,
): number {
  const deviation = averageVolatility(firm.volatility, SPREAD_TENOR) * Math.sqrt(SPREAD_TENOR);
  const { defaultProbability, recovery } = riskyDebt((firm.assets / firm.debt) * Math.exp(growth), deviation);
  return -Math.log1p(-defaultProbability * (1 - (1 - firm.deadweightCost) * (recovery ?? 1))) / SPREAD_TENOR;
}
