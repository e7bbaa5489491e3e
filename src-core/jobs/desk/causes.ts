/**
 * Why the desk moved. Yesterday's book is turned into today's one change at a time, and revalued after each on the same
 * random numbers, so that the causes add up. Counterparties do not affect one another, so one revaluation serves all
 * their spreads.
 */
import { sum } from '../../numerics/statistics.ts';
import { inWords } from '../../report/format.ts';
import type { Effect } from '../book/effects.ts';
import { book } from '../book/index.ts';
import { nameKey } from '../book/names.ts';
import type { Totals } from '../book/result.ts';
import type { BookInput } from '../book/schema.ts';
import { tradesText } from './cause-words.ts';
import { byName, movesBetween, same, type Label, type DeskMove } from './moves.ts';
import type { Cause, Change, DeskResult } from './result.ts';
import type { Recipe, DeskStep } from './steps.ts';

/**
 * The work of one revaluation, in trades × paths, where stepping an underlying costs as much as many trades. A book that
 * needs more than the most is revalued on fewer paths.
 */
const WORK = { most: 9e6, thinned: 5e6, ofUnderlying: 150 };
const FEWEST_PATHS = 250;
/** Relative to the figure: what is left below this is rounding. */
const ROUNDING = 1e-12;

type Figures = Pick<Totals, 'cva' | 'adjusted'>;
type Valued = Figures & { counterparties: (Figures & { name: string })[] };
type Amounts = Pick<Cause, 'cva' | 'adjusted'>;

const difference = (from: Figures, to: Figures): Amounts => ({
  cva: (to.cva?.value ?? 0) - (from.cva?.value ?? 0),
  adjusted: to.adjusted - from.adjusted,
});

/** The parts, and under `label` whatever they leave of the whole. */
const completed = (parts: Cause[], whole: Amounts, label: Label): Cause[] => [
  ...parts,
  {
    ...label,
    cva: whole.cva - sum(parts.map(({ cva }) => cva)),
    adjusted: whole.adjusted - sum(parts.map(({ adjusted }) => adjusted)),
  },
];

function causesOf(
  { label, counterparties = [], underlyings = [] }: Omit<DeskMove, 'apply'>,
  from: Valued,
  to: Valued,
  effects: Effect[],
): Cause[] {
  const [then, now, alone] = [byName(from.counterparties), byName(to.counterparties), byName(effects)];
  const parts = [
    ...counterparties.flatMap((own) => {
      const [a, b] = [then.get(nameKey(own.name)), now.get(nameKey(own.name))];
      return a && b ? [{ ...own, ...difference(a, b) }] : [];
    }),
    ...underlyings.flatMap((own) => {
      const effect = alone.get(nameKey(own.name));
      return effect ? [{ ...own, cva: effect.cva, adjusted: effect.adjusted }] : [];
    }),
  ];
  return completed(parts, difference(from, to), label);
}

/** The moves that change anything, each with the book that it leads to. */
function waypointsBetween(before: DeskResult, after: DeskResult) {
  const waypoints: (Omit<DeskMove, 'apply'> & { input: BookInput })[] = [];
  let input = before.book;
  for (const { apply, ...move } of movesBetween(before, after)) {
    const next = apply(input);
    if (!same({ ...next, trades: 0 }, { ...input, trades: 0 }))
      waypoints.push({ ...move, input: (input = next) });
  }
  const text = tradesText(before.book.trades, after.book.trades);
  return text
    ? [...waypoints, { label: { name: 'Trades', factor: 'trades', text } as const, input: after.book }]
    : waypoints;
}

export function* explainChange(before: DeskResult, after: DeskResult): Recipe<Change> {
  const { trades, underlyings, simulation } = after.book;
  const basis = (input: BookInput) => [input.model, input.simulation, Boolean(input.market)];
  const isComparable = same(basis(before.book), basis(after.book));
  const waypoints: ReturnType<typeof waypointsBetween> = isComparable ? waypointsBetween(before, after) : [];
  const perPath = trades.length + WORK.ofUnderlying * underlyings.length;
  const fewer = Math.min(Math.max(Math.floor(WORK.thinned / perPath), FEWEST_PATHS), simulation.paths);
  const paths = perPath * simulation.paths > WORK.most ? fewer : simulation.paths;
  const isThinned = paths < simulation.paths && waypoints.length > 0;

  const lean = (input: BookInput): BookInput => ({
    ...input,
    bands: false,
    sensitivities: false,
    stress: false,
    simulation: { ...simulation, paths },
  });
  const inputs = [before.book, ...waypoints.map(({ input }) => input)];
  const known = new Map<BookInput, Valued>(isThinned ? [] : [before, after].map((day) => [day.book, day]));
  const values = inputs.map((input): DeskStep | null =>
    known.has(input) ? null : { kind: book, input: lean(input) },
  );
  const splits = waypoints.map((waypoint, at): DeskStep | null =>
    'underlyings' in waypoint ? { kind: book, input: lean(inputs[at]), moved: waypoint.input } : null,
  );
  const steps = [...splits, ...values].filter((step) => step !== null);
  const outcomes = yield { stage: 'Explaining the change', upTo: 1, steps };
  const resultOf = (step: DeskStep | null) => {
    const outcome = step && outcomes[steps.indexOf(step)];
    return outcome && 'result' in outcome ? outcome.result : undefined;
  };
  const results = inputs.map((input, at) => known.get(input) ?? (resultOf(values[at]) as Valued | undefined));

  const total = difference(before, after);
  const isSeen = ({ cva, adjusted }: Amounts) =>
    Math.abs(cva) > ROUNDING * (after.cva?.value ?? 0) ||
    Math.abs(adjusted) > ROUNDING * Math.abs(after.adjusted);
  const named = waypoints.flatMap((waypoint, at) => {
    const [from, to] = [results[at], results[at + 1]];
    return from && to ? causesOf(waypoint, from, to, (resultOf(splits[at]) ?? []) as Effect[]) : [];
  });
  const noise = `sampling error of this split, which used ${inWords(paths, 'integer')} paths`;
  const text = !isComparable ? 'another model or simulation' : isThinned ? noise : 'other changes';
  const causes = completed(named.filter(isSeen), total, { name: 'Other', factor: 'other', text }).filter(
    isSeen,
  );
  return { from: before.asOf, ...total, causes: causes.sort((a, b) => Math.abs(b.cva) - Math.abs(a.cva)) };
}
