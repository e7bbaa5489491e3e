import { expect, test } from 'vitest';
import { figuresOf, levelLine, seriesOf, tableOf, those } from '../../src-core/jobs/framework/presenting.ts';

const rows = [
  { name: 'A', years: 1, spread: 0.01 },
  { name: 'B', years: 5, spread: undefined },
];

test('those keeps what applies, zero included, and spreads lists', () => {
  expect(those(0, false, [1, 2], null, undefined, 3)).toEqual([0, 1, 2, 3]);
});

test('a figure is read from its key, and takes the usual style unless it names a unit', () => {
  const money = figuresOf({ hedge: { cash: 7 }, share: 0.5, old: null }, { unit: 'money', accuracy: 0.01 });
  expect(money('hedge.cash', 'Cash', { note: 'Today' })).toEqual({
    key: 'hedge.cash',
    label: 'Cash',
    value: 7,
    unit: 'money',
    accuracy: 0.01,
    note: 'Today',
  });
  expect(money('share', 'Share', 'percent', { digits: 2 })).toEqual({
    key: 'share',
    label: 'Share',
    value: 0.5,
    unit: 'percent',
    digits: 2,
  });
  expect(money('old.price', 'Price').value).toBeNull();
});

test('a table keeps each heading with its cells', () => {
  const table = tableOf('Names', rows, [
    ['Name', 'name'],
    false,
    ['Spread', 'spread', 'bp'],
    ['Row', (_, index) => index + 1, { unit: 'integer' }],
  ]);
  expect(table).toEqual({
    title: 'Names',
    columns: [{ label: 'Name' }, { label: 'Spread', unit: 'bp' }, { label: 'Row', unit: 'integer' }],
    rows: [
      ['A', 0.01, 1],
      ['B', null, 2],
    ],
  });
});

test('series share the rows’ x', () => {
  expect(seriesOf(rows, 'years')('Spread', 'spread', 'points')).toEqual({
    name: 'Spread',
    style: 'points',
    x: [1, 5],
    y: [0.01, null],
  });
  expect(levelLine('Mean', [1, 2, 3], 9)).toEqual({ name: 'Mean', style: 'dashed', x: [1, 3], y: [9, 9] });
});
