/** Keeps from ECharts the few values that break it. */
import type { Axis, Chart } from './presentation.ts';

/** ECharts rounds ticks to 20 decimals, and throws when an axis is too short to have distinct ones. */
const SHORTEST_AXIS = 1e-17;

/** ECharts uses names as keys of plain objects, where "__proto__" would alter every object in the process. */
const asKey = (name: string) => (name in Object.prototype ? `${name} ` : name);

/** Draws the values of too short an axis as one. */
function levelled(axis: Axis, values: unknown[]) {
  const numbers = values.filter((value) => typeof value === 'number');
  const least = numbers.reduce((a, b) => Math.min(a, b), Infinity);
  const isShort = !axis.log && numbers.every((value) => value - least < SHORTEST_AXIS);
  const level = Math.abs(least) < 100 * SHORTEST_AXIS ? 0 : least;
  return <Value>(value: Value) => (isShort && typeof value === 'number' ? level : value);
}

export function drawable(chart: Chart): Chart {
  const alongX = levelled(
    chart.x,
    chart.series.flatMap(({ x }) => x),
  );
  const alongY = levelled(
    chart.y,
    chart.series.flatMap(({ y, upper = [] }) => [...y, ...upper]),
  );
  const series = chart.series.map((line) => ({
    ...line,
    name: asKey(line.name),
    x: line.x.map((value) => (typeof value === 'string' ? asKey(value) : alongX(value))),
    y: line.y.map(alongY),
    upper: line.upper?.map(alongY),
  }));
  return { ...chart, series };
}
