/** Fields, steps and displays shared by the jobs that infer a firm's assets from its shares. */
import { correlate, type AssetCorrelation } from '../../calibration/firm/assets.ts';
import type { Caveat } from '../../errors.ts';
import type { Series } from '../../market/data-set.ts';
import type { IsoDate } from '../../market/dates.ts';
import { priceCaveats } from '../../market/series-checks.ts';
import { lastYears, onCommonDates } from '../../market/series.ts';
import type { Chart, Figure } from '../../report/presentation.ts';
import { data, number, type DataReference } from '../framework/fields.ts';
import type { FieldNotes } from '../framework/form.ts';
import type { JobContext } from '../framework/job-kind.ts';
import { figuresOf, levelLine, series } from '../framework/presenting.ts';
import type { Offer } from '../framework/slots.ts';

type When = Pick<FieldNotes, 'when' | 'needed'>;

export const debtField = number({
  label: 'Debt',
  role: 'credit',
  symbol: 'D',
  unit: 'money',
  help: 'In the currency of the shares, in full: 400 billion is 4e11, or 400bn in the window. For a bank, borrowings suit better than total liabilities.',
})
  .min(1e-9)
  .max(1e18);

export const horizonField = (notes: Pick<FieldNotes, 'advanced'> = {}) =>
  number({
    label: 'Debt horizon',
    role: 'credit',
    plausible: [0.1, 15],
    symbol: 'T',
    unit: 'years',
    help: 'When the debt is taken to fall due. One year is usual.',
    ...notes,
  })
    .min(0.01)
    .max(50)
    .default(1);

export const sharePricesField = (notes: When = {}) =>
  data(
    {
      label: 'Share prices',
      role: 'credit',
      sameName: true,
      help: 'The firm’s daily closes, adjusted for splits.',
      ...notes,
    },
    'prices',
  );

export const sharesField = (notes: When = {}) =>
  number({
    label: 'Shares outstanding',
    role: 'credit',
    unit: 'number',
    help: 'In full: 2.9 billion is 2.9e9, or 2.9bn in the window.',
    ...notes,
  })
    .positive()
    .max(1e15);

export const lookbackField = (usual: number, notes: When = {}) =>
  number({
    label: 'Years of history',
    role: 'time',
    unit: 'years',
    plausible: [0.5, 50],
    advanced: true,
    help: `Debt and share count are held at today’s values, so only the latest years are used: ${usual} when this is empty, unless the prices have a From date.`,
    ...notes,
  })
    .min(0.25)
    .max(200)
    .optional();

export const stockField = (notes: When = {}) =>
  data(
    {
      label: 'Stock to correlate',
      role: 'correlation',
      help: 'The underlying of the option to be priced. Its correlation with the firm’s assets goes to the structural pricer.',
      ...notes,
    },
    'prices',
  ).optional();

/** The latest years of a history, unless the user chose where it starts. */
export function recentPart(
  prices: Series,
  terms: { prices: DataReference<'prices'>; lookback?: number },
  usual: number,
): Series {
  const years = terms.lookback ?? (terms.prices.from === undefined ? usual : undefined);
  return years === undefined ? prices : lastYears(prices, years);
}

/** A history as far as it was used. */
export interface SeriesUsed {
  name: string;
  firstDate: IsoDate;
  lastDate: IsoDate;
  last: number;
}

export function seriesUsed(
  { dates, values }: Series,
  reference: DataReference<'prices' | 'spreads'>,
  context: JobContext,
): SeriesUsed {
  const end = dates.length - 1;
  return { name: context.dataName(reference), firstDate: dates[0], lastDate: dates[end], last: values[end] };
}

export function warnAbout(name: string, caveats: Caveat[], context: JobContext): void {
  for (const caveat of caveats) context.warn({ ...caveat, message: `${name}: ${caveat.message}` });
}

/** Warns of what would mislead a fit to these prices, and gives those warnings. */
export function checkSeries(
  prices: Series,
  reference: DataReference<'prices'>,
  field: string,
  context: JobContext,
): Caveat[] {
  const caveats = priceCaveats(prices, { field, omit: reference.omit });
  warnAbout(context.dataName(reference), caveats, context);
  return caveats;
}

export interface StockCorrelation extends AssetCorrelation {
  stock: string;
}

export function correlateWith(
  assets: Series,
  stock: DataReference<'prices'> | undefined,
  context: JobContext,
): StockCorrelation | null {
  if (!stock) return null;
  const prices = context.data(stock, 'stock');
  const correlation = correlate(assets, prices);
  checkSeries(onCommonDates(assets, prices)[1], stock, 'stock', context);
  return { stock: context.dataName(stock), ...correlation };
}

/** Four significant digits, even of a sum that runs to trillions: debt and share count are known no better. */
export function largeSum(key: string, label: string, value: number, note?: string): Figure {
  return { key, label, value, unit: 'money', accuracy: 5e-5 * value, note };
}

export const correlationFigure = (correlation: StockCorrelation | null): Figure | null =>
  correlation && {
    ...figuresOf({ correlation })('correlation.value', 'Correlation with the stock', {
      symbol: 'ρ',
      digits: 3,
    }),
    standardError: correlation.standardError,
    note: correlation.stock,
  };

export const correlationOffer = (correlation: StockCorrelation | null): Offer | null =>
  correlation && { slot: 'asset-correlation', value: correlation.value, series: correlation.stock };

export const leverageFigure = (debt: number, assets: number): Figure => ({
  key: 'leverage',
  label: 'Debt to assets',
  value: debt / assets,
  unit: 'percent',
});

/** Assets through time, against level lines such as the debt. */
export function assetChart({ dates, values }: Series, levels: Record<string, number>): Chart {
  const lines = Object.entries(levels).map(([name, level]) => levelLine(name, dates, level));
  return {
    title: 'Implied assets',
    x: { label: 'Date', unit: 'date' },
    y: { label: 'Value', unit: 'money' },
    series: [series('Assets', dates, values), ...lines],
    note: 'Debt and share count are held at today’s values.',
  };
}
