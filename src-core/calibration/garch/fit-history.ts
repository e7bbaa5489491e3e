/** Heston-Nandi fitted to a history of prices or asset values, alone or against an index. */
import { Refusal } from '../../errors.ts';
import type { Series } from '../../market/data-set.ts';
import type { IsoDate } from '../../market/dates.ts';
import { logReturns, onCommonDates } from '../../market/series.ts';
import { variance } from '../../numerics/statistics.ts';
import { fitSample, type GarchFit, type PeakChoice } from './fit.ts';
import type { GarchParameters, Sample } from './likelihood.ts';
import { regressOnMarket } from './problem.ts';

export const FEWEST_RETURNS = 100;
export const MOST_RETURNS = 100_000;
/** A variance of returns below this is rounding noise. */
const LEAST_VARIANCE = 1e-20;
/** A series with less than this share of its variance left after the market's is the market itself. */
const LEAST_OWN_SHARE = 1e-8;

export interface History {
  series: Series;
  /** The input field that a refusal names. */
  field: string;
}

export interface HistoryOptions {
  /** The interest rate per step. */
  stepRate: number;
  market?: History;
  /** For the series itself. The index is always fitted freely. */
  fixed?: Partial<GarchParameters>;
  /** For both series. By default, the highest. */
  peak?: PeakChoice;
}

export interface HistoryFit {
  /** The dates used: one more than there are returns. */
  dates: IsoDate[];
  /** The series on those dates. */
  values: number[];
  /** With a market, this is the series' own (idiosyncratic) variance process, and holds the market beta. */
  own: GarchFit;
  market?: GarchFit;
}

export function sampleAlone(excess: Float64Array): Sample {
  const none = new Float64Array(excess.length);
  return { excess, shock: none, shockVariance: none };
}

/** `marketVariances` are those of the index's fitted model, return by return. */
export function sampleAgainst(
  excess: Float64Array,
  marketExcess: Float64Array,
  marketVariances: Float64Array,
): Sample {
  const shockVariance = marketVariances.subarray(0, excess.length);
  return { excess, shock: marketExcess.map((value, t) => value + 0.5 * shockVariance[t]), shockVariance };
}

function excessReturns({ dates, values }: Series, field: string, stepRate: number): Float64Array {
  const bad = values.findIndex((value) => !(value > 0));
  if (bad >= 0) {
    throw new Refusal(
      `The price on ${dates[bad]} (${field}) is ${values[bad]}. Prices must be above zero.`,
      field,
    );
  }
  const returns = logReturns(values);
  if (!(variance(returns) > LEAST_VARIANCE)) {
    throw new Refusal(
      `There is no variance to fit: from ${dates[0]} to ${dates.at(-1)} the price (${field}) is constant or grows at a constant rate. Check the column and the dates.`,
      field,
    );
  }
  return returns.map((value) => value - stepRate);
}

function checkLength(prices: number, field: string, where: string): void {
  if (prices <= FEWEST_RETURNS) {
    throw new Refusal(
      `The history (${field}) is too short: it has ${prices} ${prices === 1 ? 'price' : 'prices'}${where}. A fit needs at least ${FEWEST_RETURNS + 1}, about five months of daily prices, and two years or more to be reliable.`,
      field,
    );
  }
  if (prices > MOST_RETURNS + 1) {
    throw new Refusal(
      `The history (${field}) has ${prices} prices, and a fit takes at most ${MOST_RETURNS + 1}. Narrow its dates.`,
      field,
    );
  }
}

/** Aligns the two histories on their common dates, fits the index, and then fits the series against it. */
export function fitHistory(
  { series, field }: History,
  { stepRate, market, fixed = {}, peak }: HistoryOptions,
): HistoryFit {
  checkLength(series.dates.length, field, '');
  if (!market) {
    const sample = sampleAlone(excessReturns(series, field, stepRate));
    return { ...series, own: fitSample(sample, { ...fixed, marketBeta: 0 }, peak) };
  }

  const [own, index] = onCommonDates(series, market.series);
  checkLength(own.dates.length, market.field, ` on the same dates as ${field}`);
  const excess = excessReturns(own, field, stepRate);
  const marketExcess = excessReturns(index, market.field, stepRate);
  const left = regressOnMarket({ ...sampleAlone(excess), shock: marketExcess }).ownVariance;
  if (left < LEAST_OWN_SHARE * variance(excess)) {
    throw new Refusal(
      `The history (${field}) moves exactly with the index (${market.field}), so it has no variance of its own. Choose another series, or fit it without an index.`,
      market.field,
    );
  }
  const marketFit = fitSample(sampleAlone(marketExcess), { marketBeta: 0 }, peak);
  const sample = sampleAgainst(excess, marketExcess, marketFit.variances);
  return { ...own, own: fitSample(sample, fixed, peak), market: marketFit };
}
