/** What default leaves of a bought option that is unsecured and alone, in closed form or by series. */
import { familyOf } from '../../contracts/contract.ts';
import { logSurvival } from '../../credit/survival-curve.ts';
import { partition } from '../../market/steps.ts';
import { closedFormPrices, moveOf } from '../../models/good-deal/closed-form.ts';
import { accumulate, type Period } from '../../models/good-deal/market.ts';
import { HYBRID_FAMILIES, type HybridCounterparty, type HybridType } from '../../models/hybrid/model.ts';
import { priceBySeries } from '../../models/hybrid/series.ts';
import { assetDrift, writerOf, type Firm } from '../../models/structural/klein.ts';
import { sum } from '../../numerics/statistics.ts';
import { logForward, type Asset, type Credit, type Market, type Trade } from '../book.ts';
import { factorsByMaturity } from './factors.ts';
import { wholeSteps } from '../../volatility/volatility.ts';
import { claimOn } from './prices.ts';
import { pricesUntil, type RiskPrices } from './risk-prices.ts';

/** Shares of the default-free value. The bounds are null where there are none. */
export interface Shares {
  adjusted: number;
  lower: number | null;
  upper: number | null;
  /** An estimate of the numerical error of any of these. */
  error: number;
}

/** With no prices of risk there are no bounds. `share` scales the Sharpe budget. */
export function intensityShares(
  prices: RiskPrices[] | null,
  credit: Credit,
  trades: Trade[],
  share = 1,
): Shares[] {
  const maturities = [...new Set(trades.map((trade) => trade.maturity))];
  const factors = prices && factorsByMaturity(credit, prices, maturities, share);
  const byMaturity = new Map<number, Shares>();
  maturities.forEach((maturity, position) => {
    const { lower = null, upper = null, error = 0, minimalMartingale } = factors?.[position] ?? {};
    const adjusted =
      minimalMartingale ?? Math.exp(logSurvival(credit.intensity, maturity, credit.lossGivenDefault));
    byMaturity.set(maturity, { adjusted, lower, upper, error });
  });
  return trades.map(({ maturity }) => byMaturity.get(maturity) as Shares);
}

/** A firm whose assets are correlated with one underlying or, for a null driver, with the market. */
export interface CorrelatedFirm extends Omit<Firm, 'volatility' | 'drift'> {
  volatility: number;
  /** When absent, the assets earn no premium beyond that of their hedgeable part. */
  drift?: number;
  correlation: number;
  driver: number | null;
}

const meanOver = (prices: RiskPrices[], years: number, of: (stretch: RiskPrices) => number) =>
  accumulate(pricesUntil(prices, years), of) / years;

/** ρh: the drift that hedging gives the firm's noise, on average up to a time. */
const hedgedDrift = (prices: RiskPrices[], { correlation, driver }: CorrelatedFirm, years: number) =>
  -correlation *
  meanOver(prices, years, ({ ratios, marketRatio }) => (driver === null ? marketRatio : ratios[driver]));

/** The growth of the firm's assets up to a time, under the minimal martingale measure. */
export function assetGrowth(
  { curve }: Market,
  prices: RiskPrices[],
  firm: CorrelatedFirm,
  years: number,
): number {
  if (firm.drift === undefined) return curve.integral(years);
  return years * (firm.drift + firm.volatility * hedgedDrift(prices, firm, years));
}

function meanVolatility({ variance }: Asset, years: number): number {
  const times = partition(0, years, variance.knots);
  return (
    sum(times.slice(1).map((end, i) => Math.sqrt(variance.forwardRate(times[i])) * (end - times[i]))) / years
  );
}

/**
 * Klein's model (Murgoci 2009, chapter 2). The same extreme drift of the assets is best for every bought option, so
 * these bounds add up exactly. Only integrals over time matter, so one period of averages is exact without a barrier.
 */
export function structuralShares(
  market: Market,
  prices: RiskPrices[],
  firm: CorrelatedFirm,
  trades: Trade[],
): Shares[] {
  return trades.map((trade) => {
    const { underlying, maturity: years } = trade;
    const asset = market.assets[underlying];
    const covariance = (position: number) =>
      firm.correlation *
      market.correlation.between(position, firm.driver) *
      meanVolatility(market.assets[position], years);
    const volatility = Math.sqrt(asset.variance.integral(years) / years);
    const period: Period = {
      start: 0,
      length: years,
      rate: market.curve.zeroRate(years),
      growth: (logForward(asset, years) - logForward(asset, 0)) / years,
      volatility,
      correlation: covariance(underlying) / volatility,
      sharpe: meanOver(prices, years, (stretch) => stretch.sharpe),
      hedgedDrift: 0,
      numeraireDrift: asset.currency === null ? 0 : covariance(asset.currency),
      unspanned: Math.sqrt(1 - firm.correlation ** 2),
      residualBound: meanOver(prices, years, (stretch) => stretch.residualBound),
    };
    const writer = { ...firm, drift: assetGrowth(market, prices, firm, years) / years };
    const growths = [0, -1, 1].map((direction) => years * assetDrift(writer, period, direction));
    const move = moveOf([period]);
    const [whole, ...paid] = closedFormPrices(
      claimOn(market, trade),
      move,
      writerOf(writer, [period], move, growths),
    );
    const [adjusted, lower, upper] = paid.map((price) => (whole > 0 ? price / whole : 1));
    return { adjusted, lower: Math.min(lower, adjusted), upper: Math.max(upper, adjusted), error: 0 };
  });
}

/** As a share of spot. */
const HYBRID_ACCURACY = 1e-7;

/** Whether the hybrid model's series prices this contract. */
export const hasSeries = ({ assets }: Market, { type, barrier, underlying }: Trade) =>
  HYBRID_FAMILIES.some((family) => family === familyOf(type)) &&
  !barrier &&
  !!assets[underlying].law &&
  assets[underlying].currency === null;

/** Trades that differ only in strike and quantity are priced together, for about the cost of one. */
export const ladderOf = ({ underlying, type, maturity }: Trade) => `${underlying} ${type} ${maturity}`;

/** Of trades that `hasSeries`. */
export function hybridShares(
  { assets, curve }: Market,
  counterparty: HybridCounterparty,
  trades: Trade[],
  progress: (fraction: number) => void,
): Shares[] {
  const ladders = new Map<string, number[]>();
  trades.forEach(
    (trade, index) => ladders.get(ladderOf(trade))?.push(index) ?? ladders.set(ladderOf(trade), [index]),
  );
  const shares = new Array<Shares>(trades.length);
  [...ladders.values()].forEach((indices, done) => {
    progress(done / ladders.size);
    const { underlying, type, maturity } = trades[indices[0]];
    const { law, spot, payout } = assets[underlying];
    if (!law) throw new Error('The series needs a GARCH law');
    const { index: market, stepsPerYear, ...loading } = law;
    const model = {
      market,
      counterparty,
      curve,
      stepsPerYear,
      stock: { ...loading, spot, dividendYield: payout.zeroRate(0) },
    };
    const strikes = [...new Set(indices.map((index) => trades[index].strike))];
    const ladder = { type: type as HybridType, strikes, steps: wholeSteps(maturity, stepsPerYear) };
    const { prices, errors } = priceBySeries(model, ladder, HYBRID_ACCURACY);
    const rungs = new Map(strikes.map((strike, rung) => [strike, prices[rung]]));
    for (const index of indices) {
      const { defaultFree = 0, hybridAdjustment = 0 } = rungs.get(trades[index].strike) ?? {};
      const [lost, error] = [hybridAdjustment, errors.adjustment].map((amount) =>
        defaultFree > 0 ? Math.min(amount / defaultFree, 1) : 0,
      );
      shares[index] = { adjusted: 1 - lost, lower: null, upper: null, error };
    }
  });
  return shares;
}
