import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cirLogSurvival, cirSurvival } from '../../src-core/credit/cir.ts';
import { triggerLogSurvival } from '../../src-core/credit/trigger.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { Tally } from '../../src-core/numerics/statistics.ts';
import { expectWithin, refusalOf, runJob } from '../support/jobs.ts';
import { history, ratesAt } from './support.ts';

const MATURITIES = [1, 2, 3, 5, 7, 10];
const B_RATES = ratesAt([1, 3, 5, 7], (_, i) => [0.0533, 0.1619, 0.2589, 0.3447][i]);
const CIR = { initial: 0.015, meanReversion: 0.6, longRun: 0.03, volatility: 0.12 };
const cirRates = (cir) => ratesAt(MATURITIES, (years) => 1 - cirSurvival(cir, years));
const triggerRates = (trigger) => {
  const logs = triggerLogSurvival(trigger, 2520);
  return ratesAt(MATURITIES, (years) => -Math.expm1(logs[252 * years]));
};
const fit = (input, data) => runJob('fit-intensity', input, data);

describe('known parameters come back', () => {
  test('of a CIR intensity', () => {
    const { result, offers } = fit({ model: 'cir', volatility: 0.12, defaultRates: cirRates(CIR) });
    for (const name of Object.keys(CIR)) expectWithin(result.cir[name] / CIR[name], 1, 1e-6, name);
    expect(result.sources.volatility).toBe('input');
    expect(offers[0]).toEqual({ slot: 'cir-intensity', value: { ...result.cir, measure: 'real-world' } });
  });

  test('of a trigger', () => {
    const trigger = { omega: 4e-7, persistence: 0.997, marketLoading: 1e-7, ownLoading: 5e-8, initial: 6e-5 };
    const { result, offers } = fit({
      marketLoading: 1e-7,
      ownLoading: 5e-8,
      defaultRates: triggerRates(trigger),
    });
    for (const name of Object.keys(trigger))
      expectWithin(result.trigger[name] / trigger[name], 1, 1e-6, name);
    expect(offers).toEqual([{ slot: 'trigger', value: result.trigger, implies: { stepsPerYear: 252 } }]);
  });

  test('the CIR volatility, from a simulated spread history', () => {
    const random = new Random(3);
    let level = CIR.longRun;
    const spreads = Array.from({ length: 252 * 200 }, () => {
      const change = (CIR.meanReversion * (CIR.longRun - level)) / 252;
      level = Math.abs(level + change + CIR.volatility * Math.sqrt(level / 252) * random.normal());
      return ((0.6 * 360) / 365) * (-cirLogSurvival({ ...CIR, initial: level }, 5) / 5);
    });
    const { result } = fit(
      { model: 'cir', defaultRates: cirRates(CIR), spreadHistory: { spreads: { dataset: 'cds' } } },
      { cds: history('spreads', spreads, '1900-01-01') },
    );
    expect(result.sources.volatility).toBe('estimated');
    expectWithin(result.cir.volatility, CIR.volatility, 0.004);
  });

  test("the trigger's loadings, from a simulated spread history", () => {
    const trigger = { omega: 1e-7, persistence: 0.997, marketLoading: 1e-7, ownLoading: 1e-7, initial: 6e-5 };
    const random = new Random(4);
    const [base] = triggerLogSurvival({ ...trigger, initial: 0 }, 1260).slice(-1);
    const weight = (1 - 0.997 ** 1260) / 0.003;
    let level = 1e-4;
    const spreads = Array.from({ length: 252 * 40 }, () => {
      level = 1e-7 + 0.997 * level + 1e-7 * (random.normal() ** 2 + random.normal() ** 2);
      return (((0.6 * 360) / 365) * (weight * level - base)) / 5;
    });
    const { result } = fit(
      { defaultRates: triggerRates(trigger), spreadHistory: { spreads: { dataset: 'cds' } } },
      { cds: history('spreads', spreads) },
    );
    expectWithin(result.trigger.marketLoading / 1e-7, 1, 3 * result.history.relativeError);
    expect(result.volatilityMatched).toBeCloseTo(1, 12);
  });
});

test('a fitted trigger gives its default rates when simulated', () => {
  const { result } = fit({ defaultRates: B_RATES, stepsPerYear: 12, marketLoading: 2e-4, ownLoading: 3e-4 });
  const { omega, persistence, marketLoading, ownLoading, initial } = result.trigger;
  const [random, tally] = [new Random(1), new Tally()];
  for (let path = 0; path < 5000; path++) {
    let [level, total] = [initial, 0];
    for (let step = 0; step < 60; step++) {
      total += level;
      level =
        omega +
        persistence * level +
        marketLoading * random.normal() ** 2 +
        ownLoading * random.normal() ** 2;
    }
    tally.add(-Math.expm1(-total));
  }
  expectWithin(tally.mean, 0.2589, 3 * tally.standardError + result.largestError);
});

test('loadings stop where they would overshoot the rates, with a warning', () => {
  const random = new Random(2);
  const spreads = Array.from({ length: 300 }, () => 0.03 + 0.002 * random.normal());
  const { result, warnings } = fit(
    { defaultRates: B_RATES, spreadHistory: { spreads: { dataset: 'cds' } } },
    { cds: history('spreads', spreads) },
  );
  expect(result.activeBounds).toEqual(['omega']);
  expect(result.largestError).toBeLessThan(1e-4);
  expect(warnings.join()).toMatch(/can give only/);
});

test('a first rate of zero puts the initial intensity on its bound', () => {
  const { result } = fit({ defaultRates: ratesAt(MATURITIES, (_, i) => [0, 2, 10, 30, 50, 80][i] / 1e4) });
  expect(result.activeBounds).toContain('initial');
  expect(result.trigger.initial).toBe(0);
});

test('one rate gives a flat intensity, and says what was assumed', () => {
  const { result, warnings } = fit({ model: 'cir', defaultRates: [{ maturity: 5, probability: 0.05 }] });
  expect(result.largestError).toBeLessThan(1e-11);
  expect(result.cir.longRun).toBeCloseTo(result.cir.initial, 14);
  expect(result.sources).toMatchObject({ meanReversion: 'assumed', volatility: 'assumed' });
  expect(warnings).toHaveLength(2);
});

test.each([
  ['falling rates', [0.02, 0.01], 'defaultRates.1.probability'],
  ['no default at all', [0, 0], 'defaultRates'],
  ['certain default', [1, 1], 'defaultRates'],
  ['rates in percent', [2, 5], 'defaultRates.0.probability'],
])('%s are refused', (_, probabilities, field) => {
  expect(refusalOf(() => fit({ defaultRates: ratesAt([1, 2], (_, i) => probabilities[i]) })).field).toBe(
    field,
  );
});

test('any rising curve converges, flat, humped or distressed', () => {
  const hazards = fc.array(fc.integer({ min: 0, max: 10 }), { minLength: 1, maxLength: 6 });
  const level = fc.constantFrom(1e-5, 1e-3, 0.02, 0.2);
  fc.assert(
    fc.property(
      hazards,
      level,
      fc.boolean(),
      fc.constantFrom('cir', 'hybrid-trigger'),
      (shape, size, flat, model) => {
        let total = 0;
        const defaultRates = ratesAt(MATURITIES.slice(0, shape.length), (years, i) => {
          total +=
            size * (flat || i === shape.length - 1 ? 3 : shape[i]) * (years - (MATURITIES[i - 1] ?? 0));
          return -Math.expm1(-total);
        });
        const { result } = fit({ model, defaultRates, stepsPerYear: 52 });
        expect(Object.values(result.cir ?? result.trigger).every((value) => value >= 0)).toBe(true);
        expect(result.curve.probabilities).toEqual(result.curve.probabilities.toSorted((a, b) => a - b));
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});

test('the latest quote of a spread history stands for a missing curve, as the CDS model would read it', () => {
  const spreads = Array.from({ length: 100 }, (_, i) => 0.02 + 0.0004 * Math.sin(99 - i));
  const { result, offers } = fit(
    { model: 'cir', spreadHistory: { spreads: { dataset: 'cds' } } },
    { cds: history('spreads', spreads) },
  );
  const { hazard } = runJob('cds', {
    valuationDate: '2024-06-28',
    maturity: '5Y',
    quotedSpread: 0.02,
    rate: 0,
  }).result;
  expectWithin(result.points[0].fitted, -Math.expm1(-5 * hazard), 2e-5);
  expect(offers[0].value.measure).toBe('risk-neutral');
  expect(refusalOf(() => fit({})).field).toBe('defaultRates');
});

test.each(['cir', 'hybrid-trigger'])(
  'a distressed CDS curve carries into %s, marked risk-neutral',
  (model) => {
    const quotes = Object.entries({
      '1Y': 0.6,
      '2Y': 0.56,
      '3Y': 0.52,
      '5Y': 0.47,
      '10Y': 0.41,
      '30Y': 0.36,
    }).map(([tenor, spread]) => ({ tenor, spread }));
    const [{ value, implies }] = runJob('fit-cds', {
      valuationDate: '2024-06-28',
      rate: 0.02,
      quotes,
    }).offers;
    const { result } = fit({ model, defaultRates: value, measure: implies.measure });
    expect(result).toMatchObject({ converged: true, measure: 'risk-neutral' });
    expect(result.initialIntensity).toBeGreaterThan(1);
    expect(result.largestError).toBeLessThan(0.02);
  },
);

test('a short end lost to the long one is warned of, and a longest maturity restores it', () => {
  const defaultRates = ratesAt([0.5, 1, 2, 5, 10, 30], (_, i) => [0.005, 0.011, 0.029, 0.126, 0.29, 0.66][i]);
  const input = { model: 'cir', volatility: 0.1, defaultRates };
  expect(fit(input).warnings.join()).toMatch(/at 0.5 years.*longest maturity/);
  const { result, warnings } = fit({ ...input, longestMaturity: 2 });
  expect([result.points.length, warnings]).toEqual([3, []]);
  expect(refusalOf(() => fit({ ...input, longestMaturity: 0.1 })).field).toBe('longestMaturity');
});
