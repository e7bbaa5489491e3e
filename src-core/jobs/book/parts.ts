/** How a book's work is cut up. The cut depends on the input alone, and changes no draw. */
import { typesIn } from '../../contracts/contract.ts';
import type { Caveat } from '../../errors.ts';
import { clamp } from '../../numerics/grids.ts';
import { sum } from '../../numerics/statistics.ts';
import { revaluationErrors, type Accuracy } from '../../portfolio/exposure/accuracy.ts';
import { BLOCK_PATHS } from '../../portfolio/exposure/plan.ts';
import type { BookSums } from '../../portfolio/exposure/sums.ts';
import { valueParties, type PartyValuation } from '../../portfolio/valuation/closed-forms.ts';
import { jointShares, type JointShares } from '../../portfolio/valuation/joint.ts';
import { bandBookOf } from '../../portfolio/valuation/netted-book.ts';
import { sensitivityVariants } from '../../portfolio/valuation/sensitivities.ts';
import { samplingOf, sumsOf } from '../../portfolio/valuation/simulation.ts';
import { totalsOf } from '../../portfolio/valuation/totals.ts';
import type { Book } from './book.ts';
import { spreadReader } from './pricer.ts';
import { SCENARIOS, type BookScenario, type Totals } from './result.ts';
import { hasGarchPaths, hasOwnDefault, needsBandBook, wantsExposure, type BookInput } from './schema.ts';
import { stressed } from './stress.ts';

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
  | ({ part: 'joint' } & JointShares);

/** A row that is to be set aside may have any type at all. */
const FORWARDS = typesIn(['forward']);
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
    trades.some(({ quantity, type }) => quantity < 0 || type in FORWARDS);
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
export function countBookParts(input: BookInput): number {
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

export function perform(book: Book, task: Task, progress: Progress, brief = false): BookPart {
  switch (task.task) {
    case 'joint':
      return { part: 'joint', ...jointShares(book, progress) };
    case 'accuracy':
      return {
        part: 'accuracy',
        accuracy: brief ? null : revaluationErrors(book.market, book.trades, samplingOf(book)),
      };
    case 'values':
      return {
        part: 'values',
        parties: valueParties(
          book,
          membersOf(book, task.piece, task.pieces),
          spreadReader(book.input),
          progress,
        ),
      };
    case 'paths':
      return {
        part: 'paths',
        sums: sumsOf(book, { ...task, inFull: true, variants: sensitivityVariants(book) }, progress),
      };
    case 'bands':
      return { part: 'bands', sums: sumsOf(bandBookOf(book), task, progress) };
    case 'stress': {
      const { moved, caveats } = stressed(book, task.scenario);
      return { part: 'stress', scenario: task.scenario, totals: totalsOf(moved, progress), caveats };
    }
  }
}
