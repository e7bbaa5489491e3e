/** The coordinates in which a chain is fitted. They are of order one, and every constraint is a side of a box. */
import { THE_INDEX_ITSELF, type Underlying } from '../../models/hybrid/market-surface.ts';
import { longRunVariance, persistence, type Garch } from '../../volatility/heston-nandi/garch.ts';
import type { IndexProcess } from '../../volatility/heston-nandi/index-process.ts';

/** What is fitted: an index with its additions, or a stock's own variance on a given index. */
export interface ChainModel {
  jumps?: boolean;
  factors?: 1 | 2;
  /** With no `marketBeta`, that is fitted too. */
  given?: { market: IndexProcess; marketBeta?: number };
  /** Ties each h(1) to its long-run variance. */
  startAtLongRun?: boolean;
}

/** A group of coordinates. Its names are those of the parameters that each one bounds. */
interface Block {
  names: string[];
  lower: number[];
  upper: number[];
}

/** One less a usual daily persistence. */
const USUAL_DECAY = 0.02;
const USUAL_JUMP = 0.1;
/** A jump a year, at 252 steps. */
const USUAL_CHANCE = 1 / 252;

/*
 * With v the quotes' mean variance per step and d the usual decay: ω / dv, √(α / dv), (1 − persistence) / d, the signed
 * root of αγ²'s share of persistence, and h(1) / v.
 */
function garchBlock(prefix: string, isTied: boolean): Block {
  return {
    names: ['omega', 'alpha', 'persistence', 'beta', 'variance'].map((name) => prefix + name),
    lower: [0, 1e-3, 1e-4 / USUAL_DECAY, -1, isTied ? 1 : 1e-3],
    upper: [1e3, 30, 1 / USUAL_DECAY, 1, isTied ? 1 : 1e3],
  };
}

/** The log of the rate over the usual one, and the mean and the deviation over the usual size. */
const JUMP_BLOCK: Block = {
  names: ['jumps.rate', 'jumps.mean', 'jumps.deviation'],
  lower: [Math.log(0.01), -10, 0.02],
  upper: [Math.log(20), 5, 5],
};

const BETA_BLOCK: Block = { names: ['marketBeta'], lower: [0], upper: [4] };

/** In order: a variance process, then any jumps, any second process and any beta. */
export class Coordinates {
  readonly names: string[];
  readonly lower: number[];
  readonly upper: number[];
  readonly model: ChainModel;
  private readonly level: number;

  /** `level` is the quotes' mean variance per step. */
  constructor(model: ChainModel, level: number) {
    const { jumps, factors, given, startAtLongRun = false } = model;
    const blocks = [
      garchBlock('', startAtLongRun),
      ...(jumps ? [JUMP_BLOCK] : []),
      ...(factors === 2 ? [garchBlock('secondGarch.', startAtLongRun)] : []),
      ...(given && given.marketBeta === undefined ? [BETA_BLOCK] : []),
    ];
    this.names = blocks.flatMap(({ names }) => names);
    this.lower = blocks.flatMap(({ lower }) => lower);
    this.upper = blocks.flatMap(({ upper }) => upper);
    this.model = model;
    this.level = level;
  }

  private garchAt([constant, shock, decay, leverage, today]: number[]): Garch {
    const alpha = USUAL_DECAY * this.level * shock ** 2;
    const kept = 1 - USUAL_DECAY * decay;
    const garch = {
      omega: USUAL_DECAY * this.level * constant,
      alpha,
      beta: kept * (1 - leverage ** 2),
      gamma: leverage * Math.sqrt(kept / alpha),
      variance: this.level * today,
    };
    return this.model.startAtLongRun ? { ...garch, variance: longRunVariance(garch) } : garch;
  }

  private ofGarch(garch: Garch): number[] {
    const [unit, kept] = [USUAL_DECAY * this.level, persistence(garch)];
    const leverage = kept > 0 ? Math.sign(garch.gamma) * Math.sqrt(1 - garch.beta / kept) : 0;
    return [
      garch.omega / unit,
      Math.sqrt(garch.alpha / unit),
      (1 - kept) / USUAL_DECAY,
      leverage,
      garch.variance / this.level,
    ];
  }

  underlyingAt(x: number[]): Underlying {
    const { jumps, factors, given } = this.model;
    const first = this.garchAt(x);
    if (given) return { market: given.market, stock: { marketBeta: given.marketBeta ?? x[5], garch: first } };
    const market: IndexProcess = first;
    if (jumps)
      market.jumps = {
        perStep: USUAL_CHANCE * Math.exp(x[5]),
        mean: USUAL_JUMP * x[6],
        deviation: USUAL_JUMP * x[7],
      };
    if (factors === 2) market.second = this.garchAt(x.slice(-5));
    return { market, stock: THE_INDEX_ITSELF };
  }

  /** The inverse of `underlyingAt`, to rounding. */
  pointOf({ market, stock }: Underlying): number[] {
    if (this.model.given) return [...this.ofGarch(stock.garch), stock.marketBeta].slice(0, this.names.length);
    const { jumps, second } = market;
    return [
      ...this.ofGarch(market),
      ...(jumps
        ? [Math.log(jumps.perStep / USUAL_CHANCE), jumps.mean / USUAL_JUMP, jumps.deviation / USUAL_JUMP]
        : []),
      ...(second ? this.ofGarch(second) : []),
    ];
  }

  /** The same model with its two factors in each other's places. */
  exchanged(x: number[]): number[] {
    return [...x.slice(-5), ...x.slice(5, -5), ...x.slice(0, 5)];
  }

  boundsAt(x: number[]): string[] {
    return this.names.filter(
      (_, i) => this.lower[i] < this.upper[i] && (x[i] === this.lower[i] || x[i] === this.upper[i]),
    );
  }
}
