/** A firm with known assets, and Merton's model turned round by bisection. */
import { INDEX, pricesFrom, simulate, simulateStock } from '../garch/support.ts';
import { correlation, logReturns } from './statistics.ts';
import { blackScholes, mean } from './support.ts';

const index = simulate(INDEX, 750, 1);
const { dates, values } = pricesFrom(simulateStock(index, 0.6, 2)).content;

export const TERMS = { shares: 10, debt: 0.8 * values.at(-1), rate: 0.04, horizon: 2 };
export const equityOf = (assets, volatility) =>
  blackScholes({ spot: assets, strike: TERMS.debt, years: 2, rate: 0.04, volatility });
export const EQUITY = values.map((assets) => equityOf(assets, 0.23));
export const history = (type, series) => ({ type, content: { dates, values: series } });
export const DATA = {
  Firm: history(
    'prices',
    EQUITY.map((equity) => equity / 10),
  ),
  Index: pricesFrom(index.returns),
};
export const SOURCES = { ...TERMS, lookback: 5, prices: { dataset: 'Firm' }, stock: { dataset: 'Index' } };

export function assetsOf(equity, volatility) {
  let [low, high] = [equity, equity + TERMS.debt];
  for (let i = 0; i < 55; i++) {
    const middle = (low + high) / 2;
    if (equityOf(middle, volatility) < equity) low = middle;
    else high = middle;
  }
  return low;
}

/** The interest on the debt, as a share of the assets. */
export const payoutOf = (assets) => 0.04 * mean(assets.map((value, t) => 1 - EQUITY[t] / value));

export function correlationWithIndex(assets) {
  const value = correlation(logReturns(assets), index.returns);
  return { value, observations: 750, standardError: (1 - value ** 2) / Math.sqrt(750) };
}
