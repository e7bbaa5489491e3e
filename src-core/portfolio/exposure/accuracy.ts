/** How far the tables that revalue options on GARCH paths lie from the exact prices, measured on a few of a book's trades. */
import { familyOf } from '../../contracts/contract.ts';
import { mean } from '../../numerics/statistics.ts';
import type { Market, Trade } from '../book.ts';
import { PathBlock } from '../kernels/block.ts';
import { followedFor, MarketPaths } from '../paths/market-paths.ts';
import { PathSchedule } from '../paths/periods.ts';
import { GarchTransform, variancesToday } from '../pricing/garch-law.ts';
import { defaultFreePrices, garchPrice, isForward } from '../pricing/prices.ts';
import { Holdings } from './holdings.ts';
import type { Sampling } from './sums.ts';

/** Shares of the sampled options' mean value. Null where the book has none of that kind. */
export interface Accuracy {
  /** The root mean square error on one path, halfway to maturity. */
  vanilla: number | null;
  digital: number | null;
  /** The gap between today's price and the mean simulated payoff. */
  barrier: { gap: number; standardError: number } | null;
}

const TRADES = 6;
const PATHS_PRICED = 48;
const BARRIER_PATHS = 8000;

const sampled = (trades: Trade[]) => trades.filter((_, i) => i % Math.ceil(trades.length / TRADES) === 0);

/** One unit of a trade on a market of its underlying alone, and its values on some paths at a time. */
function valuesAt({ assets, ...rest }: Market, trade: Trade, time: number, block: PathBlock) {
  const asset = { ...assets[trade.underlying], currency: null };
  const [market, unit] = [
    { ...rest, assets: [asset] },
    { ...trade, underlying: 0, quantity: 1 },
  ];
  const schedule = new PathSchedule([{ start: 0, time, end: time }], [], market.garch?.stepsPerYear);
  const paths = new MarketPaths(block, market, schedule, followedFor([unit]));
  paths.next();
  const row = block.filled(0);
  new Holdings([unit]).addValues(paths.frames(), [{ row, shares: [1] }]);
  return { market, unit, values: block.view(row), state: paths.frames().now.state };
}

function tableError(market: Market, trades: Trade[], { nodes, seed }: Sampling): number | null {
  let [error, size] = [0, 0];
  for (const trade of sampled(trades)) {
    const { law } = market.assets[trade.underlying];
    const steps = Math.round(trade.maturity * (law?.stepsPerYear ?? 0));
    if (!law || steps < 2) continue;
    const [block, left] = [new PathBlock(512, 0, seed, nodes), steps >> 1];
    const alone = valuesAt(market, trade, (steps - left) / law.stepsPerYear, block);
    const [logs, ...variances] = [alone.state.logs[0], ...alone.state.variances].map((row) =>
      block.view(row, PATHS_PRICED),
    );
    const range = [Math.min, Math.max].map((pick) => variances.map((row) => pick(...row)));
    const transform = new GarchTransform(law, [left, left], range, 1e-6);
    const exact = logs.map((x, path) => {
      const corrections = transform.corrections(
        left,
        variancesToday(law).map((_, factor) => variances[factor][path]),
      );
      return garchPrice(alone.market, alone.unit, corrections, Math.exp(x)).value;
    });
    error +=
      Math.abs(trade.quantity) *
      Math.sqrt(mean(exact.map((price, path) => (alone.values[path] - price) ** 2)));
    size += Math.abs(trade.quantity) * mean(exact);
  }
  return size > 0 ? error / size : null;
}

function barrierGap(market: Market, trades: Trade[], { nodes, seed }: Sampling): Accuracy['barrier'] {
  let [gap, noise, size] = [0, 0, 0];
  for (const trade of sampled(trades)) {
    const alone = valuesAt(market, trade, trade.maturity, new PathBlock(BARRIER_PATHS, 0, seed, 4 * nodes));
    const [payoff, [price]] = [mean(alone.values), defaultFreePrices(alone.market, [alone.unit])];
    const deviation = Math.sqrt(mean(alone.values.map((value) => (value - payoff) ** 2)));
    gap += Math.abs(trade.quantity * (payoff - price.value));
    noise += (Math.abs(trade.quantity) * deviation) / Math.sqrt(BARRIER_PATHS);
    size += Math.abs(trade.quantity) * Math.max(price.value, payoff);
  }
  return size > 0 ? { gap: gap / size, standardError: noise / size } : null;
}

export function accuracyOf(market: Market, trades: Trade[], sampling: Sampling): Accuracy {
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
