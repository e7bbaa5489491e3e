/** The two-dimensional grid: its time, and its error estimate on random contracts that also have a closed form. GRID_SEED draws others. */
import { Random } from '../src-core/numerics/random.ts';
import { findKind } from '../src-core/jobs/catalogue.ts';
import { errorShares, randomSetting } from '../test/support/grid-errors.ts';
import { runJob } from '../test/support/jobs.ts';
import { timeTogether, type Row } from './measure.ts';

const CONTRACTS = 300;

function barrierOnGrid(correlation: number): Row {
  const { example } = findKind('structural');
  const volatility = [
    { until: 0.5, value: 0.3 },
    { until: 1, value: 0.5 },
  ];
  const option = { type: 'put', strike: 30, maturity: 1, barrier: { type: 'down-and-out', level: 22 } };
  const input = {
    ...example,
    quote: undefined,
    option,
    correlation,
    stock: { spot: 30, drift: 0.1, volatility },
  };
  const [time] = timeTogether(() => runJob('structural', input, {}, true));
  return { work: `Barrier bounds on the grid, correlation ${correlation}`, time };
}

function randomPrices(): Row {
  const random = new Random(Number(process.env.GRID_SEED ?? 1));
  const start = performance.now();
  const settings = Array.from({ length: CONTRACTS }, (_, n) => randomSetting(random, n));
  const shares = settings.flatMap(errorShares);
  const correlated = settings.filter(({ market }) => Math.abs(market.correlation) > 0.65).length;
  return {
    work: `A structural price on the grid, at random; ${correlated} of ${CONTRACTS} correlations beyond ±0.65`,
    time: (performance.now() - start) / shares.length,
    note: `the error passed its estimate in ${shares.filter((share) => share > 1).length} of ${shares.length}, and was at most ${Math.max(...shares).toFixed(2)} of it`,
  };
}

export async function* rows(): AsyncIterable<Row> {
  yield* [0.8, 0.95, 0.99].map(barrierOnGrid);
  yield randomPrices();
}
