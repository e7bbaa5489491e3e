import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SurvivalCurve } from '../../src-core/credit/survival-curve.ts';
import { findRating, parseRating } from '../../src-core/market/ratings.ts';
import { multiply } from '../../src-core/numerics/linear-algebra.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { sum, Tally } from '../../src-core/numerics/statistics.ts';
import { expectWithin, refusalOf, runJob } from '../support/jobs.ts';
import { offered, TRANSITIONS, transitionsOf } from './support.ts';

const fit = (input) => runJob('fit-ratings', { transitions: TRANSITIONS, ...input });
const codesOf = ({ caveats }) => caveats.map(({ code }) => code);

test('default rates agree with a simulation in which a withdrawn rating is drawn again', () => {
  const { result } = fit({ maturities: [1, 7] });
  expectWithin(result.ratings[1].defaultRates[0].probability, 0.4 / 94, 1e-15);
  const [random, defaults] = [new Random(3), new Tally()];
  const move = (from) => {
    let left = random.uniform();
    const { to } = TRANSITIONS.find((entry) => entry.from === from && (left -= entry.probability) < 0);
    return to === 'NR' ? move(from) : to;
  };
  for (let path = 0; path < 40_000; path++) {
    let state = 'BB';
    for (let year = 0; year < 7 && state !== 'D'; year++) state = move(state);
    defaults.add(Number(state === 'D'));
  }
  expectWithin(result.ratings[2].defaultRates[1].probability, defaults.mean, 3 * defaults.standardError);
  expect(result.ratings[2]).toMatchObject({ name: 'BB', withdrawn: 0.09, total: expect.closeTo(1, 12) });
});

test('between whole years, a matrix that has a generator follows it', () => {
  const rates = [
    [-0.11, 0.1, 0.01],
    [0.2, -0.5, 0.3],
    [0, 0, 0],
  ];
  // From 2³⁴ short steps a year. Squaring (I + A) as 2A + A² keeps its digits.
  let move = rates.map((row) => row.map((rate) => rate / 2 ** 34));
  const powers = {};
  for (let power = -33; power <= 1; power++) {
    const square = multiply(move, move);
    move = move.map((row, i) => row.map((value, j) => 2 * value + square[i][j]));
    powers[2 ** power] = move.map((row, i) => row.map((value, j) => value + Number(i === j)));
  }
  const [good, bad] = powers[1].map((row) => row.map((value) => 100 * value));
  const { result } = fit({
    transitions: transitionsOf(['Good', 'Bad', 'Default'], { Good: good, Bad: bad }),
    maturities: [0.25, 2.5],
  });
  const wanted = [powers[0.25], multiply(powers[2], powers[0.5])];
  result.ratings.forEach(({ defaultRates }, i) =>
    defaultRates.forEach(({ probability }, t) => expectWithin(probability, wanted[t][i][2], 1e-10)),
  );
  expect(result.negativeRates).toBe(0);
});

test('any matrix gives curves that rise through its powers', () => {
  const row = fc.array(fc.constantFrom(0, 0, 1, 5, 90), { minLength: 4, maxLength: 4 }).filter(sum);
  fc.assert(
    fc.property(fc.array(row, { minLength: 3, maxLength: 3 }), (counts) => {
      const [X, Y, Z] = counts.map((own) => own.map((count) => (100 * count) / sum(own)));
      const maturities = [0.1, 0.999999, 1, 1.000001, 1.5, 2];
      const { result } = fit({ transitions: transitionsOf(['X', 'Y', 'Z', 'D'], { X, Y, Z }), maturities });
      const chances = result.ratings[0].defaultRates.map(({ probability }) => probability);
      chances.slice(1).forEach((chance, i) => expect(chance).toBeGreaterThanOrEqual(chances[i] - 1e-15));
      expectWithin(chances[1], chances[3], 1e-4);
      expectWithin(chances[5], (X[0] * X[3] + X[1] * Y[3] + X[2] * Z[3]) / 1e4 + X[3] / 100, 1e-14);
      expect(result.curves.flatMap(({ steps }) => steps).every(({ value }) => value >= 0)).toBe(true);
    }),
    { seed: 1, numRuns: 100 },
  );
});

test('a rating’s curve is real-world, and prices as its default rate says', () => {
  const run = fit({ rating: 'Baa1', name: 'Birch', recovery: 0 });
  expect(codesOf(run)).toEqual(['rating-by-grade', 'withdrawn-ratings']);
  const { probability } = run.result.ratings[1].defaultRates[3];
  expectWithin(run.result.curves[1].spread, -Math.log(1 - probability) / 5, 1e-14);
  const counterparty = offered(run, 'intensity-counterparty');
  expect(new SurvivalCurve(counterparty.intensity).measure).toBe('real-world');
  const stock = { spot: 100, volatility: 0.2, drift: 0.05 };
  const price = runJob(
    'intensity',
    {
      option: { type: 'call', strike: 100, maturity: 5 },
      rate: 0.03,
      stock,
      counterparty,
      creditSharpe: 0.2,
    },
    {},
    true,
  );
  expectWithin(price.result.minimalMartingale / price.result.defaultFree, 1 - probability, 1e-12);
  expect(price.warnings).toEqual([]);
  expect(offered(fit({}), 'default-rates', 'BBB')[3].probability).toBeCloseTo(probability, 14);
});

test('rows that do not add up, and ratings out of order, are named', () => {
  const transitions = transitionsOf(['BBB', 'A', 'D'], { BBB: [93, 4, 1], A: [5, 93, 2] });
  const { warnings, result } = fit({ transitions });
  expect(warnings[0]).toMatch(/scaled to it: BBB \(98%\)\./);
  expect(warnings[1]).toMatch(/A than BBB by 1 year/);
  expectWithin(result.matrix[0][2], 1 / 98, 1e-15);
});

test.each([
  [{ rating: 'AA' }, 'rating'],
  [{ maturities: [0] }, 'maturities'],
  [{ transitions: TRANSITIONS.filter(({ to }) => to !== 'D') }, 'transitions'],
  [{ transitions: TRANSITIONS.filter(({ from }) => from !== 'BB') }, 'transitions.2.to'],
  [{ transitions: TRANSITIONS.filter(({ from, to }) => from !== to) }, 'transitions'],
  [{ transitions: [...TRANSITIONS, TRANSITIONS[0]] }, 'transitions.24.to'],
])('fault %# is refused', (input, field) => {
  expect(refusalOf(() => fit(input)).field).toBe(field);
});

test.each([
  ['Baa1', 'BBB+'],
  ['bbb−', 'BBB'],
  ['BBB (high)', 'BBB+'],
  ['BBB+ *-', 'BBB+'],
  ['A2', 'A'],
  ['A-/Stable', 'A'],
  ['Caa1', 'CCC/C'],
  ['Ca', 'CCC/C'],
  ['AA', undefined],
  ['NR', undefined],
])('%s is found as %s', (wanted, row) => {
  const names = ['A', 'BBB+', 'BBB', 'CCC/C'];
  expect(names[findRating(names, wanted)?.index]).toBe(row);
});

test('the agencies’ scales line up', () => {
  const notches = (scale) => scale.split(' ').map((name) => parseRating(name).best);
  const all = Array.from({ length: 21 }, (_, i) => i + 1);
  expect(notches('AAA AA+ AA AA- A+ A A- BBB+ BBB BBB- BB+ BB BB- B+ B B- CCC+ CCC CCC- CC C')).toEqual(all);
  expect(notches('Aaa Aa1 Aa2 Aa3 A1 A2 A3 Baa1 Baa2 Baa3 Ba1 Ba2 Ba3 B1 B2 B3 Caa1 Caa2 Caa3 Ca C')).toEqual(
    all,
  );
});
