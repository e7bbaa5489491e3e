import { expect, test } from 'vitest';
import { exponentiate } from '../../src-core/models/hybrid/complex-exp.ts';
import { Random } from '../../src-core/numerics/random.ts';

test('it agrees with the library, inside its tables and beyond them', () => {
  const random = new Random(1);
  const list = (low, high) =>
    Float64Array.from({ length: 5000 }, () => low + (high - low) * random.uniform());
  const [logs, phases, re, im] = [list(-80, 20), list(-600, 600), list(0, 0), list(0, 0)];
  exponentiate(logs, phases, logs.length, re, im);
  const errors = logs.map((log, i) =>
    Math.hypot(re[i] / Math.exp(log) - Math.cos(phases[i]), im[i] / Math.exp(log) - Math.sin(phases[i])),
  );
  expect(Math.max(...errors)).toBeLessThan(2e-13);
});
