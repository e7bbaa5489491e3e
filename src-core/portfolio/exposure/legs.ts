/** One trade's prices at the nodes of its underlying's grid, in today's money. */
import { BARRIER_TYPES, piecesBeyond, piecesOf } from '../../contracts/contract.ts';
import { hasBarrier, logForward, unitValue, type Market, type Trade } from '../book.ts';
import { kernel, NO_ROW, type Row } from '../kernels/kernel.ts';
import type { Grid, Layer, Snapshot } from '../paths/snapshot.ts';
import { liveTails } from '../pricing/barrier-hedge.ts';
import { asOptions, SMILE_POINTS, SMILE_REACH, smilesOf } from '../pricing/smiles.ts';
import { tailsOf, type Tail } from '../pricing/tails.ts';

/** In the log price. `side` is 1 for a barrier above. */
export interface Knock {
  level: number;
  side: number;
}

/** A plain payoff, or one that is lost at a barrier. A knock-in is the first less the second. */
export interface Leg {
  /** Of the trade in its list. */
  position: number;
  trade: Trade;
  quantity: number;
  tails: Tail[];
  knock: Knock | null;
}

export function legsOf(trade: Trade, position: number): Leg[] {
  const { quantity, side: counted } = trade;
  const pieces = counted ? piecesBeyond(piecesOf(trade), Math.log(trade.strike), counted) : piecesOf(trade);
  const plain = { position, trade, quantity, knock: null, tails: tailsOf(pieces) };
  if (!hasBarrier(trade)) return [plain];
  const { side, knocksIn } = BARRIER_TYPES[trade.barrier.type];
  const knock = { level: Math.log(trade.barrier.level), side };
  const out = {
    position,
    trade,
    quantity: knocksIn ? -quantity : quantity,
    knock,
    tails: trade.hedge ?? liveTails(trade),
  };
  return knocksIn ? [plain, out] : [out];
}

const LEAST_DEVIATION = 1e-12;

/** The nodes as an option sees them whose volatility is `stretch` times that of the paths. Its price stays a martingale. */
function stretched({ block }: Snapshot, grid: Grid, stretch: number): Pick<Grid, 'nodes' | 'prices'> {
  const { nodes, prices } = block.tables;
  kernel.combine(
    nodes,
    grid.nodes,
    grid.nodes,
    block.nodes,
    stretch,
    0,
    (stretch * (1 - stretch) * grid.variance) / 2,
  );
  kernel.exponential(prices, nodes, block.nodes, 1);
  return block.tables;
}

/**
 * What does not change with the date, in this order for each leg: its variance to maturity on lognormal paths, the log
 * of its forward, and today's value of 1 and of a share at maturity on every unit. A plain leg, which is one tail and
 * takes no smile, has that tail's level, side, constant and slope next. Any other has a side of 0.
 */
const TERMS = 8;

/** Legs, with their numbers in flat lists: a large book spends more time fetching them than pricing. */
export class TradeLegs {
  readonly maturities: Float64Array;
  readonly positions: Int32Array;
  private readonly legs: Leg[];
  private readonly terms = new Map<Market, Float64Array>();
  private latest: { market: Market; terms: Float64Array } | undefined;

  constructor(legs: Leg[]) {
    this.legs = legs;
    this.maturities = new Float64Array(legs.map(({ trade }) => trade.maturity));
    this.positions = new Int32Array(legs.map(({ position }) => position));
  }

  private termsOn(market: Market): Float64Array {
    let terms = this.terms.get(market);
    if (terms) return terms;
    this.terms.set(market, (terms = new Float64Array(TERMS * this.legs.length)));
    for (const [at, { trade, quantity, tails, knock }] of this.legs.entries()) {
      const asset = market.assets[trade.underlying];
      const [level, size] = [
        logForward(asset, trade.maturity),
        quantity * unitValue(market, asset, trade.maturity),
      ];
      terms.set([asset.variance.integral(trade.maturity), level, size, size * Math.exp(level)], TERMS * at);
      const isPlain = tails.length === 1 && !knock && !trade.stretch && !trade.side;
      if (isPlain && (!(market.garch && asset.law) || tails[0].level === -Infinity))
        terms.set([tails[0].level, tails[0].side, tails[0].constant, tails[0].slope], TERMS * at + 4);
    }
    return terms;
  }

  /** Writes a leg's prices, given that it has not been knocked out. A foreign one's lack the move of its currency. */
  price(out: Row, leg: number, snapshot: Snapshot, grid: Grid, layer: Layer): void {
    const { block, market } = snapshot;
    if (this.latest?.market !== market) this.latest = { market, terms: this.termsOn(market) };
    const { terms } = this.latest;
    const at = TERMS * leg;
    const side = terms[at + 5];
    if (side === 0) return priceAny(out, this.legs[leg], terms.subarray(at, at + 4), snapshot, grid, layer);
    const moneyness = terms[at + 1] - terms[at + 4];
    const cash = terms[at + 2] * terms[at + 6];
    const shares = terms[at + 3] * terms[at + 7];
    if (moneyness === Infinity)
      return kernel.combine(out, grid.prices, grid.prices, block.nodes, shares, 0, cash);
    const deviation = Math.sqrt(Math.max(terms[at] - grid.variance - grid.blur, LEAST_DEVIATION ** 2));
    kernel.addTail(
      out,
      NO_ROW,
      grid.nodes,
      grid.prices,
      block.nodes,
      deviation,
      moneyness,
      side,
      cash,
      shares,
    );
  }
}

function priceAny(
  out: Row,
  { trade, tails, knock }: Leg,
  terms: Float64Array,
  snapshot: Snapshot,
  grid: Grid,
  layer: Layer,
): void {
  const { block, market } = snapshot;
  const { underlying, stretch = 1 } = trade;
  const level = terms[1];
  const count = block.nodes;
  const law = market.garch && market.assets[underlying].law;
  const steps = law ? Math.round((trade.maturity - snapshot.time) * law.stepsPerYear) : 0;
  const variance = (law ? layer.varianceAhead(steps) : terms[0] - grid.variance) - grid.blur;
  const deviation = Math.max(trade.side ? 0 : stretch * Math.sqrt(Math.max(variance, 0)), LEAST_DEVIATION);
  const { nodes, prices } = stretch === 1 ? grid : stretched(snapshot, grid, stretch);
  const { smile } = block.tables;
  const hasSmile = law && deviation > LEAST_DEVIATION;
  if (hasSmile) smilesOf(law).blend(block.view(smile, SMILE_POINTS), steps, layer.ratio);
  let sum = NO_ROW;
  for (const tail of hasSmile ? asOptions(tails, deviation) : tails) {
    const { side } = tail;
    const moneyness = level - tail.level;
    const cash = terms[2] * tail.constant;
    const shares = terms[3] * tail.slope;
    if (hasSmile)
      kernel.addSmileTail(
        out,
        sum,
        nodes,
        prices,
        smile,
        count,
        SMILE_POINTS,
        SMILE_REACH,
        deviation,
        moneyness,
        side,
        cash,
        shares,
      );
    else kernel.addTail(out, sum, nodes, prices, count, deviation, moneyness, side, cash, shares);
    if (knock && !trade.hedge)
      kernel.reflectTail(
        out,
        nodes,
        count,
        deviation,
        knock.level - grid.level,
        level - grid.level,
        moneyness,
        side,
        cash,
        shares,
      );
    sum = out;
  }
  if (!sum) kernel.fill(out, count, 0);
}
