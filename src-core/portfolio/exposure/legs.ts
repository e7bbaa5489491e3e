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
  /** What does not change with the date, for the market that it was last priced on. */
  terms?: Terms;
}

interface Terms {
  market: Market;
  /** Today's value of a payoff of 1 on every unit. */
  size: number;
  forward: number;
  /** ln of the forward. */
  level: number;
  /** To maturity, on lognormal paths. */
  variance: number;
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

function termsOf(leg: Leg, market: Market): Terms {
  if (leg.terms?.market === market) return leg.terms;
  const { trade } = leg;
  const asset = market.assets[trade.underlying];
  const level = logForward(asset, trade.maturity);
  return (leg.terms = {
    market,
    size: leg.quantity * unitValue(market, asset, trade.maturity),
    forward: Math.exp(level),
    level,
    variance: asset.variance.integral(trade.maturity),
  });
}

/** Writes the leg's prices, given that it has not been knocked out. A foreign one's lack the move of its currency. */
export function priceLeg(out: Row, snapshot: Snapshot, grid: Grid, layer: Layer, leg: Leg): void {
  const { block, market } = snapshot;
  const { trade, tails, knock } = leg;
  const { underlying, stretch = 1 } = trade;
  const { size, forward, level, variance: whole } = termsOf(leg, market);
  const count = block.nodes;
  if (tails.length === 1 && !Number.isFinite(tails[0].level))
    return kernel.combine(
      out,
      grid.prices,
      grid.prices,
      count,
      size * tails[0].slope * forward,
      0,
      size * tails[0].constant,
    );

  const law = market.garch && market.assets[underlying].law;
  const steps = law ? Math.round((trade.maturity - snapshot.time) * law.stepsPerYear) : 0;
  const variance = (law ? layer.varianceAhead(steps) : whole - grid.variance) - grid.blur;
  const deviation = trade.side ? 0 : stretch * Math.sqrt(Math.max(variance, 0));
  const { nodes, prices } = stretch === 1 ? grid : stretched(snapshot, grid, stretch);
  const { smile } = block.tables;
  const hasSmile = law && deviation > LEAST_DEVIATION;
  if (hasSmile) smilesOf(law).blend(block.view(smile, SMILE_POINTS), steps, layer.ratio);
  const flat = Math.max(deviation, LEAST_DEVIATION);
  let sum = NO_ROW;
  for (const tail of hasSmile ? asOptions(tails, deviation) : tails) {
    const { side } = tail;
    const moneyness = level - tail.level;
    const cash = size * tail.constant;
    const shares = size * tail.slope * forward;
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
        flat,
        moneyness,
        side,
        cash,
        shares,
      );
    else kernel.addTail(out, sum, nodes, prices, count, flat, moneyness, side, cash, shares);
    if (knock && !trade.hedge)
      kernel.reflectTail(
        out,
        nodes,
        count,
        flat,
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
