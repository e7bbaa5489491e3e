import { sum } from '../../../numerics/statistics.ts';
import { formatQuantity, inWords } from '../../../report/format.ts';
import type { Chart, ChartSeries, Presentation, Unit } from '../../../report/presentation.ts';

/** `alone` is the change when nothing else moves. */
interface Effect {
  name: string;
  effect: number;
  alone: number;
  inputs: string[];
}

export interface ExplainResult {
  /** The figure that is explained. */
  key: string;
  label: string;
  unit: Unit;
  accuracy: number;
  from: number;
  to: number;
  /** The effects add up to `to − from`. */
  groups: Effect[];
  /** So do these, which split each group by what moved. Earlier releases did not record them. */
  causes?: (Effect & { group: string })[];
}

const MOST_INPUTS_NAMED = 8;

const MOST_BARS = 9;

/** The largest effects in their own order, and the rest as one. */
function largestOf(effects: Effect[]): Pick<Effect, 'name' | 'effect'>[] {
  if (effects.length <= MOST_BARS) return effects;
  const small = effects.toSorted((a, b) => Math.abs(b.effect) - Math.abs(a.effect)).slice(MOST_BARS - 1);
  const effect = sum(small.map((own) => own.effect));
  return [...effects.filter((own) => !small.includes(own)), { name: `${small.length} others`, effect }];
}

function waterfall({ label, unit, accuracy, from, to }: ExplainResult, effects: Effect[]): Chart {
  const groups = largestOf(effects);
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
    x: { label: 'Cause', unit: 'category' },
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

/** It follows a sentence that gives the change: " Its causes: IBM's spot (+0.52), time (−0.02)." */
export function causesInWords({ causes, groups, unit, accuracy }: ExplainResult): string {
  const largest = Math.max(...(causes ?? groups).map(({ effect }) => Math.abs(effect)));
  const told = largestOf(causes ?? groups)
    .filter(({ effect }) => Math.abs(effect) > Math.max(2 * accuracy, largest / 1000))
    .sort((a, b) => Math.abs(b.effect) - Math.abs(a.effect))
    .map(({ name, effect }) => `${name} (${effect > 0 ? '+' : '−'}${inWords(Math.abs(effect), unit, 3)})`);
  return told.length > 0 ? ` Its causes: ${told.join(', ')}.` : '';
}

export function present(result: ExplainResult): Presentation {
  const { label, unit, accuracy, from, to } = result;
  const groups = result.causes ?? result.groups;
  const level = (value: number) => ({ value, unit, accuracy });
  const move = (value: number) => ({ value, unit, accuracy: 2 * accuracy, digits: 5 });
  const [largest] = groups.toSorted((a, b) => Math.abs(b.effect) - Math.abs(a.effect));
  const named = (inputs: string[]) =>
    inputs.slice(0, MOST_INPUTS_NAMED).join('; ') +
    (inputs.length > MOST_INPUTS_NAMED ? `; and ${inputs.length - MOST_INPUTS_NAMED} more` : '');
  return {
    summary: largest
      ? `${label} goes from ${formatQuantity(level(from))} to ${formatQuantity(level(to))}. The largest cause is ${largest.name}, with an effect of ${formatQuantity(move(largest.effect))}.`
      : 'The two jobs have the same inputs, so there is no difference to explain.',
    headline: [
      { key: 'difference', label: 'Difference', ...move(to - from), note: label },
      { key: 'from', label: 'From', ...level(from) },
      { key: 'to', label: 'To', ...level(to) },
    ],
    charts: largest ? [waterfall(result, groups)] : [],
    details: [],
    tables: [
      {
        title: 'Effects',
        placement: 'front',
        hasTotal: true,
        columns: [
          { label: 'Cause' },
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
        note: 'An effect also holds the cause’s share of what the causes do together.',
      },
    ],
  };
}
