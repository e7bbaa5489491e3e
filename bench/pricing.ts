import { findKind } from '../src-core/jobs/catalogue.ts';
import { DiscountCurve } from '../src-core/market/discount-curve.ts';
import { simdKernel } from '../src-core/volatility/heston-nandi/kernel.ts';
import { Lanes } from '../src-core/volatility/heston-nandi/lanes.ts';
import { forgetEarlierWork } from '../src-core/numerics/reuse.ts';
import { priceBySeries, priceDefaultFree } from '../src-core/models/hybrid/series.ts';
import { structuralPrices } from '../src-core/models/structural/klein.ts';
import { evenlySpaced } from '../src-core/numerics/grids.ts';
import { BASE, changed, modelOf, RICHER_MARKET } from '../test/hybrid/support.ts';
import { callsByQuadrature } from '../test/support/heston-nandi.ts';
import { runJob } from '../test/support/jobs.ts';
import { plainKernel } from '../test/support/plain-kernel.ts';
import { cpuTime, inC } from './support/peers.ts';
import { skewedChain } from './support/skewed-chain.ts';
import { medianOf, requireAgreement, timeTogether, type Row } from './measure.ts';

const ACCURACY = 1e-7;
const STEPS = 504;

function kernel(): Row {
  const count = 64;
  const stepWith = (chosen) => {
    const lanes = new Lanes(count, chosen);
    return () => {
      lanes.reset(count);
      for (let lane = 0; lane < count; lane++) lanes.addExponent(lane, 0, lane, 1);
      lanes.stepBack(BASE.stock.garch, STEPS);
    };
  };
  const [time, plain] = timeTogether(stepWith(simdKernel), stepWith(plainKernel));
  return {
    work: `SIMD kernel, ${count} lanes × ${STEPS} steps`,
    time,
    baseline: { name: 'Its plain twin', time: plain },
    note: `${((1e6 * time) / count / STEPS).toFixed(1)} ns a lane-step`,
  };
}

function* hybrid(): Iterable<Row> {
  const model = modelOf(BASE);
  const price = (strikes) => priceBySeries(model, { type: 'call', strikes, steps: STEPS }, ACCURACY);
  const afresh = (strikes) => () => (forgetEarlierWork(), price(strikes));
  const [one, ladder] = timeTogether(afresh([100]), afresh([100, ...evenlySpaced(60, 140, 40)]));
  const [again] = timeTogether(() => price([101]));
  yield { work: '`hybrid`, two years, to 1e-7', time: one };
  yield { work: 'The same for 41 strikes', time: ladder, baseline: { name: 'One strike', time: one } };
  yield {
    work: 'The same after a change of strike',
    time: again,
    baseline: { name: 'From nothing', time: one },
  };
}

/** The base case's adjustment, summed over every date in C. */
function everyDate() {
  const { market, stock, counterparty: firm, option, rate } = BASE;
  const garch = ({ omega, alpha, beta, gamma, variance }) => [omega, alpha, beta, gamma, variance];
  const { initial, omega, persistence, marketLoading, ownLoading } = firm.intensity;
  return inC('every-date.c', [
    ...garch(market.garch),
    ...[stock, firm].flatMap((price) => [price.marketBeta, ...garch(price.garch)]),
    ...[initial, omega, persistence, marketLoading, ownLoading],
    ...[stock.spot, option.strike, firm.debt / firm.assets, firm.recovery, rate / 252, STEPS, ACCURACY],
  ]);
}

function* hybridJobs(): Iterable<Row> {
  const afresh = (input, brief) => () => (forgetEarlierWork(), runJob('hybrid', input, {}, brief));
  const richer = changed({ market: RICHER_MARKET });
  const [whole, brief, rich] = timeTogether(afresh(BASE, false), afresh(BASE, true), afresh(richer, false));
  const plain = everyDate();
  const adjustments = [runJob('hybrid', BASE).result.hybridAdjustment, plain?.value];
  yield {
    work: '`hybrid`, the whole job with its charts',
    time: cpuTime(afresh(BASE, false)),
    baseline: plain && { name: 'Every date summed in C', time: plain.time },
    note: plain && requireAgreement(adjustments[0] / 100, adjustments[1] / 100, ACCURACY),
  };
  const [longer] = timeTogether(afresh(changed({ option: { maturity: 20 } }), false));
  yield { work: 'The same over twenty years', time: longer, baseline: { name: 'Two years', time: whole } };
  yield {
    work: 'The same with jumps, a second factor and the share of crash risk',
    time: rich,
    baseline: { name: 'Without them', time: whole },
  };
  yield { work: '`hybrid`, headline only, from nothing', time: brief };
  const debts = evenlySpaced(70, 110, 50).map((debt) => changed({ counterparty: { debt } }));
  const [sweep] = timeTogether(
    () => (forgetEarlierWork(), debts.map((input) => runJob('hybrid', input, {}, true))),
  );
  yield {
    work: 'The same as one of 50 debts',
    time: sweep / debts.length,
    baseline: { name: 'From nothing', time: brief },
  };
}

async function richerChain(): Promise<Row> {
  const data = { chain: { type: 'chain', content: skewedChain() } };
  const fit = (added) => runJob('fit-chain', { chain: { dataset: 'chain' }, ...added }, data).result;
  const plain = fit({});
  let rich;
  const time = await medianOf(3, () => (rich = fit({ jumps: true, factors: 2 })));
  if (!rich.converged) throw new Error('The chain fit did not converge');
  const [ours, theirs] = [rich, plain].map(({ impliedVolRmse }) => (100 * impliedVolRmse).toFixed(2));
  return {
    work: `\`fit-chain\`, two factors and jumps, ${rich.quotes} quotes, with its tests on unseen quotes`,
    time,
    note: `misses by ${ours} volatility points, against ${theirs} without them`,
  };
}

function defaultFree(): Row {
  const garch = { omega: 2.3e-6, alpha: 2.9e-6, beta: 0.85, gamma: 184.25, variance: 1.0087e-4 };
  const model = modelOf(changed({ rate: 0, stock: { spot: 1, marketBeta: 0, garch } }));
  const series = () => priceDefaultFree(model, { type: 'call', strikes: [1], steps: 252 }, ACCURACY)[0];
  const quadrature = () => callsByQuadrature(garch, 252, [1])[0];
  const [time] = timeTogether(series);
  return {
    work: 'Default-free Heston-Nandi price, one year',
    time,
    note: `with quadrature, ${requireAgreement(series(), quadrature(), ACCURACY)}`,
  };
}

function structural(): Row {
  const { option, rate, counterparty, ...rest } = findKind('structural').example;
  const market = { ...rest, curve: new DiscountCurve(rate) };
  const [time] = timeTogether(() => structuralPrices(option, market, counterparty));
  const perSecond = Number((1000 / time).toPrecision(2)).toLocaleString('en-US');
  return { work: '`structural`, four prices', time, note: `${perSecond} a second` };
}

function intensity(correlation: number): Row {
  const input = { ...findKind('intensity').example, quote: undefined, correlation };
  const [time] = timeTogether(() => (forgetEarlierWork(), runJob('intensity', input, {}, true)));
  return { work: `\`intensity\`, exact bounds, correlation ${correlation}`, time };
}

export async function* rows(): AsyncIterable<Row> {
  yield kernel();
  yield* hybrid();
  yield* hybridJobs();
  yield await richerChain();
  yield defaultFree();
  yield structural();
  yield intensity(0);
  yield intensity(-0.5);
}
