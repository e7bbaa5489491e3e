import { expect, test } from 'vitest';
import { chartSvg } from '../../src-core/report/chart-engine.ts';
import { LIGHT_CHART } from '../../src-core/report/chart-theme.ts';

const NUMBER = { label: 'Value', unit: 'number' };
const draw = (series, x = NUMBER) => chartSvg({ title: '', x, y: NUMBER, series }, LIGHT_CHART, 700, 300);

test.each([
  [[1e-42, 2e-24]],
  [[-3e-296, -0]],
  [[1e-300, 1e-300]],
  [[1e-10, 1e-10 + 1e-24]],
  [[0, 3e-17]],
  [[1e15, 1e15 + 0.125]],
])('values of %j are drawn on either axis', (values) => {
  for (const style of ['line', 'points', 'bars']) {
    expect(draw([{ name: 'Price', style, x: [1, 2], y: values }])).not.toContain('NaN');
    expect(draw([{ name: 'Price', style, x: values, y: [1, 2] }])).not.toContain('NaN');
  }
});

test('names that every object has are drawn as text, and alter no object', () => {
  const names = ['__proto__', 'constructor', 'toString'];
  const series = names.map((name) => ({ name, style: 'bars', x: names, y: [1, 2, 3] }));
  const svg = draw(series, { label: 'Scenario', unit: 'category' });
  expect(Object.keys(Object.prototype)).toEqual([]);
  for (const name of names) expect(svg).toContain(`>${name}`);
});

test('a short logarithmic axis has more labels than its one power of ten', () => {
  const svg = draw([{ name: 'Error', style: 'line', x: [1.5, 52], y: [800, 100] }], { ...NUMBER, log: true });
  for (const tick of [2, 5, 10, 20, 50]) expect(svg).toContain(`>${tick}<`);
});
