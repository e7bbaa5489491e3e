/** One trade's prices at the nodes of its underlying's grid, in today's money. */
import { BARRIER_TYPES, piecesBeyond, piecesOf } from '../../contracts/contract.ts';
import { logForward, unitValue, type Trade } from '../book.ts';
import { kernel, type Row } from '../kernels/kernel.ts';
import type { Grid, Layer, Snapshot } from '../paths/snapshot.ts';
import { varianceAhead } from '../pricing/garch-law.ts';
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
function stretched(
  { block }: Snapshot,
  grid: Grid,
  stretch: number,
  variance: number,
): Pick<Grid, 'nodes' | 'prices'> {
  const [nodes, prices] = [block.take(), block.take()];
  kernel.combine(
    nodes,
    grid.nodes,
    grid.nodes,
    block.nodes,
    stretch,
    0,
    (stretch * (1 - stretch) * variance) / 2,
  );
  kernel.exponential(prices, nodes, block.nodes, 1);
  return { nodes, prices };
}

/** Writes the leg's prices, given that it has not been knocked out. A foreign one's lack the move of its currency. */
export function priceLeg(
  out: Row,
  snapshot: Snapshot,
  layer: Layer,
  { trade, quantity, tails, knock }: Leg,
): void {
  const { block, market, time } = snapshot;
  const { underlying, maturity, stretch = 1 } = trade;
  const [asset, grid, count] = [market.assets[underlying], snapshot.grid(underlying), block.nodes];
  const level = logForward(asset, maturity);
  const [size, forward] = [quantity * unitValue(market, asset, maturity), Math.exp(level)];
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

  const law = market.garch && asset.law;
  const steps = law ? Math.round((maturity - time) * law.stepsPerYear) : 0;
  const past = asset.variance.integral(time);
  const variance = law
    ? varianceAhead(law, steps, layer.variances)
    : stretch ** 2 * (asset.variance.integral(maturity) - past);
  const deviation = trade.isIntrinsic ? 0 : Math.sqrt(Math.max(variance, 0));
  const { nodes, prices } = stretch === 1 ? grid : stretched(snapshot, grid, stretch, past);
  const [deviations, smile] = [block.take(), block.take()];
  const hasSmile = law && deviation > LEAST_DEVIATION;
  const deviationsAt = (logStrike: number) =>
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
  if (hasSmile) {
    smilesOf(law).blend(block.view(smile, SMILE_POINTS), steps, layer.ratio);
    deviationsAt(Math.log(trade.strike));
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
        deviationsAt(logStrike);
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
    const [cash, shares] = [size * constant, size * slope * forward];
    kernel.addTail(out, nodes, prices, deviations, count, level - edge, side, cash, shares);
    if (!knock) continue;
    const barrier = snapshot.levelOf(underlying, knock.level);
    kernel.reflectTail(
      out,
      nodes,
      deviations,
      count,
      barrier,
      snapshot.levelOf(underlying, level),
      level - edge,
      side,
      cash,
      shares,
    );
  }
  block.give(deviations, smile);
  if (stretch !== 1) block.give(nodes, prices);
}
