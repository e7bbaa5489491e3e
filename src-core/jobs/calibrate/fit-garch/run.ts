import * as tests from '../../../calibration/garch/diagnostics.ts';
import { symmetricLogLikelihood } from '../../../calibration/garch/fit.ts';
import { fitHistory, type HistoryFit } from '../../../calibration/garch/fit-history.ts';
import { yearsBetween } from '../../../market/dates.ts';
import { priceWarnings } from '../../../market/series-checks.ts';
import { between, onCommonDates } from '../../../market/series.ts';
import { mean, variance } from '../../../numerics/statistics.ts';
import { garchWarnings, requireConverged, summariseGarch } from '../garch-summary.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { required } from '../../framework/validate.ts';
import { historySteps } from '../history-steps.ts';
import { backtest } from './backtest.ts';
import { forecast, newsImpact, quantilePlot, volatilityPath } from './curves.ts';
import type { Diagnostics, Result } from './result.ts';
import type { GivenInput, Input } from './schema.ts';

const LAGS_DRAWN = 20;

function diagnose({ dates, own, market }: HistoryFit, { fixed = {}, lags }: Input): Diagnostics {
  const { residuals } = own;
  const [plain, squares] = [residuals, tests.squares(residuals)].map((values) =>
    tests.autocorrelations(values, Math.max(lags, LAGS_DRAWN)),
  );
  const hasLeverage = fixed.gamma === undefined && fixed.alpha !== 0;
  const symmetric = hasLeverage
    ? symmetricLogLikelihood(own.sample, market ? fixed : { ...fixed, marketBeta: 0 })
    : null;
  const largest = residuals.reduce((best, z, t) => (Math.abs(z) > Math.abs(residuals[best]) ? t : best), 0);
  return {
    leverage: symmetric === null ? null : tests.chiSquaredTest(2 * (own.logLikelihood - symmetric), 1),
    ljungBox: tests.ljungBox(plain.slice(0, lags), residuals.length),
    ljungBoxSquares: tests.ljungBox(squares.slice(0, lags), residuals.length),
    archLm: tests.archLm(residuals, lags),
    signBias: tests.signBias(residuals),
    jarqueBera: tests.jarqueBera(residuals),
    autocorrelations: { residuals: plain, squares },
    largestShock: { date: dates[largest + 1], size: residuals[largest] },
  };
}

/** More than a week of the stock's latest prices left out is worth a warning. */
const UNUSED_YEARS = 7.5 / 365;

export function run(given: GivenInput, context: JobContext): Result {
  const { rate, fixed, peak } = given;
  if (fixed?.marketBeta !== undefined)
    required(given.market, 'market', 'Market index', 'when fixed.marketBeta is set');
  const load = (reference: Input['prices'], field: string) => ({
    series: context.data(reference, field),
    name: context.dataName(reference),
    field,
  });
  const prices = load(given.prices, 'prices');
  const index = given.market && load(given.market, 'market');
  const [shared] = index ? onCommonDates(prices.series, index.series) : [prices.series];
  const stepsPerYear = historySteps(given.stepsPerYear, { ...shared, name: prices.name }, context);
  const input = { ...given, stepsPerYear };
  const options = { stepRate: rate / stepsPerYear, market: index, fixed, peak };
  const history = fitHistory(prices, options);
  const { dates, values, own, market } = history;
  const [firstDate, lastDate] = [dates[0], dates[dates.length - 1]];

  const ownEnd = prices.series.dates[prices.series.dates.length - 1];
  if (yearsBetween(lastDate, ownEnd) > UNUSED_YEARS) {
    context.warn(
      `${prices.name} runs to ${ownEnd}, but shares no date with the index after ${lastDate}. The fit and its last price are as of that date.`,
    );
  }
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
    stepsPerYear,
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
  if (context.brief) return result;
  return {
    ...result,
    otherPeaks: own.otherPeaks.map(({ longRunVariance, ...peak }) => ({
      ...peak,
      longRunVolatility: Math.sqrt(stepsPerYear * longRunVariance),
    })),
    path: volatilityPath(history, stepsPerYear),
    forecast: forecast(history, input.horizon, stepsPerYear),
    newsImpact: newsImpact(own, stepsPerYear),
    quantilePlot: quantilePlot(own.residuals),
    diagnostics: diagnose(history, input),
    ...(input.rollingRefit && { backtest: backtest(prices, options, input, context) }),
  };
}
