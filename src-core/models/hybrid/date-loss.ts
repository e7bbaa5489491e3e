import { Refusal } from '../../errors.ts';
import { Lanes } from '../garch/lanes.ts';
import type { Claims } from './claims.ts';
import { Factor, frequency, nodeWeight, REAL_NODES, realPart, type Kink } from './expansion.ts';
import type { CreditModel, Exposure } from './model.ts';
import type { Survival } from './survival.ts';

/** The stock's side of the double series: its claims, and its own factor, which no date changes. */
export interface StockSide {
  exposure: Exposure;
  steps: number;
  claims: Claims;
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

/** The positions in `DateLoss.values`. The claims follow. */
export const DEFAULT_PROBABILITY = 0;
export const LOSS_RATE = 1;
export const FIRST_CLAIM = 2;

const MAX_LANE_STEPS = 2e8;
/** Setting a lane up costs about as much as this many steps. */
const LANE_OVERHEAD = 100;

/** One of the stock's nodes, summed over the assets' harmonics m, whose frequencies are (2m + 1)π / R. */
interface Row {
  node: number;
  re: number;
  im: number;
  indicator: number;
  /** The total size of the terms. */
  size: number;
  /** The first and last harmonics that matter. */
  first: number;
  last: number;
}

/**
 * E[loss × claim | the first trigger comes at this step], as a double series over the stock's nodes (rows) and the
 * assets' (columns). Each term is the product of three factors, and only the market's needs a lane of its own. The
 * terms that matter form a tilted ellipse, which is followed row by row until they fade.
 */
export class DateLoss {
  readonly values: Float64Array;
  /** The size of the last terms taken, as an estimate of those left out. */
  error = 0;
  private readonly problem: DateLossProblem;
  private readonly ownBefore: Factor;
  private readonly ownThrough: Factor;
  private readonly marketAfter: Factor | null;
  private readonly weights: [number, number][] = [];
  private laneSteps = 0;

  constructor(problem: DateLossProblem) {
    const { model, survival, stock, step, debt } = problem;
    this.problem = problem;
    const own = (until: 'before' | 'through') =>
      new Factor(model.counterparty.garch, 1, debt.reach, step, survival.squares('own', until));
    this.ownBefore = own('before');
    this.ownThrough = survival.squares('own', 'through') ? own('through') : this.ownBefore;
    this.marketAfter =
      stock && new Factor(model.market, stock.exposure.marketBeta, stock.claims.reach, stock.steps - step);
    this.values = new Float64Array(FIRST_CLAIM + (stock?.claims.count ?? 0));
    if (debt.side !== 'above') this.sumRows();
  }

  private sumRows(): void {
    const { stock, ridgeSlope, tolerance } = this.problem;
    const plain = this.sumRow(0, 0, 7);
    this.values[DEFAULT_PROBABILITY] = plain.indicator;
    this.values[LOSS_RATE] = plain.re;
    if (!stock) return;
    stock.claims.addTo(this.values, FIRST_CLAIM, 0, plain.re, 0);
    stock.claims.addTo(this.values, FIRST_CLAIM, 1, this.sumRow(1, 0, plain.last + 1).re, 0);
    if (!stock.claims.needsFrequencies) return;

    let previous = { first: -plain.last - 1, last: plain.last };
    for (let node = REAL_NODES; ; node++) {
      const from = previous.first + Math.floor(Math.min(ridgeSlope, 0));
      const row = this.sumRow(node, from - 1, previous.last + Math.ceil(Math.max(ridgeSlope, 0)) + 1);
      stock.claims.addTo(this.values, FIRST_CLAIM, node, row.re, row.im);
      // Rows may fade as slowly as a power of their number.
      const rest = row.size * (1 + node / 4);
      if (rest < tolerance / 8) {
        this.error += rest;
        return;
      }
      const centre = Math.round(ridgeSlope * (node - REAL_NODES + 0.5) - 0.5);
      previous = row.first <= row.last ? row : { first: centre - 1, last: centre + 1 };
    }
  }

  /** Starts from the harmonics `from` to `to`, and widens until both ends are negligible. */
  private sumRow(node: number, from: number, to: number): Row {
    const row: Row = { node, re: 0, im: 0, indicator: 0, size: 0, first: Infinity, last: -Infinity };
    const realColumns = this.problem.debt.usesUnitNode ? REAL_NODES : 1;
    if (this.problem.debt.side === 'below') {
      this.addTerms(row, realColumns, 0, -1);
      return row;
    }
    const negligible = (size: number) => size * (1 + (to - from) / 8) < this.threshold;
    const growth = () => 2 + ((to - from) >> 3);
    let [lowest, highest] = this.addTerms(row, realColumns, from, to);
    while (!negligible(highest)) highest = this.addTerms(row, 0, to + 1, (to += growth()))[1];
    // On a real row the negative harmonics are the conjugates of the positive ones.
    if (node < REAL_NODES) lowest = 0;
    while (!negligible(lowest)) {
      const end = from - 1;
      from -= growth();
      lowest = this.addTerms(row, 0, from, end)[0];
    }
    this.error += (lowest + highest) * (1 + (to - from) / 8);
    row.last = node < REAL_NODES ? Math.max(row.last, 0) : row.last;
    return row;
  }

  private get threshold(): number {
    return this.problem.tolerance / 100;
  }

  private marketLanes(node: number, columns: number[], until: 'before' | 'through'): Lanes {
    const { model, survival, step, debt } = this.problem;
    this.laneSteps += columns.length * (step + LANE_OVERHEAD);
    if (!(this.laneSteps < MAX_LANE_STEPS)) throw tooSlow();
    const lanes = new Lanes(columns.length);
    columns.forEach((column, lane) => {
      this.marketAfter?.continueIn(lanes, lane, node);
      const nu = Math.sign(column) * frequency(Math.abs(column), debt.reach);
      lanes.addExponent(lane, realPart(column), nu, model.counterparty.marketBeta);
    });
    lanes.stepBack(model.market, step, survival.squares('market', until));
    return lanes;
  }

  /** Adds the first `realColumns` real nodes and a run of harmonics. Returns the sizes of the run's end terms. */
  private addTerms(row: Row, realColumns: number, from: number, to: number): [number, number] {
    const { model, survival, stock, step, debt } = this.problem;
    /** The assets' nodes; a negative one is the conjugate of its opposite. */
    const columns = [0, 1].slice(0, realColumns);
    for (let m = from; m <= to; m++) columns.push(m >= 0 ? m + REAL_NODES : m + 1 - REAL_NODES);
    const before = this.marketLanes(row.node, columns, 'before');
    const through = survival.squares('market', 'through')
      ? this.marketLanes(row.node, columns, 'through')
      : before;

    const { variance } = model.market;
    const rowLog = (stock?.own.logModulus(row.node) ?? 0) - Math.log(survival.firstTrigger[step - 1]);
    const rowPhase = stock?.own.phase(row.node) ?? 0;
    const envelope = stock?.claims.envelope(row.node) ?? 1;
    const ends: [number, number] = [0, 0];
    for (let lane = 0; lane < columns.length; lane++) {
      const node = Math.abs(columns[lane]);
      const sign = columns[lane] < 0 ? -1 : 1;
      const sizeBefore = Math.exp(
        rowLog +
          survival.sureLog[step - 1] +
          this.ownBefore.logModulus(node) +
          before.logModulus(lane, variance),
      );
      const sizeThrough = Math.exp(
        rowLog +
          survival.sureLog[step] +
          this.ownThrough.logModulus(node) +
          through.logModulus(lane, variance),
      );
      const phaseBefore = rowPhase + sign * this.ownBefore.phase(node) + before.phase(lane, variance);
      const phaseThrough = rowPhase + sign * this.ownThrough.phase(node) + through.phase(lane, variance);
      const copies = row.node < REAL_NODES && node >= REAL_NODES ? 2 : 1;
      const re = copies * (sizeBefore * Math.cos(phaseBefore) - sizeThrough * Math.cos(phaseThrough));
      const im = copies * (sizeBefore * Math.sin(phaseBefore) - sizeThrough * Math.sin(phaseThrough));
      if (!Number.isFinite(re + im)) throw tooSlow();

      const weight = (this.weights[node] ??= nodeWeight(debt, model.counterparty.recovery, node));
      row.re += weight[0] * re - sign * weight[1] * im;
      row.im += weight[0] * im + sign * weight[1] * re;
      if (row.node === 0) {
        const [indicatorRe, indicatorIm] = nodeWeight(debt, 0, node);
        row.indicator += indicatorRe * re - indicatorIm * im;
      }
      // 1 / (νR) bounds the weight at any recovery.
      const bound = node < REAL_NODES ? Math.abs(weight[0]) : 1 / (frequency(node, debt.reach) * debt.reach);
      const size = envelope * bound * Math.sqrt(re * re + im * im);
      row.size += size;
      if (node < REAL_NODES) continue;
      const harmonic = from + lane - realColumns;
      if (harmonic === from) ends[0] = size;
      if (harmonic === to) ends[1] = size;
      if (size < this.threshold) continue;
      row.first = Math.min(row.first, harmonic);
      row.last = Math.max(row.last, harmonic);
    }
    return ends;
  }
}

export function tooSlow(): Refusal {
  return new Refusal(
    'The series does not converge for these variance processes, whose tails are too heavy at this maturity. ' +
      'Use the simulation engine, a looser accuracy or a shorter maturity.',
    'engine',
  );
}
