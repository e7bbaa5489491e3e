/** How a book's work is cut up. The cut depends on the input alone, and changes no draw. */
import { familyOf } from '../../contracts/contract.ts';
import type { Caveat } from '../../errors.ts';
import { clamp } from '../../numerics/grids.ts';
import { sum } from '../../numerics/statistics.ts';
import { accuracyOf, type Accuracy } from '../../portfolio/exposure/accuracy.ts';
import { BLOCK_PATHS } from '../../portfolio/exposure/plan.ts';
import { simulate } from '../../portfolio/exposure/simulate.ts';
import type { BookSums } from '../../portfolio/exposure/sums.ts';
import { shareBudget, type BudgetShares, type JointHolding } from '../../portfolio/joint-bound.ts';
import { withHedges } from '../../portfolio/pricing/barrier-hedge.ts';
import { defaultFreePrices } from '../../portfolio/pricing/prices.ts';
import { intensityShares } from '../../portfolio/pricing/values.ts';
import { bandBookOf, basisOf, candidateOf, type Book } from './book.ts';
import { SCENARIOS, type BookScenario, type Totals } from './result.ts';
import { hasGarchPaths, hasOwnDefault, needsBandBook, wantsExposure, type BookInput } from './schema.ts';
import { budgetsOf, planOf, samplingOf, simulatedSets } from './simulation.ts';
import { stressed } from './stress.ts';
import { Assembly } from './totals.ts';
import { valueParties, type PartyValuation } from './valuation.ts';

type Progress = (fraction: number) => void;
type Work = 'values' | 'paths' | 'bands';

/** `values` takes a group of the counterparties, and `paths` a run of the blocks. `bands` is `paths` for `bandBookOf`. */
export type Task =
  | { task: 'joint' | 'accuracy' }
  | { task: Work; piece: number; pieces: number }
  | { task: 'stress'; scenario: BookScenario };

export type BookPart =
  | { part: 'values'; parties: PartyValuation[] }
  | { part: 'paths'; sums: BookSums | null }
  | { part: 'bands'; sums: BookSums | null }
  | { part: 'stress'; scenario: BookScenario; totals: Totals; caveats: Caveat[] }
  | { part: 'accuracy'; accuracy: Accuracy | null }
  | {
      part: 'joint';
      /** Each counterparty's part of the joint bound. */ lowers: number[];
      shared: BudgetShares | null;
    };

const MOST_PIECES = 8;
/** In units of about a millisecond of work. */
const PIECE_WORK = 600;
const WORTH_SHARING = 400;
/** As a multiple of that on lognormal paths. */
const GARCH_WORK = 5;

/** A rough measure of the work in one valuation. It decides only how the work is shared. */
function workOf(input: BookInput): Record<Work, number> {
  const { model, trades, counterparties, underlyings, simulation } = input;
  const pricing = {
    intensity: 15 * counterparties.length,
    structural: trades.length / 50,
    hybrid: 20 * trades.length,
  };
  const isSimulated =
    wantsExposure(input) ||
    !!input.collateral ||
    (input.bands && hasOwnDefault(input)) ||
    trades.some(({ quantity, type }) => quantity < 0 || familyOf(type) === 'forward');
  const holdings = Math.min(trades.length, 2 * counterparties.length * (underlyings.length + 1));
  const perPath = simulation.dates * (trades.length / 5 + 3 * holdings + 40 * counterparties.length);
  const scale = (hasGarchPaths(input) ? GARCH_WORK : 1) * (input.sensitivities ? 3 : 1);
  const once = (simulation.paths * perPath) / 1e6;
  return {
    values: pricing[model],
    paths: isSimulated ? scale * once : 0,
    bands: needsBandBook(input) ? GARCH_WORK * once : 0,
  };
}

export function tasksOf(input: BookInput): Task[] {
  const [work, blocks] = [workOf(input), Math.ceil(input.simulation.paths / BLOCK_PATHS)];
  const cut = (task: Work, most: number) => {
    // A power of two divides evenly among the usual numbers of workers.
    const pieces = clamp(2 ** Math.ceil(Math.log2(work[task] / PIECE_WORK)), 1, Math.min(most, MOST_PIECES));
    return Array.from({ length: pieces }, (_, piece): Task => ({ task, piece, pieces }));
  };
  return [
    ...(input.stress ? SCENARIOS.map((scenario): Task => ({ task: 'stress', scenario })) : []),
    ...cut('paths', blocks),
    ...(needsBandBook(input) ? cut('bands', blocks) : []),
    ...(input.jointBound && input.model === 'intensity' ? [{ task: 'joint' } as const] : []),
    ...cut('values', input.counterparties.length),
    ...(hasGarchPaths(input) ? [{ task: 'accuracy' } as const] : []),
  ];
}

/** Zero when the job is better done in one process. */
export function countParts(input: BookInput): number {
  const { values, paths, bands } = workOf(input);
  const rounds = 1 + (input.stress ? SCENARIOS.length : 0) + Number(input.jointBound);
  return rounds * (values + paths + bands) > WORTH_SHARING ? tasksOf(input).length : 0;
}

/** The counterparties of one group. They are dealt out from the largest down, each to the group with fewest trades. */
function membersOf({ parties }: Book, group: number, groups: number): number[] {
  const sizes = parties.map(({ sets }) => 1 + sum(sets.map((set) => set.trades.length)));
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
function jointPart(book: Book, progress: Progress): BookPart {
  const { market, prices, input, schedule } = book;
  if (!book.hasBand) return { part: 'joint', lowers: [], shared: null };
  const holdings = book.parties.flatMap(({ credit, sets }): JointHolding[] => {
    const positions = sets.flatMap((set) => (set.basis === 'model' ? set.trades : []));
    return credit
      ? [
          {
            credit,
            trades: withHedges(
              market,
              positions.map((at) => book.trades[at]),
            ),
          },
        ]
      : [];
  });
  const candidate = candidateOf(book);
  const settings = {
    schedule,
    sampling: samplingOf(book),
    creditCorrelation: input.creditCorrelation,
    budgets: budgetsOf(book),
    candidate:
      candidate && basisOf(input, market, candidate) === 'model' ? withHedges(market, [candidate])[0] : null,
  };
  const shared = shareBudget(market, holdings, settings, (done) => progress(0.9 * done));
  const lowers = holdings.map(({ credit, trades }, index) => {
    progress(0.9 + (0.1 * index) / holdings.length);
    const shares = intensityShares(prices, credit, trades, shared.shares[index]);
    return sum(defaultFreePrices(market, trades).map(({ value }, at) => value * (shares[at].lower ?? 0)));
  });
  return { part: 'joint', lowers, shared };
}

function pathsPart(
  book: Book | null,
  inFull: boolean,
  piece: number,
  pieces: number,
  progress: Progress,
): BookSums | null {
  if (!book || simulatedSets(book, inFull).length === 0) return null;
  const plan = planOf(book, inFull);
  const [first, end] = [piece, piece + 1].map((at) => Math.floor((at * plan.sampling.blocks) / pieces));
  return end > first ? simulate(plan, first, end, progress) : null;
}

/** A book's totals, and nothing else. */
export function totalsOf(book: Book, progress: Progress = () => {}): Totals {
  const sums = pathsPart(book, false, 0, 1, (done) => progress(0.6 * done));
  const bands = pathsPart(bandBookOf(book), false, 0, 1, (done) => progress(0.6 + 0.2 * done));
  const valuations = valueParties(book, [...book.parties.keys()], false, (done) =>
    progress(0.8 + 0.2 * done),
  );
  return new Assembly(book, valuations, { sums, bands }, false).totals;
}

export function perform(book: Book, task: Task, progress: Progress, brief = false): BookPart {
  switch (task.task) {
    case 'joint':
      return jointPart(book, progress);
    case 'accuracy':
      return {
        part: 'accuracy',
        accuracy: brief ? null : accuracyOf(book.market, book.trades, samplingOf(book)),
      };
    case 'values':
      return {
        part: 'values',
        parties: valueParties(book, membersOf(book, task.piece, task.pieces), true, progress),
      };
    case 'paths':
      return { part: 'paths', sums: pathsPart(book, true, task.piece, task.pieces, progress) };
    case 'bands':
      return { part: 'bands', sums: pathsPart(bandBookOf(book), false, task.piece, task.pieces, progress) };
    case 'stress': {
      const { moved, caveats } = stressed(book, task.scenario);
      return { part: 'stress', scenario: task.scenario, totals: totalsOf(moved, progress), caveats };
    }
  }
}
