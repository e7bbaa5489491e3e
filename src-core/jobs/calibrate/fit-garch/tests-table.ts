/** Each statistical test, with a sentence on what it means for this fit. */
import type { Backtest } from '../../../calibration/garch/backtest.ts';
import { fitsLeverage, type Diagnostics } from '../../../calibration/garch/diagnose.ts';
import type { ChiSquaredTest } from '../../../calibration/garch/diagnostics.ts';
import { inWords } from '../../../report/format.ts';
import type { Cell, Table } from '../../../report/presentation.ts';
import type { FitResult, ReturnStamp } from './result.ts';
import type { FitGarchInput } from './schema.ts';

export const LIKELIHOOD = { unit: 'number', digits: 12, accuracy: 0.005 } as const;
export const P_VALUE = { unit: 'number', digits: 3, accuracy: 0.0005 } as const;
const LEVEL = 0.05;
const UNTESTABLE = 'The residuals vary too little for this test.';

/** A p-value that underflows is still not zero. */
export const shownP = (p: number | null) => (p === null ? null : Math.max(p, Number.MIN_VALUE));
export const rejects = (test: ChiSquaredTest | null) => test !== null && test.pValue < LEVEL;

interface Meanings {
  rejected: string;
  accepted: string;
  missing?: string;
}

function row(
  name: string,
  test: ChiSquaredTest | null,
  { rejected, accepted, missing = UNTESTABLE }: Meanings,
): Cell[] {
  if (!test) return [name, null, null, missing];
  return [name, test.statistic, shownP(test.pValue), rejects(test) ? rejected : accepted];
}

function table(title: string, rows: Cell[][], note: string): Table {
  const columns: Table['columns'] = [
    { label: 'Test' },
    { label: 'Statistic', unit: 'number', digits: 4, accuracy: 0.005 },
    { label: 'p-value', ...P_VALUE },
    { label: 'What it means' },
  ];
  return { title, placement: 'diagnostics', columns, rows, note };
}

export function diagnosticsTable(
  tests: Diagnostics<ReturnStamp>,
  { parameters, heldForSoundness }: FitResult,
  input: FitGarchInput,
): Table {
  const { skewness, kurtosis } = tests.jarqueBera;
  const shape = `skewness ${inWords(skewness, 'number', 2)}, kurtosis ${inWords(kurtosis, 'number', 3)} against 3`;
  const [more, less] =
    parameters.gamma > 0 === (input.model !== 'egarch') ? ['Falls', 'rises'] : ['Rises', 'falls'];
  const held = heldForSoundness || !fitsLeverage(input);
  return table(
    'Diagnostics',
    [
      row('Leverage (likelihood ratio)', tests.leverage, {
        rejected: `${more} raise volatility more than ${less} do, so γ earns its place.`,
        accepted:
          'Falls and rises move volatility about alike, so γ, and the skew that it gives, is weakly founded.',
        missing: held
          ? 'Not tested, as γ is not estimated.'
          : 'Not tested, as the fit with γ = 0 did not converge.',
      }),
      row('Ljung-Box, residuals', tests.ljungBox, {
        rejected:
          'Returns are partly predictable from earlier ones, so volatility over many steps may be misjudged.',
        accepted: 'No pattern is left in the direction of returns, as the model assumes.',
      }),
      row('Ljung-Box, squares', tests.ljungBoxSquares, {
        rejected: 'Large moves still come in clusters, so the model misses part of how volatility changes.',
        accepted: 'No clustering of large moves is left: the model has taken it up.',
      }),
      row('ARCH-LM', tests.archLm, {
        rejected:
          'Recent shocks still foretell the size of the next, so short-term forecasts could be bettered.',
        accepted: 'Recent shocks tell nothing more about the size of the next.',
      }),
      row('Sign bias', tests.signBias, {
        rejected:
          'The last shock’s sign or size still foretells volatility, so the news-impact curve has the wrong shape.',
        accepted: 'The news-impact curve fits falls and rises of all sizes.',
      }),
      row(
        'Jarque-Bera',
        tests.jarqueBera,
        input.shocks === 'student'
          ? {
              rejected: `Shocks do not follow Student’s distribution (as normal scores, ${shape}), so trust the robust errors.`,
              accepted: `Shocks look like Student’s (as normal scores, ${shape}), as the model assumes.`,
            }
          : {
              rejected: `Shocks are not normal (${shape}), so trust the robust errors${kurtosis > 3 ? ' and expect more extreme moves than the model gives' : ''}.`,
              accepted: `Shocks look normal (${shape}), as the model assumes.`,
            },
      ),
    ],
    `Judged at 5%. Ljung-Box and ARCH-LM use ${input.lags} ${input.lags === 1 ? 'lag' : 'lags'}.`,
  );
}

export function backtestTable(backtest: Backtest<ReturnStamp>, input: FitGarchInput): Table {
  const { breaches, expectedBreaches, repeats, forecasts } = backtest;
  const tally = `${inWords(breaches, 'integer')} ${breaches === 1 ? 'breach' : 'breaches'} against ${inWords(expectedBreaches, 'number', 3)} expected`;
  const clustered = repeats > breaches ** 2 / forecasts;
  const missing = 'There are too few breaches to test.';
  return table(
    'Value-at-risk backtest',
    [
      row('Kupiec', backtest.kupiec, {
        rejected: `With ${tally}, the model ${breaches > expectedBreaches ? 'understates' : 'overstates'} the risk of loss.`,
        accepted: `With ${tally}, the value at risk is about the right size.`,
      }),
      row('Christoffersen, independence', backtest.independence, {
        rejected: clustered
          ? `Breaches come in runs (${repeats} followed another), so the model is slow to react to stress.`
          : 'Breaches follow each other less often than by chance, so the model overreacts to a loss.',
        accepted: 'One breach does not make the next more likely.',
        missing,
      }),
      row('Christoffersen, joint', backtest.conditionalCoverage, {
        rejected: 'On number and timing together, this value at risk should not be relied on.',
        accepted: 'On number and timing together, this value at risk holds up.',
        missing,
      }),
    ],
    `${inWords(forecasts, 'integer')} one-step forecasts at ${inWords(input.rolling.confidence, 'percent')}, each from earlier prices alone. Judged at 5%.`,
  );
}
