import { dayNumber, fromDayNumber } from '../../src-core/market/dates.ts';

/** A history as a data set, with 252 dates to 365 days. */
export function history(type, values, firstDate = '2010-01-04') {
  const first = dayNumber(firstDate);
  const dates = Array.from(values, (_, i) => fromDayNumber(first + Math.round((i * 365) / 252)));
  return { type, content: { dates, values: Array.from(values) } };
}

export const ratesAt = (maturities, probabilityAt) =>
  maturities.map((maturity, i) => ({ maturity, probability: probabilityAt(maturity, i) }));
