/**
 * Which terms of the double series matter at one date, and which of those must be exact. The method is ours. The
 * terms depend on no strike, recovery or debt, but only on the ranges.
 */
import type { Grade } from './dated-factor.ts';
import { REAL_NODES, tooSlow } from './expansion.ts';
import { MOST_DOUBT, Terms, TermValues, type DateProblem } from './term-values.ts';

export interface DateTerms extends Pick<Terms, 'column' | 're' | 'im'> {
  /** Where each row ends among the terms. */
  ends: number[];
  /** How many of the assets' nodes they reach. */
  nodes: number;
  /** The size of the last terms taken, as an estimate of those left out, and the doubt in the rough ones. */
  error: number;
}

const MAX_LANE_STEPS = 5e8;
/** Setting a lane up costs about as much as this many steps. */
const LANE_OVERHEAD = 100;
/** The share of the tolerance that each end of a row may leave out. It falls, so that any number of rows add up to little. */
const rowEndShare = (node: number) => 1 / 48 / (1 + node / 16) ** 2;
/** The share that all the rows after the last may leave out. */
const LAST_ROWS_SHARE = 1 / 8;
/** The share that the errors of the terms left rough may add up to. */
const ROUGH_SHARE = 1 / 8;

/** Below this ratio of one size to the last, the rest are taken to fade geometrically, with the margin that follows. */
const STEEP = 0.25;
const STEEP_MARGIN = 4;
/** The weights alone fall steeply over this many of the first rows. */
const FIRST_ROWS = 5;

/** One of the stock's nodes, with the assets' harmonics m, whose frequencies are (2m + 1)π / R. */
interface Row {
  /** The total size of the terms. */
  size: number;
  /** The harmonics at which the row could have ended. */
  first: number;
  last: number;
}

/** Scratch space, which the next date overwrites. */
const terms = new Terms();
const isUnknown = (term: number) => !(terms.doubt[term] <= MOST_DOUBT * terms.size[term]);

/**
 * A double series over the stock's nodes (rows) and the assets' (columns). The terms that matter form a tilted ellipse,
 * which is followed row by row until they fade.
 */
class DoubleSeries {
  private error = 0;
  private count = 0;
  private readonly ends: number[] = [];
  private readonly problem: DateProblem;
  private readonly values: TermValues;

  constructor(problem: DateProblem) {
    this.problem = problem;
    this.values = new TermValues(problem);
  }

  sum(): DateTerms {
    this.addRows();
    if (this.settle('close')) this.settle('exact');
    const { count, ends } = this;
    let { error } = this;
    let nodes = 0;
    for (let term = 0; term < count; term++) {
      const node = Math.abs(terms.column[term]);
      if (node >= nodes) nodes = node + 1;
      error += terms.doubt[term] + terms.columnDoubt[term];
    }
    if (!Number.isFinite(error)) throw tooSlow();
    const [column, re, im] = [terms.column, terms.re, terms.im].map((list) => list.slice(0, count));
    return { column, re, im, ends, nodes, error };
  }

  private addRows(): void {
    const { stock, ridgeSlope, tolerance } = this.problem;
    const plain = this.addRow(0, 7);
    if (!stock) return;
    let previous = this.addRow(0, plain.last);
    if (!stock.nodes.needsFrequencies) return;

    previous = { ...previous, first: -plain.last - 1, last: plain.last };
    for (let node = REAL_NODES; ; node++) {
      const ridgeAt = (at: number) => Math.round(ridgeSlope * Math.max(at - REAL_NODES + 0.5, 0));
      const moved = ridgeAt(node) - ridgeAt(node - 1);
      const row = this.addRow(previous.first + moved, previous.last + moved);
      const rest = this.beyond(row.size, node < FIRST_ROWS ? 0 : previous.size, 1 + node / 4);
      if (rest < LAST_ROWS_SHARE * tolerance) return void (this.error += rest);
      previous = row;
    }
  }

  /**
   * An estimate of all the sizes after `size`, which came after `before`. They may fade as slowly as a power of their
   * number, which leaves `slowly` times as much. With jumps even a steep fall may level out.
   */
  private beyond(size: number, before: number, slowly: number): number {
    const isSteep = size < STEEP * before && !this.problem.model.market.jumps;
    return size * (isSteep ? (STEEP_MARGIN * size) / (before - size) : slowly);
  }

  /** Starts from the harmonics `from` to `to`, and widens until what lies beyond both ends is negligible. */
  private addRow(from: number, to: number): Row {
    const { needsFrequencies, unitBound, tolerance } = this.problem;
    const start = this.count;
    const threshold = rowEndShare(this.ends.length) * tolerance;
    const realColumns = unitBound > 0 ? REAL_NODES : 1;
    let sizes = this.addTerms(realColumns, from, needsFrequencies ? to : from - 1);
    let first = from;
    let last = to;
    if (needsFrequencies) {
      // On a real row the negative harmonics are the conjugates of the positive ones.
      const isReal = this.ends.length < REAL_NODES;
      const past = (end: number, inwards: number) =>
        this.beyond(sizes[end - from], sizes[end - from + inwards], 1 + sizes.length / 8);
      const growth = () => 1 + (sizes.length >> 3);
      while (past(to, -1) >= threshold) sizes = sizes.concat(this.addTerms(0, to + 1, (to += growth())));
      while (!isReal && past(from, 1) >= threshold) {
        const end = from - 1;
        sizes = this.addTerms(0, (from -= growth()), end).concat(sizes);
      }
      this.error += past(to, -1) + (isReal ? 0 : past(from, 1));
      // Both ends stay outside the largest term, so that the next row cannot lose the ridge.
      let peak = from;
      for (let at = from; at <= to; at++) if (sizes[at - from] > sizes[peak - from]) peak = at;
      for (last = to; last > peak + 1 && past(last - 1, -1) < threshold;) last--;
      for (first = from; first < peak - 1 && past(first + 1, 1) < threshold;) first++;
      first = Math.min(first, peak - 1);
      last = Math.max(last, peak + 1);
    }
    let size = 0;
    for (let term = start; term < this.count; term++) size += terms.size[term];
    if (!Number.isFinite(size)) throw tooSlow();
    this.ends.push(this.count);
    return { size, first, last };
  }

  /** Adds the first `realColumns` real nodes and a run of harmonics to the latest row. It returns the harmonics' sizes. */
  private addTerms(realColumns: number, from: number, to: number): number[] {
    const numbers = new Array<number>(realColumns + to - from + 1);
    for (let i = -realColumns; i <= to - from; i++) {
      const harmonic = from + i;
      terms.row[this.count] = this.ends.length;
      terms.column[this.count] =
        i < 0 ? i + realColumns : harmonic >= 0 ? harmonic + REAL_NODES : harmonic + 1 - REAL_NODES;
      numbers[i + realColumns] = this.count++;
    }
    if (!(this.count * (this.problem.step + LANE_OVERHEAD) < MAX_LANE_STEPS)) throw tooSlow();
    this.values.extendTo(this.ends.length, Math.max(to, -from - 1, -1) + REAL_NODES);
    this.values.compute(terms, numbers, 'rough');
    if (numbers.some(isUnknown)) this.values.compute(terms, numbers.filter(isUnknown), 'exact');
    return terms.size.slice(numbers[0] + realColumns, this.count);
  }

  /** Computes the most doubtful terms again, leaving a doubt within its share. It says whether there were any. */
  private settle(grade: Grade): boolean {
    // A little is held back, for the doubt that close terms still have.
    let allowed = (grade === 'close' ? 0.9 : 1) * ROUGH_SHARE * this.problem.tolerance;
    let total = 0;
    for (let term = 0; term < this.count; term++) total += terms.doubt[term];
    if (total <= allowed) return false;
    const slight = allowed / this.count;
    const doubtful: number[] = [];
    for (let term = 0; term < this.count; term++) {
      if (terms.doubt[term] > slight) doubtful.push(term);
      else allowed -= terms.doubt[term];
    }
    doubtful.sort((a, b) => terms.doubt[b] - terms.doubt[a]);
    while (doubtful.length > 0 && (allowed -= terms.doubt[doubtful[doubtful.length - 1]]) > 0) doubtful.pop();
    this.values.compute(terms, doubtful, grade);
    return true;
  }
}

export const dateTerms = (problem: DateProblem): DateTerms => new DoubleSeries(problem).sum();
