import type { Garch } from '../../volatility/heston-nandi/garch.ts';
import { Claims } from './claims.ts';
import { tooSlow } from './date-loss.ts';
import { Factor, REAL_NODES } from './expansion.ts';
import type { Exposure, Ladder } from './model.ts';
import type { Survival } from './survival.ts';
import { Tails } from './tails.ts';

const MAX_NODES = 50_000;

/** The single series over the stock's nodes. Values are those of `Claims`: undiscounted, in units of the forward. */
export class StockSeries {
  readonly tails: Tails;
  private readonly claims: Claims;
  private readonly own: Factor;
  private readonly marketFactor: (squares?: Float64Array) => Factor;
  private readonly steps: number;
  private readonly tolerance: number;

  constructor(market: Garch, stock: Exposure, ladder: Ladder, forward: number, tolerance: number) {
    this.tails = new Tails(market, stock, [ladder.steps]);
    this.claims = new Claims(ladder, forward, this.tails.range(ladder.steps, tolerance / 16, true));
    const { reach } = this.claims.nodes;
    if (!Number.isFinite(reach)) throw tooSlow();
    this.own = new Factor(stock.garch, 1, reach, ladder.steps);
    this.marketFactor = (squares) => new Factor(market, stock.marketBeta, reach, ladder.steps, squares);
    this.steps = ladder.steps;
    this.tolerance = tolerance;
  }

  /** A bound on the error of each value. */
  get error(): number {
    return this.tolerance * this.claims.nodes.scale;
  }

  /** E[payoff]. */
  defaultFree(): Float64Array {
    return this.sum(this.marketFactor(), 0);
  }

  /** E[payoff × 1{no trigger by maturity}]: the sum over dates in equation 2.9 telescopes to this. */
  untriggered(survival: Survival, counterparty: Exposure): Float64Array {
    const ownShocks = new Factor(counterparty.garch, 0, 1, this.steps, survival.squares('own', 'through'));
    const market = this.marketFactor(survival.squares('market', 'through'));
    return this.sum(market, survival.sureLog[this.steps] + ownShocks.logModulus(0));
  }

  private sum(market: Factor, logScale: number): Float64Array {
    const { claims, own } = this;
    const totals = new Float64Array(claims.count);
    for (let node = 0; node < MAX_NODES; node++) {
      const modulus = Math.exp(logScale + own.logModulus(node) + market.logModulus(node));
      const phase = own.phase(node) + market.phase(node);
      claims.addTo(totals, 0, node, modulus * Math.cos(phase), modulus * Math.sin(phase));
      if (node === REAL_NODES - 1 && !claims.nodes.needsFrequencies) return totals;
      if (node >= REAL_NODES && modulus * claims.nodes.envelope(node) * node < this.error / 2) return totals;
    }
    throw tooSlow();
  }
}
