import { dot } from '../numerics/linear-algebra.ts';
import type { Collateral, Trade } from './book.ts';
import type { DefaultInPeriod } from './default-paths.ts';
import type { MarketPaths } from './market-paths.ts';
import { Revaluation } from './revaluation.ts';

export interface NettingSet {
  trades: Trade[];
  collateral: Collateral | null;
  /** One more trade, whose effect on the set's CVA is wanted. It is no part of any other figure. */
  candidate?: Trade;
}

/** The set with some share of each trade, on every path at one date and in today's money. */
interface Position {
  /** The share of the period that its longest trade lives through. */
  alive: number;
  /** Each trade's share of that. */
  shares: Float64Array;
  value: Float64Array;
  /** The value at the last margin call, or null while the opening balance stands. */
  called: Float64Array | null;
  exposure: Float64Array;
}

/** Follows one netting set through the periods, adding up its CVA by path and by trade. */
export class SetExposure {
  readonly cvaByPath: Float64Array;
  readonly contributions: Float64Array;
  /** What the candidate adds to `cvaByPath`. */
  readonly addedByPath: Float64Array | null;
  private readonly set: NettingSet;
  private readonly trades: Trade[];
  private readonly netting: boolean;

  /** Without `netting`, short options are debts that are paid in full and offset nothing. */
  constructor(set: NettingSet, netting: boolean, paths: number) {
    this.set = set;
    this.netting = netting;
    this.trades = set.candidate ? [...set.trades, set.candidate] : set.trades;
    this.cvaByPath = new Float64Array(paths);
    this.addedByPath = set.candidate ? new Float64Array(paths) : null;
    this.contributions = new Float64Array(set.trades.length);
  }

  /** Adds one period. Returns the exposure on each path in today's money, or null once every trade has expired. */
  add(market: MarketPaths, risk: DefaultInPeriod): Float64Array | null {
    const { collateral, candidate } = this.set;
    const { now } = market;
    const lag = collateral?.marginPeriod ?? 0;
    const current = new Revaluation(now, this.trades);
    const isCalled = collateral?.threshold !== undefined && now.time > lag;
    const atCall = !isCalled ? null : lag > 0 ? new Revaluation(market.before(lag), this.trades) : current;
    const threshold = (collateral?.threshold ?? 0) * now.market.curve.discount(Math.max(now.time - lag, 0));

    const position = (count: number): Position | null => {
      const lives = this.trades.map(({ years }, index) => (index < count ? risk.shareBefore(years) : 0));
      const alive = lives.reduce((longest, life) => Math.max(longest, life), 0);
      if (alive === 0) return null;
      const shares = Float64Array.from(lives, (life, index) =>
        this.netting || this.trades[index].quantity > 0 ? life / alive : 0,
      );
      const value = current.onPaths(shares);
      const called = atCall === current ? value : (atCall?.onPaths(shares) ?? null);
      const exposure = new Float64Array(value.length);
      const balance = collateral?.openingBalance ?? 0;
      for (let path = 0; path < value.length; path++) {
        const held = called ? Math.max(called[path] - threshold, 0) : balance;
        exposure[path] = Math.max(value[path] - held, 0);
      }
      return { alive, shares, value, called, exposure };
    };

    const held = position(this.set.trades.length);
    if (this.addedByPath && candidate && risk.shareBefore(candidate.years) > 0) {
      addLoss(this.addedByPath, position(this.trades.length), risk, 1);
      addLoss(this.addedByPath, held, risk, -1);
    }
    if (!held) return null;
    addLoss(this.cvaByPath, held, risk, 1);
    this.attribute(held, risk, current, atCall, threshold);
    return held.alive === 1 ? held.exposure : held.exposure.map((exposure) => exposure * held.alive);
  }

  /**
   * Where there is exposure, each trade takes its own value, less the collateral in proportion to its part of the value
   * that the collateral was called on. Collateral that was posted belongs to no trade, so the live ones share it.
   */
  private attribute(
    { alive, shares, value, called, exposure }: Position,
    { lossRate, tilt }: DefaultInPeriod,
    current: Revaluation,
    atCall: Revaluation | null,
    threshold: number,
  ): void {
    const paths = value.length;
    const balance = called ? 0 : (this.set.collateral?.openingBalance ?? 0);
    const [onValue, onCalled] = [new Float64Array(paths), new Float64Array(paths)];
    let posted = 0;
    for (let path = 0; path < paths; path++) {
      if (exposure[path] === 0) continue;
      const weight = (lossRate * alive * tilt[path]) / paths;
      onValue[path] = balance > 0 ? (weight * exposure[path]) / value[path] : weight;
      if (balance < 0) posted -= weight * balance;
      if (called && called[path] > threshold) onCalled[path] = weight * (threshold / called[path] - 1);
    }
    current.attribute(onValue, shares, this.contributions);
    atCall?.attribute(onCalled, shares, this.contributions);
    if (posted === 0) return;
    const live = this.set.trades.flatMap((_, index) => (shares[index] > 0 ? [index] : []));
    const bearers = live.length > 0 ? live : this.set.trades.map((_, index) => index);
    for (const index of bearers) this.contributions[index] += posted / bearers.length;
  }
}

/** The tilt is scaled by its own sample mean, so a path counts by how far it moves the tilted mean (the delta method). */
function addLoss(byPath: Float64Array, position: Position | null, risk: DefaultInPeriod, sign: number): void {
  if (!position) return;
  const { exposure, alive } = position;
  const tilted = dot(exposure, risk.tilt) / exposure.length;
  const loss = sign * risk.lossRate * alive;
  for (let path = 0; path < byPath.length; path++) {
    byPath[path] += loss * (tilted + risk.tilt[path] * (exposure[path] - tilted));
  }
}
