/** Each trade's value in closed form or by series, as if it were long, unsecured and alone. */
import { findRoot } from '../numerics/roots.ts';
import { claimOf, type Claim } from '../models/good-deal/claim.ts';
import { closedFormPrices, moveOf } from '../models/good-deal/closed-form.ts';
import { accumulate, type Period } from '../models/good-deal/market.ts';
import type { HybridModel } from '../models/hybrid/model.ts';
import { priceBySeries } from '../models/hybrid/series.ts';
import { assetDrift, writerOf, type Firm } from '../models/structural/klein.ts';
import { defaultFreeValue, type Credit, type Market, type Trade } from './book.ts';
import { factorsByMaturity } from './factors.ts';
import { pricesUntil, type RiskPrices } from './risk-prices.ts';

/** Of the whole position. The bounds are null in a model that has none. */
export interface TradeValue {
  defaultFree: number;
  adjusted: number;
  lower: number | null;
  upper: number | null;
  /** An estimate of the numerical error of any of these. */
  error: number;
}

/** `share` scales the Sharpe budget. */
export function intensityValues(
  market: Market,
  prices: RiskPrices[],
  credit: Credit,
  trades: Trade[],
  share = 1,
): TradeValue[] {
  const maturities = [...new Set(trades.map((trade) => trade.years))];
  const factors = factorsByMaturity(credit, prices, maturities, share);
  const positions = new Map(maturities.map((maturity, position) => [maturity, position]));
  return trades.map((trade) => {
    const { minimalMartingale, lower, upper, error } = factors[positions.get(trade.years) ?? 0];
    const defaultFree = defaultFreeValue(market, trade);
    return {
      defaultFree,
      adjusted: defaultFree * minimalMartingale,
      lower: defaultFree * lower,
      upper: defaultFree * upper,
      error: Math.abs(defaultFree) * error,
    };
  });
}

/** A firm whose assets are correlated with one underlying or, for a null driver, with the market. */
export interface CorrelatedFirm extends Omit<Firm, 'volatility' | 'drift'> {
  volatility: number;
  /** When absent, the assets earn no premium beyond that of their hedgeable part. */
  drift?: number;
  correlation: number;
  driver: number | null;
}

/** The default-free price of a claim on an underlying, then its minimal martingale price and its two bounds. */
function kleinValues(
  market: Market,
  prices: RiskPrices[],
  firm: CorrelatedFirm,
  claim: Claim,
  { underlying, years }: Pick<Trade, 'underlying' | 'years'>,
): number[] {
  const { correlation, driver } = firm;
  const { volatility, dividendYield } = market.underlyings[underlying];
  const stretches = pricesUntil(prices, years);
  const average = (of: (stretch: RiskPrices) => number) => accumulate(stretches, of) / years;
  const rate = market.curve.zeroRate(years);
  // With constant volatilities only the integrals of the drifts matter, so one period of averages is exact.
  const period: Period = {
    start: 0,
    length: years,
    rate,
    growth: rate - dividendYield,
    volatility,
    correlation: correlation * market.correlation.between(underlying, driver),
    sharpe: average((stretch) => stretch.sharpe),
    hedgedDrift:
      -correlation * average(({ ratios, marketRatio }) => (driver === null ? marketRatio : ratios[driver])),
    numeraireDrift: 0,
    unspanned: Math.sqrt(1 - correlation * correlation),
    residualBound: average((stretch) => stretch.residualBound),
  };
  const writer = { ...firm, drift: firm.drift ?? rate - firm.volatility * period.hedgedDrift };
  const growths = [0, -1, 1].map((direction) => years * assetDrift(writer, period, direction));
  const move = moveOf([period]);
  return closedFormPrices(claim, move, writerOf(writer, [period], move, growths));
}

/** The same extreme drift of the assets is best for every long trade, so these bounds add up exactly. */
export function structuralValues(
  market: Market,
  prices: RiskPrices[],
  firm: CorrelatedFirm,
  trades: Trade[],
): TradeValue[] {
  return trades.map((trade) => {
    const stock = { ...market.underlyings[trade.underlying], drift: 0 };
    const claim = claimOf(
      { type: trade.type, strike: trade.strike, maturity: trade.years },
      { curve: market.curve, stock, correlation: 0, sharpeBound: 0 },
    );
    const [defaultFree, adjusted, lower, upper] = kleinValues(market, prices, firm, claim, trade);
    return {
      defaultFree: trade.quantity * defaultFree,
      adjusted: trade.quantity * adjusted,
      lower: trade.quantity * Math.min(lower, adjusted),
      upper: trade.quantity * Math.max(upper, adjusted),
      error: 0,
    };
  });
}

/** The assets at which the firm's spread on a sure payment in `years` is wider by `shift`. */
export function assetsAtWiderSpread(
  market: Market,
  prices: RiskPrices[],
  firm: CorrelatedFirm,
  years: number,
  shift: number,
): number {
  const sure: Claim = {
    start: 0,
    unitPrice: 1,
    pieces: [{ from: -1e6, to: Infinity, constant: 1, slope: 0 }],
  };
  const paid = (logChange: number) => {
    const assets = firm.assets * Math.exp(logChange);
    return kleinValues(market, prices, { ...firm, assets }, sure, { underlying: 0, years })[1];
  };
  const target = paid(0) * Math.exp(-shift * years);
  return firm.assets * Math.exp(findRoot((logChange) => paid(logChange) - target, -200, 0, 1e-12) ?? 0);
}

/** As a share of spot. */
const HYBRID_ACCURACY = 1e-7;

export const hybridSteps = (years: number, stepsPerYear: number) =>
  Math.max(Math.round(years * stepsPerYear), 1);

/** Trades that differ only in strike and quantity are priced together, for about the cost of one. */
export function hybridValues(
  modelOf: (underlying: number) => HybridModel,
  trades: Trade[],
  progress: (fraction: number) => void,
): TradeValue[] {
  const stepsOf = (trade: Trade) => hybridSteps(trade.years, modelOf(trade.underlying).stepsPerYear);
  const ladders = new Map<string, number[]>();
  trades.forEach((trade, index) => {
    const key = `${trade.underlying} ${trade.type} ${stepsOf(trade)}`;
    if (!ladders.get(key)?.push(index)) ladders.set(key, [index]);
  });
  const values = new Array<TradeValue>(trades.length);
  [...ladders.values()].forEach((indices, done) => {
    progress(done / ladders.size);
    const first = trades[indices[0]];
    const strikes = [...new Set(indices.map((index) => trades[index].strike))];
    const ladder = { type: first.type, strikes, steps: stepsOf(first) };
    const { prices, errors } = priceBySeries(modelOf(first.underlying), ladder, HYBRID_ACCURACY);
    const rungs = new Map(strikes.map((strike, rung) => [strike, rung]));
    for (const index of indices) {
      const { strike, quantity } = trades[index];
      const { defaultFree, hybridAdjustment } = prices[rungs.get(strike) ?? 0];
      values[index] = {
        defaultFree: quantity * defaultFree,
        adjusted: quantity * (defaultFree - hybridAdjustment),
        lower: null,
        upper: null,
        error: Math.abs(quantity) * (errors.defaultFree + errors.adjustment),
      };
    }
  });
  return values;
}
