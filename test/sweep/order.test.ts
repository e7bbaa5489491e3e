import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import { execute, executePart } from '../../src-core/jobs/framework/execute.ts';
import { validate } from '../../src-core/jobs/framework/validate.ts';
import { filledIn, sweepPieces } from '../../src-core/jobs/studies/sweep/order.ts';
import { runJob } from '../support/jobs.ts';

const sweep = findKind('sweep');
const job = { kind: 'firm-bond', input: findKind('firm-bond').example };
const assets = { field: 'firm.assets', from: 80, to: 160, points: 17 };
const side = fc.integer({ min: 1, max: 70 });

function sketches(request) {
  const input = validate(sweep.schema, request);
  const parts = [];
  return Array.from({ length: sweep.split.count(input) }, (_, index) => {
    parts.unshift(executePart(sweep, input, index, {}).value);
    return sweep.split.sketch(input, parts)[0];
  });
}

test('the pieces hold each point once, and the first holds the corners', () => {
  const property = fc.property(side, side, (columns, rows) => {
    const pieces = sweepPieces(columns, rows);
    const size = columns * rows;
    expect(pieces.flat().sort((a, b) => a - b)).toEqual(Array.from({ length: size }, (_, at) => at));
    expect(pieces[0]).toEqual(expect.arrayContaining([0, columns - 1, size - columns, size - 1]));
    expect(pieces.length).toBeLessThan(70);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test('after a thirtieth of a 50 × 50 grid, every cell is drawn from a point at most three cells away', () => {
  const priced = new Set(sweepPieces(50, 50).flat().slice(0, 81));
  const grid = Array.from({ length: 50 }, (_, j) =>
    Array.from({ length: 50 }, (_cell, i) => (priced.has(50 * j + i) ? 50 * j + i : undefined)),
  );
  const distances = filledIn(grid).flatMap((row, j) =>
    row.map((from, i) => Math.max(Math.abs((from % 50) - i), Math.abs(Math.floor(from / 50) - j))),
  );
  expect(Math.max(...distances)).toBe(3);
});

test('a heat map has no gaps from its first sketch, and its last is the result', () => {
  const request = { job, x: assets, y: { field: 'shock.rate', from: 0, to: 0.02, points: 9 } };
  const all = sketches(request);
  const { result, input } = runJob('sweep', request);
  expect(all[0].note).toBe('From 4 of 153 points so far.');
  expect(new Set(all[0].heat.values.flat()).size).toBe(4);
  expect(all.at(-1).heat).toEqual(sweep.present(result, input).charts[0].heat);
});

test('progress counts points, and not pieces', () => {
  const fractions = [];
  execute(
    sweep,
    { job, x: { ...assets, points: 400 } },
    { progress: (fraction) => fractions.push(fraction) },
  );
  expect(fractions.slice(0, 3)).toEqual([0, 4 / 400, 8 / 400]);
});

test('a line is sketched through its priced points alone, and a refused point stays blank', () => {
  const request = { job, x: { ...assets, from: -40, to: 120 } };
  const [{ series }] = sketches(request);
  const { result, warnings } = runJob('sweep', request);
  const [values] = result.figures[0].values;
  expect(series[0].x).toEqual([-40, 0, 40, 120]);
  expect(series[0].y).toEqual([null, null, values[8], values[16]]);
  expect(warnings[0]).toMatch(/At the first: .*not -40/);
});
