import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { valueAt } from '../src-core/jobs/framework/paths.ts';
import { expectWithin, runJob } from './support/jobs.ts';

const folder = new URL('./cases/', import.meta.url);

describe.each(readdirSync(folder))('reference values in %s', (file) => {
  const cases = JSON.parse(readFileSync(new URL(file, folder), 'utf8'));
  test.each(cases)('$name', ({ job, expect: wanted, tolerance }) => {
    const { result } = runJob(job.kind, job.input);
    for (const [path, want] of Object.entries(wanted)) {
      const got = valueAt(result, path);
      if (typeof want === 'string') expect(got, path).toBe(want);
      else if (typeof want === 'number') expectWithin(got, want, tolerance, path);
      else {
        expect(got, path).toBeGreaterThanOrEqual(want.min ?? -Infinity);
        expect(got, path).toBeLessThanOrEqual(want.max ?? Infinity);
      }
    }
  });
});
