/** One trade's prices at the nodes of its underlying's grid, in today's money. */
import { BARRIER_TYPES, piecesBeyond, piecesOf } from '../../contracts/contract.ts';
import { logForward, unitValue, type Market, type Trade } from '../book.ts';
import { kernel, type Row } from '../kernels/kernel.ts';
import type { Grid, Layer, Snapshot } from '../paths/snapshot.ts';

import { SMILE_POINTS, SMILE_REACH, smilesOf } from '../pricing/smiles.ts';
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
  const { barrier, quantity } = trade;
  const pieces = piecesOf(trade);
  const plain = { position, trade, quantity, tails: tailsOf(pieces), knock: null };
  if (!barrier) return [plain];
  const { side, knocksIn } = BARRIER_TYPES[barrier.type];
  const knock = { level: Math.log(barrier.level), side };
  const tails = tailsOf(piecesBeyond(pieces, knock.level, -side), -side);
  const out = { position, trade, quantity: knocksIn ? -quantity : quantity, tails, knock };
  return knocksIn ? [plain, out] : [out];
}

const LEAST_DEVIATION = 1e-12;
/** Under a smile a digital is a spread of two options, this many deviations either side of its strike. */
const SPREAD_WIDTH = 0.05;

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
  const { underlying, maturity } = leg.trade;
  const asset = market.assets[underlying];
  const [level, size] = [logForward(asset, maturity), leg.quantity * unitValue(market, asset, maturity)];
  return (leg.terms = {
    market,
    size,
    forward: Math.exp(level),
    level,
    variance: asset.variance.integral(maturity),
  });
}

/** Writes the leg's prices, given that it has not been knocked out. A foreign one's lack the move of its currency. */
export function priceLeg(out: Row, snapshot: Snapshot, layer: Layer, leg: Leg): void {
  const { block, market } = snapshot;
  const { trade, tails, knock } = leg;
  const { underlying, stretch = 1 } = trade;
  const { size, forward, level, variance: whole } = termsOf(leg, market);
  const grid = snapshot.grid(underlying);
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
  const deviation = trade.isIntrinsic ? 0 : stretch * Math.sqrt(Math.max(variance, 0));
  const { nodes, prices } = stretch === 1 ? grid : stretched(snapshot, grid, stretch);
  const { deviations, smile } = block.tables;
  const hasSmile = law && deviation > LEAST_DEVIATION;
  if (hasSmile) {
    smilesOf(law).blend(block.view(smile, SMILE_POINTS), steps, layer.ratio);
    kernel.readSmile(
      deviations,
      nodes,
      smile,
      count,
      SMILE_POINTS,
      SMILE_REACH,
      level - Math.log(trade.strike),
      deviation,
    );
  } else kernel.fill(deviations, count, Math.max(deviation, LEAST_DEVIATION));

  kernel.fill(out, count, 0);
  for (const { level: edge, side, constant, slope } of tails) {
    if (hasSmile && slope === 0 && !trade.barrier) {
      const width = 2 * Math.exp(edge) * Math.sinh(SPREAD_WIDTH * deviation);
      for (const away of [-1, 1]) {
        const [logStrike, units] = [
          edge + away * SPREAD_WIDTH * deviation,
          (-away * size * constant) / width,
        ];
        kernel.readSmile(
          deviations,
          nodes,
          smile,
          count,
          SMILE_POINTS,
          SMILE_REACH,
          level - logStrike,
          deviation,
        );
        kernel.addTail(
          out,
          nodes,
          prices,
          deviations,
          count,
          level - logStrike,
          side,
          -units * Math.exp(logStrike),
          units * forward,
        );
      }
      continue;
    }
    const cash = size * constant;
    const shares = size * slope * forward;
    kernel.addTail(out, nodes, prices, deviations, count, level - edge, side, cash, shares);
    if (knock)
      kernel.reflectTail(
        out,
        nodes,
        deviations,
        count,
        knock.level - grid.level,
        level - grid.level,
        level - edge,
        side,
        cash,
        shares,
      );
  }
}
