import { expect, test } from 'vitest';
import { Sheet } from '../../src-core/numerics/adi.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { Stencil } from '../../src-core/numerics/stencil.ts';
import { plainStep } from '../support/plain-adi.ts';

test.each([
  [7, 3, {}],
  [8, 9, { signed: true }],
  [13, 6, { cap: 0.4 }],
  [6, 4, { fixed: 5 }],
])(
  'the SIMD step on %i × %i nodes with %j is that of its plain twin',
  (width, height, { signed, cap, fixed }) => {
    const random = new Random(width);
    const stencil = (size, corner = 0) => {
      const made = Object.assign(new Stencil(size), { corner });
      for (let i = 0; i < size; i++)
        made.setDifference(i, i > 0 ? random.uniform() : 0, i < size - 1 ? random.uniform() : 0);
      return made;
    };
    const equation = {
      along: stencil(width),
      across: stencil(height, 0.3),
      slopeAlong: stencil(width),
      slopeAcross: stencil(height, -0.2),
      mixed: (row) => 0.1 * row,
      gain: (row) => ({ weight: 0.5 - 0.2 * row, value: 0.4, along: 0.3, across: -0.6, second: 0.7, cap }),
      signed,
    };
    let plain = Array.from({ length: height }, () => Array.from({ length: width }, () => random.normal()));
    const [sheet] = Sheet.allocate([width], height);
    plain.forEach((row, j) => sheet.values.set(row, j * sheet.stride));
    for (const length of [0.1, 0.25]) {
      sheet.step(equation, length, fixed && { column: fixed });
      plain = plainStep(equation, plain, length, fixed);
    }
    plain.forEach((row, j) =>
      row.forEach((value, i) => expect(sheet.values[j * sheet.stride + i]).toBeCloseTo(value, 11)),
    );
  },
);
