/** These tests check what a job returns by a route that shares none of its code: a textbook formula, a difference or a limit. */
import { expect } from 'vitest';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import { normalCdf, normalQuantile } from '../../src-core/numerics/normal.ts';
import { runJob } from '../support/jobs.ts';

export { normalCdf, normalQuantile };
export const exampleOf = (kind) => findKind(kind).example;
export const resultOf = (kind, input, data = {}) => runJob(kind, input, data).result;
export const headlineOf = (kind, input, data = {}) => runJob(kind, input, data, true).result;

/** Every number in `wanted` must be matched to within a share of itself, plus `floor`. Lists must be as long. */
export function expectClose(actual, wanted, share = 1e-9, floor = 1e-12) {
  const misses = [];
  function compare(got, want, path) {
    if (Array.isArray(want) && got?.length !== want.length) misses.push(`${path}: ${got?.length} entries`);
    else if (want && typeof want === 'object')
      for (const key in want) compare(got?.[key], want[key], `${path}.${key}`);
    else if (
      typeof want === 'number'
        ? typeof got !== 'number' || !(Math.abs(got - want) <= share * Math.abs(want) + floor)
        : got !== want
    )
      misses.push(`${path}: ${got} against ${want}`);
  }
  compare(actual, wanted, '');
  expect(misses).toEqual([]);
}

export function expectBetween(value, low, high) {
  expect(value).toBeGreaterThanOrEqual(low);
  expect(value).toBeLessThanOrEqual(high);
}

export const valueAt = (value, path) => path.split('.').reduce((inner, key) => inner?.[key], value);

/** A copy in which the value at a dotted path is replaced, or passed through a function. */
export function changed(input, path, change) {
  const copy = JSON.parse(JSON.stringify(input));
  const keys = path.split('.');
  const [last, owner] = [keys.pop(), keys.reduce((inner, key) => inner[key], copy)];
  owner[last] = typeof change === 'function' ? change(owner[last]) : change;
  return copy;
}

export const moved = (input, path, by) => changed(input, path, (value = 0) => value + by);
export const each = (keys, valueOf) => Object.fromEntries(keys.map((key) => [key, valueOf(key)]));
export const range = (count) => Array.from({ length: count }, (_, i) => i);
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
export const rootMeanSquare = (values) => Math.sqrt(mean(values.map((value) => value * value)));
export const largest = (values) => Math.max(...values.map(Math.abs));
export const yearsFrom = (from, to) => (Date.parse(to) - Date.parse(from)) / 864e5 / 365;
export const normalDensity = (x) => Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);

export function deviation(values) {
  const centre = mean(values);
  return Math.sqrt(sum(values.map((value) => (value - centre) ** 2)) / (values.length - 1));
}

/** By the midpoint rule. */
export const integral = (f, from, to, count = 2000) =>
  (to - from) * mean(range(count).map((i) => f(from + ((i + 0.5) * (to - from)) / count)));

export function blackScholes({ spot, strike, years, rate, volatility, dividendYield = 0, type = 'call' }) {
  const [forward, spread] = [spot * Math.exp((rate - dividendYield) * years), volatility * Math.sqrt(years)];
  const [d, sign] = [Math.log(forward / strike) / spread + spread / 2, type === 'call' ? 1 : -1];
  return (
    sign * Math.exp(-rate * years) * (forward * normalCdf(sign * d) - strike * normalCdf(sign * (d - spread)))
  );
}

/** Under hazard rates in steps, the last of which is carried on. */
export function survivalOn(steps, years) {
  const ends = steps.map(({ until }, i) => (i === steps.length - 1 ? years : Math.min(until, years)));
  return Math.exp(-sum(steps.map(({ value }, i) => value * Math.max(ends[i] - (ends[i - 1] ?? 0), 0))));
}

/** The bond price of Cox, Ingersoll and Ross. */
export function cirSurvival({ initial, meanReversion: speed, longRun, volatility }, years) {
  const root = Math.sqrt(speed ** 2 + 2 * volatility ** 2);
  const below = (root + speed) * Math.expm1(root * years) + 2 * root;
  const level =
    ((2 * root * Math.exp(((speed + root) * years) / 2)) / below) **
    ((2 * speed * longRun) / volatility ** 2);
  return level * Math.exp((-2 * Math.expm1(root * years) * initial) / below);
}

/** Over results that differ only in their seed, a standard error must be the scatter of its figure, to within a factor. */
export function expectScatter(results, valuePath, errorPath, factor = 1.6) {
  const [values, errors] = [valuePath, errorPath].map((path) =>
    results.map((result) => valueAt(result, path)),
  );
  const ratio = mean(errors) / deviation(values);
  expect(ratio, errorPath).toBeGreaterThan(1 / factor);
  expect(ratio, errorPath).toBeLessThan(factor);
}

export const expectHonest = (results, path, factor?) =>
  expectScatter(results, `${path}.value`, `${path}.standardError`, factor);

export const expectEstimate = ({ value, standardError }, wanted, bias = 0) =>
  expectClose(value, wanted, bias, 4 * standardError);
