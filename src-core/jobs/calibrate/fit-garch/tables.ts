import type { Sketch } from '../../../calibration/garch/backtest.ts';
import { USUAL_HORIZONS, type Forecast } from '../../../calibration/garch/curves.ts';
import { hasPricingMeasure } from '../../../calibration/garch/fit.ts';
import type { Parameter } from '../../../calibration/garch/standard-errors.ts';
import type { FitSummary } from '../../../calibration/garch/summary.ts';
import type { Table } from '../../../report/presentation.ts';
import { tableOf, those, type ColumnOf } from '../../framework/presenting.ts';
import { PARAMETER_NAMES } from '../garch-summary.ts';
import { stepUnit } from './charts.ts';
import { modelsTable } from './comparison.ts';
import { parametersOf } from './fixed.ts';
import type { FitResult } from './result.ts';
import type { FitGarchInput } from './schema.ts';
import { backtestTable, diagnosticsTable, LIKELIHOOD } from './tests-table.ts';

const ERROR = { unit: 'number', digits: 3 } as const;

function estimatesTable(
  title: string,
  fit: FitSummary,
  keys: Parameter[],
  given: FitGarchInput['fixed'] = {},
): Table {
  const fixed = { ...fit.heldForSoundness, ...given };
  const { robust, classical } = fit.standardErrors;
  const valueOf = (key: Parameter) => fit.parameters[key] ?? 0;
  const noteOn = (key: Parameter) => {
    if (fixed[key] !== undefined) return 'Fixed';
    if (fit.activeBounds.some((bound) => (bound === 'tails' ? 'degreesOfFreedom' : bound) === key))
      return 'On its bound';
    return (robust[key] ?? null) === null || fit.loose?.includes(key) ? 'Not identified' : '';
  };
  const note =
    'Per step, under the real-world measure. Robust standard errors hold when shocks have another distribution than the one assumed; classical ones do not.';
  return tableOf({ title, placement: 'diagnostics', note }, keys, [
    ['Parameter', (key: Parameter) => `${PARAMETER_NAMES[key].label} ${PARAMETER_NAMES[key].symbol}`],
    ['Estimate', valueOf, { unit: 'number', errorColumn: 2 }],
    ['Robust error', (key: Parameter) => robust[key], ERROR],
    ['Classical error', (key: Parameter) => classical[key], ERROR],
    [
      'Robust t',
      (key: Parameter) => robust[key] && valueOf(key) / robust[key],
      { ...ERROR, accuracy: 0.005 },
    ],
    ['Note', noteOn],
  ]);
}

function forecastTable(
  { steps, volatility, average, pricingAverage }: Forecast,
  input: FitGarchInput,
): Table {
  const hasPricing = hasPricingMeasure(input);
  const listed = steps.flatMap((step, at) =>
    USUAL_HORIZONS.includes(step) || at === steps.length - 1 ? { at } : [],
  );
  const note = `Annual volatilities. The average${hasPricing ? ' for pricing' : ''} is the one to set beside an option’s implied volatility.`;
  return tableOf({ title: 'Forecast by horizon', note }, listed, [
    ['Horizon', ({ at }) => ({ value: steps[at], unit: 'integer' }), stepUnit(input)],
    ['At the horizon', ({ at }) => volatility[at], 'percent'],
    ['Average up to it', ({ at }) => average[at], 'percent'],
    hasPricing && ['Average for pricing', ({ at }) => pricingAverage?.[at], 'percent'],
  ]);
}

const processColumns = (keys: Parameter[]): ColumnOf<Sketch>[] => [
  ...keys.map((key): ColumnOf<Sketch> => [
    PARAMETER_NAMES[key].symbol,
    ({ parameters }) => parameters[key],
    { unit: 'number', digits: 4 },
  ]),
  ['Persistence', 'persistence', 'number'],
];

export function tables(result: FitResult, input: FitGarchInput): Table[] {
  const { market, diagnostics, forecast, backtest, comparison, otherPeaks = [] } = result;
  const keys = parametersOf(input, market !== undefined);
  const ofPeaks = `The first is the fit${otherPeaks.some((peak) => peak.logLikelihood > result.logLikelihood) ? ': those above it are fragile or explosive' : ''}. To use another, fix β${input.model === 'garch' ? '' : ' and γ'} at its values.`;
  const ofRefits = `Each is fitted to the last ${input.rolling.window} returns.`;
  return those(
    comparison && modelsTable(comparison, market !== undefined),
    estimatesTable('Parameters', result, keys, input.fixed),
    market && estimatesTable('Index parameters', market, parametersOf(input, false)),
    diagnostics && diagnosticsTable(diagnostics, result, input),
    backtest && backtestTable(backtest, input),
    forecast && forecastTable(forecast, input),
    otherPeaks.length > 0 &&
      tableOf(
        { title: 'Peaks of the likelihood', note: ofPeaks },
        [result, ...otherPeaks],
        [['Log-likelihood', 'logLikelihood', LIKELIHOOD], ...processColumns(keys)],
      ),
    backtest &&
      tableOf({ title: 'Rolling fits', placement: 'appendix', note: ofRefits }, backtest.refits, [
        ['Up to', 'date', typeof result.lastDate === 'number' ? 'integer' : undefined],
        ...processColumns(keys),
      ]),
  );
}
