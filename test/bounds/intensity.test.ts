import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cirMean } from '../../src-core/credit/cir.ts';
import { forgetEarlierWork } from '../../src-core/numerics/reuse.ts';
import { expectWithin, refusalOf, runJob } from '../support/jobs.ts';
import {
  anyMarket,
  anyOption,
  between,
  call,
  CIR,
  expectAscending,
  INTENSITY,
  logBetween,
  priceOf,
  SECOND_STOCK,
} from './support.ts';

const price = (change) => priceOf('intensity', { ...INTENSITY, ...change });
const withIntensity = (intensity) => ({ counterparty: { lossGivenDefault: 0.4, intensity } });
const orZero = (values) =>
  fc.oneof({ weight: 1, arbitrary: fc.constant(0) }, { weight: 5, arbitrary: values });

const level = orZero(logBetween(1e-4, 3));
const anyIntensity = fc.oneof(
  level,
  fc.tuple(level, level).map((values) => ({ steps: values.map((value, i) => ({ until: i + 0.5, value })) })),
  {
    weight: 4,
    arbitrary: fc.record({
      initial: level,
      meanReversion: orZero(logBetween(0.01, 20)),
      longRun: level,
      volatility: orZero(logBetween(0.001, 1.5)),
    }),
  },
);
const anyInput = fc
  .tuple(anyMarket, anyOption, between(0, 1), anyIntensity)
  .map(([market, option, lossGivenDefault, intensity]) => ({
    ...market,
    option,
    counterparty: { lossGivenDefault, intensity },
  }));

describe('without correlation', () => {
  test('the prices are in order, and the band widens with the bound', () => {
    const holds = fc.property(anyInput, between(0.01, 2), (input, more) => {
      const [narrow, wide] = [price(input), price({ ...input, sharpeBound: input.sharpeBound + more })];
      const slack = narrow.errorEstimate + wide.errorEstimate;
      expectAscending(
        [0, wide.lower, narrow.lower, narrow.minimalMartingale, narrow.upper, wide.upper, wide.defaultFree],
        slack,
      );
      // The estimate takes in any move that put the prices in order, so this shows that the solver had them so.
      expect(slack).toBeLessThan(1e-4 * narrow.defaultFree + 1e-5);
    });
    fc.assert(holds, { seed: 1, numRuns: 150 });
  });

  test('a whole result is finite and can be shown', () => {
    const holds = fc.property(anyInput, (input) => {
      const { presentation } = runJob('intensity', { ...input, quote: 2 });
      expect(JSON.stringify(presentation)).not.toMatch(/NaN|undefined|Infinity/);
    });
    fc.assert(holds, { seed: 2, numRuns: 20 });
  });

  test('in + out = vanilla', () => {
    const [inside, outside] = ['down-and-in', 'down-and-out'].map((type) =>
      price({ option: { ...call, barrier: { type, level: 25 } } }),
    );
    expectWithin(inside.lower + outside.lower, price({}).lower, 1e-12);
  });

  test('a constant intensity is priced at the multiples 1 ± y/√λ', () => {
    const { measures, upper, defaultFree } = price({ ...withIntensity(0.25), sharpeBound: 0.25 });
    expectWithin(measures.lower.multiple, 1 + 0.2 / 0.5, 1e-12);
    expectWithin(measures.upper.multiple, 1 - 0.2 / 0.5, 1e-12);
    expectWithin(upper, defaultFree * Math.exp(-0.4 * 0.25 * 0.6), 1e-12);
  });

  test('the kernels at the lower bound use up the whole Sharpe bound', () => {
    const { multiple, extraDrift } = price({}).measures.lower;
    const noise = extraDrift / (CIR.volatility * Math.sqrt(CIR.initial));
    expectWithin(0.15 ** 2 + CIR.initial * (multiple - 1) ** 2 + noise ** 2, 1, 1e-10);
  });

  test('a stepped volatility changes the residual bound from step to step', () => {
    const volatility = [
      { until: 0.5, value: 0.1 },
      { until: 1, value: 0.6 },
    ];
    const quiet = { ...CIR, volatility: 1e-5 };
    const { lower, defaultFree } = price({
      stock: { ...INTENSITY.stock, volatility },
      ...withIntensity(quiet),
    });
    let hazard = 0;
    for (let time = 0.0005; time < 1; time += 0.001) {
      const mean = cirMean(CIR, time);
      hazard += 0.001 * (mean + Math.sqrt((1 - (time < 0.5 ? 0.6 : 0.1) ** 2) * mean));
    }
    expectWithin(lower / defaultFree, Math.exp(-0.4 * hazard), 1e-7);
  });

  test('the first-order expansion is flagged where it leaves the no-arbitrage interval', () => {
    const fails = (change) => runJob('intensity', { ...INTENSITY, ...change }).result.firstOrderFails;
    expect(fails({ sharpeBound: 0.2 })).toEqual({ lower: false, upper: false });
    expect(fails({ sharpeBound: 2.5 })).toEqual({ lower: false, upper: true });
    expect(fails({ ...withIntensity(0.3), option: { ...call, maturity: 3 }, sharpeBound: 2.5 })).toEqual({
      lower: true,
      upper: true,
    });
  });
});

describe('with correlation', () => {
  test('as it vanishes, the two-dimensional grid meets the one-dimensional one', () => {
    const cirs = fc.record({
      initial: between(0, 0.3),
      meanReversion: between(0, 2),
      longRun: between(0.01, 0.2),
      volatility: between(0.05, 0.5),
    });
    const holds = fc.property(cirs, between(0.16, 1.5), (cir, sharpeBound) => {
      const [plane, line] = [1e-9, 0].map((correlation) =>
        price({ ...withIntensity(cir), sharpeBound, correlation }),
      );
      expect([plane.engine, line.engine]).toEqual(['grid-2d', 'grid-1d']);
      for (const name of ['lower', 'minimalMartingale', 'upper'])
        expectWithin(plane[name], line[name], plane.errorEstimate + line.errorEstimate, name);
    });
    fc.assert(holds, { seed: 3, numRuns: 6 });
  });

  test('it is wrong-way for a call and right-way for a put', () => {
    const change = (type) => {
      const [none, some] = [0, 0.6].map((correlation) => price({ option: { ...call, type }, correlation }));
      return some.minimalMartingale - none.minimalMartingale;
    };
    expectAscending([change('call'), -0.01, 0.01, change('put')]);
  });

  test('the first-order expansion is the slope of the lower bound at y = 0', () => {
    const { result } = runJob('intensity', {
      ...INTENSITY,
      correlation: 0.6,
      sharpeBound: Math.hypot(0.15, 0.01),
    });
    const width = result.minimalMartingale - result.lower;
    expectWithin(result.minimalMartingale - result.firstOrderLower, width, 1e-3 * width);
  });

  const strong = withIntensity({ initial: 0.1, meanReversion: 0.5, longRun: 0.15, volatility: 0.3 });
  test.each([
    ['a call', { correlation: 0.6 }],
    ['no correlation', { correlation: 0 }],
    [
      'a broken Feller condition',
      { correlation: -0.5, ...withIntensity({ ...CIR, meanReversion: 0.5, longRun: 0.05, volatility: 0.4 }) },
    ],
    [
      'a knock-in put',
      { correlation: -0.8, option: { ...call, type: 'put', barrier: { type: 'up-and-in', level: 34 } } },
    ],
    [
      'an exchange option',
      { correlation: 0.5, option: { type: 'exchange', maturity: 1 }, secondStock: SECOND_STOCK },
    ],
  ])('simulation confirms the minimal-martingale price with %s', (_, change) => {
    const { result, warnings } = runJob('intensity', {
      ...INTENSITY,
      ...strong,
      ...change,
      simulate: true,
      paths: 10_000,
    });
    expectWithin(result.simulation.price, result.minimalMartingale, 3 * result.simulation.standardError);
    expect(result.simulation.standardError).toBeLessThan(2e-3 * result.minimalMartingale);
    expect(warnings).toEqual([]);
  });
});

describe('messages', () => {
  const warningsOf = (change) => runJob('intensity', { ...INTENSITY, ...change }).warnings.join(' ');

  test('a risk-neutral intensity is warned of, and a real-world one is not', () => {
    const steps = [{ until: 1, value: 0.02 }];
    expect(warningsOf(withIntensity({ ...CIR, measure: 'risk-neutral' }))).toContain('counted twice');
    expect(warningsOf(withIntensity({ steps, measure: 'risk-neutral' }))).toContain('counted twice');
    expect(warningsOf(withIntensity({ ...CIR, measure: 'real-world' }))).toBe('');
  });

  test('correlation and simulation are idle without noise, and say so', () => {
    expect(warningsOf({ ...withIntensity(0.02), correlation: 0.5, simulate: true })).toMatch(
      /no effect.*nothing to simulate/,
    );
  });

  test('a bound below the stock’s own ratio is refused', () => {
    expect(refusalOf(() => price({ sharpeBound: 0.1 })).message).toContain('at least 0.15,');
  });
});

test('a result is the same to the last bit whatever was priced before', () => {
  const changes = [
    {},
    { stock: { ...INTENSITY.stock, spot: 33 } },
    { option: { ...call, maturity: 2 } },
    { sharpeBound: 1.5 },
    { counterparty: { lossGivenDefault: 0.5, intensity: CIR } },
    ...Object.keys(CIR).map((key) => withIntensity({ ...CIR, [key]: 1.1 * CIR[key] })),
  ];
  const cold = changes.map((change) => (forgetEarlierWork(), price(change)));
  expect(changes.map(price)).toEqual(cold);
});
