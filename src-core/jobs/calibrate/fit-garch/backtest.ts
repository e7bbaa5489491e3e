import { coverageTests } from '../../../calibration/garch/diagnostics.ts';
import type { History, HistoryOptions } from '../../../calibration/garch/fit-history.ts';
import { rollingRefit } from '../../../calibration/garch/rolling.ts';
import { Refusal } from '../../../errors.ts';
import { logReturns, onCommonDates } from '../../../market/series.ts';
import { inWords } from '../../../report/format.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import type { Backtest } from './result.ts';
import type { Input } from './schema.ts';
import { CHART_POINTS, extremes, forChart } from './thinning.ts';

const FEWEST_FORECASTS = 50;
const MOST_REFITS = 5000;
/** With fewer breaches expected than this, the chi-squared p-values are rough. */
const FEWEST_EXPECTED = 5;

function checkSizes(returns: number, { window, every }: Input['rolling']): void {
  if (returns < window + FEWEST_FORECASTS) {
    throw new Refusal(
      `Window (rolling.window) is ${window} returns and the history has ${returns}. Leave at least ${FEWEST_FORECASTS} to test on: shorten the window or lengthen the history.`,
      'rolling.window',
    );
  }
  const least = Math.ceil((returns - window) / MOST_REFITS);
  if (every < least) {
    throw new Refusal(
      `Refit every (rolling.every) must be at least ${least} for this history, as there can be at most ${MOST_REFITS} refits.`,
      'rolling.every',
    );
  }
}

export function backtest(
  prices: History,
  options: HistoryOptions,
  input: Input,
  context: JobContext,
): Backtest {
  const { window, every, confidence, shocks } = input.rolling;
  const [series, index] = onCommonDates(prices.series, (options.market ?? prices).series);
  checkSizes(series.dates.length - 1, input.rolling);
  const tail = 1 - confidence;
  const { refits, failures, thresholds } = rollingRefit(
    { ...prices, series },
    {
      ...options,
      market: options.market && { ...options.market, series: index },
      ...{ window, every, tail, shocks },
      progress: (fraction) => context.progress(fraction, 'Refitting'),
    },
  );
  if (refits.length === 0) {
    throw new Refusal('No rolling fit converged. Lengthen the window (rolling.window).', 'rolling.window');
  }
  if (failures > 0) {
    context.warn(
      `${failures} of the ${failures + refits.length} rolling fits did not converge and were passed over. A longer window would help.`,
    );
  }
  const expectedBreaches = tail * thresholds.length;
  if (expectedBreaches < FEWEST_EXPECTED) {
    context.warn(
      `The backtest expects only ${inWords(expectedBreaches, 'number', 2)} breaches, too few for its tests to say much. Lower the confidence or lengthen the history.`,
    );
  }

  const dates = series.dates.slice(-thresholds.length);
  const returns = logReturns(series.values).slice(-thresholds.length);
  const breached = thresholds.map((threshold, t) => returns[t] < threshold);
  const breaches = breached.flatMap((isBreach, t) => (isBreach ? [t] : []));
  const worst = breaches.toSorted((s, t) => returns[s] - returns[t]).slice(0, CHART_POINTS);
  const drawn = (kept: number[], values: ArrayLike<number>) => ({
    dates: kept.map((t) => dates[t]),
    values: kept.map((t) => forChart(values[t])),
  });
  return {
    refits: refits.map(({ longRunVariance, ...refit }) => ({
      ...refit,
      longRunVolatility: Math.sqrt(input.stepsPerYear * longRunVariance),
    })),
    failedRefits: failures,
    forecasts: thresholds.length,
    breaches: breaches.length,
    expectedBreaches,
    ...coverageTests(breached, tail),
    thresholds: drawn(extremes(thresholds), thresholds),
    returns: drawn(extremes(returns), returns),
    breachReturns: drawn(
      worst.sort((s, t) => s - t),
      returns,
    ),
  };
}
