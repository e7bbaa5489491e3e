/** A study's numbers are those of the jobs that it runs. */
import { expect, test } from 'vitest';
import {
  changed,
  each,
  exampleOf,
  expectBetween,
  expectClose,
  headlineOf,
  moved,
  resultOf,
} from './support.ts';

const { quote: _, ...input } = exampleOf('structural');
const job = { kind: 'structural', input };
const priced = (terms) => headlineOf('structural', terms);
const expectSmall = (accuracy) => expectBetween(accuracy, 0, 1e-6);

test('sweep: each cell is a fresh price, and the points that have none are counted', () => {
  const [x, y] = [
    { field: 'sharpeBound', values: [0.01, 0.5, 1] },
    { field: 'stock.spot', values: [25, 35] },
  ];
  const result = resultOf('sweep', { job, x, y, figure: 'lower' });
  const values = y.values.map((spot) =>
    x.values.map((sharpeBound, i) =>
      i ? priced({ ...changed(input, 'stock.spot', spot), sharpeBound }).lower : null,
    ),
  );
  expectClose(result, { x: { base: 1 }, y: { base: 30 }, refusedPoints: 2 });
  expectClose(result.figures[result.chosen].values, values);
  expectSmall(result.figures[result.chosen].accuracy);
});

test('greeks and stress start from the job’s own figures', () => {
  const base = priced(input);
  const greeks = resultOf('greeks', { job, figure: 'upper' });
  expectClose(greeks.figures[greeks.chosen], { key: 'upper', value: base.upper });
  const scenarios = [{ name: 'Fall', field: 'shock.spot', change: 'add', value: -0.2 }];
  const stress = resultOf('stress', { job, scenarios, figure: 'upper' });
  expectClose(
    [stress.base, stress.scenarios[0].values].map((row) => row[stress.chosen]),
    [base.upper, priced(changed(input, 'stock.spot', 24)).upper],
  );
  for (const { accuracy } of [...greeks.figures, ...stress.figures]) expectSmall(accuracy);
  for (const change of greeks.greeks.flatMap(({ changes }) => changes?.[greeks.chosen] ?? []))
    expectBetween(change.accuracy, 0, 0.02 * Math.abs(change.value));
});

test('explain: a group alone is the move of its inputs and no other', () => {
  const [spot, assets] = ['stock.spot', 'counterparty.assets'].map((path) => moved(input, path, 3));
  const { groups, accuracy } = resultOf('explain', {
    from: job,
    to: { ...job, input: moved(spot, 'counterparty.assets', 3) },
    figure: 'lower',
  });
  const alone = [spot, assets].map((terms) => priced(terms).lower - priced(input).lower);
  expectClose(groups.map((group) => group.alone).sort(), alone.sort());
  expectSmall(accuracy);
});

test('all-models: each strike’s row is a fresh price', () => {
  const { models, byStrike } = resultOf('all-models', { jobs: [job] });
  expect(byStrike.length).toBeGreaterThan(2);
  for (const row of [{ strike: 30, models }, ...byStrike]) {
    const fresh = priced(changed(input, 'option.strike', row.strike));
    expectClose(row.models, [
      { ...each(['defaultFree', 'lower', 'upper'], (key) => fresh[key]), price: fresh.complete },
    ]);
    expectSmall(row.models[0].accuracy);
  }
});
