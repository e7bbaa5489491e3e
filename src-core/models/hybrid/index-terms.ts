/** The index's factor in the double series of one date: the only one that depends on both prices' exponents. */
import { longRunVariance, persistence } from '../../volatility/heston-nandi/garch.ts';
import { jumpCompensator, JumpExponent } from '../../volatility/heston-nandi/index-process.ts';
import { Lanes } from '../../volatility/heston-nandi/lanes.ts';
import { frequency, realPart } from './expansion.ts';
import { jumpFactor, type SeriesFactor, type StockSide } from './factors.ts';
import type { CreditModel } from './model.ts';
import type { Survival } from './survival.ts';

export class IndexTerm {
  /** The assets' exponent. */
  phiRe = 0;
  phiIm = 0;
  /** The log of the factor, with survival to the step before the date. `slack` is that of `JumpExponent`. */
  log = 0;
  phase = 0;
  slack = 0;
  /** What surviving the date itself adds to the log and the phase, and an estimate of the error in that. */
  logChange = 0;
  turn = 0;
  changeDoubt = 0;
  /** The size of the whole term, which is for the caller to set. */
  modulus = 0;
}

const SMALL_SHIFT = 0.2;

// Scratch space, which the next run overwrites.
const terms: IndexTerm[] = [];
const [first, second, exact] = [new Lanes(0), new Lanes(0), new Lanes(0)];

/**
 * Takes a run of terms along one row. Surviving the date changes the factor only through the trigger's loading on z²,
 * whose mean the exponents hardly move. So that change is taken at exponents of zero, and gets a lane of its own only
 * where the caller finds that the difference could matter.
 */
export class IndexTerms {
  private readonly model: Pick<CreditModel, 'market' | 'counterparty'>;
  private readonly stock: StockSide | null;
  private readonly step: number;
  private readonly after: SeriesFactor[];
  private readonly before: Float64Array | undefined;
  private readonly through: Float64Array | undefined;
  private readonly plainChange: number;
  private readonly largestVariance: number;
  private readonly jumps: JumpExponent | undefined;
  private readonly stockJumps: ReturnType<typeof jumpFactor>;
  private readonly compensator: number;
  private node = 0;
  private asked: number[] = [];

  constructor(
    model: Pick<CreditModel, 'market' | 'counterparty'>,
    survival: Survival,
    stock: StockSide | null,
    step: number,
  ) {
    const { market, counterparty } = model;
    this.model = model;
    this.stock = stock;
    this.step = step;
    this.after = stock ? stock.after.map((over) => over(stock.steps - step)) : [];
    this.before = survival.squares('market', 'before');
    this.through = survival.squares('market', 'through');
    this.plainChange = survival.shockLog('market', step);
    this.largestVariance =
      persistence(market) < 1 ? Math.max(market.variance, longRunVariance(market)) : Infinity;
    this.jumps = market.jumps && new JumpExponent(market.jumps);
    this.stockJumps = stock && jumpFactor(market, stock.marketBeta);
    this.compensator = step * jumpCompensator(market.jumps, counterparty.marketBeta);
  }

  /** `node` is the stock's. */
  startRun(node: number, count: number): void {
    this.node = node;
    this.asked = [];
    first.reset(count);
    if (this.model.market.second) second.reset(count);
    while (terms.length < count) terms.push(new IndexTerm());
  }

  setExponent(term: number, phiRe: number, phiIm: number): void {
    terms[term].phiRe = phiRe;
    terms[term].phiIm = phiIm;
    this.start(first, term, 0, terms[term]);
    if (this.model.market.second) this.start(second, term, 1, terms[term]);
  }

  private start(lanes: Lanes, lane: number, process: number, { phiRe, phiIm }: IndexTerm): void {
    if (this.stock) this.after[process].continueIn(lanes, lane, this.node);
    lanes.addExponent(lane, phiRe, phiIm, this.model.counterparty.marketBeta);
  }

  finishRun(): IndexTerm[] {
    const { model, stock, step, node, jumps, compensator } = this;
    const { market } = model;
    const beta = model.counterparty.marketBeta;
    const startingSlope = first.slopeSize(0);
    first.stepBack(market, step, this.before);
    if (market.second) second.stepBack(market.second, step);

    const [stockRe, stockIm] = stock ? [realPart(node), frequency(node, stock.nodes.reach)] : [0, 0];
    const later = stock && this.stockJumps?.(stockRe, stockIm, stock.steps, stock.steps - step);
    const stockBeta = stock?.marketBeta ?? 0;
    const pull = 2 * market.alpha;
    const loading = this.through ? -this.through[step - 1] : 0;
    for (let lane = 0; lane < first.count; lane++) {
      const term = terms[lane];
      const uRe = stockBeta * stockRe + beta * term.phiRe;
      const uIm = stockBeta * stockIm + beta * term.phiIm;
      term.log = first.logModulus(lane, market.variance);
      term.phase = first.phase(lane, market.variance);
      term.slack = term.turn = term.changeDoubt = 0;
      term.logChange = this.plainChange;
      if (loading > 0) {
        // Under the exponents E[z²] is 1/d + h (u − 2αγB)² / d², in the terms of `Lanes`. The 2 is a margin.
        const shift = pull * Math.max(startingSlope, first.slopeSize(lane));
        const lean = Math.abs(uRe) + Math.abs(uIm) + Math.abs(market.gamma) * shift;
        if (lean + shift > 0) term.changeDoubt = 2 * loading * (shift + this.largestVariance * lean * lean);
        // A real exponent can bring d near zero, where that estimate fails.
        if (uRe !== 0 && shift > SMALL_SHIFT) term.changeDoubt = Infinity;
      }
      if (market.second) {
        term.log += second.logModulus(lane, market.second.variance);
        term.phase += second.phase(lane, market.second.variance);
      }
      if (!jumps) continue;
      jumps.at(step, uRe, uIm);
      term.log += jumps.re - compensator * term.phiRe + (later?.re ?? 0);
      term.phase += jumps.im - compensator * term.phiIm + (later?.im ?? 0);
      term.slack = jumps.slack + (later?.slack ?? 0);
    }
    return terms;
  }

  askExactly(term: number): void {
    this.asked.push(term);
  }

  finishExactly(): void {
    const { asked } = this;
    if (asked.length === 0) return;
    const { market } = this.model;
    exact.reset(asked.length);
    asked.forEach((term, lane) => this.start(exact, lane, 0, terms[term]));
    exact.stepBack(market, this.step, this.through);
    asked.forEach((term, lane) => {
      terms[term].logChange =
        exact.logModulus(lane, market.variance) - first.logModulus(term, market.variance);
      terms[term].turn = exact.phase(lane, market.variance) - first.phase(term, market.variance);
    });
  }
}
