import { Refusal } from '../../errors.ts';
import { Lanes } from '../../volatility/heston-nandi/lanes.ts';
import type { Claims, StockNodes } from './claims.ts';
import { Factor, frequency, nodeWeight, REAL_NODES, realPart, type Kink } from './expansion.ts';
import type { CreditModel, Exposure } from './model.ts';
import type { Survival } from './survival.ts';

/** The stock's side of the double series: its nodes, and its own factor, which no date changes. */
export interface StockSide {
  exposure: Exposure;
  steps: number;
  nodes: StockNodes;
  own: Factor;
}

export interface DateLossProblem {
  model: CreditModel;
  survival: Survival;
  /** Null when only the default probability is wanted. */
  stock: StockSide | null;
  step: number;
  /** The debt, in ln(assets / forward) at this step. */
  debt: Kink;
  /** How many of the assets' harmonics the largest terms move by from one of the stock's to the next. */
  ridgeSlope: number;
  tolerance: number;
}

/** What one date gives before any strike or recovery is chosen. */
export interface DateLoss {
  /** For each of the stock's nodes φ, the complex E[e^(φx) 1{V < L}] and E[e^(φx) 1{V < L} V/L], given the trigger. */
  rows: { defaultRe: number; defaultIm: number; coverRe: number; coverIm: number }[];
  /** The size of the last terms taken, as an estimate of those left out. */
  error: number;
}

/** The positions in `lossValues`. The claims follow. */
export const DEFAULT_PROBABILITY = 0;
export const LOSS_RATE = 1;
export const FIRST_CLAIM = 2;

/** E[loss × claim | the first trigger comes at this date], for each claim. */
export function lossValues({ rows }: DateLoss, recovery: number, claims: Claims | null): Float64Array {
  const values = new Float64Array(FIRST_CLAIM + (claims?.count ?? 0));
  rows.forEach((row, node) => {
    const lossRe = row.defaultRe - recovery * row.coverRe;
    if (node === 0) values.set([row.defaultRe, lossRe]);
    claims?.addTo(
      values,
      FIRST_CLAIM,
      node,
      lossRe,
      node < REAL_NODES ? 0 : row.defaultIm - recovery * row.coverIm,
    );
  });
  return values;
}

const MAX_LANE_STEPS = 5e8;
/** Setting a lane up costs about as much as this many steps. */
const LANE_OVERHEAD = 100;
/** The share of the tolerance that each end of a row may leave out. It falls, so that any number of rows add up to little. */
const rowEndShare = (node: number) => 1 / 48 / (1 + node / 16) ** 2;
/** The share that all the rows after the last may leave out. */
const LAST_ROWS_SHARE = 1 / 8;

/** One of the stock's nodes, summed over the assets' harmonics m, whose frequencies are (2m + 1)π / R. */
class Row {
  defaultRe = 0;
  defaultIm = 0;
  coverRe = 0;
  coverIm = 0;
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
  defaultRe: number;
  defaultIm: number;
  coverRe: number;
  coverIm: number;
  /** On the size of the weight, at any recovery. */
  bound: number;
}

/**
 * A double series over the stock's nodes (rows) and the assets' (columns). Each term is the product of three factors,
 * and only the market's needs lanes of its own: one for survival to the step before, and one for survival through the
 * date. The terms that matter form a tilted ellipse, which is followed row by row until they fade.
 */
class DoubleSeries {
  readonly rows: Row[] = [];
  error = 0;
  private readonly problem: DateLossProblem;
  private readonly ownBefore: Factor;
  private readonly ownThrough: Factor;
  private readonly marketAfter: Factor | null;
  private readonly marketSquares: Float64Array | undefined;
  private readonly columns: Column[] = [];
  /** The size below which a term of the latest row does not matter. */
  private threshold = 0;
  /** Scratch space for the market’s factor. */
  private readonly lanes = new Lanes(0);
  private laneSteps = 0;

  constructor(problem: DateLossProblem) {
    const { model, survival, stock, step, debt } = problem;
    this.problem = problem;
    const own = (until: 'before' | 'through') =>
      new Factor(model.counterparty.garch, 1, debt.reach, step, survival.squares('own', until));
    this.ownBefore = own('before');
    this.ownThrough = survival.squares('own', 'through') ? own('through') : this.ownBefore;
    this.marketAfter =
      stock && new Factor(model.market, stock.exposure.marketBeta, stock.nodes.reach, stock.steps - step);
    this.marketSquares = survival.squares('market', 'before')?.subarray(0, step + 1);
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
    const realColumns = this.problem.debt.usesUnitNode ? REAL_NODES : 1;
    if (this.problem.debt.side === 'below') {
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
    const { survival, step, debt } = this.problem;
    const { ownBefore, ownThrough } = this;
    while (this.columns.length <= node) {
      const next = this.columns.length;
      const [unrecovered, recovered] = [nodeWeight(debt, 0, next), nodeWeight(debt, 1, next)];
      const [phiIm, sureLog] = [frequency(next, debt.reach), survival.sureLog[step - 1]];
      this.columns.push({
        phiRe: realPart(next),
        phiIm,
        logModulus: ownBefore.logModulus(next) + sureLog - Math.log(survival.firstTrigger[step - 1]),
        phase: ownBefore.phase(next),
        logModulusChange:
          ownThrough.logModulus(next) - ownBefore.logModulus(next) + (survival.sureLog[step] - sureLog),
        phaseChange: ownThrough.phase(next) - ownBefore.phase(next),
        defaultRe: unrecovered[0],
        defaultIm: unrecovered[1],
        coverRe: unrecovered[0] - recovered[0],
        coverIm: unrecovered[1] - recovered[1],
        bound: next < REAL_NODES ? Math.abs(recovered[0]) : 1 / (phiIm * debt.reach),
      });
    }
    return this.columns[node];
  }

  /** Adds the first `realColumns` real nodes and a run of harmonics to the latest row. */
  private addTerms(row: Row, realColumns: number, from: number, to: number): void {
    const { model, stock, step } = this.problem;
    const node = this.rows.length - 1;
    const count = realColumns + to - from + 1;
    // Without a market loading in the trigger, one lane serves both survivals.
    const width = this.marketSquares ? 2 : 1;
    this.laneSteps += width * count * (step + LANE_OVERHEAD);
    if (!(this.laneSteps < MAX_LANE_STEPS)) throw tooSlow();

    const { lanes } = this;
    lanes.reset(width * count);
    for (let term = 0; term < count; term++) {
      const signed = signedNode(term, realColumns, from);
      const { phiRe, phiIm } = this.column(Math.abs(signed));
      for (let lane = width * term; lane < width * (term + 1); lane++) {
        this.marketAfter?.continueIn(lanes, lane, node);
        lanes.addExponent(lane, phiRe, signed < 0 ? -phiIm : phiIm, model.counterparty.marketBeta);
      }
    }
    lanes.stepBack(model.market, step, this.marketSquares, 1);

    const { variance } = model.market;
    const rowLog = stock?.own.logModulus(node) ?? 0;
    const rowPhase = stock?.own.phase(node) ?? 0;
    const envelope = stock?.nodes.envelope(node) ?? 1;
    for (let term = 0; term < count; term++) {
      const signed = signedNode(term, realColumns, from);
      const sign = signed < 0 ? -1 : 1;
      const column = this.columns[sign * signed];
      const marketLog = lanes.logModulus(width * term, variance);
      const marketPhase = lanes.phase(width * term, variance);
      const through = width * (term + 1) - 1;
      const logChange = column.logModulusChange + (lanes.logModulus(through, variance) - marketLog);
      const turn = sign * column.phaseChange + (lanes.phase(through, variance) - marketPhase);

      // Survival before, less survival through, is the first times 1 − e^change.
      const growth = Math.expm1(logChange);
      const halfSine = Math.sin(turn / 2);
      const shareRe = 2 * (1 + growth) * halfSine * halfSine - growth;
      const shareIm = -(1 + growth) * Math.sin(turn);
      const copies = node < REAL_NODES && term >= realColumns ? 2 : 1;
      const modulus = copies * Math.exp(rowLog + column.logModulus + marketLog);
      const phase = rowPhase + sign * column.phase + marketPhase;
      const cos = modulus * Math.cos(phase);
      const sin = modulus * Math.sin(phase);
      const re = cos * shareRe - sin * shareIm;
      const im = cos * shareIm + sin * shareRe;
      if (!Number.isFinite(re + im)) throw tooSlow();

      row.defaultRe += column.defaultRe * re - sign * column.defaultIm * im;
      row.defaultIm += column.defaultRe * im + sign * column.defaultIm * re;
      row.coverRe += column.coverRe * re - sign * column.coverIm * im;
      row.coverIm += column.coverRe * im + sign * column.coverIm * re;
      const size = envelope * column.bound * Math.sqrt(re * re + im * im);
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

/** The assets' node of a term in a run. A negative one is the conjugate of its opposite. */
function signedNode(term: number, realColumns: number, from: number): number {
  if (term < realColumns) return term;
  const harmonic = from + term - realColumns;
  return harmonic >= 0 ? harmonic + REAL_NODES : harmonic + 1 - REAL_NODES;
}

export function dateLoss(problem: DateLossProblem): DateLoss {
  if (problem.debt.side === 'above') return { rows: [], error: 0 };
  const series = new DoubleSeries(problem);
  series.sumRows();
  return { rows: series.rows, error: series.error };
}

export function tooSlow(): Refusal {
  return new Refusal(
    'The series does not converge for these variance processes, whose tails are too heavy at this maturity. ' +
      'Use the simulation engine, a looser accuracy or a shorter maturity.',
    'engine',
  );
}
