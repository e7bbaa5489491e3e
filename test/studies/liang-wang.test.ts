import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { withValueAt } from '../../src-core/jobs/framework/paths.ts';
import { falls, rises } from '../support/directions.ts';
import { expectWithin, runJob } from '../support/jobs.ts';

/** The lines of an example's sweep, with its trigger taken from the fit that comes before it. */
function figure(name) {
  const [fit, sweep] = JSON.parse(
    readFileSync(new URL(`../../examples/liang-wang-figure-${name}.json`, import.meta.url), 'utf8'),
  );
  const { trigger } = runJob(fit.kind, fit.input).result;
  const { result, presentation } = runJob(
    'sweep',
    withValueAt(sweep.input, 'job.input.counterparty.intensity', trigger),
  );
  expect(result.refusedPoints).toBe(0);
  const line = (label) => result.figures.find((swept) => swept.label === label).values[0];
  return {
    x: result.x.values,
    charts: presentation.charts,
    free: line('Default-free price'),
    hybrid: line('Hybrid price'),
    reduced: line('Reduced-form price'),
    hybridCut: line('Value adjustment'),
    reducedCut: line('Reduced-form adjustment'),
  };
}

const spread = (values) => Math.max(...values) - Math.min(...values);
const isBelow = (lower, upper) => lower.every((value, i) => value < upper[i]);

test('figure 1: both adjustments grow with maturity, and the hybrid one stays the smaller', () => {
  const { x, free, hybridCut, reducedCut, charts } = figure('1');
  expect([hybridCut, reducedCut].map(rises)).toEqual([true, true]);
  expect(isBelow(hybridCut, reducedCut)).toBe(true);
  expect(charts[0].series.map(({ name }) => name)).toEqual([
    'Value adjustment',
    'Reduced-form adjustment',
    'Standard CVA',
  ]);
  // The loadings are tiny, so the reduced form loses half the price at the B rating's three-year default rate.
  const third = x.indexOf(3);
  expectWithin(reducedCut[third] / free[third], 0.5 * 0.1619, 5e-4);
});

test('figure 2: prices and adjustments fall with the strike', () => {
  const { free, hybrid, reduced, hybridCut, reducedCut } = figure('2');
  expect([free, hybrid, reduced, hybridCut, reducedCut].every(falls)).toBe(true);
  expect(isBelow(reduced, hybrid) && isBelow(hybrid, free)).toBe(true);
});

test('figures 3a and 4a: every price rises with the stock’s market beta', () => {
  const { free, hybrid, reduced } = figure('3a');
  expect([free, hybrid, reduced].every(rises)).toBe(true);
});

test('figures 3b and 4b: only the hybrid price rises with the writer’s market beta, up to a peak', () => {
  const { x, free, hybrid, reduced } = figure('3b');
  const peak = x.indexOf(1.3);
  expect([rises(hybrid.slice(0, peak + 1)), falls(hybrid.slice(peak))]).toEqual([true, true]);
  expect(Math.max(spread(free), spread(reduced))).toBeLessThan(2e-5);
});

test('figure 5: recovery lowers both adjustments, and the reduced-form one by more', () => {
  const { hybridCut, reducedCut } = figure('5');
  expect([hybridCut, reducedCut].every(falls)).toBe(true);
  expect(spread(reducedCut)).toBeGreaterThan(2 * spread(hybridCut));
  expect(reducedCut.at(-1)).toBe(0);
});

test('figure 6: debt raises the hybrid adjustment alone', () => {
  const { free, hybridCut, reducedCut } = figure('6');
  expect(rises(hybridCut)).toBe(true);
  expect(Math.max(spread(free), spread(reducedCut))).toBeLessThan(2e-5);
});
