/** How a book's work is cut up. Every piece rebuilds the same market paths from the seed, so the cut changes no draw. */
import { shareBudget, type BudgetShares, type Holding } from '../../portfolio/joint-bound.ts';
import { intensityValues } from '../../portfolio/values.ts';
import { clamp } from '../../numerics/grids.ts';
import { sum } from '../../numerics/statistics.ts';
import type { Book } from './book.ts';
import { wantsJointBound } from './requirements.ts';
import { SCENARIOS, type Scenario, type Values } from './result.ts';
import type { BookInput } from './schema.ts';
import { stressed } from './stress.ts';
import { addValues, valueParties, type ByPath, type Valuation } from './valuation.ts';

export type Task =
  { task: 'joint' } | { task: 'value'; group: number; groups: number; scenario: Scenario | null };

export type Part =
  | ({ part: 'base' } & Valuation)
  | { part: 'stress'; scenario: Scenario; values: Values; byPath: ByPath }
  | ({ part: 'joint'; /** Each counterparty's part of the joint bound. */ lowers: number[] } & BudgetShares);

const MOST_GROUPS = 8;
/** In units of about a millisecond of work. */
const GROUP_WORK = 2000;
const WORTH_SHARING = 400;

/** A rough measure of the work in one valuation. It decides only how the work is shared. */
function workOf({
  model,
  trades,
  counterparties,
  underlyings,
  exposure,
  collateral,
  simulation,
}: BookInput): number {
  const pricing = {
    intensity: 15 * counterparties.length,
    structural: trades.length / 50,
    hybrid: 20 * trades.length,
  };
  const isSimulated = exposure || collateral !== undefined || trades.some((trade) => trade.quantity < 0);
  const holdings = Math.min(trades.length, counterparties.length * underlyings.length);
  const perDate = trades.length / 100 + (simulation.paths * (holdings + 15 * counterparties.length)) / 1e5;
  return pricing[model] + (isSimulated ? simulation.dates * perDate : 0);
}

export function tasksOf(input: BookInput): Task[] {
  // A power of two divides evenly among the usual numbers of workers.
  const wanted = 2 ** Math.ceil(Math.log2(workOf(input) / GROUP_WORK));
  const groups = clamp(wanted, 1, Math.min(input.counterparties.length, MOST_GROUPS));
  const valuations = [null, ...(input.stress ? SCENARIOS : [])].flatMap((scenario) =>
    Array.from({ length: groups }, (_, group): Task => ({ task: 'value', group, groups, scenario })),
  );
  return wantsJointBound(input) ? [{ task: 'joint' }, ...valuations] : valuations;
}

/** Zero when the job is better done in one process. */
export function countParts(input: BookInput): number {
  const { length } = tasksOf(input);
  return length > 1 && length * workOf(input) > WORTH_SHARING ? length : 0;
}

/** The counterparties of one group. They are dealt out from the largest down, each to the group with fewest trades. */
function membersOf({ parties }: Book, group: number, groups: number): number[] {
  const sizes = parties.map(({ sets }) => 1 + sum(sets.map((set) => set.rows.length)));
  const loads = new Array<number>(groups).fill(0);
  return [...parties.keys()]
    .sort((a, b) => sizes[b] - sizes[a])
    .filter((index) => {
      const lightest = loads.indexOf(Math.min(...loads));
      loads[lightest] += sizes[index];
      return lightest === group;
    });
}

/** Each counterparty's bound is solved again with its share of the budget, so the result stays inside the band. */
function jointPart(book: Book, progress: (fraction: number) => void): Part {
  const { market, prices, candidate, input } = book;
  const holdings = book.parties.flatMap(({ credit, sets }): Holding[] => {
    const rows = sets.flatMap((set) => (set.basis === 'model' ? set.rows : []));
    return credit ? [{ credit, trades: rows.map((row) => book.trades[row]) }] : [];
  });
  const settings = {
    ...book.settings,
    creditCorrelation: input.creditCorrelation,
    budgetAt: (time: number) => (prices.findLast(({ start }) => start <= time) ?? prices[0]).residualBound,
    candidate: candidate.quantity > 0 ? candidate : null,
  };
  const shared = shareBudget(market, holdings, settings, (done) => progress(0.9 * done));
  const lowers = holdings.map(({ credit, trades }, index) => {
    progress(0.9 + (0.1 * index) / holdings.length);
    const values = intensityValues(market, prices, credit, trades, shared.shares[index]);
    return sum(values.map((value) => value.lower ?? 0));
  });
  return { part: 'joint', lowers, ...shared };
}

export function perform(book: Book, task: Task, progress: (fraction: number) => void): Part {
  if (task.task === 'joint') return jointPart(book, progress);
  const { scenario } = task;
  const members = membersOf(book, task.group, task.groups);
  if (!scenario) return { part: 'base', ...valueParties(book, members, true, progress) };
  const { parties, byPath } = valueParties(stressed(book, scenario), members, false, progress);
  return { part: 'stress', scenario, values: addValues(parties.map((party) => party.result)), byPath };
}
