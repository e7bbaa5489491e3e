/** Which of a book's netting sets are simulated, and with what. */
import { Refusal } from '../../errors.ts';
import type { Estimate } from '../../numerics/statistics.ts';
import { samplingFor, type ExposurePlan, type Variant } from '../exposure/plan.ts';
import { simulate } from '../exposure/simulate.ts';
import {
  measureOf,
  type AccountSums,
  type BookSums,
  type PathMeasure,
  type Sampling,
  type SetSums,
  type Sums,
} from '../exposure/sums.ts';
import { withHedges } from '../pricing/barrier-hedge.ts';
import { budgetAt } from '../pricing/risk-prices.ts';
import {
  basisOf,
  defaultsOnPaths,
  largestSet,
  type BookSet,
  type NettedBook,
  type Party,
} from './netted-book.ts';

/** Each simulated counterparty with its simulated sets, in the order of a plan's accounts. `inFull` takes in the what-if trade. */
export function simulatedSets(book: NettedBook, inFull: boolean): { party: Party; sets: BookSet[] }[] {
  const { model, market } = book;
  const candidate = inFull ? book.candidate : null;
  const [all, needsPaths] = [
    book.hasExposure || (book.hasBand && defaultsOnPaths(book)),
    candidate && basisOf(model, market, candidate) !== 'model',
  ];
  return book.parties.flatMap((party) => {
    const target = largestSet(party);
    const sets = (candidate && target === party.newSet ? [target] : party.sets).filter(
      (set) => all || set.basis !== 'model' || (needsPaths && set === target),
    );
    return sets.length > 0 && (party.credit || defaultsOnPaths(book)) ? [{ party, sets }] : [];
  });
}

/** The rows of numbers that one path takes. It leaves out what is optional, so that asking for more changes no draw. */
export function samplingOf({ simulation, trades, market, parties, schedule }: NettedBook): Sampling {
  const sets = parties.reduce((count, party) => count + Math.max(party.sets.length, 1), 0);
  const sampling = samplingFor(
    simulation,
    16 * (sets + parties.length) + (market.garch ? 20 : 12) * market.assets.length * (2 + schedule.mostKept),
    trades.length,
  );
  if (sampling) return sampling;
  throw new Refusal(
    `The simulation of ${sets} netting sets on ${market.assets.length} underlyings would not fit in memory. ` +
      'Split the book, or use fewer distinct margin periods (collateral).',
    'trades',
    [],
    'too-large',
  );
}

export const budgetsOf = ({ schedule, prices }: NettedBook) =>
  schedule.periods.map(({ time }) => budgetAt(prices, time));

/** `inFull` adds the what-if trade, the profiles and our own default. */
function planOf(book: NettedBook, inFull: boolean, variants: Variant[]): ExposurePlan {
  const { simulation, market, schedule } = book;
  const [simulated, tried] = [simulatedSets(book, inFull), inFull ? book.candidate : null];
  const positions = simulated.flatMap(({ sets }) => sets.flatMap((set) => set.trades));
  const hedged = withHedges(market, [...positions.map((at) => book.trades[at]), ...(tried ? [tried] : [])]);
  const candidate = hedged[positions.length] ?? null;
  let next = 0;
  return {
    market,
    schedule,
    sampling: samplingOf(book),
    accounts: simulated.flatMap(({ party, sets }) => {
      const defaults =
        defaultsOnPaths(book) && party.hybrid ? { firm: party.hybrid, stream: party.stream } : party.credit;
      const target = largestSet(party);
      const planned = sets.map((set) => ({
        trades: set.trades.map(() => hedged[next++]),
        collateral: set.collateral,
        isAdjustment: set.basis !== 'model',
        hasBand: book.hasBand && set !== party.newSet && (set.basis !== 'model' || defaultsOnPaths(book)),
        candidate: set === target ? candidate : null,
      }));
      return defaults ? [{ defaults, sets: planned }] : [];
    }),
    netting: simulation.netting,
    quantile: inFull && book.hasExposure ? simulation.quantile : null,
    own: (inFull && book.own) || null,
    budgets: budgetsOf(book),
    variants,
  };
}

/** Simulates one of some equal runs of the blocks. Null where there is nothing to simulate. */
export function sumsOf(
  book: NettedBook | null,
  { inFull = false, piece = 0, pieces = 1, variants = [] as Variant[] },
  progress?: (fraction: number) => void,
): BookSums | null {
  if (!book || simulatedSets(book, inFull).length === 0) return null;
  const [first, end] = [piece, piece + 1].map((at) => Math.floor((at * samplingOf(book).blocks) / pieces));
  return end > first ? simulate(planOf(book, inFull, variants), first, end, progress) : null;
}

/** A simulation's sums, by what they are of: the book, a counterparty's name or a netting set. */
export class Simulated {
  readonly sampling: Sampling;
  readonly accounts = new Map<string, AccountSums>();
  readonly sets = new Map<BookSet, SetSums>();
  private readonly whole: BookSums;

  constructor(book: NettedBook, sums: BookSums, inFull: boolean) {
    this.sampling = samplingOf(book);
    this.whole = sums;
    simulatedSets(book, inFull).forEach(({ party, sets }, at) => {
      this.accounts.set(party.name, sums.accounts[at]);
      sets.forEach((set, position) => this.sets.set(set, sums.accounts[at].sets[position]));
    });
  }

  at(level: Level): Sums | undefined {
    if (level === null) return this.whole;
    return 'sets' in level ? this.accounts.get(level.name) : this.sets.get(level);
  }

  measure(level: Level, measure: PathMeasure): Estimate | null {
    const sums = this.at(level);
    return sums ? measureOf(sums, measure, this.sampling) : null;
  }
}

/** Null is the whole book. */
export type Level = Party | BookSet | null;
