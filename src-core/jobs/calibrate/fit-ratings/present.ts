import { evenlySpaced } from '../../../numerics/grids.ts';
import { inWords } from '../../../report/format.ts';
import type { Column, Figure, Presentation, Table } from '../../../report/presentation.ts';
import { curveChart, defaultBy, defaultFigures, measureFigure, type NamedCurve } from '../named-curves.ts';
import type { FitRatingsInput, FitRatingsResult } from './run.ts';

/** Agencies print about this many digits of a default rate. */
const DIGITS = 3;
const percent = (label: string): Column => ({ label, unit: 'percent', digits: DIGITS });

function tables({ ratings, matrix, curves }: FitRatingsResult, { maturities }: FitRatingsInput): Table[] {
  return [
    {
      title: 'Cumulative default rates',
      placement: 'diagnostics',
      columns: [
        { label: 'Rating' },
        ...maturities.map((years) => percent(inWords(years, 'years'))),
        { label: 'Expected loss a year', unit: 'bp', digits: DIGITS },
      ],
      rows: ratings.map(({ name, defaultRates }, i) => [
        name,
        ...defaultRates.map((rate) => rate.probability),
        curves[i].spread,
      ]),
      note: 'The expected loss is LGD × the average hazard rate to five years.',
    },
    {
      title: 'Matrix used',
      placement: 'appendix',
      columns: [
        { label: 'From' },
        ...[...ratings.map(({ name }) => name), 'Default', 'Withdrawn'].map(percent),
        { ...percent('Total as given'), digits: 5 },
      ],
      rows: ratings.map(({ name, withdrawn, total }, i) => [name, ...matrix[i], withdrawn, total]),
      note: 'For one year, after withdrawn ratings were spread over the other states.',
    },
  ];
}

export function present(result: FitRatingsResult, input: FitRatingsInput): Presentation {
  const { curves, chosen, negativeRates } = result;
  const ranked = curves.toSorted((a, b) => a.spread - b.spread);
  const [safest, riskiest] = [ranked[0], ranked[ranked.length - 1]];
  const own = chosen === null ? null : curves[chosen];
  const chance = (curve: NamedCurve) => inWords(defaultBy(curve, 5), 'percent', DIGITS);
  const end = (key: string, label: string, curve: NamedCurve): Figure => ({
    ...defaultFigures(curve, curve.name ?? '', DIGITS)[0],
    key,
    label,
  });
  const count: Figure = { key: 'ratings', label: 'Ratings', value: curves.length, unit: 'integer' };
  const longest = Math.max(...input.maturities);
  const x = evenlySpaced(longest / 40, longest, 40);
  // A matrix by notch has too many lines, so every second or third is drawn.
  const drawn = curves.filter((curve, i) => curve === own || i % Math.ceil(curves.length / 7) === 0);
  const line = (curve: NamedCurve) => ({
    style: 'line' as const,
    x,
    y: x.map((time) => defaultBy(curve, time) || null),
  });
  return {
    summary:
      (own
        ? `${input.name ? `${input.name}, rated ${input.rating},` : `A name rated ${input.rating}`} has a ${chance(own)} chance of default within five years. `
        : `The five-year chance of default runs from ${chance(safest)} for ${safest.name} to ${chance(riskiest)} for ${riskiest.name}. `) +
      'That is default history: markets charge more for the same risk.',
    subject: {
      what: own ? `Default curve of ${own.name}` : 'Default curves by rating',
      counterparties: input.name ? [input.name] : [],
    },
    substitutions:
      own && own.name !== input.rating
        ? [
            {
              label: 'Rating',
              typed: { value: input.rating ?? null },
              used: { value: own.name },
              reason: 'It is the row of the matrix that holds that rating.',
            },
          ]
        : [],
    headline: own
      ? [
          ...defaultFigures(own, own.name ?? '', DIGITS),
          {
            key: `curves.${chosen}.spread`,
            label: 'Expected loss a year',
            value: own.spread,
            unit: 'bp',
            digits: DIGITS,
            note: 'To five years',
          },
        ]
      : [end('safest', 'Safest, 5 years', safest), end('riskiest', 'Riskiest, 5 years', riskiest), count],
    charts: [
      curveChart(
        drawn,
        'Cumulative default rate',
        { label: 'Probability', unit: 'percent', log: true },
        line,
      ),
    ],
    details: [
      {
        title: 'Method',
        figures: [
          measureFigure('real-world'),
          {
            key: 'negativeRates',
            label: 'Negative rates set to zero',
            value: negativeRates,
            unit: 'integer',
          },
        ],
        note:
          negativeRates === null
            ? 'The matrix has no logarithm, so within a year a name is taken to move at most once. Whole years are exact.'
            : 'Those are rates of the matrix’s generator, which only shapes the curve between whole years.',
      },
    ],
    tables: tables(result, input),
  };
}
