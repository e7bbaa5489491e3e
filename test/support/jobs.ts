import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { Refusal } from '../../src-core/errors.ts';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import { execute } from '../../src-core/jobs/framework/execute.ts';

/** Runs a job in this process. `data` maps each `dataset` key in the input to `{type, content}`. */
export function runJob(kindName, input, data = {}, brief = false) {
  const kind = findKind(kindName);
  const named = Object.fromEntries(Object.entries(data).map(([name, set]) => [name, { name, ...set }]));
  const outcome = execute(kind, input, { data: named, brief });
  return {
    ...outcome,
    presentation: kind.present(outcome.result, outcome.input),
    offers: kind.offers?.(outcome.result, outcome.input) ?? [],
  };
}

/** The refusal that an action must end in. */
export function refusalOf(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
  throw new Error('It was not refused');
}

/** Real S&P 500 closes, 2000-01-03 to 2020-04-17. */
export const SP500_FILE = new URL('../../node_modules/vega-datasets/data/sp500-2000.csv', import.meta.url);

export function sp500() {
  const rows = readFileSync(SP500_FILE, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const column = rows[0].indexOf('adjclose');
  const body = rows.slice(1);
  return {
    type: 'prices',
    content: { dates: body.map((row) => row[0]), values: body.map((row) => Number(row[column])) },
  };
}

export function expectWithin(actual, expected, tolerance, what = 'value') {
  expect(Math.abs(actual - expected), `${what}: ${actual} against ${expected}`).toBeLessThanOrEqual(
    tolerance,
  );
}
