import { expect, test } from 'vitest';
import { expectWithin, refusalOf, runJob } from '../support/jobs.ts';
import { offered, TRANSITIONS } from './support.ts';

const MARKET = { valuationDate: '2024-06-28', rate: 0.04 };
const fit = (input) => runJob('fit-sharpe', input);
const stepsOf = (...values) => ({ steps: values.map((value, i) => ({ until: 2 * (i + 1), value })) });

test.each([
  [0.03, 'lower'],
  [0.002, 'upper'],
])('the bound puts the price at a market intensity of %f on the band’s %s edge', (market, edge) => {
  const run = fit({ realWorld: 0.01, market, stockSharpe: 0.25 });
  const price = (intensity, bound) =>
    runJob(
      'intensity',
      {
        option: { type: 'put', strike: 100, maturity: 3 },
        rate: 0.03,
        stock: { spot: 100, volatility: 0.2, drift: 0.08 },
        counterparty: { lossGivenDefault: 0.6, intensity },
        ...bound,
      },
      {},
      true,
    ).result;
  const quoted = price(market, { creditSharpe: 0 }).minimalMartingale;
  expectWithin(price(0.01, { sharpeBound: offered(run, 'sharpe-bound') })[edge], quoted, 1e-10);
  expectWithin(price(0.01, { creditSharpe: offered(run, 'credit-sharpe') })[edge], quoted, 1e-10);
});

test('the widest stretch within the horizon sets it', () => {
  const curves = {
    realWorld: stepsOf(0.01, 0.04, 0.01),
    market: {
      steps: [
        { until: 3, value: 0.02 },
        { until: 9, value: 0.09 },
      ],
    },
  };
  expect(fit({ ...curves, horizon: 4 }).result).toMatchObject({
    creditSharpe: expect.closeTo(0.25, 14),
    binding: { from: 3, to: 4 },
  });
  expectWithin(fit({ ...curves, horizon: 4.1 }).result.creditSharpe, 0.8, 1e-14);
});

test('a CIR curve is read up to the horizon itself', () => {
  const market = { initial: 0.01, meanReversion: 0.5, longRun: 0.05, volatility: 0 };
  expectWithin(fit({ realWorld: 0.01, market }).result.creditSharpe, 0.4 * (1 - Math.exp(-2.5)), 1e-10);
});

test('a default that never happens needs a floor, and curves of the wrong measure are queried', () => {
  const curves = { realWorld: stepsOf(0, 0.01), market: 0.005 };
  const { fix } = refusalOf(() => fit(curves));
  expectWithin(fit({ ...curves, ...fix.set }).result.creditSharpe, 0.0047 / Math.sqrt(0.0003), 1e-14);
  const swapped = fit({
    realWorld: { ...stepsOf(0.02), measure: 'risk-neutral' },
    market: { ...stepsOf(0.01), measure: 'real-world' },
  });
  expect(swapped.caveats.map(({ about }) => about)).toEqual(['realWorld', 'market']);
});

test('a panel is its names, each fitted alone', () => {
  const peers = [
    ['A', 40],
    ['A-', 90],
    ['Baa2', 80],
    ['BBB', 120],
    ['BBB+', 200],
    ['BBB-', 300],
    ['AAA', 20],
  ].flatMap(([rating, bp], i) => [
    { name: `N${i}`, rating, tenor: '1Y', spread: bp / 2e4 },
    { name: `N${i}`, rating, spread: bp / 1e4 },
  ]);
  const run = fit({ source: 'panel', ...MARKET, peers, transitions: TRANSITIONS, stockSharpe: 0.3 });
  const alone = run.result.names.map(({ name, rating }) => {
    const quotes = peers
      .filter((peer) => peer.name === name)
      .map(({ tenor = '5Y', spread }) => ({ tenor, spread }));
    const market = offered(runJob('fit-cds', { ...MARKET, quotes }), 'step-intensity');
    const realWorld = offered(runJob('fit-ratings', { transitions: TRANSITIONS, rating }), 'step-intensity');
    return fit({ realWorld, market }).result.creditSharpe;
  });
  expect(run.result.names.map(({ creditSharpe }) => creditSharpe)).toEqual(alone);
  expect(run.result.ratings[1]).toEqual({
    name: 'BBB',
    names: 4,
    median: alone[3],
    creditSharpe: alone[4],
    largest: alone[5],
    sharpeBound: Math.hypot(0.3, alone[4]),
  });
  expect(alone.filter((ratio) => ratio <= run.result.creditSharpe)).toHaveLength(5);
  expect(offered(run, 'credit-sharpe', 'BBB')).toBe(alone[4]);
  expect(run.warnings.join()).toMatch(/no row for their rating: N6 \(AAA\)/);
});

test('a name’s curves stand side by side, each as its fit gave it', () => {
  const cds = runJob('fit-cds', { ...MARKET, quotes: [{ name: 'Acme', tenor: '5Y', spread: 0.01 }] });
  const rating = runJob('fit-ratings', { transitions: TRANSITIONS, rating: 'BBB', recovery: 0.25 });
  const firm = runJob('fit-firm', { equity: 3, equityVolatility: 0.8, debt: 10, rate: 0.05 });
  const { result, presentation } = runJob('credit-curves', {
    curves: [
      offered(cds, 'credit-curve', 'Acme'),
      offered(rating, 'credit-curve'),
      offered(firm, 'credit-curve'),
    ],
  });
  const [quoted, rated, merton] = result.curves;
  const [{ hazard }] = cds.result.pillars;
  expectWithin(quoted.probabilities.at(-1), 1 - Math.exp(-10 * hazard), 1e-14);
  expectWithin(quoted.spreads[0], 0.6 * hazard, 1e-15);
  expectWithin(rated.defaultProbability, rating.result.ratings[1].defaultRates[3].probability, 1e-14);
  expectWithin(rated.spread, (-0.75 * Math.log(1 - rated.defaultProbability)) / 5, 1e-14);
  expectWithin(merton.defaultRates[0].probability, firm.result.defaultProbability, 1e-14);
  expect(presentation.charts[0].series.map(({ name, style }) => `${name} ${style}`)).toEqual([
    'Acme: CDS line',
    'Rating BBB dashed',
    'Merton line',
  ]);
});
