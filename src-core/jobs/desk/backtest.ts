/**
 * How often exposure passed the PFE that was forecast for it. Each day's trades are held to the next day of the history,
 * with no collateral, and revalued on that day's market by the model that made the forecast.
 */
import { coverageTests } from '../../calibration/garch/diagnostics.ts';
import { Refusal } from '../../errors.ts';
import type { IsoDate } from '../../market/dates.ts';
import { groupBy } from '../../numerics/grouping.ts';
import { inWords } from '../../report/format.ts';
import type { Chart, Presentation } from '../../report/presentation.ts';
import { yearsOfTrading } from '../../risk/desk-statistics.ts';
import { book } from '../book/index.ts';
import { counted, nameKey } from '../book/names.ts';
import type { BookResult } from '../book/result.ts';
import type { BookInput } from '../book/schema.ts';
import { seriesOf, tableOf } from '../framework/presenting.ts';
import type { Recipe } from './steps.ts';

const PATHS = { garch: 'GARCH', lognormal: 'Lognormal' } as const;
const DAYS_AT_ONCE = 8;
/** With fewer breaches expected than this, a test of their number has little power. */
const FEW_BREACHES = 5;

type Dynamics = keyof typeof PATHS;

export interface PfeForecast {
  dynamics: Dynamics;
  from: IsoDate;
  to: IsoDate;
  /** Null for the whole book. */
  counterparty: string | null;
  pfe: number;
  realised: number;
}

export interface PfeBacktest {
  quantile: number;
  forecasts: PfeForecast[];
}

function trial(then: BookInput, now: BookInput, dynamics: Dynamics, quantile: number) {
  const [from, to] = [String(then.valuationDate), String(now.valuationDate)];
  const horizon = yearsOfTrading(from, to);
  // Only trades that both days can value, and that live to the second.
  const known = new Set(
    [...now.counterparties, ...now.underlyings, ...(now.currencies ?? [])].map(({ name }) => nameKey(name)),
  );
  const trades = then.trades.filter(
    ({ counterparty, underlying, maturity }) =>
      [counterparty, underlying].every((name) => known.has(nameKey(String(name)))) &&
      !(typeof maturity === 'string' && maturity <= to),
  );
  const step = (market: BookInput, simulation: Partial<BookInput['simulation']>) => ({
    kind: book,
    input: {
      ...market,
      model: 'intensity',
      trades,
      collateral: undefined,
      bands: false,
      sensitivities: false,
      stress: false,
      simulation: { ...then.simulation, dynamics, quantile, dates: 2, ...simulation },
    },
  });
  return {
    dynamics,
    from,
    to,
    horizon,
    steps: [step(then, { observe: [horizon] }), step(now, { paths: 100 })],
  };
}

/** `books` load each day's book in turn, the oldest first. */
export function* backtest(books: (() => BookInput)[]): Recipe<PfeBacktest> {
  if (books.length < 2)
    throw new Refusal('A backtest needs at least two days. Refresh the desk, or fill in past dates.', 'run');
  const { quantile } = books[books.length - 1]().simulation;
  const forecasts: PfeForecast[] = [];
  for (let start = 0; start < books.length - 1; start += DAYS_AT_ONCE) {
    const days = books.slice(start, start + DAYS_AT_ONCE + 1).map((load) => load());
    const trials = days.slice(1).flatMap((now, i) => {
      const kinds: Dynamics[] = days[i].market && now.market ? ['garch', 'lognormal'] : ['lognormal'];
      return kinds.map((dynamics) => trial(days[i], now, dynamics, quantile));
    });
    const upTo = Math.min((start + DAYS_AT_ONCE) / (books.length - 1), 1);
    const outcomes = yield { stage: 'Backtesting', upTo, steps: trials.flatMap(({ steps }) => steps) };
    trials.forEach(({ dynamics, from, to, horizon }, position) => {
      const [ahead, seen] = outcomes.slice(2 * position, 2 * position + 2).map((outcome) => {
        if ('error' in outcome)
          throw new Refusal(`The days ${from} to ${to} cannot be tested: ${outcome.error.message}`, 'run');
        return outcome.result as BookResult;
      });
      const misses = ahead.times.map((time) => Math.abs(time - horizon));
      const at = misses.indexOf(Math.min(...misses));
      for (const party of [
        { ...ahead, name: null },
        ...ahead.counterparties.filter(({ tradeCount }) => tradeCount > 0),
      ]) {
        const later =
          party.name === null
            ? seen
            : seen.counterparties.find(({ name }) => nameKey(name) === nameKey(party.name));
        const pfe = party.profile?.potential[at];
        if (later && pfe !== undefined)
          forecasts.push({
            dynamics,
            from,
            to,
            counterparty: party.name,
            pfe,
            realised: later.currentExposure,
          });
      }
    });
  }
  return { quantile, forecasts };
}

export function presentBacktest({ quantile, forecasts }: PfeBacktest): Presentation {
  const groups = [
    ...groupBy(forecasts, ({ counterparty, dynamics }) => JSON.stringify([counterparty, dynamics])).values(),
  ].map((own) => {
    // An exposure that is forecast to be zero, and is, tests nothing.
    const breached = own
      .filter(({ pfe, realised }) => pfe > 0 || realised > 0)
      .map(({ pfe, realised }) => realised > pfe);
    const pValue = breached.length > 0 ? coverageTests(breached, 1 - quantile).kupiec.pValue : null;
    return { ...own[0], own, days: breached.length, breaches: breached.filter(Boolean).length, pValue };
  });
  const whole = groups.filter(({ counterparty }) => counterparty === null);
  const expected = (days: number) => days * (1 - quantile);
  const days = Math.max(0, ...whole.map((group) => group.days));
  const level = inWords(quantile, 'percent');
  const told = whole.map(
    ({ dynamics, breaches, days: count }) =>
      `on ${breaches} of ${counted(count, 'day')} under ${dynamics === 'garch' ? 'GARCH' : dynamics} paths`,
  );
  const charts = whole.map(({ dynamics, own }): Chart => {
    const along = seriesOf(own, 'to');
    return {
      title: `PFE and realised exposure: ${PATHS[dynamics]} paths`,
      x: { label: 'Date', unit: 'date' },
      y: { label: 'Exposure', unit: 'money', fromZero: true },
      series: [along(`PFE (${level}) from the day before`, 'pfe'), along('Realised', 'realised', 'points')],
    };
  });
  const rows = groups.toSorted((a, b) => (a.counterparty ?? '').localeCompare(b.counterparty ?? ''));
  const note =
    'Each day’s trades are held to the next run, with no collateral. A p-value below 0.05 rejects the forecasts.';
  return {
    summary:
      `The book’s exposure passed its ${level} PFE ${told.join(', and ')}, where ${inWords(expected(days), 'number', 2)} would be expected.` +
      (expected(days) < FEW_BREACHES
        ? ` That is too few days to judge a model by: fill in at least ${Math.ceil(FEW_BREACHES / (1 - quantile) - 1e-9)}.`
        : ''),
    headline: [
      ...whole.map(({ dynamics, breaches }) => ({
        key: `breaches.${dynamics}`,
        label: `${PATHS[dynamics]} breaches`,
        value: breaches,
        unit: 'integer' as const,
      })),
      { key: 'expected', label: 'Expected', value: expected(days), digits: 2, trimmed: true },
      { key: 'days', label: 'Days tested', value: days, unit: 'integer' },
    ],
    charts,
    details: [],
    tables: [
      tableOf({ title: 'Breaches of PFE', note }, rows, [
        ['Counterparty', (row) => row.counterparty ?? 'Whole book'],
        ['Paths', (row) => PATHS[row.dynamics]],
        ['Days', 'days', 'integer'],
        ['Breaches', 'breaches', 'integer'],
        ['Expected', (row) => expected(row.days), { unit: 'number', digits: 2 }],
        ['Kupiec p-value', 'pValue', { unit: 'number', digits: 2 }],
      ]),
    ],
  };
}
