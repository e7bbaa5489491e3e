/** The changes that turn yesterday's book into today's, short of its trades. */
import { dayNumber } from '../../market/dates.ts';
import { DiscountCurve } from '../../market/discount-curve.ts';
import { counted, nameKey } from '../book/names.ts';
import type { BookInput, UnderlyingInput } from '../book/schema.ts';
import { creditText, fromTo, possessive, spotText } from './cause-words.ts';
import type { Cause, DeskResult, DeskUnderlying } from './result.ts';

/** Up to this many underlyings move one after another. More move together, and each is credited with its effect alone. */
const ONE_BY_ONE = 6;

export type Label = Pick<Cause, 'name' | 'factor' | 'text'>;

export interface DeskMove {
  /** Of the whole move, or of what its parts leave of it. */
  label: Label;
  counterparties?: Label[];
  underlyings?: Label[];
  apply(input: BookInput): BookInput;
}

export const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

export const byName = <Item extends { name: string }>(items: Item[]) =>
  new Map(items.map((item) => [nameKey(item.name), item]));

/** The names that both days have. */
function paired<Item extends { name: string }>(before: Item[], after: Item[]) {
  const earlier = byName(before);
  return after.flatMap((now) => {
    const then = earlier.get(nameKey(now.name));
    return then ? [{ name: now.name, then, now }] : [];
  });
}

/** Each entry among `names` takes some of today's fields. */
function taking<List extends 'underlyings' | 'counterparties'>(
  today: BookInput,
  list: List,
  names: { name: string }[],
  pick: (now: BookInput[List][number]) => Partial<BookInput[List][number]>,
) {
  const [entries, wanted] = [byName<BookInput[List][number]>(today[list]), byName(names)];
  return (input: BookInput): BookInput => ({
    ...input,
    [list]: input[list].map((then) => {
      const now = entries.get(nameKey(then.name));
      return now && wanted.has(nameKey(then.name)) ? { ...then, ...pick(now) } : then;
    }),
  });
}

const volatilityText = (then: DeskUnderlying, now: DeskUnderlying) =>
  then.fit && now.fit ? fromTo(then.fit.currentVolatility, now.fit.currentVolatility, 'percent') : 'changed';

function marketMoves(before: DeskResult, after: DeskResult): DeskMove[] {
  const today = after.book;
  const pairs = paired(before.underlyings, after.underlyings);
  const moves = (
    labels: Label[],
    rest: Label,
    pick: (now: UnderlyingInput) => Partial<UnderlyingInput>,
  ): DeskMove[] =>
    labels.length > ONE_BY_ONE
      ? [{ label: rest, underlyings: labels, apply: taking(today, 'underlyings', labels, pick) }]
      : labels.map((label) => ({ label, apply: taking(today, 'underlyings', [label], pick) }));
  const variance = ({ volatility, hybrid }: UnderlyingInput) => ({ volatility, hybrid });
  const refitted = byName(
    paired(before.book.underlyings, today.underlyings).filter(
      ({ then, now }) => !same(variance(then), variance(now)),
    ),
  );
  return [
    ...moves(
      pairs
        .filter(({ then, now }) => then.spot !== now.spot)
        .map(({ name, then, now }) => ({ name, factor: 'spot', text: spotText(name, then.spot, now.spot) })),
      { name: 'Prices together', factor: 'spot', text: 'cross effects of prices' },
      ({ spot }) => ({ spot }),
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
      pairs
        .filter(({ name }) => refitted.has(nameKey(name)))
        .map(({ name, then, now }) => ({
          name,
          factor: 'volatility',
          text: `${possessive(name)} volatility ${volatilityText(then, now)}`,
        })),
      { name: 'Volatilities together', factor: 'volatility', text: 'cross effects of volatilities' },
      variance,
    ),
    {
      label: { name: 'Correlations', factor: 'other', text: 'correlations' },
      apply(input) {
        const held = byName(before.underlyings);
        if (today.simulation.dynamics === 'garch' || pairs.length < held.size || !input.correlations)
          return input;
        const correlations = today.correlations?.filter(
          ({ first, second }) => held.has(nameKey(first)) && held.has(nameKey(second)),
        );
        return { ...input, correlations };
      },
    },
  ];
}

export function movesBetween(before: DeskResult, after: DeskResult): DeskMove[] {
  const [old, today] = [before.book, after.book];
  const parties = paired(before.counterparties, after.counterparties);
  // The same quotes give a slightly different intensity on another day or curve. That is no change in credit.
  const unquoted = parties.filter(({ then, now }) => then.quoted === now.quoted);
  const refit = taking(today, 'counterparties', unquoted, ({ intensity }) => ({ intensity }));
  const days = dayNumber(after.asOf) - dayNumber(before.asOf);
  const expired = old.trades.filter(
    ({ maturity }) => typeof maturity === 'string' && maturity > before.asOf && maturity <= after.asOf,
  ).length;
  const passed = days < 0 ? `${counted(-days, 'day')} earlier` : `${counted(days, 'day')} passed`;
  const twoYear = ({ rate }: BookInput) => new DiscountCurve(rate).integral(2) / 2;
  const setOf = (row: { counterparty: string; nettingSet?: string }) =>
    nameKey(`${row.counterparty}\n${row.nettingSet ?? ''}`);
  return [
    {
      label: {
        name: 'Time',
        factor: 'time',
        text: passed + (expired > 0 ? ` and ${counted(expired, 'trade')} expired` : ''),
      },
      apply: (input) => ({
        ...(same(old.rate, today.rate) ? refit(input) : input),
        valuationDate: today.valuationDate,
      }),
    },
    {
      label: {
        name: 'Interest rates',
        factor: 'rates',
        text: `the two-year rate ${fromTo(twoYear(old), twoYear(today), 'percent')}`,
      },
      apply: (input) => ({ ...refit(input), rate: today.rate }),
    },
    ...marketMoves(before, after),
    {
      label: { name: 'Credit', factor: 'credit', text: 'credit curves' },
      counterparties: parties.map(({ name, then, now }) => ({
        name,
        factor: 'credit',
        text: creditText(then, now),
      })),
      apply: taking(today, 'counterparties', parties, ({ lossGivenDefault, intensity, firm, hybrid }) => ({
        lossGivenDefault,
        intensity,
        firm,
        hybrid,
      })),
    },
    {
      label: { name: 'Terms', factor: 'other', text: 'dividends or collateral terms' },
      apply(input) {
        const sets = new Set(old.trades.map(setOf));
        const collateral = today.collateral?.filter((row) => sets.has(setOf(row)));
        const dividends = taking(today, 'underlyings', before.underlyings, ({ dividendYield }) => ({
          dividendYield,
        }));
        return { ...dividends(input), collateral: collateral?.length ? collateral : undefined };
      },
    },
  ];
}
