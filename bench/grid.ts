/** The two-dimensional grid: its time, and its error estimate on random contracts that also have a closed form. */
import { DiscountCurve } from '../src-core/market/discount-curve.ts';
import { structuralPricer, tradedGridPricer } from '../src-core/models/structural/pricer.ts';
import { Random } from '../src-core/numerics/random.ts';
import { analyseBand } from '../src-core/risk/band/analysis.ts';
import { findKind } from '../src-core/jobs/catalogue.ts';
import { runJob } from '../test/support/jobs.ts';
import { timeTogether, type Row } from './measure.ts';

const CONTRACTS = 300;
const QUIET = { brief: true, warn() {}, progress() {} };
const TYPES = ['call', 'put', 'digital-call', 'digital-put'] as const;
const BARRIERS = [undefined, 'down-and-out', 'down-and-in', 'up-and-out', 'up-and-in'] as const;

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

export async function* rows(): AsyncIterable<Row> {
  yield* [0.8, 0.95].map(barrierOnGrid);
  const random = new Random(3);
  const between = (low: number, high: number) => low + (high - low) * random.uniform();
  const shares: number[] = [];
  const start = performance.now();
  for (let n = 0; n < CONTRACTS; n++) {
    const type = BARRIERS[n % 5];
    const barrier = type && { type, level: type.startsWith('up') ? between(33, 55) : between(16, 28) };
    const contract = { type: TYPES[n % 4], strike: between(22, 40), maturity: between(0.2, 4), barrier };
    const stock = { spot: 30, volatility: between(0.15, 0.6), drift: 0.07 };
    const correlation = Math.sin(between(-Math.PI / 2, Math.PI / 2));
    const market = { curve: new DiscountCurve(0.04), stock, correlation, sharpeBound: between(0.25, 1.5) };
    const firm = {
      assets: between(28, 50),
      debt: 30,
      volatility: between(0.1, 0.4),
      drift: 0.07,
      deadweightCost: between(0, 1),
    };
    const exact = structuralPricer(contract, market, firm, true, {});
    const model = {
      pricer: (_, effort) => tradedGridPricer(exact.claim, exact.periods, firm, effort),
      traded: true,
      holdsCentral: false,
      counterpartyBumps: [],
      distances: () => [],
    };
    const setting = { contract, market, rate: 0.04, counterparty: firm };
    const { band, shared } = analyseBand(model, setting, { accuracy: 1e-3, sensitivities: false }, QUIET);
    for (const name of ['central', 'lower', 'upper'] as const)
      shares.push(Math.abs(band[name] - exact.prices[name](0, 0).value) / shared.errors[name]);
  }
  yield {
    work: 'A structural price on the grid, at random',
    time: (performance.now() - start) / shares.length,
    note: `the error passed its estimate in ${shares.filter((share) => share > 1).length} of ${shares.length}, and was at most ${Math.max(...shares).toFixed(2)} of it`,
  };
}
