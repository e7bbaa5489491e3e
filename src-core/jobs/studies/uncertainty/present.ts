import { formatQuantity, inWords } from '../../../report/format.ts';
import type { Chart, Presentation, Quantity, Table } from '../../../report/presentation.ts';
import { valueAt } from '../../framework/paths.ts';
import { tableOf, type ColumnOf } from '../../framework/presenting.ts';
import type { UncertainFigure, UncertaintyResult } from './run.ts';
import type { UncertaintyInput } from './schema.ts';

/** Shares come from a few dozen draws, so only whole percent are shown. */
const SHARE = { unit: 'percent', accuracy: 0.005 } as const;
const MOST_COLUMNS = 5;

/** A figure, and its three numbers with the digits that the draws leave them. */
function read({ figures, headline, draws }: UncertaintyResult, index: number) {
  const { key, label, unit, accuracy } = headline[index];
  const figure = valueAt(figures, key) as UncertainFigure;
  const within = (value: number, error: number): Quantity => ({
    value,
    unit,
    accuracy: Math.max(accuracy, error),
  });
  // Fine enough that rounding moves an end by less than the draws' own error does.
  const error = figure.standardDeviation / Math.sqrt(draws) / 4;
  return {
    ...figure,
    key,
    label,
    unit,
    shown: {
      value: within(figure.value, error / 10),
      lower: within(figure.lower, error),
      upper: within(figure.upper, error),
    },
  };
}

const fitOf = ({ subjects }: UncertaintyResult['calibrations'][number]) =>
  subjects.length === 1
    ? `${subjects[0]}’s fit`
    : `the fit of ${subjects.slice(0, -1).join(', ')} and ${subjects.at(-1)}`;

function summary(result: UncertaintyResult, { confidence }: UncertaintyInput): string {
  const { label, shown, shares, standardDeviation } = read(result, result.chosen);
  const [value, lower, upper] = [shown.value, shown.lower, shown.upper].map(formatQuantity);
  if (standardDeviation === 0) return `${label}: ${value}, whichever parameters are drawn.`;
  const largest = Math.max(...shares);
  const part = largest > 0.995 ? 'all' : largest > 0.5 ? 'most' : 'the largest part';
  const source =
    largest > 0 ? `; ${part} of that from ${fitOf(result.calibrations[shares.indexOf(largest)])}` : '';
  return `${label}: ${value}, between ${lower} and ${upper}${source}. That is a ${inWords(confidence, 'percent')} interval for the fitted parameters, and takes the models as right.`;
}

function figuresTable(result: UncertaintyResult, { confidence }: UncertaintyInput): Table {
  const drawn = result.calibrations.flatMap((calibration, index) => (calibration.drawn ? [index] : []));
  const columns = drawn.length > 1 && drawn.length <= MOST_COLUMNS ? drawn : [];
  const note = `The central ${inWords(confidence, 'percent')} of ${inWords(result.draws, 'integer')} draws.${columns.length > 0 ? ' Shares are of the variance, with one calibration drawn at a time.' : ''}`;
  const rows = result.headline.map((_, index) => read(result, index));
  return tableOf({ title: 'Intervals', placement: 'front', note }, rows, [
    ['Figure', 'label'],
    ['As fitted', ({ shown }) => shown.value, 'number'],
    ['Lower', ({ shown }) => shown.lower, 'number'],
    ['Upper', ({ shown }) => shown.upper, 'number'],
    ...columns.map((index): ColumnOf<UncertainFigure> => [
      `From ${fitOf(result.calibrations[index])}`,
      ({ shares, standardDeviation }) => (standardDeviation > 0 ? shares[index] : null),
      SHARE,
    ]),
  ]);
}

export function present(result: UncertaintyResult, input: UncertaintyInput): Presentation {
  const { key, label, unit, shown, shares, ...figure } = read(result, result.chosen);
  const note = `${inWords(input.confidence, 'percent')} interval`;
  const draws: Chart = {
    title: 'Draws',
    x: { label, unit },
    y: { label: 'Share of draws', unit: 'percent', fromZero: true },
    series: [{ name: 'Draws', style: 'bars', x: result.histogram.centres, y: result.histogram.shares }],
    markers: [
      { label: 'Lower', x: figure.lower },
      { label: 'As fitted', x: figure.value },
      { label: 'Upper', x: figure.upper },
    ],
  };
  return {
    summary: summary(result, input),
    subject: result.subject,
    headline: [
      { key: `figures.${key}.value`, label, ...shown.value, note: 'As fitted' },
      { key: `figures.${key}.lower`, label: 'Lower end', ...shown.lower, note },
      { key: `figures.${key}.upper`, label: 'Upper end', ...shown.upper, note },
      {
        key: `figures.${key}.standardDeviation`,
        label: 'Standard deviation',
        value: figure.standardDeviation,
        unit,
        digits: 2,
      },
    ],
    charts: figure.standardDeviation > 0 ? [draws] : [],
    details: [],
    tables: [
      figuresTable(result, input),
      tableOf({ title: 'Calibrations', note: `Shares are for this figure: ${label}.` }, result.calibrations, [
        ['Run', 'name'],
        ['Fit of', ({ subjects }) => subjects.join(', ')],
        ['Share of variance', ({ drawn }, index) => (drawn ? shares[index] : null), SHARE],
        ['How it is drawn', ({ drawn, method }) => (drawn ? method : `Held as fitted. ${method}`)],
      ]),
    ],
  };
}
