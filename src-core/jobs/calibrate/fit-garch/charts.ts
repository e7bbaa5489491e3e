import type { Backtest, Sketch, Stamped } from '../../../calibration/garch/backtest.ts';
import type {
  Forecast,
  NewsImpact,
  QuantilePlot,
  VolatilityPath,
} from '../../../calibration/garch/curves.ts';
import type { ResidualTests } from '../../../calibration/garch/diagnose.ts';
import { extremes } from '../../../calibration/garch/thinning.ts';
import { inWords } from '../../../report/format.ts';
import type { Axis, Chart, ChartSeries } from '../../../report/presentation.ts';
import { levelLine, series, those } from '../../framework/presenting.ts';
import type { FitResult, ReturnStamp } from './result.ts';
import type { FitGarchInput } from './schema.ts';

const timeAxis = ([first]: ReturnStamp[]): Axis =>
  typeof first === 'number' ? { label: 'Observation', unit: 'integer' } : { label: 'Date', unit: 'date' };
const VOLATILITY: Axis = { label: 'Annual volatility', unit: 'percent' };

/** Steps are called days when there are about as many in a year as trading days. */
export const stepUnit = ({ stepsPerYear }: FitGarchInput) => (stepsPerYear >= 240 ? 'days' : 'steps');

function pathChart({ dates, volatility, own }: VolatilityPath<ReturnStamp>, longRun: number): Chart {
  return {
    title: 'Volatility',
    placement: 'diagnostics',
    x: timeAxis(dates),
    y: VOLATILITY,
    series: those(
      series(own ? 'Total' : 'Fitted', dates, volatility),
      own && series('Own part', dates, own),
      levelLine('Long run', dates, longRun),
    ),
    note: 'The model’s volatility for the next step, at each close.',
  };
}

function forecastChart(
  { steps, volatility, average }: Forecast,
  longRun: number,
  input: FitGarchInput,
): Chart {
  return {
    title: 'Volatility forecast',
    x: { label: 'Horizon', unit: stepUnit(input) },
    y: VOLATILITY,
    series: [
      series('At the horizon', steps, volatility),
      series('Average up to it', steps, average),
      levelLine('Long run', steps, longRun),
    ],
  };
}

function newsChart({ shocks, fromLongRun, fromCurrent }: NewsImpact, { market }: FitResult): Chart {
  return {
    title: 'News impact',
    x: { label: 'Shock, in standard deviations', unit: 'number' },
    y: VOLATILITY,
    series: [
      series('From the current level', shocks, fromCurrent),
      series('From the long-run level', shocks, fromLongRun),
    ],
    note: market
      ? 'The stock’s own volatility one step after a shock of its own.'
      : 'The volatility one step after a shock.',
  };
}

function quantileChart({ normal, student, residuals }: QuantilePlot): Chart {
  const [name, quantiles] = student ? ['Student', student] : ['Normal', normal];
  const ends = [quantiles[0], quantiles[quantiles.length - 1]];
  return {
    title: `Residuals against ${student ? 'Student’s t' : 'the normal'} (QQ)`,
    x: { label: `${name} quantile`, unit: 'number' },
    y: { label: 'Standardised residual', unit: 'number' },
    series: [series('Residuals', quantiles, residuals, 'points'), series(name, ends, ends, 'dashed')],
    note: 'Points below the line on the left, or above it on the right, are fat tails.',
  };
}

function correlationChart({ residuals, squares }: ResidualTests['autocorrelations'], count: number): Chart {
  const lags = residuals.map((_, k) => k + 1);
  const reach = lags.map(() => 1.96 / Math.sqrt(count));
  return {
    title: 'Autocorrelation of residuals',
    x: { label: 'Lag', unit: 'integer' },
    y: { label: 'Autocorrelation', unit: 'number' },
    series: [
      series('Residuals', lags, residuals, 'points'),
      series('Their squares', lags, squares, 'points'),
      series(
        '95% by chance',
        lags,
        reach.map((upper) => -upper),
        { style: 'band', upper: reach },
      ),
    ],
  };
}

function backtestCharts(backtest: Backtest<ReturnStamp>, result: FitResult, input: FitGarchInput): Chart[] {
  const drawn = (name: string, style: ChartSeries['style'], { dates, values }: Stamped<ReturnStamp>) =>
    series(name, dates, values, style);
  const drift = (y: Axis, read: (process: Sketch) => number): Chart => {
    const refits = extremes(backtest.refits.map(read)).map((i) => backtest.refits[i]);
    const dates = refits.map((refit) => refit.date);
    return {
      title: `Drift of the ${y.label.toLowerCase()}`,
      x: timeAxis(dates),
      y,
      series: [
        series('Rolling fit', dates, refits.map(read), dates.length > 1 ? 'line' : 'points'),
        levelLine('Whole history', dates, read(result)),
      ],
    };
  };
  return those<Chart>(
    {
      title: 'Value at risk, out of sample',
      x: timeAxis(backtest.returns.dates),
      y: { label: 'Log return', unit: 'percent' },
      series: [
        drawn('Return', 'line', backtest.returns),
        drawn(`${inWords(input.rolling.confidence, 'percent')} value at risk`, 'line', backtest.thresholds),
        drawn('Breach', 'points', backtest.breachReturns),
      ],
    },
    drift({ label: 'Persistence', unit: 'number' }, (process) => process.persistence),
    drift({ label: 'Long-run volatility', unit: 'percent' }, (process) => process.longRunVolatility),
    input.model !== 'garch' &&
      drift({ label: 'Leverage', unit: 'perStep' }, ({ parameters }) => parameters.gamma),
    result.market &&
      drift({ label: 'Market beta', unit: 'number' }, ({ parameters }) => parameters.marketBeta ?? 0),
  );
}

export function charts(result: FitResult, input: FitGarchInput): Chart[] {
  const { path, forecast, newsImpact, quantilePlot, diagnostics, backtest } = result;
  const { longRunVolatility } = result.total ?? result;
  return those(
    path && pathChart(path, longRunVolatility),
    forecast && forecastChart(forecast, longRunVolatility, input),
    newsImpact && newsChart(newsImpact, result),
    quantilePlot && quantileChart(quantilePlot),
    diagnostics && correlationChart(diagnostics.autocorrelations, result.observations),
    backtest && backtestCharts(backtest, result, input),
  );
}
