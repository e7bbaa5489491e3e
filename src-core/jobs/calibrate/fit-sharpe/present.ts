import type { SharpeStretch } from '../../../calibration/sharpe/implied.ts';
import { inWords } from '../../../report/format.ts';
import type { Axis, Figure, Presentation } from '../../../report/presentation.ts';
import { figuresOf, series, seriesOf, tableOf } from '../../framework/presenting.ts';
import { HAZARD_AXIS, stepsTo } from '../named-curves.ts';
import type { FitSharpeResult } from './run.ts';
import type { FitSharpeInput } from './schema.ts';

const RATIO = { unit: 'number', digits: 3 } as const;
const RATIO_AXIS: Axis = { label: 'Credit Sharpe ratio', unit: 'number', fromZero: true };
const HAZARD = { unit: 'percent', digits: 3 } as const;
const shown = (value: number) => inWords(value, 'number', 3);

type Body = Pick<Presentation, 'summary' | 'charts' | 'tables'> & { figures: Figure[] };

function oneName(stretches: SharpeStretch[], binding: SharpeStretch, { horizon }: FitSharpeInput): Body {
  const x: Axis = { label: 'Time', unit: 'years' };
  const ends = stretches.map(({ to }) => to);
  const steps = (name: string, key: 'realWorld' | 'market' | 'sharpe') => ({
    name,
    ...stepsTo(
      ends,
      stretches.map((stretch) => stretch[key]),
    ),
  });
  const ratios = [steps('Sharpe ratio', 'sharpe')];
  const hazards = [steps('Market', 'market'), steps('Real-world', 'realWorld')];
  const value = binding.realWorld > 0 ? binding.market / binding.realWorld : null;
  const [priced, real] = [binding.market, binding.realWorld].map((value) => inWords(value, 'percent', 3));
  const when = `${shown(binding.from)} to ${inWords(binding.to, 'years', 3)}`;
  return {
    summary: `A credit Sharpe ratio of ${shown(binding.sharpe)} is the smallest that admits this market price of credit up to ${inWords(horizon, 'years')}. It is set from ${when}, where the market prices default at ${priced} a year against ${real} in the real world.`,
    figures: [
      { key: 'multiple', label: 'Market over real-world', value, ...RATIO, note: `Hazard rates, ${when}` },
    ],
    charts: [
      { title: 'Sharpe ratio of default risk', placement: 'diagnostics', x, y: RATIO_AXIS, series: ratios },
      { title: 'Hazard rates', x, y: { ...HAZARD_AXIS, fromZero: true }, series: hazards },
    ],
    tables: [],
  };
}

function panel(result: FitSharpeResult, input: FitSharpeInput): Body {
  const [{ creditSharpe }, names, ratings] = [result, result.names ?? [], result.ratings ?? []];
  const note = 'A link takes the whole panel’s bound, or one rating’s as its part.';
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
          series(`Admits ${share}`, x, own, 'bars'),
          seriesOf(sorted, 'row')('Names', 'creditSharpe', 'points'),
        ],
      },
    ],
    tables: [
      tableOf({ title: 'By rating', placement: 'diagnostics', drillsInto: 'Names', note }, ratings, [
        ['Rating', 'name'],
        ['Names', 'names', 'integer'],
        ['Median', 'median', RATIO],
        [`Admits ${share}`, 'creditSharpe', RATIO],
        ['Largest', 'largest', RATIO],
        ['Sharpe bound', 'sharpeBound', RATIO],
      ]),
      tableOf({ title: 'Names', frozen: 2 }, sorted, [
        ['Row', 'row'],
        ['Name', 'name'],
        ['Rating', 'rating'],
        ['Credit Sharpe ratio', 'creditSharpe', RATIO],
        ['Set from', ({ binding }) => binding.from, { unit: 'years', digits: 2 }],
        ['Market hazard', ({ binding }) => binding.market, HAZARD],
        ['Real-world hazard', ({ binding }) => binding.realWorld, HAZARD],
      ]),
    ],
  };
}

export function present(result: FitSharpeResult, input: FitSharpeInput): Presentation {
  const { stretches, binding } = result;
  const { figures, ...body } =
    stretches && binding ? oneName(stretches, binding, input) : panel(result, input);
  const ratio = figuresOf(result, RATIO);
  const note = `With a stock’s ratio of ${shown(input.stockSharpe)}`;
  return {
    ...body,
    subject: { what: 'Sharpe bound from credit prices', asOf: result.valuationDate ?? undefined },
    headline: [
      ratio('creditSharpe', 'Credit Sharpe ratio', { symbol: 'y' }),
      ratio('sharpeBound', 'Sharpe bound', { symbol: 'C', note }),
      ...figures,
    ],
    details: [],
  };
}
