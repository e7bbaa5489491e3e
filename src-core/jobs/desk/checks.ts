/** What needs a look: names set aside, stale or jumping data, and fits that changed more than a day explains. */
import type { Caveat } from '../../errors.ts';
import { dayNumber, isWeekend, type IsoDate } from '../../market/dates.ts';
import { spreadCaveats } from '../../market/series-checks.ts';
import { inWords } from '../../report/format.ts';
import { lastMove, repeatsAtEnd } from '../../risk/desk-statistics.ts';
import { counted, listed, nameKey } from '../book/names.ts';
import type { Fit, DeskFits } from './calibrate.ts';
import type { DeskResult, DeskFit } from './result.ts';
import type { DeskInput } from './schema.ts';
import {
  lastOf,
  namesIn,
  needed,
  valued,
  type Counterparty,
  type SurveyedHistory,
  type Survey,
} from './survey.ts';

/** A last move that is this many times the usual one, and at least this large, is a jump. */
const JUMP = { multiple: 5, change: 0.03 };
const STALE_REPEATS = 5;
const RECENT_QUOTES = 30;
/** The changes from one run to the next that are worth a look. */
const LEAPS = { longRunVolatility: 0.15, persistence: 0.03, marketBeta: 0.15, logLikelihood: 0.02 };

/** "The spread of GS", "The price of IBM". */
function subjectOf(history: SurveyedHistory, survey: Survey): string {
  const isSpread = survey.counterparties.some(({ spreads }) => spreads.includes(history));
  return `The ${isSpread ? 'spread' : 'price'} of ${history.name}`;
}

function seriesCaveats(history: SurveyedHistory, survey: Survey, asOf: IsoDate): Caveat[] {
  const { name: about, series } = history;
  const [subject, { date }] = [subjectOf(history, survey), lastOf(history)];
  const [move, repeats] = [lastMove(series), repeatsAtEnd(series)];
  const caveats: Caveat[] = [];
  if (date < asOf)
    caveats.push({
      code: 'stale-series',
      about,
      message: `${subject} is stale: it is that of ${date}, and not of ${asOf}.`,
    });
  if (repeats >= STALE_REPEATS)
    caveats.push({
      code: 'stale-series',
      about,
      message: `${subject} looks stale: it has not changed since ${series.dates.at(-1 - repeats)}.`,
    });
  if (move && move.multiple > JUMP.multiple && Math.abs(move.change) > JUMP.change)
    caveats.push({
      code: 'jumping-series',
      about,
      message: `${subject} jumped ${move.change > 0 ? 'up' : 'down'} by ${inWords(Math.abs(Math.expm1(move.change)), 'percent', 2)} on ${date}, far more than on a usual day.`,
      remedy: 'Check it against another source.',
    });
  return caveats;
}

const weekdayBefore = (day: number): number => (isWeekend(day - 1) ? weekdayBefore(day - 1) : day - 1);

function dateCaveats(input: DeskInput, histories: SurveyedHistory[], asOf: IsoDate): Caveat[] {
  const caveats: Caveat[] = [];
  const ends = histories.map(({ end }) => end).sort();
  const latest = ends[ends.length - 1];
  if (!input.asOf && latest > asOf) {
    const behind = [...new Set(histories.filter(({ end }) => end === ends[0]).map(({ name }) => name))];
    const reason =
      ends[0] === asOf ? `the last date of ${listed(behind)}` : 'the last date that all series have';
    caveats.push({
      code: 'held-back',
      message: `The desk is as of ${asOf}, ${reason}. Other series run to ${latest}.`,
    });
  }
  const tables = {
    rate: 'discount curve',
    quotes: 'file of CDS quotes',
    bonds: 'file of bonds',
    peers: 'file of peers',
  };
  for (const [about, what] of Object.entries(tables)) {
    const date = input.dates?.[about as keyof typeof tables];
    // Bond markets keep holidays that stock markets do not.
    if (date && dayNumber(date) < (about === 'rate' ? weekdayBefore(dayNumber(asOf)) : dayNumber(asOf)))
      caveats.push({
        code: 'stale-series',
        about,
        message: `The ${what} is stale: it is that of ${date}, and not of ${asOf}.`,
      });
  }
  return caveats;
}

function undatedQuotes({ dates }: DeskInput, counterparties: Counterparty[], asOf: IsoDate): Caveat[] {
  const names = counterparties
    .filter(
      ({ source }) => (source === 'quotes' || source === 'bonds' || source === 'peers') && !dates?.[source],
    )
    .map(({ name }) => name);
  const message = `The quotes behind ${listed(names)} carry no date, and are taken as those of ${asOf}.`;
  return names.length > 0
    ? [{ code: 'undated-quotes', message, remedy: 'Add a column of dates to their file.' }]
    : [];
}

function unusedNames(input: DeskInput): Caveat[] {
  const known = (['counterparty', 'underlying'] as const).flatMap((column) => namesIn(input.trades, column));
  const keys = new Set(known.map(({ name }) => nameKey(name)));
  const given = [...(input.counterparties ?? []), ...(input.underlyings ?? [])].map(({ name }) => name);
  const unused = [...given, ...(input.collateral ?? []).map((row) => row.counterparty)].filter(
    (name) => !keys.has(nameKey(name)),
  );
  const message = `Terms are given for ${listed([...new Set(unused)])}, but no trade has that name.`;
  return unused.length > 0 ? [{ code: 'unused-name', message, remedy: 'Check the spelling.' }] : [];
}

export function dataCaveats(input: DeskInput, survey: Survey, asOf: IsoDate): Caveat[] {
  const histories = needed(survey, input);
  const { counterparties } = valued(survey);
  const ticks = counterparties.flatMap(({ spreads }) =>
    spreads.flatMap((history) => {
      const { dates, values } = history.series;
      const recent = { dates: dates.slice(-RECENT_QUOTES), values: values.slice(-RECENT_QUOTES) };
      return spreadCaveats(recent)
        .filter(({ code }) => code === 'bad-tick')
        .map(({ code, message }) => ({
          code,
          about: history.name,
          message: `${subjectOf(history, survey)}: ${message}`,
        }));
    }),
  );
  const rated = counterparties.filter(({ source }) => source === 'rating').map(({ name }) => name);
  return [
    ...[...survey.counterparties, ...survey.underlyings].flatMap(({ name, rows, gap }) =>
      gap
        ? [
            {
              code: 'name-set-aside',
              about: name,
              message: `${name} is set aside, with ${counted(rows.length, 'trade')}. ${gap}`,
            },
          ]
        : [],
    ),
    ...histories.flatMap((history) => seriesCaveats(history, survey, asOf)),
    ...ticks,
    ...dateCaveats(input, histories, asOf),
    ...undatedQuotes(input, counterparties, asOf),
    ...unusedNames(input),
    ...(rated.length > 0
      ? [
          {
            code: 'real-world-curve',
            message: `The CVA of ${listed(rated)} rests on historical default rates, so it holds no risk premium and is below a market price.`,
            remedy: 'Add the spreads of peers for a proxy curve.',
          },
        ]
      : []),
  ];
}

/**
 * The book is given both kinds of path's parameters, so that its history can be backtested under each. That its band
 * starts from market curves is the desk's design, which its summary states.
 */
const BY_DESIGN = ['correlations-from-betas', 'market-unused', 'measure-mismatch'];

/** The book's warnings, without remedies that only its own form could take. */
export const bookCaveats = (caveats: Caveat[]): Caveat[] =>
  caveats.filter(({ code }) => !BY_DESIGN.includes(code)).map(({ fix, ...caveat }) => caveat);

/** The desk warns of these for each file, and not for each name that is fitted to it. */
const SAID_ONCE = ['data-file', 'quotes-of-another-day'];

/** The calibrations' own warnings, each under its name. A remedy that leaves out dates is put in the desk's terms. */
export function fitCaveats(input: DeskInput, { index, volatility, credit, firm }: DeskFits): Caveat[] {
  const ofIndex = new Set(index?.caveats.map(({ message }) => message));
  const fits = new Set<Fit>([
    ...(index ? [index] : []),
    ...volatility.values(),
    ...credit.values(),
    ...firm.values(),
  ]);
  return [...fits].flatMap((fit) =>
    fit.caveats
      .filter(({ code, message }) => !SAID_ONCE.includes(code) && (fit === index || !ofIndex.has(message)))
      .map(({ code, message, fix }) => {
        const dates = fix?.set['prices.omit'];
        const added =
          Array.isArray(dates) && fit.history
            ? dates.map((date) => ({ series: fit.history?.name, date }))
            : null;
        return {
          code,
          about: fit.name,
          message: message.includes(fit.name) ? message : `${fit.name}: ${message}`,
          ...(fix &&
            added && { fix: { label: fix.label, set: { omit: [...(input.omit ?? []), ...added] } } }),
        };
      }),
  );
}

function leapsOf(name: string, then: DeskFit, now: DeskFit): Caveat[] {
  const leaps = [
    Math.abs(Math.log(now.longRunVolatility / then.longRunVolatility)) > LEAPS.longRunVolatility &&
      `long-run volatility from ${inWords(then.longRunVolatility, 'percent', 3)} to ${inWords(now.longRunVolatility, 'percent', 3)}`,
    ...(['persistence', 'marketBeta'] as const).map((key) => {
      const [from, to] = [then[key], now[key]];
      const label = key === 'marketBeta' ? 'market beta' : key;
      return (
        from !== null &&
        to !== null &&
        Math.abs(to - from) > LEAPS[key] &&
        `${label} from ${inWords(from, 'number', 3)} to ${inWords(to, 'number', 3)}`
      );
    }),
  ].filter(Boolean);
  const remedy = 'Compare its two calibrations.';
  const caveats: Caveat[] = [];
  if (leaps.length > 0)
    caveats.push({
      code: 'parameter-leap',
      about: name,
      message: `The fit of ${name} leapt: ${leaps.join(', ')}.`,
      remedy,
    });
  if (then.logLikelihood - now.logLikelihood > LEAPS.logLikelihood)
    caveats.push({
      code: 'fit-worse',
      about: name,
      message: `The fit of ${name} got worse: its log-likelihood per return fell from ${inWords(then.logLikelihood, 'number', 4)} to ${inWords(now.logLikelihood, 'number', 4)}.`,
      remedy,
    });
  return caveats;
}

/** What stays as it was when the date moves on. */
function unrolled(before: DeskResult, after: DeskResult, input: DeskInput): Caveat[] {
  const typed = after.counterparties.filter(({ source }) => source === 'typed').map(({ name }) => name);
  const isSame = (key: 'rate' | 'currencies') =>
    JSON.stringify(before.book[key]) === JSON.stringify(after.book[key]);
  const stayed = [
    !input.dates?.rate && isSame('rate') && 'the interest rate',
    typed.length > 0 && `the spread of ${listed(typed)}`,
    input.currencies && isSame('currencies') && 'the exchange rates',
    input.trades.some(({ maturity }) => typeof maturity === 'number') && 'maturities given in years',
  ].filter(Boolean);
  if (after.asOf === before.asOf || stayed.length === 0) return [];
  return [
    { code: 'typed-not-rolled', message: `These have no date, and did not roll: ${stayed.join('; ')}.` },
  ];
}

export function changeCaveats(before: DeskResult, after: DeskResult, input: DeskInput): Caveat[] {
  const earlier = new Map(before.underlyings.map(({ name, fit }) => [nameKey(name), fit]));
  const leaps = after.underlyings.flatMap(({ name, fit }) => {
    const then = earlier.get(nameKey(name));
    return fit && then ? leapsOf(name, then, fit) : [];
  });
  return [...leaps, ...unrolled(before, after, input)];
}
