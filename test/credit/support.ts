import { dayNumber, fromDayNumber } from '../../src-core/market/dates.ts';
import { blackPrice } from '../../src-core/contracts/black.ts';

/** A history as a data set, with 252 dates to 365 days. */
export function history(type, values, firstDate = '2010-01-04') {
  const first = dayNumber(firstDate);
  const dates = Array.from(values, (_, i) => fromDayNumber(first + Math.round((i * 365) / 252)));
  return { type, content: { dates, values: Array.from(values) } };
}

export const ratesAt = (maturities, probabilityAt) =>
  maturities.map((maturity, i) => ({ maturity, probability: probabilityAt(maturity, i) }));

/** Merton's equity, with the debt due in a year. */
export const equityOf = (assets, debt, volatility, rate) =>
  blackPrice('call', assets, debt * Math.exp(-rate), volatility);
