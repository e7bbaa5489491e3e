/** How far the tables that revalue options on GARCH paths lie from the exact prices, measured on a few of a book's trades. */
import { familyOf } from '../../contracts/contract.ts';
import { mean } from '../../numerics/statistics.ts';
import { marketOfOne, type Asset, type Market, type Trade } from '../book.ts';
import { PathBlock } from '../kernels/block.ts';
import { followedFor, MarketPaths } from '../paths/market-paths.ts';
import { PathSchedule } from '../paths/periods.ts';
import { withHedges } from '../pricing/barrier-hedge.ts';
import { STANDARD_ERRORS } from '../pricing/garch-barriers.ts';
import { eachCorrection, type GarchLaw } from '../pricing/garch-law.ts';
import { defaultFreePrices, garchPrice, isForward } from '../pricing/prices.ts';
import { Holdings } from './holdings.ts';
import type { Sampling } from './sums.ts';

/** Shares of the sampled options' mean value. Null where the book has none of that kind. */
export interface Accuracy {
  /** The root mean square error on one path, halfway to maturity. */
  vanilla: number | null;
  digital: number | null;
  /** The gap between today's price and that of the static hedge which the paths follow. */
  barrier: { gap: number; standardError: number } | null;
}

const TRADES = 6;
const PATHS_PRICED = 48;

const sampled = (trades: Trade[]) => trades.filter((_, i) => i % Math.ceil(trades.length / TRADES) === 0);

/** One unit of a trade on a market of its underlying alone, and its values on some paths after some steps. */
function valuesAt(asset: Asset, law: GarchLaw, trade: Trade, steps: number, { nodes, seed }: Sampling) {
  const [market, time] = [marketOfOne(asset, law), steps / law.stepsPerYear];
  const [unit] = withHedges(market, [{ ...trade, underlying: 0, quantity: 1 }]);
  const block = new PathBlock(512, 0, seed, nodes);
  const schedule = new PathSchedule([{ start: 0, time, end: time }], [], law.stepsPerYear);
  const paths = new MarketPaths(block, market, schedule, followedFor([unit]));
  paths.next();
  const row = block.filled(0);
  new Holdings([unit]).addValues(paths.frames(), [{ row, shares: [1] }]);
  const { logs, variances } = paths.frames().now.state;
  const [values, xs, ...states] = [row, logs[0], ...variances].map((own) => block.view(own, PATHS_PRICED));
  return {
    market,
    unit,
    paths: Array.from(values, (value, at) => ({ value, x: xs[at], variances: states.map((own) => own[at]) })),
  };
}

function tableError({ assets }: Market, trades: Trade[], sampling: Sampling): number | null {
  let [error, size] = [0, 0];
  for (const trade of sampled(trades)) {
    const asset = assets[trade.underlying];
    const { law } = asset;
    const steps = Math.round(trade.maturity * (law?.stepsPerYear ?? 0));
    if (!law || steps < 2) continue;
    const left = steps >> 1;
    const { market, unit, paths } = valuesAt(asset, law, trade, steps - left, sampling);
    const [exact, squares]: number[][] = [[], []];
    eachCorrection(
      law,
      paths.map((path) => ({ ...path, steps: left })),
      1e-6,
      ({ value, x }, corrections) => {
        const price = garchPrice(market, unit, corrections, x).value;
        exact.push(price);
        squares.push((value - price) ** 2);
      },
    );
    error += Math.abs(trade.quantity) * Math.sqrt(mean(squares));
    size += Math.abs(trade.quantity) * mean(exact);
  }
  return size > 0 ? error / size : null;
}

function barrierGap({ assets }: Market, trades: Trade[], sampling: Sampling): Accuracy['barrier'] {
  let [gap, noise, size] = [0, 0, 0];
  for (const trade of sampled(trades)) {
    const asset = assets[trade.underlying];
    if (!asset.law) continue;
    const { market, unit, paths } = valuesAt(asset, asset.law, trade, 0, sampling);
    const [{ value, error }] = defaultFreePrices(market, [unit]);
    gap += Math.abs(trade.quantity * (paths[0].value - value));
    noise += (Math.abs(trade.quantity) * error) / STANDARD_ERRORS;
    size += Math.abs(trade.quantity) * Math.max(value, paths[0].value);
  }
  return size > 0 ? { gap: gap / size, standardError: noise / size } : null;
}

export function revaluationErrors(market: Market, trades: Trade[], sampling: Sampling): Accuracy {
  const options = trades.filter((trade) => market.assets[trade.underlying].law && !isForward(trade));
  const plain = (family: string) =>
    options.filter(({ type, barrier }) => !barrier && familyOf(type) === family);
  return {
    vanilla: tableError(market, plain('vanilla'), sampling),
    digital: tableError(market, plain('digital'), sampling),
    barrier: barrierGap(
      market,
      options.filter((trade) => trade.barrier),
      sampling,
    ),
  };
}
