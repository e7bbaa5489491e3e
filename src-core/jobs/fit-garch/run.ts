import { fitHistory, type HistoryFit } from '../../calibration/garch/fit-history.ts';
import { priceWarnings } from '../../market/series-checks.ts';
import { between } from '../../market/series.ts';
import { mean, variance } from '../../numerics/statistics.ts';
import { garchWarnings, requireConverged, summariseGarch } from '../blocks/garch-fit.ts';
import type { JobContext } from '../framework/job-kind.ts';
import type { Result, VolatilityPath } from './result.ts';
import type { Input } from './schema.ts';

const PATH_POINTS = 1500;

/** The positions of the first value, the last, and the lowest and highest of each short stretch. */
function extremes(values: Float64Array): number[] {
  const width = Math.ceil((2 * values.length) / PATH_POINTS);
  const kept = new Set([0]);
  for (let start = 0; start < values.length; start += width) {
    let [low, high] = [start, start];
    for (let i = start; i < Math.min(start + width, values.length); i++) {
      if (values[i] < values[low]) low = i;
      if (values[i] >= values[high]) high = i;
    }
    kept.add(Math.min(low, high)).add(Math.max(low, high));
  }
  return [...kept.add(values.length - 1)];
}

function volatilityPath({ dates, own, market }: HistoryFit, stepsPerYear: number): VolatilityPath {
  const loading = own.parameters.marketBeta ** 2;
  const total = market ? own.variances.map((h, t) => h + loading * market.variances[t]) : own.variances;
  const kept = extremes(total);
  const annual = (variances: Float64Array) =>
    kept.map((t) => Math.round(1e7 * Math.sqrt(stepsPerYear * variances[t])) / 1e7);
  return {
    dates: kept.map((t) => dates[t]),
    volatility: annual(total),
    ...(market && { own: annual(own.variances) }),
  };
}

export function run(input: Input, context: JobContext): Result {
  const { rate, stepsPerYear } = input;
  const load = (reference: Input['prices'], field: string) => ({
    series: context.data(reference, field),
    name: context.dataName(reference),
    field,
  });
  const prices = load(input.prices, 'prices');
  const index = input.market && load(input.market, 'market');
  const history = fitHistory(prices, { stepRate: rate / stepsPerYear, market: index });
  const { dates, values, own, market } = history;
  const [firstDate, lastDate] = [dates[0], dates[dates.length - 1]];

  for (const [source, fit] of [
    [index, market],
    [prices, own],
  ] as const) {
    if (!source || !fit) continue;
    const faults = priceWarnings(between(source.series, firstDate, lastDate));
    requireConverged(fit, source.name, source.field, faults);
    for (const fault of faults) context.warn(`${source.name}: ${fault}`);
    for (const warning of garchWarnings(fit, source.name)) context.warn(warning);
  }

  const summary = summariseGarch(own, stepsPerYear);
  const annualVariance = stepsPerYear * variance(own.sample.excess);
  const result: Result = {
    name: prices.name,
    firstDate,
    lastDate,
    spot: values[values.length - 1],
    ...summary,
    lognormal: {
      volatility: Math.sqrt(annualVariance),
      drift: rate + stepsPerYear * mean(own.sample.excess) + annualVariance / 2,
    },
  };
  if (index && market) {
    const { marketBeta } = own.parameters;
    result.marketBeta = marketBeta;
    result.market = { name: index.name, ...summariseGarch(market, stepsPerYear) };
    const longRunVolatility = Math.hypot(
      summary.longRunVolatility,
      marketBeta * result.market.longRunVolatility,
    );
    result.total = {
      currentVolatility: Math.hypot(summary.currentVolatility, marketBeta * result.market.currentVolatility),
      longRunVolatility,
      marketShare: 1 - (summary.longRunVolatility / longRunVolatility) ** 2,
    };
  }
  if (!context.brief) result.path = volatilityPath(history, stepsPerYear);
  return result;
}
