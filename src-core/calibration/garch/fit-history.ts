/**
 * A variance model fitted to a history of prices or returns, alone or against an index. The latter is Liang and
 * Wang's equation 2.2, with the index of their 2.1.
 */
import { Refusal } from '../../errors.ts';
import type { Series } from '../../market/data-set.ts';
import type { IsoDate } from '../../market/dates.ts';
import { logReturns, onCommonDates } from '../../market/series.ts';
import { variance } from '../../numerics/statistics.ts';
import { withCount } from '../../wording.ts';
import { fitModel, type GarchFit, type PeakChoice, type VarianceFit } from './fit.ts';
import { sampleAgainst, sampleAlone, type Specification } from './model.ts';
import { regressOnMarket } from './processes/heston-nandi.ts';

export const FEWEST_RETURNS = 100;
export const MOST_RETURNS = 100_000;
/** A variance of returns below this is rounding noise. */
const LEAST_VARIANCE = 1e-20;
/** A series with less than this share of its variance left after the market's is the market itself. */
const LEAST_OWN_SHARE = 1e-8;

export interface ReturnHistory {
  series: Series;
  /** The input field that a refusal names. */
  field: string;
}

/** Log returns over the interest rate, on the same steps. */
export interface Returns {
  own: Float64Array;
  /** Heston-Nandi only. */
  market?: Float64Array;
}

/** `fixed` is for the series itself: the index is always fitted freely. By default, the highest peak of both. */
export type FitOptions = Specification & { peak?: PeakChoice };

export interface Fits<Fit = VarianceFit> {
  /** With a market, this is the series' own (idiosyncratic) variance process, and holds the market beta. */
  own: Fit;
  market?: Fit;
}

export interface HistoryOptions extends Partial<Pick<FitOptions, 'fixed' | 'peak'>> {
  /** The interest rate per step. */
  stepRate: number;
  market?: ReturnHistory;
}

export interface HistoryFit extends Fits<GarchFit> {
  /** The dates used: one more than there are returns. */
  dates: IsoDate[];
  /** The series on those dates. */
  values: number[];
}

export const varies = (returns: Float64Array) => variance(returns) > LEAST_VARIANCE;

export function requirePositive({ dates, values }: Series, field: string): void {
  const bad = values.findIndex((value) => !(value > 0));
  if (bad >= 0) {
    throw new Refusal(
      `The price on ${dates[bad]} (${field}) is ${values[bad]}. Prices must be above zero.`,
      field,
    );
  }
}

function excessReturns({ dates, values }: Series, field: string, stepRate: number): Float64Array {
  requirePositive({ dates, values }, field);
  const returns = logReturns(values);
  if (!varies(returns)) {
    const message = `There is no variance to fit: from ${dates[0]} to ${dates.at(-1)} the price (${field}) is constant or grows at a constant rate. Check the column and the dates.`;
    throw Refusal.of({ code: 'no-variance', field, message });
  }
  for (let t = 0; t < returns.length; t++) returns[t] -= stepRate;
  return returns;
}

/** `where` continues "it has 43 prices". */
export function checkLength(count: number, of: 'price' | 'return', field: string, where = ''): void {
  const extra = of === 'price' ? 1 : 0;
  if (count < FEWEST_RETURNS + extra) {
    const message = `The history (${field}) is too short: it has ${withCount(count, of)}${where}. A fit needs at least ${FEWEST_RETURNS + extra}, about five months of daily ${of}s, and two years or more to be reliable.`;
    throw Refusal.of({ code: 'short-history', field, message });
  }
  if (count > MOST_RETURNS + extra) {
    const message = `The history (${field}) has ${count} ${of}s, and a fit takes at most ${MOST_RETURNS + extra}. Narrow its dates.`;
    throw Refusal.of({ code: 'long-history', field, message });
  }
}

/** The series on the dates that it shares with the index, and the returns of both. */
export function returnsOf({ series, field }: ReturnHistory, { stepRate, market }: HistoryOptions) {
  checkLength(series.dates.length, 'price', field);
  if (!market) return { series, returns: { own: excessReturns(series, field, stepRate) } as Returns };

  const [shared, index] = onCommonDates(series, market.series);
  checkLength(shared.dates.length, 'price', market.field, ` on the same dates as ${field}`);
  const returns = {
    own: excessReturns(shared, field, stepRate),
    market: excessReturns(index, market.field, stepRate),
  };
  const left = regressOnMarket({ ...sampleAlone(returns.own), shock: returns.market }).ownVariance;
  if (left < LEAST_OWN_SHARE * variance(returns.own)) {
    const message = `The history (${field}) moves exactly with the index (${market.field}), so it has no variance of its own. Choose another series, or fit it without an index.`;
    throw Refusal.of({ code: 'same-as-index', field: market.field, message });
  }
  return { series: shared, returns };
}

/** Fits the index, if there is one, and then the series against it. */
export function fitReturns({ own, market }: Returns, { model, shocks, fixed, peak }: FitOptions): Fits {
  const alone = (returns: Float64Array, held: Specification['fixed']) =>
    fitModel(sampleAlone(returns), { model, shocks, fixed: { ...held, marketBeta: 0 } }, peak);
  if (!market) return { own: alone(own, fixed) };
  const index = alone(market, {});
  return {
    own: fitModel(sampleAgainst(own, market, index.variances), { model, shocks, fixed }, peak),
    market: index,
  };
}

/** Heston-Nandi with normal shocks, as the hybrid model takes it. */
export function fitHistory(history: ReturnHistory, options: HistoryOptions): HistoryFit {
  const { series, returns } = returnsOf(history, options);
  const { fixed = {}, peak } = options;
  const fits = fitReturns(returns, { model: 'heston-nandi', shocks: 'normal', fixed, peak });
  return { ...series, ...(fits as Fits<GarchFit>) };
}
