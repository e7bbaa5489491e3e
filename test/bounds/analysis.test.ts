import { describe, expect, test } from 'vitest';
import { blackPrice } from '../../src-core/contracts/black.ts';
import { normalCdf, normalDensity } from '../../src-core/numerics/normal.ts';
import { expectWithin, runJob } from '../support/jobs.ts';
import { call, CIR, expectAscending, INTENSITY, priceOf, SECOND_STOCK, STRUCTURAL } from './support.ts';

const MODELS = [
  ['structural in closed form', 'structural', STRUCTURAL],
  [
    'structural on a grid',
    'structural',
    { ...STRUCTURAL, stock: { ...STRUCTURAL.stock, traded: false }, sharpeBound: 0.5 },
  ],
  ['intensity in one dimension', 'intensity', { ...INTENSITY, sharpeBound: 0.22 }],
  ['intensity in two', 'intensity', { ...INTENSITY, correlation: 0.6, sharpeBound: 0.22 }],
];

describe.each(MODELS)('%s', (_, kind, input) => {
  const { result, presentation } = runJob(kind, input);
  const atSpot = (spot) => priceOf(kind, { ...input, stock: { ...input.stock, spot } });
  const slack = 4 * result.errorEstimate;

  test.each(['lower', 'upper'])('a quote at the %s bound implies the Sharpe bound', (name) => {
    const { impliedSharpe } = priceOf(kind, { ...input, sharpeBound: 0.3, quote: result[name] });
    expect(impliedSharpe.verdict).toBe(name);
    expectWithin(impliedSharpe.sharpe, input.sharpeBound, impliedSharpe.error + 1e-9);
    expect(impliedSharpe.error).toBeLessThan(1e-3);
  });

  test('delta, gamma and the curve by spot agree with pricing afresh', () => {
    const [down, up] = [atSpot(29.7).lower, atSpot(30.3).lower];
    expectWithin(result.sensitivities.delta.lower, (up - down) / 0.6, 2e-4);
    expectWithin(result.sensitivities.gamma.lower, (up + down - 2 * result.lower) / 0.09, 2e-4);
    const point = result.bySpot[8];
    expectWithin(point.lower, atSpot(point.spot).lower, slack);
  });

  test('the band widens with the bound and rises with the distance to default', () => {
    expectAscending(result.bySharpeBound.map((point) => -point.lower));
    expectAscending(
      result.bySharpeBound.map((point) => point.upper),
      slack,
    );
    expectAscending(result.byDistance.map((point) => point.distance));
    expectAscending(
      result.byDistance.map((point) => point.lower),
      slack,
    );
    expect(presentation.charts.map((chart) => chart.markers.length)).toEqual([1, 1, 1]);
  });
});

describe('sensitivities', () => {
  test('the default-free ones are those of Black and Scholes', () => {
    const { delta, gamma, volatility, rate } = runJob('structural', STRUCTURAL).result.sensitivities;
    const d1 = 0.04 / 0.45 + 0.45 / 2;
    expectWithin(delta.defaultFree, normalCdf(d1), 1e-9);
    expectWithin(gamma.defaultFree, normalDensity(d1) / (30 * 0.45), 1e-9);
    const black = (r, deviation) => Math.exp(-r) * blackPrice('call', 30 * Math.exp(r), 30, deviation);
    expectWithin(volatility.defaultFree, black(0.04, 0.455) - black(0.04, 0.445), 1e-12);
    expectWithin(rate.defaultFree, black(0.045, 0.45) - black(0.035, 0.45), 1e-12);
  });

  test('the second delta comes from homogeneity', () => {
    const input = { ...STRUCTURAL, option: { type: 'exchange', maturity: 1 }, secondStock: SECOND_STOCK };
    const at = (spot) => priceOf('structural', { ...input, secondStock: { ...SECOND_STOCK, spot } }).lower;
    expectWithin(
      runJob('structural', input).result.sensitivities.secondDelta.lower,
      (at(28.001) - at(27.999)) / 0.002,
      1e-8,
    );
  });

  test('delta beside a barrier does not look across it', () => {
    const option = { ...call, barrier: { type: 'down-and-out', level: 29.9999 } };
    const { lower, sensitivities } = runJob('structural', { ...STRUCTURAL, option }).result;
    expectWithin(sensitivities.delta.lower, lower / 0.0001, 1e-5);
  });

  test('those that need a two-dimensional grid wait for their switch, and then agree with pricing afresh', () => {
    expect(runJob('intensity', INTENSITY).result.sensitivities).not.toHaveProperty('correlation');
    const input = { ...INTENSITY, correlation: 0.6 };
    const { intensity } = runJob('intensity', { ...input, sensitivities: true }).result.sensitivities;
    const at = (initial) =>
      priceOf('intensity', {
        ...input,
        counterparty: { lossGivenDefault: 0.4, intensity: { ...CIR, initial } },
      }).lower;
    expectWithin(intensity.lower, at(0.0305) - at(0.0295), intensity.errors.lower + 1e-6);
  });

  test('a move that the Sharpe bound rules out is left out', () => {
    const { sensitivities } = runJob('structural', { ...STRUCTURAL, sharpeBound: 0.134 }).result;
    expect(sensitivities).not.toHaveProperty('drift');
    expect(sensitivities.sharpeBound.lower).toBeLessThan(0);
  });
});

test.each([
  ['arbitrage', 6, {}],
  ['beyond', 0.01, { correlation: 1 }],
])('a quote that no band holds is called %s', (verdict, quote, change) => {
  const { result } = runJob('structural', { ...STRUCTURAL, ...change, quote });
  expect(result.impliedSharpe).toMatchObject({ sharpe: null, verdict });
});
