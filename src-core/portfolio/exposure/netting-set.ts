/** A netting set on the paths of one block: its value, its collateral and what is left exposed. */
import { sum } from '../../numerics/statistics.ts';
import { callsMargin, longest, type Collateral, type Trade } from '../book.ts';
import type { PathBlock } from '../kernels/block.ts';
import { kernel, NO_ROW, type Row } from '../kernels/kernel.ts';
import type { Frames, MarketPaths } from '../paths/market-paths.ts';
import { isForward } from '../pricing/prices.ts';
import { Holdings, Kept } from './holdings.ts';

/** Without netting, each trade counts only while it is in our favour (side 1) or in theirs (side −1). */
export function oneSide(trade: Trade, side: number): Trade {
  const favour = Math.sign(side * trade.quantity);
  if (isForward(trade)) return { ...trade, side: favour || 1 };
  return favour > 0 ? trade : { ...trade, quantity: 0 };
}

/** What every block needs of a set, worked out once. */
export class NettingSet {
  readonly trades: Trade[];
  readonly collateral: Collateral | null;
  readonly holdings: Holdings;
  readonly horizon: number;
  /** Of each trade, and 0 for one with no quantity. */
  readonly maturities: Float64Array;

  constructor(trades: Trade[], collateral: Collateral | null) {
    this.trades = trades;
    this.collateral = collateral;
    this.holdings = new Holdings(trades);
    this.horizon = longest(trades);
    this.maturities = new Float64Array(
      trades.map(({ maturity, quantity }) => (quantity === 0 ? 0 : maturity)),
    );
  }
}

/** Values on each path, in today's money. */
export interface Marks {
  value: Row;
  /** One margin period earlier. `NO_ROW` until the first call is met. */
  called: Row;
}

/** The set in one period. */
export interface Position extends Marks {
  /** The share of the period that its longest trade lives through. The rows hold for that share. */
  alive: number;
  /** Each trade's share of that. */
  shares: Float64Array;
  /** The value with each trade weighted by its remaining life, which foretells the exposure ahead. */
  lasting: Row;
  exposure: Row;
  /** The trades' prices now, and at the margin call. */
  kept: Kept[];
}

/** One agreement's collateral, period by period. It earns the interest rate, so in today's money it stands still. */
export class Margin {
  /** Variation margin after the latest call, or `NO_ROW` where none is ever called. */
  balance: Row;
  /** The rest of the collateral. */
  fixed = 0;
  /** Where the latest call looked, or null until the first is met. */
  frames: Frames | null = null;
  private readonly block: PathBlock;
  private readonly terms: Collateral | null;
  private prior: Row;

  constructor(block: PathBlock, terms: Collateral | null) {
    this.block = block;
    this.terms = terms;
    [this.balance, this.prior] = [0, 1].map(() =>
      callsMargin(terms) ? block.filled(terms.openingBalance) : NO_ROW,
    );
  }

  /** Moves to the market's present period. */
  open(market: MarketPaths): void {
    const { terms } = this;
    if (!terms) return;
    const { time } = market.frames();
    this.fixed =
      terms.independentAmount * market.market.curve.discount(time) +
      (this.balance ? 0 : terms.openingBalance);
    const frames = this.balance ? market.frames(terms.marginPeriod) : null;
    this.frames = frames && frames.now.time > 0 ? frames : null;
    if (this.frames) [this.balance, this.prior] = [this.prior, this.balance];
  }

  /** Writes the exposure to these marks, and into `balance` the margin that they call for. */
  exposureInto(out: Row, { value, called }: Marks, balance = this.balance): void {
    const { terms, frames, block } = this;
    if (terms && frames) {
      const discount = frames.now.market.curve.discount(frames.now.time);
      const [theirs, ours, least] = [terms.threshold, terms.ownThreshold, terms.minimumTransfer].map(
        (amount) => amount * discount,
      );
      kernel.callMargin(balance, this.prior, called, block.paths, theirs, ours, least);
    }
    kernel.excess(out, value, frames ? balance : this.balance, block.paths, this.fixed, 1);
  }

  /** Adds some trades to marks, on the market's paths or on those of a moved market. */
  mark(marks: Marks, market: MarketPaths, holdings: Holdings, shares: ArrayLike<number>): void {
    holdings.addValues(market.frames(), [{ row: marks.value, shares }]);
    this.markCalled(marks, market, holdings, shares);
  }

  markCalled(
    { value, called }: Marks,
    market: MarketPaths,
    holdings: Holdings,
    shares: ArrayLike<number>,
    kept?: Kept,
  ): void {
    if (!called || !this.terms) return;
    if (this.terms.marginPeriod === 0) kernel.copy(called, value, this.block.paths);
    else holdings.addValues(market.frames(this.terms.marginPeriod), [{ row: called, shares }], kept);
  }

  /** Rows of zeros, or `scale` times other marks. */
  marks(from?: Marks, scale = 1): Marks {
    const { block } = this;
    const rowLike = (source: Row | undefined) => {
      if (!source) return block.filled(0);
      const row = block.take();
      kernel.combine(row, source, source, block.paths, scale, 0, 0);
      return row;
    };
    return { value: rowLike(from?.value), called: this.frames ? rowLike(from?.called) : NO_ROW };
  }
}

/** Null once every trade has expired. Call it once a period, and `release` what it returns. */
export function positionOf(
  market: MarketPaths,
  { maturities, holdings, horizon }: NettingSet,
  margin: Margin,
  shareBefore: (maturity: number) => number,
  withLasting: boolean,
): Position | null {
  const alive = shareBefore(horizon);
  if (alive === 0 || maturities.length === 0) return null;
  const frames = market.frames();
  const { block } = frames.now;
  const [shares, lives] = [new Float64Array(maturities.length), new Float64Array(maturities.length)];
  let isStaggered = false;
  for (let position = 0; position < maturities.length; position++) {
    const maturity = maturities[position];
    shares[position] = shareBefore(maturity) / alive;
    lives[position] = maturity > frames.time ? (maturity - frames.time) / (horizon - frames.time) : 0;
    isStaggered ||= shares[position] > 0 && maturity < horizon;
  }
  margin.open(market);
  const marks = margin.marks();
  const weightings = [{ row: marks.value, shares }];
  if (withLasting && isStaggered && horizon > frames.time)
    weightings.push({ row: block.filled(0), shares: lives });
  const kept = [new Kept(block), new Kept(block)];
  holdings.addValues(frames, weightings, kept[0]);
  margin.markCalled(marks, market, holdings, shares, kept[1]);
  const exposure = block.take();
  margin.exposureInto(exposure, marks);
  return { ...marks, alive, shares, lasting: weightings[weightings.length - 1].row, exposure, kept };
}

export function release(block: PathBlock, { value, called, lasting, exposure, kept }: Position): void {
  for (const prices of kept) prices.release();
  block.give(value, called, exposure, lasting === value ? NO_ROW : lasting);
}

/**
 * Each trade's part of the mean of tilt × exposure. Where there is exposure it takes its own value, less the margin in
 * proportion to its part of the value that was called. Other collateral that we hold scales the parts down, and what we
 * posted is shared evenly, so they add up.
 */
export function contributions(
  market: MarketPaths,
  set: NettingSet,
  margin: Margin,
  position: Position,
  tilt: Row,
): Float64Array {
  const { exposure, called, shares, kept } = position;
  const frames = market.frames();
  const { block } = frames.now;
  const parts = new Float64Array(shares.length);
  const whole = block.meanOf(exposure, tilt);
  if (whole === 0) return parts;
  const weights = block.take();
  kernel.within(weights, exposure, block.paths, 0, -1);
  if (tilt) kernel.multiply(weights, weights, tilt, block.paths);
  set.holdings.attribute(frames, { row: weights, shares }, kept[0], parts);
  if (margin.frames) {
    kernel.coveredShare(weights, weights, margin.balance, called, block.paths);
    set.holdings.attribute(
      margin.frames,
      { row: weights, shares },
      kept[set.collateral?.marginPeriod ? 1 : 0],
      parts,
    );
  }
  block.give(weights);
  const total = sum(parts);
  let live = 0;
  for (const share of shares) live += Number(share > 0);
  for (let at = 0; at < parts.length; at++) {
    if (total > whole) parts[at] *= whole / total;
    else if (shares[at] > 0 || live === 0) parts[at] += (whole - total) / (live || parts.length);
  }
  return parts;
}
