import type { RatingRow } from '../../../calibration/ratings/transition-matrix.ts';
import { evenlySpaced } from '../../../numerics/grids.ts';
import type { Presentation, Table } from '../../../report/presentation.ts';
import { figuresOf, series, tableOf, those, type ColumnOf } from '../../framework/presenting.ts';
import {
  chanceOf,
  curveChart,
  defaultBy,
  defaultFigures,
  defaultRateColumns,
  measureFigure,
  PROBABILITY_AXIS,
  rangeOfDefault,
  type NamedCurve,
} from '../named-curves.ts';
import type { FitRatingsInput, FitRatingsResult } from './run.ts';

/** Agencies print about this many digits of a default rate. */
const DIGITS = 3;
const PERCENT = { unit: 'percent', digits: DIGITS } as const;
const LOSS = { unit: 'bp', digits: DIGITS } as const;

function tables({ ratings, matrix, curves }: FitRatingsResult): Table[] {
  const ofRates = 'The expected loss is LGD × the average hazard rate to five years.';
  const ofMatrix = 'For one year, after withdrawn ratings were spread over the other states.';
  const states = [...ratings.map(({ name }) => name), 'Default'];
  return [
    tableOf({ title: 'Cumulative default rates', placement: 'diagnostics', note: ofRates }, ratings, [
      ['Rating', 'name'],
      ...defaultRateColumns(ratings[0].defaultRates),
      ['Expected loss a year', (_, i) => curves[i].spread, LOSS],
    ]),
    tableOf({ title: 'Matrix used', placement: 'appendix', note: ofMatrix }, ratings, [
      ['From', 'name'],
      ...states.map((state, to): ColumnOf<RatingRow> => [state, (_, from) => matrix[from][to], PERCENT]),
      ['Withdrawn', 'withdrawn', PERCENT],
      ['Total as given', 'total', { ...PERCENT, digits: 5 }],
    ]),
  ];
}

export function present(result: FitRatingsResult, input: FitRatingsInput): Presentation {
  const { curves, chosen, negativeRates } = result;
  const { name, rating = null, maturities } = input;
  const ranked = curves.toSorted((a, b) => a.spread - b.spread);
  const [safest, riskiest] = [ranked[0], ranked[ranked.length - 1]];
  const own = chosen === null ? null : curves[chosen];
  const chances = (curve: NamedCurve) => defaultFigures(curve, curve.name ?? '', DIGITS);
  const longest = Math.max(...maturities);
  const x = evenlySpaced(longest / 40, longest, 40);
  const line = (curve: NamedCurve) =>
    series(
      '',
      x,
      x.map((time) => defaultBy(curve, time) || null),
    );
  // A matrix by notch has too many lines, so every second or third is drawn.
  const drawn = curves.filter((curve, i) => curve === own || i % Math.ceil(curves.length / 7) === 0);
  const reason = 'It is the row of the matrix that holds that rating.';
  return {
    summary:
      (own
        ? `${name ? `${name}, rated ${rating},` : `A name rated ${rating}`} has a ${chanceOf(own)} PD within five years. `
        : rangeOfDefault(safest, riskiest)) +
      'That is default history: markets charge more for the same risk.',
    subject: {
      what: own ? `Default curve of ${own.name}` : 'Default curves by rating',
      counterparties: those(name),
    },
    substitutions:
      own && own.name !== rating
        ? [{ label: 'Rating', typed: { value: rating }, used: { value: own.name }, reason }]
        : [],
    headline: own
      ? [
          ...chances(own),
          figuresOf(own, LOSS)('spread', 'Expected loss a year', {
            key: `curves.${chosen}.spread`,
            note: 'To five years',
          }),
        ]
      : [
          { ...chances(safest)[0], key: 'safest', label: 'Safest, 5 years' },
          { ...chances(riskiest)[0], key: 'riskiest', label: 'Riskiest, 5 years' },
          { key: 'ratings', label: 'Ratings', value: curves.length, unit: 'integer' },
        ],
    charts: [curveChart(drawn, 'Cumulative default rate', { ...PROBABILITY_AXIS, log: true }, line)],
    details: [
      {
        title: 'Method',
        figures: [
          measureFigure('real-world'),
          figuresOf(result)('negativeRates', 'Negative rates set to zero', 'integer'),
        ],
        note:
          negativeRates === null
            ? 'The matrix has no logarithm, so within a year a name is taken to move at most once. Whole years are exact.'
            : 'Those are rates of the matrix’s generator, which only shapes the curve between whole years.',
      },
    ],
    tables: tables(result),
  };
}
