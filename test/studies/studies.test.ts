import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { catalogue, findKind } from '../../src-core/jobs/catalogue.ts';
import { describe as formOf } from '../../src-core/jobs/framework/fields.ts';
import { numericInputs } from '../../src-core/jobs/framework/numeric-inputs.ts';
import { valueAt, withValueAt } from '../../src-core/jobs/framework/paths.ts';
import { shapleyValues } from '../../src-core/numerics/shapley.ts';
import { expectWithin, refusalOf, runJob } from '../support/jobs.ts';

const exampleOf = (kind, changes = {}) => ({
  kind,
  input: Object.entries(changes).reduce(
    (input, [path, value]) => withValueAt(input, path, value),
    findKind(kind).example,
  ),
});
const alone = ({ kind, input }) => runJob(kind, input, {}, true);
const firstFigure = (job) => alone(job).presentation.headline[0].value;

describe('sweep', () => {
  const job = exampleOf('structural');

  test.each(catalogue.filter(({ pricer }) => pricer).map(({ kind }) => kind))(
    'gives at each point what %s gives alone',
    (kind) => {
      const { path, value } = numericInputs(formOf(findKind(kind).schema), findKind(kind).example).find(
        (input) => input.unit === 'money',
      );
      const { x, figures } = runJob('sweep', {
        x: { field: path, values: [value, value * 1.01] },
        job: exampleOf(kind),
      }).result;
      expect(figures[0].values[0]).toEqual(
        x.values.map((at) => firstFigure(exampleOf(kind, { [path]: at }))),
      );
    },
  );

  test('lays two inputs out by row and column, as lines or as a heat map', () => {
    const over = (points) =>
      runJob('sweep', {
        x: { field: 'stock.spot', from: 30, to: 70, points: 13 },
        y: { field: 'rate', from: 0, to: 0.08, points },
        job,
      });
    const { result, presentation } = over(9);
    expect(result.y.values[3]).toBe(0.03);
    expect(result.figures[0].values[3][6]).toBe(
      firstFigure(exampleOf('structural', { 'stock.spot': 50, rate: 0.03 })),
    );
    expect(presentation.charts[0].heat.values).toEqual(result.figures[0].values);
    expect(over(3).presentation.charts[0].series).toHaveLength(3);
  });

  test('spaces points geometrically', () => {
    const x = { field: 'stock.spot', from: 10, to: 1000, points: 3, spacing: 'geometric' };
    expect(runJob('sweep', { x, job }).result.x.values).toEqual([10, 100, 1000]);
  });

  test('leaves a refused point blank and says why', () => {
    const { result, warnings } = runJob('sweep', { x: { field: 'stock.spot', values: [-1, 50] }, job });
    expect(result.figures[0].values[0].map((value) => value === null)).toEqual([true, false]);
    expect(warnings[0]).toMatch(/1 of the 2 points.*Spot/);
  });

  test.each([
    [{ x: { field: 'stock.colour', from: 1, to: 2 } }, 'x.field'],
    [{ x: { field: 'rate', from: 2, to: 1 } }, 'x.to'],
    [{ x: { field: 'rate', to: 1 } }, 'x.from'],
    [{ x: { field: 'rate', from: 0, values: [1] } }, 'x.from'],
    [{ x: { field: 'rate', values: [0] }, y: { field: 'rate', values: [0] } }, 'y.field'],
    [{ x: { field: 'rate', values: [0] }, figure: 'Luck' }, 'figure'],
    [{ x: { field: 'stock.spot', values: [-1] } }, 'x'],
    [
      {
        x: { field: 'rate', from: 0, to: 0.1, points: 1000 },
        y: { field: 'stock.spot', from: 1, to: 2, points: 1000 },
      },
      'y.points',
    ],
  ])('refuses %j at %s', (input, field) => {
    expect(refusalOf(() => runJob('sweep', { ...input, job })).field).toBe(field);
  });
});

describe('stress', () => {
  const job = exampleOf('structural', { 'stock.spot': 50 });
  const shock = (name, field, change, value) => ({ name, field, change, value });

  test('shifts a whole curve with *', () => {
    const curve = (...rates) => rates.map((rate, index) => ({ maturity: 0.5 + index, rate }));
    const { result } = runJob('stress', {
      scenarios: [shock('Rates', 'rate.*.rate', 'add', 0.01)],
      job: exampleOf('structural', { rate: curve(0.02, 0.05) }),
    });
    expect(result.scenarios[0].values[0]).toBe(
      firstFigure(exampleOf('structural', { rate: curve(0.03, 0.06) })),
    );
  });

  test('applies the shocks of a scenario in order, and each scenario to the job as given', () => {
    const scenarios = [
      shock('Crash', 'stock.spot', 'add', -10),
      shock('Rates', 'rate', 'set', 0.01),
      shock('Crash', 'stock.spot', 'multiply', 0.5),
    ];
    const { result } = runJob('stress', { scenarios, job });
    expect(result.base[0]).toBe(firstFigure(job));
    expect(result.scenarios.map(({ name, values }) => [name, values[0]])).toEqual([
      ['Crash', firstFigure(exampleOf('structural', { 'stock.spot': 20 }))],
      ['Rates', firstFigure(exampleOf('structural', { 'stock.spot': 50, rate: 0.01 }))],
    ]);
  });

  test('names the scenario that a warning comes from', () => {
    const scenarios = [shock('Ruin', 'counterparty.assets', 'multiply', 0.5)];
    expect(runJob('stress', { scenarios, job }).warnings).toEqual([
      expect.stringMatching(/^In "Ruin": .*below its debt/),
    ]);
  });

  test('names the entries that a * leaves out', () => {
    const book = exampleOf('book', { 'counterparties.0.intensity': 0.02, exposure: undefined });
    const rise = (field) => shock('Credit', `counterparties.*.${field}`, 'multiply', 2);
    const leftOut = (...scenarios) =>
      runJob('stress', { scenarios, job: book }).warnings.filter((warning) => /Not shocked/.test(warning));
    expect(leftOut(rise('intensity.initial'))).toEqual([expect.stringMatching(/"Credit".*: Alder Bank\.$/)]);
    expect(leftOut(rise('intensity.initial'), rise('intensity'))).toEqual([]);
  });

  test('does not blame a scenario for a job that has no price as given', () => {
    const unpriced = exampleOf('structural', { sharpeBound: 0.001 });
    const own = refusalOf(() => runJob('structural', unpriced.input));
    const scenarios = [shock('Mild', 'stock.spot', 'add', 1)];
    expect(refusalOf(() => runJob('stress', { scenarios, job: unpriced })).message).toBe(own.message);
  });

  test('refuses a scenario that has no price, by name', () => {
    const scenarios = [shock('Mild', 'rate', 'add', 0), shock('Absurd', 'stock.spot', 'multiply', -1)];
    const { message, field } = refusalOf(() => runJob('stress', { scenarios, job }));
    expect([message.includes('"Absurd"'), field]).toEqual([true, 'scenarios.1.value']);
  });
});

describe('explain', () => {
  const changes = { 'option.strike': 105, rate: 0.03, 'stock.garch.variance': 5e-4, 'counterparty.debt': 99 };
  const [from, to] = [exampleOf('hybrid'), exampleOf('hybrid', changes)];

  test('puts a CDS curve, and the way it is quoted, under Credit', () => {
    const onCurve = (spread) => ({
      kind: 'cds',
      input: {
        valuationDate: '2024-06-28',
        maturity: '5Y',
        rate: 0.04,
        quote: 'curve',
        curve: [{ maturity: '2029-06-20', spread }],
      },
    });
    const { curve, quote, ...terms } = onCurve(0).input;
    for (const other of [onCurve(0.02), { kind: 'cds', input: { ...terms, quotedSpread: 0.02 } }]) {
      const { groups } = runJob('explain', { from: onCurve(0.01), to: other }).result;
      expect(groups.map(({ name }) => name)).toEqual(['Credit']);
    }
  });

  test('gives each group its effect averaged over all 24 orders, and the effects add up', () => {
    const { groups } = runJob('explain', { from, to }).result;
    expect(groups.map(({ name }) => name)).toEqual(['Contract', 'Market', 'Volatility', 'Credit']);
    const paths = Object.keys(changes);
    const prices = new Map();
    const priceWith = (moved) => {
      const key = moved.toSorted().join();
      if (!prices.has(key))
        prices.set(
          key,
          firstFigure(exampleOf('hybrid', Object.fromEntries(moved.map((path) => [path, changes[path]])))),
        );
      return prices.get(key);
    };
    const ordersOf = (items) =>
      items.length
        ? items.flatMap((item, i) => ordersOf(items.toSpliced(i, 1)).map((rest) => [item, ...rest]))
        : [[]];
    paths.forEach((path, index) => {
      const added = ordersOf(paths).map((order) => {
        const before = order.slice(0, order.indexOf(path));
        return priceWith([...before, path]) - priceWith(before);
      });
      expectWithin(groups[index].effect, added.reduce((sum, step) => sum + step) / 24, 1e-12);
    });
    expectWithin(
      groups.reduce((sum, { effect }) => sum + effect, 0),
      priceWith(paths) - priceWith([]),
      1e-12,
    );
  });

  test('changes only the signs when the runs change places', () => {
    const [there, back] = [
      { from, to },
      { from: to, to: from },
    ].map((input) => runJob('explain', input).result.groups);
    there.forEach(({ effect }, index) => expectWithin(back[index].effect, -effect, 1e-12));
  });

  test('has nothing to explain between equal jobs, and refuses two kinds', () => {
    expect(runJob('explain', { from, to: from }).presentation.summary).toContain('no difference');
    expect(refusalOf(() => runJob('explain', { from, to: exampleOf('structural') })).field).toBe('to.kind');
  });

  test('Shapley values add up for any game', () => {
    const games = fc.integer({ min: 1, max: 5 }).chain((players) =>
      fc.array(fc.double({ min: -100, max: 100, noNaN: true }), {
        minLength: 2 ** players,
        maxLength: 2 ** players,
      }),
    );
    fc.assert(
      fc.property(games, (worth) =>
        expectWithin(
          shapleyValues(worth).reduce((sum, share) => sum + share),
          worth.at(-1) - worth[0],
          1e-11,
        ),
      ),
      { seed: 1 },
    );
  });
});

describe('all models', () => {
  const { jobs } = findKind('all-models').example;

  test('gives a range of default-free prices only when they differ', () => {
    const summary = (matchVolatility) => runJob('all-models', { jobs, matchVolatility }).presentation.summary;
    expect(summary(true)).toMatch(/against [\d.]+ with no/);
    expect(summary(false)).toMatch(/against [\d.]+ to [\d.]+ with no/);
  });

  test('puts every model on one contract and one default-free price', () => {
    const { models, byStrike } = runJob('all-models', { jobs }).result;
    const { hybrid, defaultFree } = alone(jobs[0]).result;
    expect(models.map(({ model }) => model)).toEqual([
      'Hybrid',
      'Reduced form',
      'Structural',
      'Intensity',
      'Replication',
    ]);
    expect([models[0].price, models[0].defaultFree]).toEqual([hybrid, defaultFree]);
    for (const at of byStrike) {
      for (const own of at.models) {
        expectWithin(own.defaultFree, at.models[0].defaultFree, 1e-8);
        expect(own.price).toBeLessThan(own.defaultFree);
        if (own.lower !== null) expect(own.lower).toBeLessThan(own.upper);
      }
    }
  });

  test('keeps each job’s own volatility on request', () => {
    const structural = jobs.find(({ kind }) => kind === 'structural');
    const { models } = runJob('all-models', { jobs: [jobs[0], structural], matchVolatility: false }).result;
    const contract = Object.fromEntries(
      ['option', 'rate', 'stock.spot'].map((path) => [path, valueAt(jobs[0].input, path)]),
    );
    expect(models.at(-1).price).toBe(
      alone(exampleOf('structural', { ...contract, quote: undefined })).result.complete,
    );
  });

  test('leaves out, with the reason, a model that cannot price the contract', () => {
    const knockOut = exampleOf('structural', {
      'option.barrier': { type: 'up-and-out', level: 60 },
      quote: undefined,
    });
    const { result, warnings } = runJob('all-models', {
      jobs: [knockOut, ...jobs.filter(({ kind }) => kind !== 'structural')],
    });
    expect(result.models.map(({ kind }) => kind)).toEqual(['structural', 'intensity', 'replication']);
    expect(warnings[0]).toContain('prices no barrier option');
  });
});
