import type { SharpeStretch } from '../../../calibration/sharpe/implied.ts';
import { inWords } from '../../../report/format.ts';
import type { Axis, Column, Figure, Presentation } from '../../../report/presentation.ts';
import type { FitSharpeResult } from './run.ts';
import type { FitSharpeInput } from './schema.ts';

const RATIO = { unit: 'number', digits: 3 } as const;
const RATIO_AXIS: Axis = { label: 'Credit Sharpe ratio', unit: 'number', fromZero: true };
const ratio = (label: string): Column => ({ label, ...RATIO });
const hazard = (label: string): Column => ({ label, unit: 'percent', digits: 3 });
const shown = (value: number) => inWords(value, 'number', 3);

type Body = Pick<Presentation, 'summary' | 'charts' | 'tables'> & { figures: Figure[] };

function oneName(stretches: SharpeStretch[], binding: SharpeStretch, { horizon }: FitSharpeInput): Body {
  const x: Axis = { label: 'Time', unit: 'years' };
  const steps = (name: string, key: 'realWorld' | 'market' | 'sharpe') => ({
    name,
    style: 'step' as const,
    x: [0, ...stretches.map(({ to }) => to)],
    y: [stretches[0], ...stretches].map((stretch) => stretch[key]),
  });
  const [priced, real] = [binding.market, binding.realWorld].map((value) => inWords(value, 'percent', 3));
  const when = `${shown(binding.from)} to ${inWords(binding.to, 'years', 3)}`;
  return {
    summary: `A credit Sharpe ratio of ${shown(binding.sharpe)} is the smallest that admits this market price of credit up to ${inWords(horizon, 'years')}. It is set from ${when}, where the market prices default at ${priced} a year against ${real} in the real world.`,
    figures: [
      {
        key: 'multiple',
        label: 'Market over real-world',
        value: binding.realWorld > 0 ? binding.market / binding.realWorld : null,
        ...RATIO,
        note: `Hazard rates, ${when}`,
      },
    ],
    charts: [
      {
        title: 'Sharpe ratio of default risk',
        placement: 'diagnostics',
        x,
        y: RATIO_AXIS,
        series: [steps('Sharpe ratio', 'sharpe')],
      },
      {
        title: 'Hazard rates',
        x,
        y: { label: 'Hazard rate a year', unit: 'percent', fromZero: true },
        series: [steps('Market', 'market'), steps('Real-world', 'realWorld')],
      },
    ],
    tables: [],
  };
}

function panel(
  { creditSharpe }: FitSharpeResult,
  names: NonNullable<FitSharpeResult['names']>,
  ratings: NonNullable<FitSharpeResult['ratings']>,
  input: FitSharpeInput,
): Body {
  const x = ratings.map(({ name }) => name);
  const share = inWords(input.coverage, 'percent');
  const own = ratings.map((rating) => rating.creditSharpe);
  const sorted = names.toSorted(
    (a, b) => x.indexOf(a.row) - x.indexOf(b.row) || b.creditSharpe - a.creditSharpe,
  );
  return {
    summary:
      `A credit Sharpe ratio of ${shown(creditSharpe)} admits the CDS prices of ${share} of these ${inWords(names.length, 'integer')} names up to ${inWords(input.horizon, 'years')}.` +
      (ratings.length > 1
        ? ` By rating it runs from ${shown(Math.min(...own))} to ${shown(Math.max(...own))}.`
        : ''),
    figures: [{ key: 'names', label: 'Names', value: names.length, unit: 'integer' }],
    charts: [
      {
        title: 'Credit Sharpe ratio by rating',
        placement: 'diagnostics',
        x: { label: 'Rating', unit: 'category' },
        y: RATIO_AXIS,
        series: [
          { name: `Admits ${share}`, style: 'bars', x, y: own },
          {
            name: 'Names',
            style: 'points',
            x: sorted.map(({ row }) => row),
            y: sorted.map((name) => name.creditSharpe),
          },
        ],
      },
    ],
    tables: [
      {
        title: 'By rating',
        placement: 'diagnostics',
        columns: [
          { label: 'Rating' },
          { label: 'Names', unit: 'integer' },
          ...['Median', `Admits ${share}`, 'Largest', 'Sharpe bound'].map(ratio),
        ],
        rows: ratings.map((row) => [
          row.name,
          row.names,
          row.median,
          row.creditSharpe,
          row.largest,
          row.sharpeBound,
        ]),
        drillsInto: 'Names',
        note: 'A link takes the whole panel’s bound, or one rating’s as its part.',
      },
      {
        title: 'Names',
        columns: [
          { label: 'Row' },
          { label: 'Name' },
          { label: 'Rating' },
          ratio('Credit Sharpe ratio'),
          { label: 'Set from', unit: 'years', digits: 2 },
          hazard('Market hazard'),
          hazard('Real-world hazard'),
        ],
        rows: sorted.map(({ row, name, rating, binding }) => [
          row,
          name,
          rating,
          binding.sharpe,
          binding.from,
          binding.market,
          binding.realWorld,
        ]),
        frozen: 2,
      },
    ],
  };
}

export function present(result: FitSharpeResult, input: FitSharpeInput): Presentation {
  const { stretches, binding, names, ratings } = result;
  const { figures, ...body } =
    stretches && binding
      ? oneName(stretches, binding, input)
      : panel(result, names ?? [], ratings ?? [], input);
  return {
    ...body,
    subject: { what: 'Sharpe bound from credit prices', asOf: result.valuationDate ?? undefined },
    headline: [
      {
        key: 'creditSharpe',
        label: 'Credit Sharpe ratio',
        symbol: 'y',
        value: result.creditSharpe,
        ...RATIO,
      },
      {
        key: 'sharpeBound',
        label: 'Sharpe bound',
        symbol: 'C',
        value: result.sharpeBound,
        ...RATIO,
        note: `With a stock’s ratio of ${shown(input.stockSharpe)}`,
      },
      ...figures,
    ],
    details: [],
  };
}
