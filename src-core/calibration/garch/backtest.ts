/** One-step value at risk out of sample, from rolling fits. */
import { Refusal } from '../../errors.ts';
import type { Monitor } from '../../numerics/monitor.ts';
import { coverageTests } from './diagnostics.ts';
import type { FitOptions, Returns } from './fit-history.ts';
import type { FitParameters } from './model.ts';
import { lossThresholds, rollingRefit, type BacktestTail } from './rolling.ts';
import { CHART_POINTS, extremes, forChart } from './thinning.ts';

export interface BacktestTerms {
  window: number;
  every: number;
  confidence: number;
  shocks: BacktestTail;
  /** The interest rate per step, which the returns are over. */
  stepRate: number;
  stepsPerYear: number;
}

/** A fit by what it does. The volatility is annual. */
export interface Sketch<Parameters = FitParameters> {
  parameters: Parameters;
  persistence: number;
  longRunVolatility: number;
}

export interface Stamped<Stamp> {
  dates: Stamp[];
  values: number[];
}

/** The series are log returns, thinned for drawing. */
export interface Backtest<Stamp, Parameters = FitParameters> extends ReturnType<typeof coverageTests> {
  /** Each is dated by the last return that it saw. */
  refits: (Sketch<Parameters> & { date: Stamp })[];
  failedRefits: number;
  forecasts: number;
  breaches: number;
  expectedBreaches: number;
  thresholds: Stamped<Stamp>;
  returns: Stamped<Stamp>;
  breachReturns: Stamped<Stamp>;
}

const FEWEST_FORECASTS = 50;
const MOST_REFITS = 5000;
/** With fewer breaches expected than this, the chi-squared p-values are rough. */
const FEWEST_EXPECTED = 5;

function checkSizes(returns: number, { window, every }: BacktestTerms): void {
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

/** `stamps` has one entry for each return. */
export function backtestRisk<Stamp>(
  { returns: all, stamps }: { returns: Returns; stamps: Stamp[] },
  options: FitOptions,
  terms: BacktestTerms,
  monitor: Monitor,
): Backtest<Stamp> {
  const { window, every, confidence, shocks, stepRate, stepsPerYear } = terms;
  checkSizes(stamps.length, terms);
  const tail = 1 - confidence;
  const progress = (fraction: number) => monitor.progress(fraction, 'Refitting');
  const { stretches, failures } = rollingRefit(all, { ...options, window, every, progress }, (stretch) => {
    const { parameters, persistence, longRunVariance } = stretch.fits.own;
    const longRunVolatility = Math.sqrt(stepsPerYear * longRunVariance);
    return {
      refits: stretch.isNew
        ? [{ date: stamps[stretch.from - 1], parameters, persistence, longRunVolatility }]
        : [],
      thresholds: lossThresholds(stretch, tail, shocks).map((value) => value + stepRate),
    };
  });
  const refits = stretches.flatMap((stretch) => stretch.refits);
  const thresholds = stretches.flatMap((stretch) => stretch.thresholds);
  if (refits.length === 0) {
    throw new Refusal('No rolling fit converged. Lengthen the window (rolling.window).', 'rolling.window');
  }
  if (failures > 0) {
    monitor.warn({
      code: 'failed-refits',
      about: 'rolling.window',
      message: `${failures} of the ${failures + refits.length} rolling fits did not converge and were passed over.`,
      remedy: 'A longer window would help.',
    });
  }
  const expectedBreaches = tail * thresholds.length;
  if (expectedBreaches < FEWEST_EXPECTED) {
    monitor.warn({
      code: 'few-breaches',
      about: 'rolling.confidence',
      message: `The backtest expects only ${Number(expectedBreaches.toPrecision(2))} breaches, too few for its tests to say much.`,
      remedy: 'Lower the confidence or lengthen the history.',
    });
  }

  const dates = stamps.slice(-thresholds.length);
  const returns = all.own.subarray(-thresholds.length).map((value) => value + stepRate);
  const breached = thresholds.map((threshold, t) => returns[t] < threshold);
  const breaches = breached.flatMap((isBreach, t) => (isBreach ? [t] : []));
  const worst = breaches.toSorted((s, t) => returns[s] - returns[t]).slice(0, CHART_POINTS);
  const drawn = (kept: number[], values: ArrayLike<number>) => ({
    dates: kept.map((t) => dates[t]),
    values: kept.map((t) => forChart(values[t])),
  });
  return {
    refits,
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
