import fc from 'fast-check';
import { expect } from 'vitest';
import { Refusal } from '../../src-core/errors.ts';
import { expectWithin, runJob } from '../support/jobs.ts';

export const CURVE = [
  { maturity: 1, rate: 0.01 },
  { maturity: 3, rate: 0.03 },
  { maturity: 8, rate: 0.045 },
];

/** The forward rates of `CURVE`, written out. */
export const forwardRate = (time: number) => (time < 1 ? 0.01 : time < 3 ? 0.04 : 0.054);

export const HAZARD = {
  steps: [
    { until: 0.5, value: 0.02 },
    { until: 2, value: 0.15 },
    { until: 4, value: 0.08 },
  ],
};

export const hazardRate = (time: number) => (time < 0.5 ? 0.02 : time < 2 ? 0.15 : 0.08);

/** The midpoint rule. */
export function midpoint(f: (x: number) => number, from: number, to: number, cells: number): number {
  const width = (to - from) / cells;
  let total = 0;
  for (let i = 0; i < cells; i++) total += f(from + (i + 0.5) * width);
  return total * width;
}

/** ∫₀ᵗ of a rate that jumps only at whole and half years. */
export function accumulated(rate: (time: number) => number, time: number): number {
  let total = 0;
  for (let from = 0; from < time; from += 0.5) total += rate(from) * Math.min(0.5, time - from);
  return total;
}

export function expectEstimate(estimate, exact: number, what: string) {
  expectWithin(estimate.value, exact, 3.5 * estimate.standardError, what);
}

export const between = (low: number, high: number) =>
  fc.integer({ min: 0, max: 1000 }).map((step) => low + ((high - low) * step) / 1000);

export const logBetween = (low: number, high: number) =>
  between(0, 1).map((share) => Math.min(low * (high / low) ** share, high));

export const anyRate = fc.oneof(between(-0.2, 1), between(0, 0.08), fc.constant(CURVE));
export const anyHazard = fc.oneof(logBetween(1e-9, 100), fc.constant(0), fc.constant(HAZARD));
export const anySimulation = fc.constantFrom(undefined, { paths: 100, rebalancesPerYear: 0.3 });

/** Every input is either priced, with no NaN on its screen, or refused at a field. Most must be priced. */
export function forAllInputs(kind: string, inputs: fc.Arbitrary<unknown>, check, runs = 250) {
  let priced = 0;
  const property = fc.property(inputs, (input) => {
    let outcome;
    try {
      outcome = runJob(kind, input);
    } catch (error) {
      if (error instanceof Refusal && error.field) return;
      throw error;
    }
    priced++;
    const shown = JSON.stringify([outcome.presentation, outcome.warnings], (_, value) =>
      typeof value === 'number' && !Number.isFinite(value) ? 'NaN' : value,
    );
    expect(shown).not.toMatch(/NaN|Infinity|undefined/);
    check(outcome.result, outcome.input);
  });
  fc.assert(property, { seed: 6, numRuns: runs });
  expect(priced).toBeGreaterThan(runs / 3);
}
