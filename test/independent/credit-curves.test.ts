/** The jobs that give a curve of hazard rates in steps. */
import { expect, test } from 'vitest';
import { offered, TRANSITIONS, transitionsOf } from '../credit/support.ts';
import { runJob } from '../support/jobs.ts';
import {
  exampleOf,
  expectClose,
  headlineOf,
  largest,
  resultOf,
  rootMeanSquare,
  survivalOn,
  yearsFrom,
} from './support.ts';

const TODAY = '2024-06-28';
const spreadOf = ({ steps, recovery }) => (-(1 - recovery) * Math.log(survivalOn(steps, 5))) / 5;

test('fit-cds: the curve holds its pillars, and each pillar is a contract on it', () => {
  const {
    pillars,
    curves: [curve],
    largestError,
  } = resultOf('fit-cds', exampleOf('fit-cds'));
  const steps = pillars.map(({ years, hazard }) => ({ until: years, value: hazard }));
  expectClose(curve, { recovery: 0.4, steps, spread: spreadOf({ steps, recovery: 0.4 }) }, 5e-3);
  const quotes = pillars.map(({ maturity, parSpread }) => ({ maturity, spread: parSpread }));
  for (const pillar of [pillars[1], pillars[4]]) {
    const { riskyAnnuity } = headlineOf('cds', {
      valuationDate: TODAY,
      maturity: pillar.maturity,
      rate: 0.04,
      quote: 'curve',
      curve: quotes,
    });
    expectClose(pillar, { riskyAnnuity, survival: survivalOn(curve.steps, pillar.years) });
  }
  expectClose(largestError, largest(pillars.map((pillar) => pillar.repricingError)), 1e-9, 0);
});

test('fit-bonds: accrued interest is on 30/360, the prices come back, and the basis is against the CDS quotes', () => {
  const input = exampleOf('fit-bonds');
  const cds = [
    { maturity: '2026-06-20', spread: 0.008 },
    { maturity: '2029-06-20', spread: 0.015 },
  ];
  const { pillars, basis } = resultOf('fit-bonds', { ...input, cds: cds.toReversed() });
  const days = [103, 117, 43];
  expectClose(
    pillars,
    input.bonds.map(({ coupon, price }, i) => ({
      coupon,
      fittedPrice: price,
      accrued: (100 * coupon * days[i]) / 360,
    })),
  );
  const years = cds.map(({ maturity }) => yearsFrom(TODAY, maturity));
  expectClose(
    basis.points,
    cds.map(({ spread }, i) => ({ years: years[i], cds: spread, bonds: spread - basis.points[i].basis })),
  );
  expectClose(
    basis.steps,
    years.map((until) => ({ until })),
    5e-3,
  );
});

test('fit-ratings: default rates come at the maturities asked for', () => {
  const { ratings, curves } = resultOf('fit-ratings', { transitions: TRANSITIONS, maturities: [1, 3] });
  ratings.forEach(({ defaultRates }, i) =>
    expectClose(
      defaultRates,
      [1, 3].map((maturity) => ({ maturity, probability: 1 - survivalOn(curves[i].steps, maturity) })),
    ),
  );
});

test('fit-sharpe: each stretch sets its two hazard rates against each other', () => {
  const realWorld = {
    steps: [
      { until: 1, value: 0.01 },
      { until: 5, value: 0.04 },
    ],
  };
  const market = {
    steps: [
      { until: 2, value: 0.03 },
      { until: 5, value: 0.09 },
    ],
  };
  const stretches = [
    { from: 0, to: 1, realWorld: 0.01, market: 0.03, sharpe: 0.2 },
    { from: 1, to: 2, realWorld: 0.04, market: 0.03, sharpe: 0.05 },
    { from: 2, to: 4, realWorld: 0.04, market: 0.09, sharpe: 0.25 },
  ];
  expectClose(resultOf('fit-sharpe', { realWorld, market, horizon: 4, stockSharpe: 0.6 }), {
    stretches,
    binding: stretches[2],
    creditSharpe: 0.25,
    sharpeBound: 0.65,
  });
});

const PEERS = ['A', 'BBB', 'BB'].flatMap((rating, grade) =>
  ['Energy', 'Banks', 'Energy', 'Banks'].flatMap((sector, i) =>
    ['1Y', '5Y'].map((tenor, long) => ({
      name: `${rating} ${i}`,
      rating,
      sector,
      tenor,
      spread: 0.004 * Math.exp(0.8 * grade + 0.4 * long + 0.1 * i),
    })),
  ),
);

test('fit-sharpe: each name of a panel is bound by a stretch of its own', () => {
  const { names } = resultOf('fit-sharpe', {
    source: 'panel',
    peers: PEERS,
    transitions: TRANSITIONS,
    valuationDate: TODAY,
    rate: 0.04,
  });
  for (const { binding, creditSharpe } of names) {
    expectClose(
      [binding.sharpe, Math.abs(binding.market - binding.realWorld) / Math.sqrt(binding.realWorld)],
      [creditSharpe, creditSharpe],
    );
    expect([0 <= binding.from, binding.from < binding.to]).toEqual([true, true]);
  }
});

test('fit-proxy: the range is one error to each side, and the curve has the proxy’s pillars', () => {
  const result = resultOf('fit-proxy', {
    rating: 'BBB',
    sector: 'Energy',
    peers: PEERS,
    valuationDate: TODAY,
    rate: 0.04,
  });
  const { spread, leaveOneOutError, pillars, curves, effects, peers } = result;
  // AAA is the first notch.
  const notches = { A: 6, BBB: 9, BB: 12 };
  expectClose(result, {
    lower: spread * Math.exp(-leaveOneOutError),
    pillars: pillars.map(({ maturity }) => ({ years: yearsFrom(TODAY, maturity) })),
    curves: [{ spread: spreadOf(curves[0]) }],
    effects: effects.map(({ factor }) => ({ peers: factor === 'sector' ? 6 : 4 })),
    notch: notches.BBB,
    peers: peers.map(({ rating }) => ({ notch: notches[rating] })),
  });
});

test('credit-curves: each line is its own curve’s', () => {
  const input = exampleOf('credit-curves');
  const { times, curves } = resultOf('credit-curves', input);
  expectClose(
    curves,
    input.curves.map(({ intensity: { steps } }, i) => ({
      probabilities: times.map((time) => 1 - survivalOn(steps, time)),
      defaultRates: curves[i].defaultRates.map(({ maturity }) => ({
        probability: 1 - survivalOn(steps, maturity),
      })),
    })),
  );
});

test('fit-ratings: a grade that reaches default in two moves, and never in one, needs one negative rate', () => {
  const transitions = transitionsOf(['A', 'B', 'D'], { A: [90, 10, 0], B: [0, 80, 20] });
  expectClose(resultOf('fit-ratings', { transitions }).negativeRates, 1);
});

test('a curve is offered to the pricers with a loss given default of one less its recovery', () => {
  const run = runJob('fit-cds', { ...exampleOf('fit-cds'), recovery: 0.25 });
  expectClose(offered(run, 'intensity-counterparty').lossGivenDefault, 0.75);
});

test('fit-proxy: a peer’s prediction is the proxy that the other peers give it', () => {
  const terms = { valuationDate: TODAY, rate: 0.04 };
  const { peers, leaveOneOutError } = resultOf('fit-proxy', {
    ...terms,
    rating: 'BBB',
    sector: 'Energy',
    peers: PEERS.toReversed(),
  });
  expectClose(
    rootMeanSquare(peers.map(({ spread, predicted }) => Math.log(spread / predicted))),
    leaveOneOutError,
  );
  const [{ name, rating, sector, predicted }] = peers;
  // A fresh fit also chooses its shrinkage afresh.
  const others = PEERS.filter((peer) => peer.name !== name);
  expectClose(
    [rating, sector, predicted],
    ['BBB', 'Energy', resultOf('fit-proxy', { ...terms, rating, sector, peers: others }).spread],
    0.04,
  );
});
