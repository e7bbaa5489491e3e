/** Turns a chart's description into ECharts options, for the window and for reports alike. */
import { HEAT_COLOURS, SIGNED_COLOURS, type ChartTheme } from './chart-theme.ts';
import { drawable } from './drawable.ts';
import { formatBare, formatQuantity, labelWithUnit } from './format.ts';
import type { Axis, Chart, ChartSeries, Unit } from './presentation.ts';

type Options = Record<string, unknown>;
type Value = number | string | null;

const LEGEND_GAP = 10;
const DENSE_POINTS = 400;
const FEW_CATEGORIES = 8;
/** One chart names every one of so many, on a slant. */
export const NAMED_CATEGORIES = 25;
const MULTIPLES = [
  ['tn', 1e12],
  ['bn', 1e9],
  ['m', 1e6],
] as const;
const SOLID_ICON = 'path://M0 0h16v2H0z';
const LEGEND_ICONS: Partial<Record<ChartSeries['style'], string>> = {
  line: SOLID_ICON,
  step: SOLID_ICON,
  dashed: 'path://M0 0h4v2H0zM6 0h4v2H6zM12 0h4v2h-4z',
};

const numericUnit = ({ unit }: Axis): Unit | undefined =>
  unit === 'date' || unit === 'category' ? undefined : unit;

function tickLabel(axis: Axis, value: number, digits = 7): string {
  const unit = numericUnit(axis);
  const isPlain = unit !== 'percent' && unit !== 'bp' && Math.abs(value) < 1e15;
  const [suffix, size] = (isPlain && MULTIPLES.find(([, least]) => Math.abs(value) >= least)) || ['', 1];
  return (
    formatBare({ value: value / size, unit: size > 1 ? 'number' : unit, digits, trimmed: true }) + suffix
  );
}

function valueInWords(axis: Axis, value: Value): string {
  if (axis.unit === 'date' && typeof value === 'number') return new Date(value).toISOString().slice(0, 10);
  return formatQuantity({ value, unit: numericUnit(axis) });
}

function axisOptions(axis: Axis, theme: ChartTheme, direction: 'x' | 'y', more: Options = {}): Options {
  const type =
    axis.unit === 'date' ? 'time' : axis.unit === 'category' ? 'category' : axis.log ? 'log' : 'value';
  const isNumeric = type === 'value' || type === 'log';
  return {
    type,
    scale: !axis.fromZero,
    minInterval: axis.unit === 'integer' ? 1 : undefined,
    splitNumber: direction === 'x' ? 5 : 4,
    name: labelWithUnit(axis.label, numericUnit(axis)),
    nameLocation: 'middle',
    nameGap: 26,
    nameTextStyle: { color: theme.muted, fontSize: theme.fontSize },
    axisLine: { show: direction === 'x', onZero: false, lineStyle: { color: theme.axis } },
    axisTick: { show: direction === 'x', lineStyle: { color: theme.axis } },
    splitLine: { show: direction === 'y', lineStyle: { color: theme.grid } },
    ...more,
    axisLabel: {
      color: theme.muted,
      fontSize: theme.fontSize,
      hideOverlap: true,
      ...(isNumeric && { formatter: (value: number) => tickLabel(axis, value) }),
      ...(more.axisLabel as Options | undefined),
    },
  };
}

function seriesOptions(series: ChartSeries, index: number, theme: ChartTheme): Options[] {
  const position = series.colour ?? index;
  const color = theme.palette[position % theme.palette.length];
  const pairs = (values: Value[]) => series.x.map((x, i) => [x, values[i]]);
  const dense = series.x.length > DENSE_POINTS;
  // Once the palette repeats, the stroke tells series apart.
  const stroke = series.style === 'dashed' ? [5, 4] : position >= theme.palette.length ? [2, 2] : 'solid';
  const common = { name: series.name, color, data: pairs(series.y), emphasis: { disabled: true } };
  const line = {
    ...common,
    type: 'line',
    symbol: series.x.length === 1 ? 'circle' : 'none',
    lineStyle: { width: dense ? 1 : 1.8, type: stroke },
  };
  const { upper, labels } = series;
  const label = labels && {
    show: true,
    position: 'top',
    color: theme.text,
    fontSize: theme.fontSize,
    formatter: ({ dataIndex }: { dataIndex: number }) => labels[dataIndex] ?? '',
  };
  switch (series.style) {
    case 'line':
    case 'dashed':
      return [line];
    case 'step':
      return [{ ...line, step: 'start' }];
    case 'points':
      return [
        {
          ...common,
          type: 'scatter',
          symbolSize: dense ? 3 : series.x.length > 40 ? 4.5 : 7,
          z: 3,
          label,
          itemStyle: { opacity: 0.9 },
        },
      ];
    case 'bars': {
      const bars = {
        ...common,
        type: 'bar',
        barMaxWidth: 44,
        barCategoryGap: series.x.length > 20 ? '10%' : '35%',
      };
      if (!upper) return [{ ...bars, barGap: '10%' }];
      const floating = { ...bars, stack: series.name, stackStrategy: 'all', barGap: '-100%' };
      const heights = series.y.map((low, i) => (low === null || upper[i] === null ? null : upper[i] - low));
      return [
        { ...floating, name: '', color: 'transparent', silent: true },
        { ...floating, data: pairs(heights), barMinHeight: 1, label },
      ];
    }
    case 'band': {
      // Out along one edge and back along the other: the area of that closed line is the band.
      const outline = [...common.data, ...pairs(upper ?? []).reverse()].filter(([, y]) => y !== null);
      const edge = { ...line, z: 1, lineStyle: { width: 0.8, opacity: 0.7 } };
      const fill = {
        ...edge,
        data: outline,
        lineStyle: { width: 0 },
        areaStyle: { opacity: 0.16 },
        tooltip: { show: false },
      };
      return [fill, edge, { ...edge, data: pairs(upper ?? []) }];
    }
  }
}

function markerOptions({ markers = [] }: Chart, theme: ChartTheme): Options {
  return {
    type: 'line',
    data: [],
    markLine: {
      silent: true,
      symbol: 'none',
      precision: 12,
      lineStyle: { color: theme.muted, type: [2, 3], width: 1 },
      label: {
        color: theme.muted,
        fontSize: theme.fontSize - 1,
        distance: 2,
        formatter: ({ name }: { name: string }) => name,
      },
      data: markers.map(({ label, x }) => ({ name: label, xAxis: x })),
    },
  };
}

function legendHeight(names: string[], width: number, theme: ChartTheme): number {
  let [rows, used] = [names.length > 1 ? 1 : 0, 0];
  for (const name of names) {
    const own = 34 + name.length * theme.fontSize * 0.56;
    if (used > 0 && used + own > width) [rows, used] = [rows + 1, 0];
    used += own;
  }
  return Math.max(rows * (theme.fontSize + LEGEND_GAP) - 3, 0);
}

function heatOptions({ x, y }: Chart, heat: NonNullable<Chart['heat']>, theme: ChartTheme): Options {
  const values = heat.values.flat().filter((value) => value !== null);
  const ends = heat.centred ? [...values, ...values.map((value) => -value)] : values;
  const [min, max] = ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : [0, 1];
  const cells = (axis: Axis, ticks: number[], direction: 'x' | 'y') =>
    axisOptions(axis, theme, direction, {
      type: 'category',
      data: ticks.map(String),
      splitLine: { show: false },
      axisLabel: { formatter: (value: string) => tickLabel(axis, Number(value), 4) },
    });
  return {
    grid: { left: 8, right: 12, top: 34, bottom: 8 },
    xAxis: cells(x, heat.x, 'x'),
    yAxis: cells(y, heat.y, 'y'),
    visualMap: {
      min,
      max: max > min ? max : min + 1,
      orient: 'horizontal',
      top: 0,
      right: 8,
      itemWidth: 10,
      itemHeight: 130,
      hoverLink: false,
      inRange: { color: heat.centred ? SIGNED_COLOURS : HEAT_COLOURS },
      text: [valueInWords(heat.value, max), `${heat.value.label}   ${valueInWords(heat.value, min)}`],
      textStyle: { color: theme.muted, fontSize: theme.fontSize },
    },
    series: [
      {
        type: 'heatmap',
        progressive: 0,
        data: heat.values.flatMap((row, j) =>
          row.flatMap((value, i) => (value === null ? [] : [[i, j, value]])),
        ),
      },
    ],
    tooltip: {
      ...tooltipStyle(theme),
      formatter: ({ value: [i, j, value] }: { value: number[] }) =>
        (
          [
            [heat.value, value],
            [x, heat.x[i]],
            [y, heat.y[j]],
          ] as const
        )
          .map(([axis, at]) => `${axis.label}: ${valueInWords(axis, at)}`)
          .join('\n'),
    },
  };
}

/** Drawn on the canvas and never as HTML, so that names stay text. */
function tooltipStyle(theme: ChartTheme): Options {
  return {
    renderMode: 'richText',
    confine: true,
    backgroundColor: theme.surface,
    borderColor: theme.axis,
    padding: [5, 8],
    textStyle: { color: theme.text, fontSize: theme.fontSize, lineHeight: 16, fontFamily: theme.font },
  };
}

interface Hovered {
  marker: string;
  seriesName: string;
  value: [Value, Value];
}

/** 1, 2 and 5 in each decade, for a logarithmic axis too short to be labelled by powers of ten alone. */
function roundTicks(values: number[]): number[] {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  if (!(least > 0 && most / least <= 1000)) return [];
  const first = Math.floor(Math.log10(least));
  return [0, 1, 2, 3]
    .flatMap((decade) => [1, 2, 5].map((digit) => Number(`${digit}e${first + decade}`)))
    .filter((tick) => tick >= least && tick <= most);
}

const categoryCount = ({ x, series }: Chart) =>
  x.unit === 'category' ? new Set(series.flatMap((line) => line.x)).size : 0;

export const hasSlantedNames = (chart: Chart) =>
  categoryCount(chart) > FEW_CATEGORIES && categoryCount(chart) <= NAMED_CATEGORIES;

/** A few categories all get their label, and lines run from edge to edge. */
function extentOptions(chart: Chart, width: number): Options {
  const { x, series } = chart;
  if (hasSlantedNames(chart))
    return {
      name: '',
      axisLabel: { interval: 0, hideOverlap: false, rotate: 40, overflow: 'truncate', width: 150 },
    };
  if (x.unit === 'category') {
    const count = categoryCount(chart);
    const everyLabel = {
      interval: 0,
      hideOverlap: false,
      overflow: 'break',
      width: (width - 80) / count - 4,
    };
    return count <= FEW_CATEGORIES ? { axisLabel: everyLabel } : {};
  }
  if (x.unit === 'date' || series.some(({ style }) => style === 'points' || style === 'bars')) return {};
  const ticks = x.log ? roundTicks(series.flatMap((line) => line.x.map(Number))) : [];
  if (ticks.length > 1) {
    const axisLabel = { customValues: ticks, showMinLabel: true, showMaxLabel: true };
    return { min: 'dataMin', max: 'dataMax', axisLabel, axisTick: { customValues: ticks } };
  }
  const showMinLabel = series.some((line) => line.x[0] === 0);
  return { min: 'dataMin', max: 'dataMax', axisLabel: { showMinLabel, showMaxLabel: false } };
}

/** An axis of shares that come close to 100% ends there. */
const wholeAtMost = ({ min, max }: { min: number; max: number }) =>
  max <= 1 && 1 - max < (max - min) / 4 ? 1 : null;

function plotOptions(chart: Chart, theme: ChartTheme, width: number): Options {
  const names = [...new Set(chart.series.map((series) => series.name))];
  const top = legendHeight(names, width - 16, theme);
  const hasBars = chart.series.some((series) => series.style === 'bars' && !series.upper);
  return {
    grid: {
      left: 8,
      right: 14,
      top: top + (chart.markers?.length || chart.series.some(({ labels }) => labels) ? 20 : 12),
      bottom: 8,
    },
    legend: {
      show: names.length > 1,
      top: 0,
      left: 0,
      padding: [4, 0, 0],
      itemGap: LEGEND_GAP,
      itemWidth: 16,
      itemHeight: 8,
      textStyle: { color: theme.text, fontSize: theme.fontSize },
      data: names.map((name) => {
        const { style } = chart.series.filter((series) => series.name === name)[0];
        return style === 'band'
          ? { name, icon: 'rect', itemStyle: { opacity: 0.35 } }
          : { name, icon: LEGEND_ICONS[style] };
      }),
    },
    xAxis: axisOptions(chart.x, theme, 'x', extentOptions(chart, width)),
    yAxis: axisOptions(chart.y, theme, 'y', {
      scale: !hasBars && !chart.y.fromZero,
      ...(chart.y.unit === 'percent' && { max: wholeAtMost }),
    }),
    series: [
      ...chart.series.flatMap((series, index) => seriesOptions(series, index, theme)),
      markerOptions(chart, theme),
      // An unseen point stretches the axis, and leaves its ticks round.
      ...(chart.y.upTo
        ? [{ type: 'line', symbol: 'none', data: [[chart.series[0].x[0], chart.y.upTo]] }]
        : []),
    ],
    tooltip: {
      ...tooltipStyle(theme),
      trigger: 'axis',
      axisPointer: { lineStyle: { color: theme.axis } },
      formatter: (hovered: Hovered[]) => {
        const lines = hovered
          .filter(({ seriesName, value }) => names.includes(seriesName) && typeof value?.[1] === 'number')
          .map(
            ({ marker, seriesName, value }) => `${marker}${seriesName}: ${valueInWords(chart.y, value[1])}`,
          );
        return [valueInWords(chart.x, hovered[0]?.value?.[0] ?? null), ...lines.slice(0, 12)].join('\n');
      },
    },
  };
}

/** `width` is in pixels, and decides how many rows the legend takes. */
export function chartOptions(chart: Chart, theme: ChartTheme, width: number): Options {
  return {
    animation: false,
    useUTC: true,
    textStyle: { fontFamily: theme.font, fontSize: theme.fontSize },
    ...(chart.heat ? heatOptions(chart, chart.heat, theme) : plotOptions(drawable(chart), theme, width)),
  };
}
