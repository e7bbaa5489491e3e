/**
 * Why the desk moved. Yesterday's book is turned into today's one change at a time, and revalued after each on the same
 * random numbers, so that the causes add up. Counterparties do not affect one another, so one revaluation serves all
 * their spreads.
 */
import { DiscountCurve } from '../../market/discount-curve.ts';
import { dayNumber } from '../../market/dates.ts';
import { sum } from '../../numerics/statistics.ts';
import { inWords } from '../../report/format.ts';
import { book } from '../book/index.ts';
import { counted, nameKey } from '../book/names.ts';
import type { BookResult, Totals } from '../book/result.ts';
import type { BookInput } from '../book/schema.ts';
import { creditText, fromTo, spotText, tradesText } from './cause-words.ts';
import type { Cause, Change, DeskResult } from './result.ts';
import type { Recipe } from './steps.ts';

/** The work allowed for all revaluations together, in trades × paths. Past it, the smaller moves share one. */
const BUDGET = 4e7;
const FEWEST_PATHS = 500;
const MOST_NAMES = 25;
const FEWEST_NAMES = 3;
/** Relative to the figure: what is left below this is rounding. */
const ROUNDING = 1e-12;

type Label = Pick<Cause, 'name' | 'factor' | 'text'>;

interface Move {
  /** One label for the whole move, or one for each counterparty that it touches. */
  label: Label | Label[];
  apply(input: BookInput): BookInput;
}

const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);
const byName = <Item extends { name: string }>(items: Item[]) =>
  new Map(items.map((item) => [nameKey(item.name), item]));

/** Each entry that both days have takes these of today's fields, if it is among `names`. */
function taking<List extends 'underlyings' | 'counterparties'>(
  today: BookInput,
  list: List,
  names: string[],
  pick: (now: BookInput[List][number], then: BookInput[List][number]) => BookInput[List][number],
) {
  const [entries, wanted] = [byName<BookInput[List][number]>(today[list]), new Set(names.map(nameKey))];
  return (input: BookInput): BookInput => ({
    ...input,
    [list]: input[list].map((then) => {
      const now = entries.get(nameKey(then.name));
      return now && wanted.has(nameKey(then.name)) ? pick(now, then) : then;
    }),
  });
}

/** The names whose moves matter most come one by one, and the rest together. */
function marketMoves(before: DeskResult, after: DeskResult, named: number): Move[] {
  const today = after.book;
  const [earlier, inputs] = [byName(before.underlyings), byName(before.book.underlyings)];
  const held = new Map<string, number>();
  for (const { underlying, quantity } of before.book.trades)
    held.set(
      nameKey(String(underlying)),
      (held.get(nameKey(String(underlying))) ?? 0) + (Math.abs(quantity) || 0),
    );
  const pairs = after.underlyings.flatMap((now, position) => {
    const then = earlier.get(nameKey(now.name));
    const [old, fresh] = [inputs.get(nameKey(now.name)), today.underlyings[position]];
    if (!then || !old) return [];
    const isRefitted = !same([old.volatility, old.hybrid], [fresh.volatility, fresh.hybrid]);
    return [{ name: now.name, then, now, isRefitted, size: then.spot * (held.get(nameKey(now.name)) ?? 0) }];
  });
  type Pair = (typeof pairs)[number];
  const moves = (
    factor: 'spot' | 'volatility',
    moved: Pair[],
    change: (pair: Pair) => number,
    text: (pair: Pair) => string,
    pick: Parameters<typeof taking<'underlyings'>>[3],
  ): Move[] => {
    const ranked = moved.toSorted((a, b) => b.size * Math.abs(change(b)) - a.size * Math.abs(change(a)));
    const rest = ranked.length > named + 1 ? ranked.splice(named) : [];
    const together = `${rest.length} other ${factor === 'spot' ? 'prices' : 'volatilities'}`;
    return [
      ...ranked.map((pair) => ({ label: { name: pair.name, factor, text: text(pair) }, names: [pair.name] })),
      { label: { name: together, factor, text: together }, names: rest.map(({ name }) => name) },
    ].map(({ label, names }) => ({ label, apply: taking(today, 'underlyings', names, pick) }));
  };
  const volatilityOf = ({ fit }: Pair['now']) => fit?.currentVolatility ?? 0;
  return [
    ...moves(
      'spot',
      pairs.filter(({ then, now }) => then.spot !== now.spot),
      ({ then, now }) => now.spot / then.spot - 1,
      ({ name, then, now }) => spotText(name, then.spot, now.spot),
      (now, then) => ({ ...then, spot: now.spot }),
    ),
    {
      label: { name: 'Currencies', factor: 'spot', text: 'exchange rates' },
      apply: (input) => ({ ...input, currencies: input.currencies && today.currencies }),
    },
    {
      label: { name: 'Market index', factor: 'volatility', text: 'the index’s volatility' },
      apply: (input) => ({ ...input, market: today.market, stepsPerYear: today.stepsPerYear }),
    },
    ...moves(
      'volatility',
      pairs.filter(({ isRefitted }) => isRefitted),
      ({ then, now }) => volatilityOf(now) - volatilityOf(then),
      ({ name, then, now }) =>
        `${name}’s volatility ${then.fit && now.fit ? fromTo(volatilityOf(then), volatilityOf(now), 'percent') : 'changed'}`,
      (now, then) => ({ ...then, volatility: now.volatility, hybrid: now.hybrid }),
    ),
  ];
}

function movesBetween(before: DeskResult, after: DeskResult, named: number): Move[] {
  const [old, today] = [before.book, after.book];
  const basis = (input: BookInput) => [input.model, input.simulation, input.currency, Boolean(input.market)];
  if (!same(basis(old), basis(today))) return [];

  const earlier = byName(before.counterparties);
  const parties = after.counterparties.flatMap((now) => {
    const then = earlier.get(nameKey(now.name));
    return then ? [{ name: now.name, then, now }] : [];
  });
  // The same quotes give a slightly different intensity on another day or curve. That is no change in credit.
  const unquoted = parties.filter(({ then, now }) => then.quoted === now.quoted).map(({ name }) => name);
  const refit = taking(today, 'counterparties', unquoted, (now, then) => ({
    ...then,
    intensity: now.intensity,
  }));
  const isNewCurve = !same(old.rate, today.rate);
  const days = dayNumber(after.asOf) - dayNumber(before.asOf);
  const expired = old.trades.filter(
    ({ maturity }) => String(maturity) > before.asOf && String(maturity) <= after.asOf,
  );
  const passed = days < 0 ? `${counted(-days, 'day')} earlier` : `${counted(days, 'day')} passed`;
  const twoYear = ({ rate }: BookInput) => new DiscountCurve(rate).integral(2) / 2;
  const held = new Set(before.underlyings.map(({ name }) => nameKey(name)));
  const staying = new Set(after.underlyings.map(({ name }) => nameKey(name)));
  const isKept = [...held].every((name) => staying.has(name));
  return [
    {
      label: {
        name: 'Time',
        factor: 'time',
        text: passed + (expired.length > 0 ? ` and ${counted(expired.length, 'trade')} expired` : ''),
      },
      apply: (input) => ({ ...(isNewCurve ? input : refit(input)), valuationDate: today.valuationDate }),
    },
    {
      label: {
        name: 'Interest rates',
        factor: 'rates',
        text: `the two-year rate ${fromTo(twoYear(old), twoYear(today), 'percent')}`,
      },
      apply: (input) => ({ ...refit(input), rate: today.rate }),
    },
    ...marketMoves(before, after, named),
    {
      label: { name: 'Correlations', factor: 'other', text: 'correlations' },
      apply(input) {
        const pairs = today.correlations?.filter(
          (pair) => held.has(nameKey(pair.first)) && held.has(nameKey(pair.second)),
        );
        return isKept && input.correlations ? { ...input, correlations: pairs } : input;
      },
    },
    {
      label: parties.map(({ name, then, now }) => ({ name, factor: 'credit', text: creditText(then, now) })),
      apply: taking(
        today,
        'counterparties',
        parties.map(({ name }) => name),
        (now) => now,
      ),
    },
    {
      label: { name: 'Terms', factor: 'other', text: 'dividends or collateral terms' },
      apply(input) {
        const sets = new Set(
          old.trades.map((trade) => nameKey(`${trade.counterparty}\n${trade.nettingSet ?? ''}`)),
        );
        const collateral = today.collateral?.filter((row) =>
          sets.has(nameKey(`${row.counterparty}\n${row.nettingSet ?? ''}`)),
        );
        const dividends = taking(today, 'underlyings', [...held], (now, then) => ({
          ...then,
          dividendYield: now.dividendYield,
        }));
        return { ...dividends(input), collateral: collateral?.length ? collateral : undefined };
      },
    },
  ];
}

const figuresOf = ({ cva, adjusted }: Pick<Totals, 'cva' | 'adjusted'>) => ({
  cva: cva?.value ?? 0,
  adjusted,
});

function difference(from: Pick<Totals, 'cva' | 'adjusted'>, to: Pick<Totals, 'cva' | 'adjusted'>) {
  const [then, now] = [figuresOf(from), figuresOf(to)];
  return { cva: now.cva - then.cva, adjusted: now.adjusted - then.adjusted };
}

type Valued = Pick<BookResult, 'cva' | 'adjusted'> & { counterparties: (Totals & { name: string })[] };

function causesOf(label: Move['label'], from: Valued, to: Valued): Cause[] {
  if (!Array.isArray(label)) return [{ ...label, ...difference(from, to) }];
  const [then, now] = [byName(from.counterparties), byName(to.counterparties)];
  return label.flatMap((own) => {
    const [a, b] = [then.get(nameKey(own.name)), now.get(nameKey(own.name))];
    return a && b ? [{ ...own, ...difference(a, b) }] : [];
  });
}

export function* explainChange(before: DeskResult, after: DeskResult): Recipe<Change> {
  const { trades, simulation } = after.book;
  const affordable = BUDGET / trades.length;
  const named = Math.min(Math.max(Math.floor(affordable / simulation.paths / 2), FEWEST_NAMES), MOST_NAMES);
  const paths = Math.min(Math.max(Math.floor(affordable / (2 * named + 8)), FEWEST_PATHS), simulation.paths);

  const waypoints: { label: Move['label']; input: BookInput }[] = [];
  let input = before.book;
  for (const { label, apply } of movesBetween(before, after, named)) {
    const next = apply(input);
    if (!same({ ...next, trades: 0 }, { ...input, trades: 0 }))
      waypoints.push({ label, input: (input = next) });
  }
  const isComparable = same(before.book.simulation, simulation) && before.book.model === after.book.model;
  const traded = tradesText(before.book.trades, trades);
  if (traded && isComparable)
    waypoints.push({ label: { name: 'Trades', factor: 'trades', text: traded }, input: after.book });

  const isThinned = paths < simulation.paths && waypoints.length > 0;
  const inputs = [...(isThinned ? [before.book] : []), ...waypoints.map((waypoint) => waypoint.input)];
  const isKnown = (candidate: BookInput) => !isThinned && candidate === after.book;
  const steps = inputs
    .filter((candidate) => !isKnown(candidate))
    .map((candidate) => ({
      kind: book,
      input: {
        ...candidate,
        ...(candidate.model !== 'hybrid' && { bands: false }),
        sensitivities: false,
        stress: false,
        simulation: { ...simulation, paths },
      },
    }));
  const outcomes = yield { stage: 'Explaining the change', upTo: 1, steps };
  const results = inputs.map((candidate, position): Valued | null => {
    const outcome = isKnown(candidate) ? { result: after } : outcomes[position];
    return 'error' in outcome ? null : (outcome.result as Valued);
  });
  if (!isThinned) results.unshift(before);

  const total = difference(before, after);
  const isSeen = ({ cva, adjusted }: typeof total) =>
    Math.abs(cva) > ROUNDING * figuresOf(after).cva ||
    Math.abs(adjusted) > ROUNDING * Math.abs(after.adjusted);
  const causes = waypoints
    .flatMap(({ label }, position) => {
      const [from, to] = [results[position], results[position + 1]];
      return from && to ? causesOf(label, from, to) : [];
    })
    .filter(isSeen);
  const rest = {
    cva: total.cva - sum(causes.map(({ cva }) => cva)),
    adjusted: total.adjusted - sum(causes.map(({ adjusted }) => adjusted)),
  };
  const text = !isComparable
    ? 'another model or simulation'
    : isThinned
      ? `sampling error of this split, which used ${inWords(paths, 'integer')} paths`
      : 'other changes';
  if (isSeen(rest)) causes.push({ name: 'Other', factor: 'other', text, ...rest });
  return { from: before.asOf, ...total, causes: causes.sort((a, b) => Math.abs(b.cva) - Math.abs(a.cva)) };
}
