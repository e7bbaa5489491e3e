/** A desk's runs in date order. */
import { accuracyOf, formatQuantity } from '../../report/format.ts';
import type { Axis, Chart, Presentation } from '../../report/presentation.ts';
import type { RunSummary } from '../../report/run.ts';
import { counted, nameKey } from '../book/names.ts';
import { estimated, money } from '../book/quantities.ts';
import { seriesOf, tableOf, those } from '../framework/presenting.ts';
import type { DeskFit, DeskResult } from './result.ts';

export const DAY_FIELDS = [
  'asOf',
  'cva',
  'adjusted',
  'currentExposure',
  'peakExposure',
  'counterparties',
  'underlyings',
] as const;

type Figures = Pick<DeskResult, 'cva' | 'adjusted' | 'currentExposure' | 'peakExposure'>;

const figuresIn = ({ cva, adjusted, currentExposure, peakExposure }: Figures): Figures => ({
  cva,
  adjusted,
  currentExposure,
  peakExposure,
});

export function dayInBrief(result: Pick<DeskResult, (typeof DAY_FIELDS)[number]>) {
  return {
    asOf: result.asOf,
    ...figuresIn(result),
    counterparties: result.counterparties.map((party) => ({
      name: party.name,
      spread: party.spread,
      ...figuresIn(party),
    })),
    underlyings: result.underlyings.map(({ name, spot, fit }) => ({ name, spot, fit })),
  };
}

type Day = ReturnType<typeof dayInBrief> & { id: number };
type Picked = number | null | undefined;

const LINES = 6;
const CVA: Axis = { label: 'CVA', unit: 'money' };
const VOLATILITY: Axis = { label: 'Volatility', unit: 'percent' };
const FITS: [title: string, Axis, keyof DeskFit][] = [
  ['Fitted volatility, next day', VOLATILITY, 'currentVolatility'],
  ['Fitted volatility, long run', VOLATILITY, 'longRunVolatility'],
  ['Fitted persistence', { label: 'Persistence', unit: 'number' }, 'persistence'],
  ['Fitted market beta', { label: 'Beta', unit: 'number' }, 'marketBeta'],
];

function historyCharts(days: Day[]): Chart[] {
  const last = days[days.length - 1];
  const line = (name: string, value: (day: Day) => Picked) =>
    seriesOf(days, 'asOf')(name, value, days.length > 1 ? 'line' : 'points');
  const x: Axis = { label: 'Date', unit: 'date' };
  /** A line for each of the first few in `order`. */
  const byName =
    <Item extends { name: string }>(of: (day: Day) => Item[], order: Item[]) =>
    (title: string, y: Axis, value: (item: Item) => Picked): Chart | false => {
      const valueOf = (name: string) => (day: Day) => {
        const item = of(day).find((own) => nameKey(own.name) === nameKey(name));
        return item && value(item);
      };
      const series = order
        .slice(0, LINES)
        .map(({ name }) => line(name, valueOf(name)))
        .filter((own) => own.y.some((entry) => entry !== null));
      const note = order.length > LINES ? `${LINES} of ${order.length} names.` : undefined;
      return series.length > 0 && { title, x, y, series, note };
    };
  const ranked = last.counterparties.toSorted((a, b) => (b.cva?.value ?? 0) - (a.cva?.value ?? 0));
  const byParty = byName((day) => day.counterparties, ranked);
  const byStock = byName((day) => day.underlyings, last.underlyings);
  const exposures = [
    line('Current', (day) => day.currentExposure),
    line('Peak PFE', (day) => day.peakExposure),
  ];
  return those<Chart>(
    { title: 'CVA', x, y: CVA, series: [line('Book', (day) => day.cva?.value)] },
    { title: 'Exposure', x, y: { label: 'Exposure', unit: 'money', fromZero: true }, series: exposures },
    byParty('CVA by counterparty', { ...CVA, fromZero: true }, ({ cva }) => cva?.value),
    byParty('5Y spreads', { label: 'Spread', unit: 'bp' }, ({ spread }) => spread),
    ...FITS.map(([title, y, key]) => byStock(title, y, ({ fit }) => fit?.[key])),
  );
}

export function presentHistory(days: Day[]): Presentation {
  const [first, last] = [days[0], days[days.length - 1]];
  const cvas = days.map(({ cva }) => cva?.value ?? 0);
  const latest = estimated(last.cva);
  const extreme = (key: string, label: string, value: number) => ({
    key,
    label,
    ...money(value, latest.typicalError),
    note: days[cvas.indexOf(value)].asOf,
  });
  const amount = { unit: 'money', accuracy: accuracyOf(latest) } as const;
  const table = tableOf('Days', days, [
    ['Date', 'asOf'],
    ['Run', ({ id }) => `#${id}`],
    ['CVA', (_, at) => cvas[at], amount],
    ['Change', (_, at) => (at > 0 ? cvas[at] - cvas[at - 1] : null), amount],
    ['Adjusted value', 'adjusted', amount],
    ['Current exposure', 'currentExposure', 'money'],
    ['Peak PFE', 'peakExposure', { unit: 'money', digits: 3 }],
  ]);
  return {
    summary:
      days.length > 1
        ? `${counted(days.length, 'day')} from ${first.asOf} to ${last.asOf}. CVA went from ${formatQuantity(estimated(first.cva))} to ${formatQuantity(latest)}.`
        : `The desk has one day so far, ${last.asOf}. Refresh it, or fill in past dates.`,
    headline: [
      { key: 'cva', label: 'CVA', ...latest, note: last.asOf },
      extreme('lowest', 'Lowest', Math.min(...cvas)),
      extreme('highest', 'Highest', Math.max(...cvas)),
      { key: 'days', label: 'Days', value: days.length, unit: 'integer' },
    ],
    charts: historyCharts(days),
    details: [],
    tables: [{ ...table, rows: table.rows.toReversed() }],
  };
}

/** The headline figures of any other run, refresh by refresh. */
export function presentSeries(runs: (RunSummary & { asOf: string | null })[]): Presentation {
  const { headline } = runs[runs.length - 1];
  const figures = (run: RunSummary) =>
    headline.map(({ label }) => run.headline.find((figure) => figure.label === label) ?? null);
  return {
    summary:
      runs.length > 1
        ? `${counted(runs.length, 'run')}, each a refresh of the one before.`
        : 'This run has not been refreshed.',
    headline,
    charts: [],
    details: [],
    tables: [
      {
        title: 'Runs',
        columns: [
          { label: 'Run' },
          { label: 'Saved' },
          ...headline.map(({ label, unit = 'number' }) => ({ label, unit })),
        ],
        rows: runs.map((run) => [`#${run.id}`, run.createdAt.slice(0, 10), ...figures(run)]).reverse(),
      },
    ],
  };
}
