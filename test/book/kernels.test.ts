/** Each SIMD kernel against a plain twin. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { blackPrice } from '../../src-core/contracts/black.ts';
import { jumpKernel, noiseKernel } from '../../src-core/credit/intensity.ts';
import { cholesky } from '../../src-core/numerics/linear-algebra.ts';
import { normalCdf, normalQuantile } from '../../src-core/numerics/normal.ts';
import { Random, scramble } from '../../src-core/numerics/random.ts';
import { covariance, mean, sum, variance } from '../../src-core/numerics/statistics.ts';
import { PathBlock } from '../../src-core/portfolio/kernels/block.ts';
import { kernel } from '../../src-core/portfolio/kernels/kernel.ts';
import { mix } from '../../src-core/portfolio/paths/lognormal-steps.ts';
import { nextVariance } from '../../src-core/volatility/heston-nandi/garch.ts';
import { expectWithin } from '../support/jobs.ts';

const N = 64;
const random = new Random(1);
const spread = (low, high) => Array.from({ length: N }, () => low + (high - low) * random.uniform());
const [signed, other, positive, small] = [spread(-3, 3), spread(-3, 3), spread(0.1, 2), spread(1e-5, 0.05)];

function rowsOf(block, lists) {
  const rows = lists.map(() => block.take());
  rows.forEach((row, i) => block.view(row, lists[i].length).set(lists[i]));
  return rows;
}

/** Calls a kernel on these rows and numbers. `twin` takes one path's values, and returns what the first rows become. */
function check(name, lists, numbers, twin, tolerance = 1e-12) {
  const block = new PathBlock(N, 0, 1, 8);
  const rows = rowsOf(block, lists);
  kernel[name](...rows, N, ...numbers);
  for (let path = 0; path < N; path++) {
    const wanted = [twin(...lists.map((list) => list[path]))].flat();
    wanted.forEach((value, i) =>
      expectWithin(block.view(rows[i])[path], value, tolerance * (1 + Math.abs(value)), `${name} ${i}`),
    );
  }
}

test('algebra', () => {
  check('fill', [signed], [7], () => 7);
  check('copy', [signed, other], [], (_, x) => x);
  check('addScaled', [signed, other], [3], (out, x) => out + 3 * x);
  check('combine', [small, signed, other], [2, 3, 4], (_, x, y) => 2 * x + 3 * y + 4);
  check('multiply', [small, signed, other], [], (_, x, y) => x * y);
  check('addRoot', [signed, positive], [2], (out, x) => out + 2 * Math.sqrt(x));
  check('exponential', [small, signed], [40], (_, x) => Math.exp(40 * x));
  check('within', [small, signed], [0.5, -1], (_, x) => Number(x > 0.5));
  const [x, y] = rowsOf(new PathBlock(N, 0, 1, 8), [signed, other]);
  expectWithin(kernel.total(x, N), sum(signed), 1e-12);
  expectWithin(kernel.dot(x, y, N), sum(signed.map((value, i) => value * other[i])), 1e-12);
  for (let from = 0; from <= N; from++) {
    const first = signed.findIndex((value, at) => at >= from && -value >= other[at]);
    expect(kernel.firstPast(x, y, N, from, -1)).toBe(first < 0 ? N : first);
  }
  expect([kernel.lowest(x, N), kernel.highest(x, N)]).toEqual([Math.min(...signed), Math.max(...signed)]);
});

test('selection finds the rank that sorting does, from any pivot', () => {
  fc.assert(
    fc.property(
      fc.array(fc.nat(12), { minLength: 1, maxLength: N }),
      fc.nat(),
      fc.integer({ min: -2, max: 30 }),
      (list, place, pivot) => {
        const [x, work] = rowsOf(new PathBlock(N, 0, 1, 8), [list, signed]);
        const rank = 1 + (place % list.length);
        expect(kernel.ranked(x, work, list.length, rank, pivot / 2)).toBe(
          list.toSorted((a, b) => b - a)[rank - 1],
        );
      },
    ),
    { seed: 3, numRuns: 300 },
  );
});

test('mixing shocks multiplies them by the Cholesky factor', () => {
  const lower = cholesky(
    [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => (i === j ? 1 : i + j === 5 ? -0.2 : 0.3))),
  );
  const block = new PathBlock(8, 0, 1, 8);
  const rows = rowsOf(
    block,
    lower.map((row, i) => row.map((_, j) => Number(i === j))),
  );
  mix(rows, lower, 4);
  rows.forEach((row, i) => block.view(row, 4).forEach((value, j) => expectWithin(value, lower[i][j], 1e-14)));
});

describe('random numbers', () => {
  const count = 200_000;
  const drawn = (law, stream, step, paths = count, first = 0) => {
    const block = new PathBlock(paths, first, 1, 8);
    return block.view(block.draw(block.take(), law, 'asset', stream, step)).slice();
  };
  const halved = (values) => values.filter((_, path) => path % 2 === 0);

  test('they are quantiles of the hashed counter', () => {
    const block = new PathBlock(4096, 0, 1, 8);
    const [normals, exponentials] = [block.take(), block.take()];
    kernel.normals(normals, 4096, 80, 5, 9);
    kernel.exponentials(exponentials, 4096, 80, 5, 9);
    for (let path = 0; path < 4096; path++) {
      const bits = scramble(scramble(40 + (path >> 1) + 5) ^ 9);
      const uniform = ((bits & 0x7fffff) + 0.5) / 2 ** 23;
      const sign = (bits < 0 ? -1 : 1) * (path % 2 ? -1 : 1);
      expectWithin(
        block.view(normals)[path],
        sign * normalQuantile((1 + uniform) / 2),
        uniform < 0.9 ? 1e-5 : 5e-4,
      );
      expectWithin(block.view(exponentials)[path], -Math.log(uniform), 2e-6);
    }
  });

  test('they have the normal moments, and no link between paths, steps or names', () => {
    const z = halved(drawn('normals', 1, 1));
    const error = 4 / Math.sqrt(z.length);
    expectWithin(variance(z), 1, error * Math.SQRT2);
    expectWithin(mean(z.map((value) => value ** 4)), 3, error * 10);
    for (const next of [
      halved(drawn('normals', 1, 2)),
      halved(drawn('normals', 2, 1)),
      halved(drawn('normals', 1, 1, count, 2)),
    ]) {
      expectWithin(covariance(z, next), 0, error);
      expectWithin(covariance(z.map(Math.abs), next.map(Math.abs)), 0, error * 0.4);
    }
  });

  test('a path has the same numbers in any block', () => {
    expect(drawn('normals', 1, 1, 16, 48)).toEqual(drawn('normals', 1, 1, 64).slice(48));
  });
});

test('a GARCH step and a trigger step are the model’s equations', () => {
  const garch = { omega: 1e-6, alpha: 3e-6, beta: 0.8, gamma: 20 };
  check(
    'garchStep',
    [signed, small, other, positive, small],
    [...Object.values(garch), 1.2, -0.1, 0.01],
    (x, h, z, move, spent) => [
      x + Math.sqrt(h) * z - h / 2 + 1.2 * move - 0.1 * spent + 0.01,
      nextVariance(garch, h, z),
    ],
  );
  check(
    'triggerStep',
    [small, small, positive, other, signed, small, signed, other, positive],
    [0.2, 0.5, 1e-3, 0.9, 2e-3, 3e-3],
    (lost, defaulted, left, hazard, roots, level, assets, market, own) => {
      const chance = assets < 0.2 ? -left * Math.expm1(-level) : 0;
      const next = 1e-3 + 0.9 * level + 2e-3 * market ** 2 + 3e-3 * own ** 2;
      return [
        lost + chance * (1 - 0.5 * Math.exp(assets - 0.2)),
        defaulted + chance,
        left * Math.exp(-level),
        hazard + level,
        roots + (assets < 0.2 ? Math.sqrt(level) : 0),
        next,
      ];
    },
  );
});

test.each([1, -1])(
  'a bridge’s extreme on side %d is where its chance of being passed is the draw’s, as far as any barrier can tell',
  (side) => {
    const [count, levels] = [4096, [1, 1.3, 1.6]];
    const block = new PathBlock(count, 0, 1, 8);
    const start = Array.from({ length: count }, (_, path) => side * (2.5 * (path / count) - 0.5));
    const end = start.map((x) => x + 0.1 * random.normal());
    const rows = rowsOf(block, [start.map((x) => x + 0.1), start, end, start.map(() => 0.01), start]);
    kernel.exponentials(rows[4], count, 64, 5, 9);
    kernel.watch(...rows.slice(0, 4), count, 64, 5, 9, 0.1, 0.12, side, side * levels[0], side * levels[2]);
    const passed = (extreme) => levels.filter((level) => side * extreme >= level).length;
    const wanted = block.view(rows[4]).map((draw, path) => {
      const [a, b] = [start[path] + 0.1, end[path] + 0.12];
      const extreme = (a + b + side * Math.sqrt((a - b) ** 2 + 0.02 * draw)) / 2;
      expectWithin((2 * (extreme - a) * (extreme - b)) / 0.01, draw, 1e-9);
      return passed(extreme);
    });
    expect(block.view(rows[0]).map(passed)).toEqual(wanted);
  },
);

test('a CIR step is Andersen’s, on both of its branches', () => {
  const twin = (level, shock) => {
    const middle = 0.001 + 0.9 * level;
    const ratio = (1e-5 + 0.03 * level) / middle ** 2;
    if (ratio > 1.5)
      return ((middle * (ratio + 1)) / 2) * Math.max(Math.log(2 / (ratio + 1) / normalCdf(-shock)), 0);
    const offset = 2 / ratio - 1 + Math.sqrt((2 / ratio) * (2 / ratio - 1));
    return (middle * (Math.sqrt(offset) + shock) ** 2) / (1 + offset);
  };
  check('cirStep', [small, signed], [0.001, 0.9, 1e-5, 0.03], twin, 1e-8);
});

describe('tables', () => {
  const prices = signed.map(Math.exp);

  test('a tail is Black’s formula', () => {
    const zeros = signed.map(() => 0);
    for (const [type, side] of [
      ['call', 1],
      ['put', -1],
    ])
      check(
        'addTail',
        [zeros, other, signed, prices],
        [0.7, -0.2, side, -side * Math.exp(0.2), side],
        (_, held, __, price) => held + blackPrice(type, price, Math.exp(0.2), 0.7),
        3e-7,
      );
  });

  test('a reflected tail starts from the image in the barrier', () => {
    check(
      'reflectTail',
      [other, signed],
      [0.8, 3.1, 0.05, -0.4, -1, 2, -0.5],
      (out, x) => {
        const deviation = 0.8;
        const d2 = (6.2 - x - 0.4) / deviation - deviation / 2;
        const weight = Math.exp(2 * (3.1 - x) * (0.05 / deviation ** 2 - 0.5));
        return out - weight * (2 * normalCdf(-d2) - 0.5 * Math.exp(6.2 - x) * normalCdf(-d2 - deviation));
      },
      3e-7,
    );
  });

  test('a smile is read on a line, and is flat beyond its ends', () => {
    const line = signed.map((_, point) => 1 + point / 10);
    check(
      'addSmileTail',
      [small, other, signed, signed.map(Math.exp), line],
      [11, 2, 0.9, 0.3, 1, -Math.exp(-0.3), 1],
      (_, held, x, price) =>
        held +
        blackPrice(
          'call',
          price,
          Math.exp(-0.3),
          0.9 * (1.5 + Math.max(Math.min(-(x + 0.3) / 0.9, 2), -2) / 4),
        ),
      3e-7,
    );
  });

  test.each([0.02, 1])(
    'with x scaled by %d, a price is read exactly, and scattering is the transpose of reading',
    (scale) => {
      const [x, nodes, step] = [signed.map((value) => value * scale), 16, (6 * scale) / 15];
      const table = Array.from({ length: nodes }, (_, node) => Math.exp(-3 * scale + node * step));
      const block = new PathBlock(N, 0, 1, nodes);
      const [at, values, weights, factor, out, cells, fractions, gathered] = rowsOf(block, [
        x,
        table,
        other,
        positive,
        x.map(() => 0),
        [],
        [],
        [],
      ]);
      kernel.locate(cells, fractions, at, N, -3 * scale, step, nodes);
      kernel.interpolate(out, values, nodes, cells, fractions, factor, N);
      x.forEach((value, path) =>
        expectWithin(block.view(out)[path], positive[path] * Math.exp(value), 1e-10),
      );
      kernel.scatter(gathered, weights, nodes, cells, fractions, factor, N);
      expectWithin(kernel.dot(gathered, values, nodes), kernel.dot(weights, out, N), 1e-10);
    },
  );
});

test('collateral and exposure', () => {
  check('callMargin', [small, other, signed], [1, 0.5, 0.8], (_, balance, value) => {
    const wanted = Math.max(value - 1, 0) - Math.max(-value - 0.5, 0);
    return Math.abs(wanted - balance) >= 0.8 ? wanted : balance;
  });
  check('callMargin', [small, other, signed], [0, Infinity, 0], (_, __, value) => Math.max(value, 0));
  check('excess', [small, signed, other], [0.3, -1], (_, value, balance) =>
    Math.max(balance + 0.3 - value, 0),
  );
  check(
    'coveredShare',
    [small, positive, signed, other],
    [],
    (_, weight, balance, called) => -weight * Math.min(Math.max(balance / called, 0), 1),
  );
});

test('the band’s regression and its choices', () => {
  check('hyperbola', [small, signed], [2], (_, x) => Math.hypot(x, 2));
  check(
    'fitted',
    [small, signed, other, positive, small],
    [1, 2, 3, 4, 5],
    (_, w, x, y, z) => 1 + 2 * w + 3 * x + 4 * y + 5 * z,
  );
  check(
    'steerKnown',
    [small, positive, positive, signed],
    [0.6, 0.3, 0.1],
    (lost, survival, exposure, ahead) => {
      const chance = survival * (0.6 * exposure > ahead ? 0.3 : 0.1);
      return [lost + chance * 0.6 * exposure, survival - chance];
    },
  );
  for (const direction of [1, -1]) {
    check(
      'steerOwn',
      [small, positive, positive, signed, small, small.toReversed(), positive.toReversed(), spread(0.3, 1)],
      [direction * 0.02, 0.7],
      (lost, survival, exposure, ahead, hazard, harmless, room, share) => {
        const steered = Math.max(hazard + direction * 0.02 * room * (share * exposure > ahead ? 1 : -1), 0);
        const fired = -survival * Math.expm1(-steered - harmless);
        return [lost + (0.7 * share * exposure * fired * steered) / (steered + harmless), survival - fired];
      },
    );
    check(
      'steerNoisy',
      [small, positive, small, positive, signed, other],
      [0.6, direction * 0.2, 0.3, 0.15, 0.5, 0.4],
      (lost, survival, level, exposure, ahead, slope) => {
        const root = Math.sqrt(level);
        const jump = jumpKernel(
          -direction,
          0.2,
          root,
          0.6 * exposure - Math.max(ahead + 0.3 * slope * (root - 0.15), 0),
          0.3 * slope,
        );
        const chance = -survival * Math.expm1(-0.5 * root * (root + jump));
        const pushed = root + 0.06 * noiseKernel(-direction, 0.2, jump, slope);
        return [lost + chance * 0.6 * exposure, survival - chance, Math.max(pushed, 0) ** 2];
      },
      1e-9,
    );
  }
});
