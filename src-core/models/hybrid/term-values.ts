/**
 * A term of the double series at one date is the product of three factors (Liang and Wang, proposition 2.1): the
 * stock's own, the assets' own, and the index's, which alone depends on both prices' exponents.
 */
import { exponentiate } from './complex-exp.ts';
import {
  jumpCompensator,
  JumpExponent,
  jumpFactor,
  processesOf,
} from '../../volatility/heston-nandi/index-process.ts';
import { Lanes } from '../../volatility/heston-nandi/lanes.ts';
import { DatedFactor, FactorRun, GRADES, RUN_SIZE, type Grade } from './dated-factor.ts';
import { frequency, REAL_NODES, realPart } from './expansion.ts';
import type { SeriesFactor, StockSide } from './factors.ts';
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

/** The terms of a date, by number. */
export class Terms {
  /** The stock's node, and the assets', which is negative for a conjugate. */
  readonly row: number[] = [];
  readonly column: number[] = [];
  /** E[e^(φx + ψy)] given a first trigger at the date. On a real row a harmonic counts for its conjugate too. */
  readonly re: number[] = [];
  readonly im: number[] = [];
  /** A bound on what the term adds to any loss, and an estimate of the error in that, less what its column causes. */
  readonly size: number[] = [];
  readonly doubt: number[] = [];
  readonly columnDoubt: number[] = [];
}

/** What the terms of one of the stock's nodes, or of the assets', share. */
interface Side {
  phiRe: number;
  phiIm: number;
  log: number;
  phase: number;
  /** On the size of the weight, at any strike or recovery. */
  bound: number;
}

interface Row extends Side {
  /** Of the jumps after the date, as in `JumpExponent`. */
  slack: number;
  /** For each of the index's variance processes, where the stock's recursion has reached at the date. */
  starts: { lanes: Lanes; lane: number }[];
}

interface Column extends Side {
  /** What surviving the date adds to the log and the phase. */
  logChange: number;
  turn: number;
  /** Its error, as a share of any term. */
  doubt: number;
}

/** A rough value with a larger relative error than this does not even tell its size. */
export const MOST_DOUBT = 0.1;
const COLUMNS_AT_ONCE = 8;
/** A column goes to the next grade if its error could cost more than this share of the tolerance. */
const COLUMN_DOUBT_SHARE = 1 / 32;
/** The weights of all the stock's nodes add up to about this many times the largest. */
const ALL_ROWS = 3;

const NO_STOCK = { lanes: new Lanes(1), lane: 0 };
const [first, second, own] = [new FactorRun(), new FactorRun(), new FactorRun()];
const [re, im, slack] = [0, 1, 2].map(() => new Float64Array(RUN_SIZE));
const parts = { re, im, slack };

/** Below this, four terms of a Taylor series are exact to rounding, and quicker than the library. */
const NEAR_ZERO = 5e-4;
const expm1Near = (x: number) =>
  Math.abs(x) < NEAR_ZERO ? x * (1 + x * (1 / 2 + x * (1 / 6 + x / 24))) : Math.expm1(x);
const sineNear = (x: number) => (Math.abs(x) < NEAR_ZERO ? x * (1 - (x * x) / 6) : Math.sin(x));

export class TermValues {
  private readonly problem: DateProblem;
  private readonly own: DatedFactor;
  /** Each of the index's variance processes: up to the date, and over the steps that follow it. */
  private readonly index: { factor: DatedFactor; run: FactorRun; after: SeriesFactor | undefined }[];
  private readonly jumps: JumpExponent | undefined;
  private readonly hazard: number;
  private readonly rows: Row[] = [];
  private readonly columns: Column[] = [];

  constructor(problem: DateProblem) {
    const { model, survival, stock, step } = problem;
    this.problem = problem;
    this.hazard = survival.hazard(step);
    this.own = new DatedFactor(model.counterparty.garch, step, this.hazard, survival.own);
    this.index = processesOf(model.market).map((garch, i) => ({
      factor: new DatedFactor(garch, step, this.hazard, i === 0 ? survival.market : undefined),
      run: i === 0 ? first : second,
      after: stock?.after[i](stock.steps - step),
    }));
    this.jumps = model.market.jumps && new JumpExponent(model.market.jumps);
  }

  /** Sets the value, size and doubt of the terms with these numbers. */
  compute(terms: Terms, numbers: number[], grade: Grade): void {
    if (numbers.length > RUN_SIZE) {
      for (let at = 0; at < numbers.length; at += RUN_SIZE)
        this.compute(terms, numbers.slice(at, at + RUN_SIZE), grade);
      return;
    }
    for (let process = 0; process < this.index.length; process++) {
      const { factor, run } = this.index[process];
      this.start(run.lanes, process, terms, numbers);
      factor[grade](run);
    }
    if (this.index.length > 1) this.addSecondFactor(numbers.length);
    if (this.jumps) this.addJumps(this.jumps, terms, numbers);
    this.addSides(terms, numbers);
    exponentiate(first.log, first.phase, numbers.length, parts.re, parts.im);
    this.takeShares(terms, numbers);
  }

  /** Makes ready for terms up to this row, and up to this column or its conjugate. */
  extendTo(row: number, column: number): void {
    while (this.rows.length <= row) this.addRow();
    while (this.columns.length <= column) this.addColumns();
  }

  private start(lanes: Lanes, process: number, terms: Terms, numbers: number[]): void {
    const beta = this.problem.model.counterparty.marketBeta;
    lanes.reset(numbers.length, numbers.length);
    for (let lane = 0; lane < numbers.length; lane++) {
      const signed = terms.column[numbers[lane]];
      const { phiRe, phiIm } = this.columns[Math.abs(signed)];
      const from = this.rows[terms.row[numbers[lane]]].starts[process];
      lanes.continueLane(lane, from.lanes, from.lane, phiRe, signed < 0 ? -phiIm : phiIm, beta);
    }
  }

  private addSecondFactor(count: number): void {
    for (let lane = 0; lane < count; lane++) {
      first.log[lane] += second.log[lane];
      first.phase[lane] += second.phase[lane];
      first.doubt[lane] += second.doubt[lane];
    }
  }

  private addJumps(jumps: JumpExponent, terms: Terms, numbers: number[]): void {
    const { model, stock, step } = this.problem;
    const [stockBeta, beta] = [stock?.marketBeta ?? 0, model.counterparty.marketBeta];
    for (let lane = 0; lane < numbers.length; lane++) {
      const signed = terms.column[numbers[lane]];
      const row = this.rows[terms.row[numbers[lane]]];
      const { phiRe, phiIm } = this.columns[Math.abs(signed)];
      jumps.at(
        step,
        stockBeta * row.phiRe + beta * phiRe,
        stockBeta * row.phiIm + beta * (signed < 0 ? -phiIm : phiIm),
      );
      first.log[lane] += jumps.re;
      first.phase[lane] += jumps.im;
      parts.slack[lane] = row.slack + jumps.slack;
    }
  }

  private addSides(terms: Terms, numbers: number[]): void {
    const { log, phase } = first;
    for (let lane = 0; lane < numbers.length; lane++) {
      const signed = terms.column[numbers[lane]];
      const row = this.rows[terms.row[numbers[lane]]];
      const column = this.columns[Math.abs(signed)];
      log[lane] += row.log + column.log;
      phase[lane] += row.phase + (signed < 0 ? -column.phase : column.phase);
    }
  }

  /** Survival before the date, less survival through it, is the first times 1 − e^change. */
  private takeShares(terms: Terms, numbers: number[]): void {
    const { rows, columns, jumps } = this;
    const { row: rowOf, column: columnOf, re: termRe, im: termIm, size, doubt, columnDoubt } = terms;
    const { logChange, turn: ownTurn, doubt: ownDoubt, changeDoubt } = first;
    for (let lane = 0; lane < numbers.length; lane++) {
      const term = numbers[lane];
      const signed = columnOf[term];
      const column = columns[Math.abs(signed)];
      const growth = expm1Near(column.logChange + logChange[lane]);
      const turn = (signed < 0 ? -column.turn : column.turn) + ownTurn[lane];
      let shareRe = -growth;
      let shareIm = 0;
      let share = Math.abs(growth);
      if (turn !== 0) {
        shareRe += 2 * (1 + growth) * sineNear(turn / 2) * sineNear(turn / 2);
        shareIm = -(1 + growth) * sineNear(turn);
        share = Math.sqrt(shareRe * shareRe + shareIm * shareIm);
      }
      const copies = rowOf[term] < REAL_NODES && column.phiIm !== 0 ? 2 : 1;
      const re = copies * parts.re[lane];
      const im = copies * parts.im[lane];
      const modulus = jumps
        ? copies * Math.exp(first.log[lane] + parts.slack[lane])
        : Math.sqrt(re * re + im * im);
      const most = rows[rowOf[term]].bound * column.bound * modulus;
      termRe[term] = re * shareRe - im * shareIm;
      termIm[term] = re * shareIm + im * shareRe;
      size[term] = most * share;
      doubt[term] = most * (share * ownDoubt[lane] + changeDoubt[lane]);
      columnDoubt[term] = most * share * column.doubt;
    }
  }

  private addRow(): void {
    const { model, stock, step } = this.problem;
    const node = this.rows.length;
    const [phiRe, phiIm] = [realPart(node), frequency(node, stock?.nodes.reach ?? 1)];
    const later =
      stock && jumpFactor(model.market, stock.marketBeta)?.(phiRe, phiIm, stock.steps, stock.steps - step);
    this.rows.push({
      phiRe,
      phiIm,
      log: (stock?.own.logModulus(node) ?? 0) + (later?.re ?? 0),
      phase: (stock?.own.phase(node) ?? 0) + (later?.im ?? 0),
      bound: stock?.nodes.envelope(node) ?? 1,
      slack: later?.slack ?? 0,
      starts: this.index.map(({ after }) => after?.laneOf(node) ?? NO_STOCK),
    });
  }

  private addColumns(): void {
    const { stock, tolerance, reach } = this.problem;
    const allowed = (COLUMN_DOUBT_SHARE * tolerance) / (2 * (stock ? ALL_ROWS * stock.nodes.scale : 1));
    let nodes: number[] = [];
    while (nodes.length < COLUMNS_AT_ONCE) nodes.push(this.columns.length + nodes.length);
    for (const grade of GRADES) {
      own.lanes.reset(nodes.length);
      nodes.forEach((node, lane) => own.lanes.addExponent(lane, realPart(node), frequency(node, reach)));
      this.own[grade](own);
      nodes = nodes.filter((node, lane) => {
        const { bound, doubt } = (this.columns[node] = this.columnAt(node, lane));
        return !(doubt < MOST_DOUBT && bound * Math.exp(own.log[lane]) * doubt < allowed);
      });
      if (nodes.length === 0) return;
    }
  }

  /** With the sure survival before the date over the chance of the trigger, and the jumps' compensator. */
  private columnAt(node: number, lane: number): Column {
    const { model, survival, step, reach, unitBound, needsFrequencies } = this.problem;
    const { sureLog, firstTrigger } = survival;
    const [phiRe, phiIm] = [realPart(node), frequency(node, reach)];
    const compensator = step * jumpCompensator(model.market.jumps, model.counterparty.marketBeta);
    return {
      phiRe,
      phiIm,
      log: own.log[lane] + sureLog[step - 1] - Math.log(firstTrigger[step - 1]) - compensator * phiRe,
      phase: own.phase[lane] - compensator * phiIm,
      bound: node >= REAL_NODES ? 1 / (phiIm * reach) : node === 1 ? unitBound : needsFrequencies ? 0.5 : 1,
      logChange: own.logChange[lane] + (sureLog[step] - sureLog[step - 1]),
      turn: own.turn[lane],
      doubt: own.doubt[lane] + own.changeDoubt[lane] / this.hazard,
    };
  }
}
