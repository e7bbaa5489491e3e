import { formatQuantity } from '../../../report/format.ts';
import type { Chart, ChartSeries, Presentation, Unit } from '../../../report/presentation.ts';

export interface ExplainResult {
  /** The figure that is explained. */
  label: string;
  unit: Unit;
  accuracy: number;
  from: number;
  to: number;
  /** The effects add up to `to − from`. `alone` is the change when only that group moves. */
  groups: { name: string; effect: number; alone: number; inputs: string[] }[];
}

const MOST_INPUTS_NAMED = 8;

function waterfall({ label, unit, accuracy, from, to, groups }: ExplainResult): Chart {
  const shown = (value: number) => formatQuantity({ value, unit, accuracy: 2 * accuracy, digits: 4 });
  const x = ['From', ...groups.map((group) => group.name), 'To'];
  const levels = groups.reduce((so, { effect }) => [...so, so[so.length - 1] + effect], [from]);
  const bars = (name: string, colour: number, sign: number): ChartSeries => {
    const edge = (pick: typeof Math.min) => [
      null,
      ...groups.map(({ effect }, i) => (sign * effect > 0 ? pick(levels[i], levels[i + 1]) : null)),
      null,
    ];
    const labels = [
      null,
      ...groups.map(({ effect }) => (sign * effect > 0 ? (sign > 0 ? '+' : '') + shown(effect) : null)),
      null,
    ];
    return { name, colour, style: 'bars', x, y: edge(Math.min), upper: edge(Math.max), labels };
  };
  return {
    title: `${label}, from one run to the other`,
    x: { label: 'Group of inputs', unit: 'category' },
    y: { label, unit },
    series: [
      {
        name: label,
        colour: 6,
        style: 'points',
        x,
        y: [from, ...groups.map(() => null), to],
        labels: [shown(from), ...groups.map(() => null), shown(to)],
      },
      { name: label, colour: 6, style: 'step', x, y: [from, ...levels] },
      ...[bars('Rise', 0, 1), bars('Fall', 1, -1)].filter((series) => series.y.some((low) => low !== null)),
    ],
  };
}

export function present(result: ExplainResult): Presentation {
  const { label, unit, accuracy, from, to, groups } = result;
  const level = (value: number) => ({ value, unit, accuracy });
  const move = (value: number) => ({ value, unit, accuracy: 2 * accuracy, digits: 5 });
  const [largest] = groups.toSorted((a, b) => Math.abs(b.effect) - Math.abs(a.effect));
  const named = (inputs: string[]) =>
    inputs.slice(0, MOST_INPUTS_NAMED).join('; ') +
    (inputs.length > MOST_INPUTS_NAMED ? `; and ${inputs.length - MOST_INPUTS_NAMED} more` : '');
  return {
    summary: largest
      ? `${label} goes from ${formatQuantity(level(from))} to ${formatQuantity(level(to))}. The ${largest.name.toLowerCase()} inputs matter most, with an effect of ${formatQuantity(move(largest.effect))}.`
      : 'The two jobs have the same inputs, so there is no difference to explain.',
    headline: [
      { label: 'Difference', ...move(to - from), note: label },
      { label: 'From', ...level(from) },
      { label: 'To', ...level(to) },
    ],
    charts: largest ? [waterfall(result)] : [],
    details: [],
    tables: [
      {
        title: 'Effects',
        columns: [
          { label: 'Group' },
          { label: 'Effect', unit },
          { label: 'If it moved alone', unit },
          { label: 'Inputs that differ' },
        ],
        rows: [
          ...groups.map(({ name, effect, alone, inputs }) => [
            name,
            move(effect),
            move(alone),
            named(inputs),
          ]),
          ['Total', move(to - from), '', ''],
        ],
        note: 'An effect also holds the group’s share of what the groups do together.',
      },
    ],
  };
}
