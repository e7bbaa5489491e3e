/** Fields, steps and displays shared by the jobs that infer a firm's assets from its shares. */
import { fitEquityHistory, type DuanFit } from '../../calibration/firm/from-equity.ts';
import { Refusal } from '../../errors.ts';
import type { Series } from '../../market/data-set.ts';
import { dayNumber, fromDayNumber } from '../../market/dates.ts';
import { DiscountCurve, type Rate } from '../../market/discount-curve.ts';
import { priceWarnings } from '../../market/series-checks.ts';
import { between, logReturns, onCommonDates } from '../../market/series.ts';
import { clamp } from '../../numerics/grids.ts';
import { covariance, mean, variance } from '../../numerics/statistics.ts';
import { inWords } from '../../report/format.ts';
import type { Chart, Figure } from '../../report/presentation.ts';
import { data, number, type DataReference } from '../framework/fields.ts';
import type { FieldNotes } from '../framework/form.ts';
import type { JobContext } from '../framework/job-kind.ts';

type When = Pick<FieldNotes, 'when' | 'needed'>;

const FEWEST_PRICES = 60;
const MOST_PRICES = 50_000;
const PATH_POINTS = 750;
/** Beyond this ratio of equity to debt, either way, the smaller is lost in the rounding of the larger. */
const WIDEST_RATIO = 1e6;

export const debtField = number({
  label: 'Debt',
  symbol: 'D',
  unit: 'money',
  help: 'In the currency of the shares, in full: 400 billion is 4e11, or 400bn in the window. For a bank, borrowings suit better than total liabilities.',
})
  .min(1e-9)
  .max(1e18);

export const horizonField = (notes: Pick<FieldNotes, 'advanced'> = {}) =>
  number({
    label: 'Debt horizon',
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
      sameName: true,
      help: 'The firm’s daily closes, adjusted for splits.',
      ...notes,
    },
    'prices',
  );

export const sharesField = (notes: When = {}) =>
  number({
    label: 'Shares outstanding',
    unit: 'number',
    help: 'In full: 2.9 billion is 2.9e9, or 2.9bn in the window.',
    ...notes,
  })
    .positive()
    .max(1e15);

export const lookbackField = (usual: number, notes: When = {}) =>
  number({
    label: 'Years of history',
    unit: 'years',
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
      help: 'The underlying of the option to be priced. Its correlation with the firm’s assets goes to the structural pricer.',
      ...notes,
    },
    'prices',
  ).optional();

/** The unit of money in Merton's model. */
export function discountedDebt({
  debt,
  horizon,
  rate,
}: {
  debt: number;
  horizon: number;
  rate: Rate;
}): number {
  return debt * new DiscountCurve(rate).discount(horizon);
}

/** Equity and debt in different units are the commonest slip. `field` is the one that scales equity. */
export function checkLeverage(equity: number, debt: number, field: string, context: JobContext): void {
  const [ofEquity, ofDebt] = [equity, debt].map((sum) => inWords(Number(sum.toPrecision(4)), 'money'));
  const sizes = `Equity comes to ${ofEquity} against debt of ${ofDebt}`;
  const remedy = `Check that ${field} and debt are both in full, and not one of them in millions.`;
  const ratio = Math.max(equity / debt, debt / equity);
  if (ratio > WIDEST_RATIO) throw new Refusal(`${sizes}, over a million times apart. ${remedy}`, field);
  if (ratio > 200) context.warn(`${sizes}. ${remedy}`);
}

function checkPrices({ dates, values }: Series, field: string, where = ''): void {
  if (values.length < FEWEST_PRICES || values.length > MOST_PRICES) {
    throw new Refusal(
      `The history (${field}) has ${values.length} prices${where}. The fit takes from ${FEWEST_PRICES} to ${inWords(MOST_PRICES, 'integer')}, and a year of daily prices or more is best.`,
      field,
    );
  }
  const bad = values.findIndex((value) => !(value > 0));
  if (bad >= 0)
    throw new Refusal(
      `The price on ${dates[bad]} (${field}) is ${values[bad]}. Prices must be above zero.`,
      field,
    );
  if (!(variance(logReturns(values)) > 1e-16))
    throw new Refusal(
      `The prices (${field}) have no variance to fit. Check the column and the dates.`,
      field,
    );
}

export interface FirmTerms {
  prices: DataReference<'prices'>;
  shares: number;
  debt: number;
  horizon: number;
  rate: Rate;
  lookback?: number;
  stepsPerYear: number;
}

/** Duan's fit, in money. Its drift is the total return: the growth of the assets plus their payout. */
export interface AssetHistory extends Omit<DuanFit, 'assets'> {
  assets: Series;
  equity: number[];
  /** Debt that stays level is paid its interest out of the assets. This is that interest a year, as a share of them. */
  payout: number;
}

/** The latest years of a history, unless the user chose where it starts. */
export function recentPart(
  prices: Series,
  terms: Pick<FirmTerms, 'prices' | 'lookback'>,
  usual: number,
): Series {
  const years = terms.lookback ?? (terms.prices.from === undefined ? usual : undefined);
  if (years === undefined) return prices;
  const last = dayNumber(prices.dates[prices.dates.length - 1]);
  return between(prices, fromDayNumber(last - Math.round(365.25 * years)));
}

export function inferAssets(prices: Series, terms: FirmTerms, context: JobContext): AssetHistory {
  checkPrices(prices, 'prices');
  for (const fault of priceWarnings(prices)) context.warn(`${context.dataName(terms.prices)}: ${fault}`);
  const equity = prices.values.map((price) => price * terms.shares);
  checkLeverage(equity[equity.length - 1], terms.debt, 'shares', context);
  const unit = discountedDebt(terms);
  const scaled = equity.map((value) => value / unit);
  const fit = fitEquityHistory(scaled, terms.horizon, terms.stepsPerYear);
  if (!fit) {
    throw new Refusal(
      'The likelihood of these share prices (prices) has no peak in the assets’ volatility. Check them for splits and errors, or use other dates.',
      'prices',
    );
  }
  const debtShare = mean(fit.assets.map((assets, t) => 1 - scaled[t] / assets));
  const payout = debtShare * new DiscountCurve(terms.rate).zeroRate(terms.horizon);
  return {
    ...fit,
    drift: fit.drift + payout,
    payout,
    standardErrors: { ...fit.standardErrors, assets: unit * fit.standardErrors.assets },
    assets: { dates: prices.dates, values: fit.assets.map((value) => value * unit) },
    equity,
  };
}

export interface StockCorrelation {
  stock: string;
  value: number;
  standardError: number;
  observations: number;
}

/** Of log returns, on the dates that the two share. */
export function correlateWith(
  assets: Series,
  stock: DataReference<'prices'> | undefined,
  context: JobContext,
): StockCorrelation | null {
  if (!stock) return null;
  const [firm, other] = onCommonDates(assets, context.data(stock, 'stock'));
  const where = ` on the firm’s dates, ${assets.dates[0]} to ${assets.dates.at(-1)}`;
  checkPrices(other, 'stock', where);
  checkPrices(firm, 'prices');
  const name = context.dataName(stock);
  for (const fault of priceWarnings(other)) context.warn(`${name}: ${fault}`);
  const [x, y] = [logReturns(firm.values), logReturns(other.values)];
  const value = clamp(covariance(x, y) / Math.sqrt(variance(x) * variance(y)), -1, 1);
  return {
    stock: name,
    value,
    standardError: (1 - value ** 2) / Math.sqrt(x.length),
    observations: x.length,
  };
}

/** Six significant digits, even of a sum that runs to trillions. */
export function largeSum(label: string, value: number, note?: string): Figure {
  return { label, value, unit: 'money', accuracy: 5e-7 * value, note };
}

export function correlationFigures(correlation: StockCorrelation | null): Figure[] {
  if (!correlation) return [];
  const { value, standardError, stock } = correlation;
  return [{ label: 'Correlation with the stock', symbol: 'ρ', value, standardError, digits: 3, note: stock }];
}

/** Evenly spaced dates, few enough to chart, ending with the last. */
export function thinned({ dates, values }: Series): Series {
  const stride = Math.ceil(dates.length / PATH_POINTS);
  const kept = (_: unknown, i: number) => (dates.length - 1 - i) % stride === 0;
  return { dates: dates.filter(kept), values: values.filter(kept) };
}

/** Assets through time, against level lines such as the debt. */
export function assetChart({ dates, values }: Series, levels: Record<string, number>): Chart {
  const ends = [dates[0], dates[dates.length - 1]];
  return {
    title: 'Implied assets',
    x: { label: 'Date', unit: 'date' },
    y: { label: 'Value', unit: 'money' },
    series: [
      { name: 'Assets', style: 'line', x: dates, y: values },
      ...Object.entries(levels).map(([name, level]) => ({
        name,
        style: 'dashed' as const,
        x: ends,
        y: [level, level],
      })),
    ],
    note: 'Debt and share count are held at today’s values.',
  };
}
