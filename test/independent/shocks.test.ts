/** A market shock must move the quantity that it is quoted in by its size, and nothing else. */
import { expect, test } from 'vitest';
import { changed, exampleOf, expectClose, headlineOf, moved, resultOf, valueAt } from './support.ts';

/** The job's figures after a shock, by key. */
function shocked(kind, input, factor, value) {
  const { figures, scenarios } = resultOf('stress', {
    job: { kind, input },
    scenarios: [{ name: 'Shock', field: `shock.${factor}`, change: 'add', value }],
  });
  return Object.fromEntries(figures.map(({ key }, i) => [key, scenarios[0].values[i]]));
}

function expectSame(figures, kind, input, share = 1e-9) {
  const fresh = headlineOf(kind, input);
  const known = Object.entries(figures).filter(([key]) => typeof valueAt(fresh, key) === 'number');
  expect(known.length).toBeGreaterThan(2);
  for (const [key, value] of known) expectClose({ [key]: value }, { [key]: valueAt(fresh, key) }, share);
}

const structural = { ...exampleOf('structural'), quote: undefined };

test('a rate shock moves every point of a curve, in whatever order, and expected returns with it', () => {
  const curve = (by) => [
    { maturity: 0.5, rate: 0.02 + by },
    { maturity: 3, rate: 0.05 + by },
  ];
  expectSame(shocked('structural', { ...structural, rate: curve(0).reverse() }, 'rate', 0.01), 'structural', {
    ...moved(moved(structural, 'stock.drift', 0.01), 'counterparty.drift', 0.01),
    rate: curve(0.01),
  });
});

test.each([
  [0.2, 0.7],
  [-0.9, -0.4],
])('a correlation shock of %d takes 0.5 to %d', (size, correlation) => {
  expectSame(shocked('structural', structural, 'correlation', size), 'structural', {
    ...structural,
    correlation,
  });
});

const steady = (volatility) => ({
  variance: volatility ** 2 / 12,
  omega: volatility ** 2 / 12,
  alpha: 0,
  beta: 0,
  gamma: 0,
});
const hybrid = {
  option: { type: 'call', strike: 100, maturity: 1 },
  rate: 0,
  stepsPerYear: 12,
  market: { garch: steady(0.2) },
  stock: { spot: 100, marketBeta: 1, garch: steady(0.15) },
  counterparty: {
    assets: 100,
    debt: 100,
    recovery: 0.5,
    marketBeta: 0.75,
    garch: steady(0.2),
    intensity: { initial: 0.002, omega: 0.0002, persistence: 0.9, marketLoading: 0, ownLoading: 0 },
  },
};

test('a hybrid volatility shock scales the index’s part and the stock’s own alike', () => {
  const stock = { spot: 100, marketBeta: 1.2, garch: steady(0.18) };
  expectSame(shocked('hybrid', hybrid, 'volatility', 0.05), 'hybrid', { ...hybrid, stock }, 1e-5);
});

test('a hybrid correlation shock trades the assets’ own variance for the index’s', () => {
  // Stock and assets both have a volatility of 25%, so their correlation is 0.64 × the assets' beta.
  const counterparty = { ...hybrid.counterparty, marketBeta: 1, garch: steady(0.15) };
  expectSame(shocked('hybrid', hybrid, 'correlation', 0.16), 'hybrid', { ...hybrid, counterparty }, 1e-5);
});

test.each([0.01, -0.01])(
  'where every trigger is a total loss, a hybrid spread shock of %d moves the hazard rate in parallel',
  (size) => {
    const doomed = { ...hybrid, counterparty: { ...hybrid.counterparty, assets: 1, recovery: 0 } };
    const wider = moved(
      moved(doomed, 'counterparty.intensity.initial', size / 12),
      'counterparty.intensity.omega',
      size / 120,
    );
    expectSame(shocked('hybrid', doomed, 'spread', size), 'hybrid', wider, 1e-4);
  },
);

test('a Greek at the edge of its input’s range is one-sided', () => {
  const edge = changed(structural, 'counterparty.deadweightCost', 1);
  const [inside, atEdge] = [0.99, 1].map(
    (cost) => headlineOf('structural', changed(edge, 'counterparty.deadweightCost', cost)).lower,
  );
  expectClose(resultOf('structural', edge).sensitivities.deadweightCost.lower, atEdge - inside);
  for (const side of [-1, 1]) {
    const [near, far] = [0.99, 1].map(
      (size) => headlineOf('structural', { ...structural, correlation: side * size }).complete,
    );
    expectClose(
      resultOf('structural', { ...structural, correlation: side }).sensitivities.correlation.central,
      side * (far - near),
      1e-6,
    );
  }
});
