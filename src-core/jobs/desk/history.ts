/** A desk's runs in date order. */
import { accuracyOf, formatQuantity } from '../../report/format.ts';
import type { Axis, Chart, Presentation } from '../../report/presentation.ts';
import type { RunSummary } from '../../report/run.ts';
import { counted, nameKey } from '../book/names.ts';
import { estimated, money } from '../book/quantities.ts';
import type { DeskResult } from './result.ts';

export const DAY_FIELDS = [
  'asOf',
  'cva',
  'adjusted',
  'currentExposure',
  'peakExposure',
  'counterparties',
  'underlyings',
] as const;

/** A day in brief. */
export function dayOf(result: Pick<DeskResult, (typeof DAY_FIELDS)[number]>) {
  const figures = ({
    cva,
    adjusted,
    currentExposure,
    peakExposure,
  }: typeof result | (typeof result)['counterparties'][number]) => ({
    cva,
    adjusted,
    currentExposure,
    peakExposure,
  });
  return {
    asOf: result.asOf,
    ...figures(result),
    counterparties: result.counterparties.map((party) => ({
      name: party.name,
      spread: party.spread,
      ...figures(party),
    })),
    underlyings: result.underlyings.map(({ name, spot, fit }) => ({ name, spot, fit })),
  };
}

type Day = ReturnType<typeof dayOf> & { id: number };

const LINES = 6;
const DATE: Axis = { label: 'Date', unit: 'date' };

export function presentHistory(days: Day[]): Presentation {
  const [first, last] = [days[0], days[days.length - 1]];
  const x = days.map(({ asOf }) => asOf);
  const style = days.length > 1 ? 'line' : 'points';
  const line = (name: string, value: (day: Day) => number | null | undefined) =>
    ({ name, style, x, y: days.map((day) => value(day) ?? null) }) as const;
  const chart = (title: string, y: Axis, series: Chart['series'], note?: string): Chart => ({
    title,
    x: DATE,
    y,
    series,
    note,
  });
  function byName<Item extends { name: string }>(
    title: string,
    y: Axis,
    of: (day: Day) => Item[],
    order: Item[],
    value: (item: Item) => number | null | undefined,
  ) {
    const series = order.slice(0, LINES).map(({ name }) =>
      line(name, (day) => {
        const item = of(day).find((own) => nameKey(own.name) === nameKey(name));
        return item && value(item);
      }),
    );
    const drawn = series.filter(({ y: values }) => values.some((entry) => entry !== null));
    return drawn.length > 0
      ? [chart(title, y, drawn, order.length > LINES ? `${LINES} of ${order.length} names.` : undefined)]
      : [];
  }
  const ranked = last.counterparties.toSorted((a, b) => (b.cva?.value ?? 0) - (a.cva?.value ?? 0));
  const [parties, stocks] = [(day: Day) => day.counterparties, (day: Day) => day.underlyings];
  const cvas = days.map(({ cva }) => cva?.value ?? 0);
  const { typicalError } = estimated(last.cva);
  const accuracy = accuracyOf(estimated(last.cva));
  return {
    summary:
      days.length > 1
        ? `${counted(days.length, 'day')} from ${first.asOf} to ${last.asOf}. CVA went from ${formatQuantity(estimated(first.cva))} to ${formatQuantity(estimated(last.cva))}.`
        : `The desk has one day so far, ${last.asOf}. Refresh it, or fill in past dates.`,
    headline: [
      { key: 'cva', label: 'CVA', ...estimated(last.cva), note: last.asOf },
      {
        key: 'lowest',
        label: 'Lowest',
        ...money(Math.min(...cvas), typicalError),
        note: x[cvas.indexOf(Math.min(...cvas))],
      },
      {
        key: 'highest',
        label: 'Highest',
        ...money(Math.max(...cvas), typicalError),
        note: x[cvas.indexOf(Math.max(...cvas))],
      },
      { key: 'days', label: 'Days', value: days.length, unit: 'integer' },
    ],
    charts: [
      chart('CVA', { label: 'CVA', unit: 'money' }, [line('Book', (day) => day.cva?.value)]),
      chart('Exposure', { label: 'Exposure', unit: 'money', fromZero: true }, [
        line('Current', (day) => day.currentExposure),
        line('Peak PFE', (day) => day.peakExposure),
      ]),
      ...byName(
        'CVA by counterparty',
        { label: 'CVA', unit: 'money', fromZero: true },
        parties,
        ranked,
        ({ cva }) => cva?.value,
      ),
      ...byName(
        'Five-year spreads',
        { label: 'Spread', unit: 'bp' },
        parties,
        ranked,
        ({ spread }) => spread,
      ),
      ...byName(
        'Fitted volatility, next day',
        { label: 'Volatility', unit: 'percent' },
        stocks,
        last.underlyings,
        ({ fit }) => fit?.currentVolatility,
      ),
      ...byName(
        'Fitted volatility, long run',
        { label: 'Volatility', unit: 'percent' },
        stocks,
        last.underlyings,
        ({ fit }) => fit?.longRunVolatility,
      ),
      ...byName(
        'Fitted persistence',
        { label: 'Persistence', unit: 'number' },
        stocks,
        last.underlyings,
        ({ fit }) => fit?.persistence,
      ),
      ...byName(
        'Fitted market beta',
        { label: 'Beta', unit: 'number' },
        stocks,
        last.underlyings,
        ({ fit }) => fit?.marketBeta,
      ),
    ],
    details: [],
    tables: [
      {
        title: 'Days',
        columns: [
          { label: 'Date' },
          { label: 'Run' },
          { label: 'CVA', unit: 'money', accuracy },
          { label: 'Change', unit: 'money', accuracy },
          { label: 'Adjusted value', unit: 'money', accuracy },
          { label: 'Current exposure', unit: 'money' },
          { label: 'Peak PFE', unit: 'money', digits: 3 },
        ],
        rows: days
          .map((day, i) => [
            day.asOf,
            `#${day.id}`,
            cvas[i],
            i > 0 ? cvas[i] - cvas[i - 1] : null,
            day.adjusted,
            day.currentExposure,
            day.peakExposure ?? null,
          ])
          .reverse(),
      },
    ],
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
