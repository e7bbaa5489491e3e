import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { withValueAt } from '../../src-core/jobs/framework/paths.ts';
import { expectWithin, runJob } from '../support/jobs.ts';
import { expectAscending } from './support.ts';

const read = (path) => JSON.parse(readFileSync(new URL(path, import.meta.url), 'utf8'));
const printed = read('../cases/structural.json').filter(({ source }) => source.endsWith('as printed'));
const LABELS = {
  lower: 'Lower bound',
  upper: 'Upper bound',
  complete: 'Complete-market price',
  defaultFree: 'Default-free price',
};

describe.each([
  ['sharpe-bound', 'widens'],
  ['deadweight-cost', 'widens'],
  ['correlation', 'narrows'],
  ['asset-volatility', 'widens'],
])('the table by %s', (name, direction) => {
  const [far, near] = read(`../../examples/murgoci-table-${name}.json`).map(({ kind, input }) => {
    const { x, y, figures } = runJob(kind, input).result;
    const valuesOf = (key) => figures.find(({ label }) => label === LABELS[key]).values;
    const widths = valuesOf('upper').map((row, j) => row.map((upper, i) => upper - valuesOf('lower')[j][i]));
    return { job: input.job.input, x, y, valuesOf, widths };
  });

  test('gives the 96 printed prices', () => {
    expect.assertions(96);
    for (const { job, x, y, valuesOf } of [far, near]) {
      y.values.forEach((spot, j) =>
        x.values.forEach((value, i) => {
          const point = JSON.stringify(withValueAt(withValueAt(job, x.field, value), y.field, spot));
          const row = printed.find((candidate) => JSON.stringify(candidate.job.input) === point);
          for (const key of Object.keys(LABELS))
            expectWithin(valuesOf(key)[j][i], row.expect[key], row.tolerance, `${row.name} ${key}`);
        }),
      );
    }
  });

  test(`has a band that ${direction} along it, and is wider near default and in the money`, () => {
    for (const { x, widths } of [far, near]) {
      for (const row of widths) expectAscending(direction === 'widens' ? row : row.toReversed(), -1e-3);
      x.values.forEach((_, i) =>
        expectAscending(
          widths.map((row) => row[i]),
          -1e-3,
        ),
      );
    }
    near.widths.flat().forEach((width, at) => expect(width).toBeGreaterThan(far.widths.flat()[at]));
  });
});
