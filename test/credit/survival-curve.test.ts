import { describe, expect, test } from 'vitest';
import { recoveryOf } from '../../src-core/credit/recovery.ts';
import { SurvivalCurve } from '../../src-core/credit/survival-curve.ts';

const cir = { initial: 0.02, meanReversion: 0.4, longRun: 0.05, volatility: 0.3 };
const steps = [
  { until: 3, value: 0.04 },
  { until: 1, value: 0.01 },
  { until: 4, value: 0.02 },
];

describe.each([
  ['flat', 0.03],
  ['steps', { steps }],
  ['CIR', cir],
])('a %s curve', (_, data) => {
  const curve = new SurvivalCurve(data, 'real-world');

  test('survives at the exponential of its summed hazard rates', () => {
    let total = 0;
    for (let i = 0; i < 6000; i++) total += curve.hazard((i + 0.5) / 1000) / 1000;
    expect(curve.survival(6)).toBeCloseTo(Math.exp(-total), 8);
    expect(curve.defaultProbability(6) + curve.survival(6)).toBeCloseTo(1, 15);
  });

  test('widens by just the shift, and keeps its measure', () => {
    const wider = curve.shifted(0.01 / 0.6, 5);
    expect(wider.spread(5, 0.6) - curve.spread(5, 0.6)).toBeCloseTo(0.01, 14);
    expect(wider.measure).toBe('real-world');
    expect(curve.shifted(-1, 5).survival(5)).toBe(1);
  });

  test('inverts its own survival to draw default times', () => {
    const draw = curve.defaultTimes(6);
    for (const time of [0.3, 2, 5.5]) expect(draw(curve.survival(time))).toBeCloseTo(time, 10);
    expect(draw(curve.survival(6.1))).toBe(Infinity);
  });

  test('comes back from its data, its steps and its default rates', () => {
    const copies = [
      new SurvivalCurve(JSON.parse(JSON.stringify(curve.data()))),
      new SurvivalCurve({ steps: curve.steps([2, 7]), measure: 'real-world' }),
      SurvivalCurve.through(curve.defaultRates([7, 2]), 'real-world'),
    ];
    for (const copy of copies) {
      expect(copy.measure).toBe('real-world');
      for (const time of [2, 7]) expect(copy.survival(time)).toBeCloseTo(curve.survival(time), 14);
    }
  });
});

test('steps are read in order, and the last carries on', () => {
  expect(new SurvivalCurve({ steps }).cumulativeHazard(6)).toBeCloseTo(0.01 + 2 * 0.04 + 3 * 0.02, 15);
});

test('a recovery is the same however it is given', () => {
  const terms = [{ recovery: 0.25 }, { lossGivenDefault: 0.75 }, { deadweightCost: 0.75 }];
  expect(terms.map(recoveryOf)).toEqual([0.25, 0.25, 0.25]);
});
