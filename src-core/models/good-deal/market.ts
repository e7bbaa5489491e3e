/** The traded stocks, and what they leave unhedged of the counterparty's risk (Murgoci 2009, equations 2.26 and 3.6). */
import type { DiscountCurve } from '../../market/discount-curve.ts';
import { jumpsOf, partition, steppedAt, type Stepped } from '../../market/steps.ts';
import { clamp } from '../../numerics/grids.ts';
import { ratioVolatility } from '../../volatility/volatility.ts';

export interface LognormalStock {
  spot: number;
  volatility: Stepped;
  /** The real-world expected return, dividends included. */
  drift: number;
  dividendYield?: number;
}

export interface SecondStock extends LognormalStock {
  stockCorrelation: number;
  counterpartyCorrelation: number;
}

export interface GoodDealMarket {
  curve: DiscountCurve;
  stock: LognormalStock;
  /** Between the stock and the noise W that drives the counterparty's assets or intensity. */
  correlation: number;
  secondStock?: SecondStock;
  sharpeBound: number;
  /** y itself, at all times. `sharpeBound` is then the largest C that it amounts to. */
  creditSharpe?: number;
}

export const MAX_SHARPE_BOUND = 20;

/**
 * A stretch of time over which nothing changes. The underlying is the stock or, when there are two, their ratio,
 * and prices are then counted in shares of the second.
 */
export interface Period {
  start: number;
  length: number;
  rate: number;
  /** The underlying's expected growth under a pricing measure. */
  growth: number;
  volatility: number;
  /** Between the underlying and W. */
  correlation: number;
  /** The best Sharpe ratio that the stocks offer. */
  sharpe: number;
  /** The drift of W under the minimal martingale measure: ρh. */
  hedgedDrift: number;
  /** The further drift of W that comes of counting in shares of the second stock. */
  numeraireDrift: number;
  /** √(1 − ρ²): the part of W that no stock spans. */
  unspanned: number;
  /** y = √(C² − sharpe²): what the stocks leave of the Sharpe bound. */
  residualBound: number;
}

/** y = √(C² − sharpe²), or 0 where the stocks use up the whole bound. */
export function residualBound(sharpeBound: number, sharpe: number): number {
  return Math.sqrt(Math.max((sharpeBound - sharpe) * (sharpeBound + sharpe), 0));
}

/** aᵀR⁻¹b for the correlation matrix R of two stocks. */
function project(a: number[], b: number[], correlation: number): number {
  const crossed = correlation * (a[0] * b[1] + a[1] * b[0]);
  return (a[0] * b[0] + a[1] * b[1] - crossed) / (1 - correlation * correlation);
}

/** The share of the variance of W that the stocks explain. Above 1, the correlations are impossible. */
export function spannedShare({ correlation, secondStock }: GoodDealMarket): number {
  if (!secondStock) return correlation * correlation;
  const loadings = [correlation, secondStock.counterpartyCorrelation];
  return project(loadings, loadings, secondStock.stockCorrelation);
}

/** Two correlations among three variables keep the third within `room` of `centre`. */
export const thirdCorrelation = (first: number, second: number) => ({
  centre: first * second,
  room: Math.sqrt((1 - first ** 2) * (1 - second ** 2)),
});

function periodOf(market: GoodDealMarket, start: number, length: number): Period {
  const { stock, secondStock: second, correlation } = market;
  const rate = market.curve.forwardRate(start);
  const volatility = steppedAt(stock.volatility, start);
  const ratio = (stock.drift - rate) / volatility;
  const period = {
    start,
    length,
    rate,
    growth: rate - (stock.dividendYield ?? 0),
    volatility,
    correlation,
    sharpe: Math.abs(ratio),
    hedgedDrift: -correlation * ratio,
    numeraireDrift: 0,
    unspanned: Math.sqrt(Math.max(1 - spannedShare(market), 0)),
    residualBound: 0,
  };
  if (second) {
    const { stockCorrelation, counterpartyCorrelation } = second;
    const other = steppedAt(second.volatility, start);
    const ratios = [ratio, (second.drift - rate) / other];
    period.growth = (second.dividendYield ?? 0) - (stock.dividendYield ?? 0);
    period.volatility = steppedAt(ratioVolatility(volatility, other, stockCorrelation), start);
    period.numeraireDrift = counterpartyCorrelation * other;
    period.correlation = clamp((correlation * volatility - period.numeraireDrift) / period.volatility, -1, 1);
    period.sharpe = Math.sqrt(project(ratios, ratios, stockCorrelation));
    period.hedgedDrift = -project([correlation, counterpartyCorrelation], ratios, stockCorrelation);
  }
  period.residualBound = market.creditSharpe ?? residualBound(market.sharpeBound, period.sharpe);
  return period;
}

/** Cuts the time to maturity wherever a forward rate or a volatility jumps, and at `otherJumps`. */
export function periodsOf(market: GoodDealMarket, maturity: number, otherJumps: number[] = []): Period[] {
  const { curve, stock, secondStock } = market;
  const jumps = [
    ...curve.knots,
    ...jumpsOf(stock.volatility),
    ...jumpsOf(secondStock?.volatility ?? 0),
    ...otherJumps,
  ];
  const times = partition(0, maturity, jumps);
  return times.slice(1).map((end, i) => periodOf(market, times[i], end - times[i]));
}

/** The highest Sharpe ratio that the stocks offer before maturity. */
export function stockSharpe(market: GoodDealMarket, maturity: number): number {
  return Math.max(...periodsOf(market, maturity).map((period) => period.sharpe));
}

/** The integral over time of something that is constant in each period. */
export function accumulate<Span extends { length: number }>(
  periods: Span[],
  perYear: (period: Span) => number,
): number {
  let total = 0;
  for (const period of periods) total += perYear(period) * period.length;
  return total;
}
