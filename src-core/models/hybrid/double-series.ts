/** The terms of the double series at one date. They depend on no strike, recovery or debt, but only on the ranges. */
import { frequency, REAL_NODES, realPart, tooSlow } from './expansion.ts';
import { SeriesFactor, type StockSide } from './factors.ts';
import { IndexTerms } from './index-terms.ts';
import type { CreditModel } from './model.ts';
import type { Survival } from './survival.ts';

export interface DateProblem {
  model: Pick<CreditModel, 'market' | 'counterparty'>;
  survival: Survival;
  /** Null when only the default probability is wanted. */
  stock: StockSide | null;
  step: number;
  /** R, for ln(assets / forward) at this step. */
  reach: number;
  /** False when the assets are all but sure to be below the debt, so that the real nodes are enough. */
  needsFrequencies: boolean;
  /** On the weight of the assets' node 1, which is left out when this is 0. */
  unitBound: number;
  /** How many of the assets' harmonics the largest terms move by from one of the stock's to the next. */
  ridgeSlope: number;
  tolerance: number;
}

export interface DateTerms {
  /**
   * For each of the stock's nodes φ, three numbers a term: the assets' node ψ, negative for a conjugate, and the two
   * parts of E[e^(φx + ψy)] given a first trigger at this date. On a real row a harmonic counts for its conjugate too.
   */
  rows: number[][];
  /** The size of the last terms taken, as an estimate of those left out. */
  error: number;
}

const MAX_LANE_STEPS = 5e8;
/** Setting a lane up costs about as much as this many steps. */
const LANE_OVERHEAD = 100;
/** The share of the tolerance that each end of a row may leave out. It falls, so that any number of rows add up to little. */
const rowEndShare = (node: number) => 1 / 48 / (1 + node / 16) ** 2;
/** The share that all the rows after the last may leave out. */
const LAST_ROWS_SHARE = 1 / 8;

/** One of the stock's nodes, with the assets' harmonics m, whose frequencies are (2m + 1)π / R. */
class Row {
  readonly terms: number[] = [];
  /** The total size of the terms. */
  size = 0;
  /** The first and last harmonics that matter. */
  first = Infinity;
  last = -Infinity;
  /** The sizes of the end terms of the latest run of harmonics. */
  lowest = 0;
  highest = 0;
}

/** One of the assets' nodes, with all of a term that does not depend on the row. */
interface Column {
  phiRe: number;
  phiIm: number;
  /** The log of the own factor and the sure survival before the date, over the chance of the trigger. */
  logModulus: number;
  phase: number;
  /** What surviving the date adds to those. */
  logModulusChange: number;
  phaseChange: number;
  /** On the size of the weight, at any recovery. */
  bound: number;
}

/**
 * A double series over the stock's nodes (rows) and the assets' (columns). Each term is the product of three factors,
 * and only the index's needs lanes of its own. The terms that matter form a tilted ellipse, which is followed row by
 * row until they fade.
 */
class DoubleSeries {
  readonly rows: Row[] = [];
  error = 0;
  private readonly problem: DateProblem;
  private readonly ownBefore: SeriesFactor;
  private readonly ownThrough: SeriesFactor;
  private readonly index: IndexTerms;
  private readonly columns: Column[] = [];
  /** The size below which a term of the latest row does not matter. */
  private threshold = 0;
  private laneSteps = 0;

  constructor(problem: DateProblem) {
    const { model, survival, stock, step, reach } = problem;
    this.problem = problem;
    const own = (until: 'before' | 'through') =>
      SeriesFactor.of(model.counterparty.garch, 1, reach, step, survival.squares('own', until));
    this.ownBefore = own('before');
    this.ownThrough = survival.squares('own', 'through') ? own('through') : this.ownBefore;
    this.index = new IndexTerms(model, survival, stock, step);
  }

  sumRows(): void {
    const { stock, ridgeSlope, tolerance } = this.problem;
    const plain = this.addRow(0, 7);
    if (!stock) return;
    this.addRow(0, plain.last + 1);
    if (!stock.nodes.needsFrequencies) return;

    let previous = { first: -plain.last - 1, last: plain.last };
    for (let node = REAL_NODES; ; node++) {
      const from = previous.first + Math.floor(Math.min(ridgeSlope, 0));
      const row = this.addRow(from - 1, previous.last + Math.ceil(Math.max(ridgeSlope, 0)) + 1);
      // Rows may fade as slowly as a power of their number.
      const rest = row.size * (1 + node / 4);
      if (rest < LAST_ROWS_SHARE * tolerance) {
        this.error += rest;
        return;
      }
      const centre = Math.round(ridgeSlope * (node - REAL_NODES + 0.5) - 0.5);
      previous = row.first <= row.last ? row : { first: centre - 1, last: centre + 1 };
    }
  }

  /** Starts from the harmonics `from` to `to`, and widens until both ends are negligible. */
  private addRow(from: number, to: number): Row {
    const row = new Row();
    this.threshold = rowEndShare(this.rows.length) * this.problem.tolerance;
    const isReal = this.rows.push(row) <= REAL_NODES;
    const realColumns = this.problem.unitBound > 0 ? REAL_NODES : 1;
    if (!this.problem.needsFrequencies) {
      this.addTerms(row, realColumns, 0, -1);
      return row;
    }
    const beyond = (size: number) => size * (1 + (to - from) / 8);
    const growth = () => 2 + ((to - from) >> 3);
    this.addTerms(row, realColumns, from, to);
    // On a real row the negative harmonics are the conjugates of the positive ones.
    let lowest = isReal ? 0 : row.lowest;
    while (beyond(row.highest) >= this.threshold) this.addTerms(row, 0, to + 1, (to += growth()));
    const { highest } = row;
    while (beyond(lowest) >= this.threshold) {
      const end = from - 1;
      from -= growth();
      this.addTerms(row, 0, from, end);
      lowest = row.lowest;
    }
    this.error += beyond(lowest + highest);
    if (isReal) row.last = Math.max(row.last, 0);
    return row;
  }

  private column(node: number): Column {
    const { survival, step, reach, unitBound } = this.problem;
    const { ownBefore, ownThrough } = this;
    while (this.columns.length <= node) {
      const next = this.columns.length;
      const phiIm = frequency(next, reach);
      const sureLog = survival.sureLog[step - 1];
      this.columns.push({
        phiRe: realPart(next),
        phiIm,
        logModulus: ownBefore.logModulus(next) + sureLog - Math.log(survival.firstTrigger[step - 1]),
        phase: ownBefore.phase(next),
        logModulusChange:
          ownThrough.logModulus(next) - ownBefore.logModulus(next) + (survival.sureLog[step] - sureLog),
        phaseChange: ownThrough.phase(next) - ownBefore.phase(next),
        bound:
          next === 0
            ? this.problem.needsFrequencies
              ? 0.5
              : 1
            : next === 1
              ? unitBound
              : 1 / (phiIm * reach),
      });
    }
    return this.columns[node];
  }

  /** Adds the first `realColumns` real nodes and a run of harmonics to the latest row. */
  private addTerms(row: Row, realColumns: number, from: number, to: number): void {
    const { stock, step } = this.problem;
    const { index, columns } = this;
    const node = this.rows.length - 1;
    const count = realColumns + to - from + 1;
    this.laneSteps += count * (step + LANE_OVERHEAD);
    if (!(this.laneSteps < MAX_LANE_STEPS)) throw tooSlow();

    index.startRun(node, count);
    for (let term = 0; term < count; term++) {
      const signed = signedNode(term, realColumns, from);
      const { phiRe, phiIm } = this.column(Math.abs(signed));
      index.setExponent(term, phiRe, signed < 0 ? -phiIm : phiIm);
    }
    const terms = index.finishRun();

    const rowLog = stock?.own.logModulus(node) ?? 0;
    const rowPhase = stock?.own.phase(node) ?? 0;
    const envelope = stock?.nodes.envelope(node) ?? 1;
    // On a real row a harmonic stands for its conjugate too.
    const copiesOf = (term: number) => (node < REAL_NODES && term >= realColumns ? 2 : 1);
    for (let term = 0; term < count; term++) {
      const column = columns[Math.abs(signedNode(term, realColumns, from))];
      const part = terms[term];
      part.modulus = copiesOf(term) * Math.exp(rowLog + column.logModulus + part.log);
      const doubt = envelope * column.bound * part.modulus * part.changeDoubt;
      if (doubt > this.threshold / count || part.changeDoubt === Infinity) index.askExactly(term);
      else this.error += doubt;
    }
    index.finishExactly();

    for (let term = 0; term < count; term++) {
      const signed = signedNode(term, realColumns, from);
      const sign = signed < 0 ? -1 : 1;
      const column = columns[sign * signed];
      const part = terms[term];

      // Survival before, less survival through, is the first times 1 − e^change.
      const growth = expm1Near(column.logModulusChange + part.logChange);
      const turn = sign * column.phaseChange + part.turn;
      const halfSine = sineNear(turn / 2);
      const shareRe = 2 * (1 + growth) * halfSine * halfSine - growth;
      const shareIm = -(1 + growth) * sineNear(turn);
      const phase = rowPhase + sign * column.phase + part.phase;
      const cos = part.modulus * Math.cos(phase);
      const sin = part.modulus * Math.sin(phase);
      const re = cos * shareRe - sin * shareIm;
      const im = cos * shareIm + sin * shareRe;
      if (!Number.isFinite(re + im)) throw tooSlow();

      row.terms.push(signed, re, im);
      const share = Math.sqrt(shareRe * shareRe + shareIm * shareIm);
      const revived =
        part.slack === 0
          ? part.modulus
          : copiesOf(term) * Math.exp(rowLog + column.logModulus + part.log + part.slack);
      const size = envelope * column.bound * share * revived;
      row.size += size;
      if (term < realColumns) continue;
      const harmonic = from + term - realColumns;
      if (harmonic === from) row.lowest = size;
      if (harmonic === to) row.highest = size;
      if (size < this.threshold) continue;
      row.first = Math.min(row.first, harmonic);
      row.last = Math.max(row.last, harmonic);
    }
  }
}

/** Below this, four terms of a Taylor series are exact to rounding, and quicker than the library. */
const NEAR_ZERO = 5e-4;
const expm1Near = (x: number) =>
  Math.abs(x) < NEAR_ZERO ? x * (1 + x * (1 / 2 + x * (1 / 6 + x / 24))) : Math.expm1(x);
const sineNear = (x: number) => (Math.abs(x) < NEAR_ZERO ? x * (1 - (x * x) / 6) : Math.sin(x));

/** The assets' node of a term in a run. A negative one is the conjugate of its opposite. */
function signedNode(term: number, realColumns: number, from: number): number {
  if (term < realColumns) return term;
  const harmonic = from + term - realColumns;
  return harmonic >= 0 ? harmonic + REAL_NODES : harmonic + 1 - REAL_NODES;
}

export function dateTerms(problem: DateProblem): DateTerms {
  const series = new DoubleSeries(problem);
  series.sumRows();
  return { rows: series.rows.map((row) => row.terms), error: series.error };
}
