/** The expectations in Liang and Wang's equations 2.5 and 2.9 that involve the stock alone. */
import { jumpFactor, loadedFactors, type IndexProcess } from '../../volatility/heston-nandi/index-process.ts';
import { Claims } from './claims.ts';
import { frequency, REAL_NODES, realPart, tooSlow } from './expansion.ts';
import { SeriesFactor } from './factors.ts';
import type { Ladder, MarketLoading } from './model.ts';
import type { Survival } from './survival.ts';
import { Tails } from './tails.ts';

const MAX_NODES = 50_000;

/** The single series over the stock's nodes. Values are those of `Claims`: undiscounted, in the payoffs' unit. */
export class StockSeries {
  readonly tails: Tails;
  private readonly claims: Claims;
  /** The index's first factor, on which the trigger loads, and the others. */
  private readonly firstFactor: (squares?: Float64Array) => SeriesFactor;
  private readonly others: SeriesFactor[];
  private readonly jumps: ReturnType<typeof jumpFactor>;
  private readonly steps: number;
  private readonly tolerance: number;

  constructor(
    market: IndexProcess,
    stock: MarketLoading,
    ladder: Ladder,
    forward: number,
    tolerance: number,
  ) {
    const { steps } = ladder;
    this.tails = new Tails(market, stock, [steps]);
    this.claims = new Claims(ladder, forward, this.tails.range(steps, tolerance / 16, true));
    const { reach } = this.claims.nodes;
    if (!Number.isFinite(reach)) throw tooSlow();
    const [own, first, ...second] = loadedFactors(market, stock);
    this.firstFactor = (squares) => SeriesFactor.of(first.garch, first.loading, reach, steps, squares);
    this.others = [own, ...second].map(({ garch, loading }) => SeriesFactor.of(garch, loading, reach, steps));
    this.jumps = jumpFactor(market, stock.marketBeta);
    this.steps = steps;
    this.tolerance = tolerance;
  }

  /** A bound on the error of each value. */
  get error(): number {
    return this.tolerance * this.claims.nodes.scale;
  }

  /** E[payoff]. */
  defaultFree(): Float64Array {
    return this.sum(this.firstFactor(), 0);
  }

  /** E[payoff × 1{no trigger by maturity}]: the sum over dates in equation 2.9 telescopes to this. */
  untriggered(survival: Survival): Float64Array {
    const log = survival.sureLog[this.steps] + (survival.own?.logs[this.steps] ?? 0);
    return this.sum(this.firstFactor(survival.market?.through), log);
  }

  private sum(firstFactor: SeriesFactor, logScale: number): Float64Array {
    const { claims } = this;
    const factors = [firstFactor, ...this.others];
    const totals = new Float64Array(claims.count);
    for (let node = 0; node < MAX_NODES; node++) {
      const jumps = this.jumps?.(realPart(node), frequency(node, claims.nodes.reach), this.steps);
      let log = logScale + (jumps?.re ?? 0);
      let phase = jumps?.im ?? 0;
      for (const factor of factors) {
        log += factor.logModulus(node);
        phase += factor.phase(node);
      }
      const modulus = Math.exp(log);
      claims.addTo(totals, 0, node, modulus * Math.cos(phase), modulus * Math.sin(phase));
      if (node === REAL_NODES - 1 && !claims.nodes.needsFrequencies) return totals;
      const most = jumps ? Math.exp(log + jumps.slack) : modulus;
      if (node >= REAL_NODES && most * claims.nodes.envelope(node) * node < this.error / 2) return totals;
    }
    throw tooSlow();
  }
}
