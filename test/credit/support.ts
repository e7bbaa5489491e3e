import { findKind } from '../../src-core/jobs/catalogue.ts';
import { Random } from '../../src-core/numerics/random.ts';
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

export const offered = ({ offers }, slot, part?) =>
  offers.find((offer) => offer.slot === slot && offer.part === part).value;

/** Results drawn from a fit's sampling distribution. */
export function drawsOf(kind, { result, input }, count, data = {}) {
  const context = { data: ({ dataset }) => data[dataset].content, dataName: ({ dataset }) => dataset };
  const [{ draw }, random] = [findKind(kind).redraw(result, input, context), new Random(1)];
  return Array.from({ length: count }, () => draw(random)).filter(Boolean);
}

/** A matrix in percent, as rows of from, to and probability. */
export const transitionsOf = (states, rows) =>
  Object.entries(rows).flatMap(([from, row]) =>
    row.map((percent, i) => ({ from, to: states[i], probability: percent / 100 })),
  );

export const TRANSITIONS = transitionsOf(['A', 'BBB', 'BB', 'CCC/C', 'D', 'NR'], {
  A: [89, 6, 0.9, 0, 0.1, 4],
  BBB: [4, 84, 5, 0.6, 0.4, 6],
  BB: [0.2, 6, 77, 5.8, 2, 9],
  'CCC/C': [0, 1, 12, 47, 25, 15],
});
