import { formatQuantity } from '../../../report/format.ts';
import type { Presentation } from '../../../report/presentation.ts';
import { seriesOf, tableOf } from '../../framework/presenting.ts';
import type { FigureHeading } from '../inner-job.ts';

export interface Scenario {
  name: string;
  /** Each shock in words. */
  changes: string[];
  /** One for each figure. */
  values: (number | null)[];
}

export interface StressResult {
  figures: FigureHeading[];
  /** The position in `figures` of the one asked for. */
  chosen: number;
  base: number[];
  scenarios: Scenario[];
}

export function present({ figures, chosen, base, scenarios }: StressResult): Presentation {
  const { label, unit, accuracy } = figures[chosen];
  const given = { value: base[chosen], unit, accuracy };
  const size = Math.abs(given.value);
  const moves = scenarios.map(({ name, changes, values }) => {
    const value = values[chosen];
    return { name, changes, value, change: value === null ? null : value - given.value };
  });
  const ranked = moves
    .filter((move) => move.value !== null)
    .toSorted((a, b) => Number(a.value) - Number(b.value));
  const [lowest, highest] = [ranked.at(0), ranked.at(-1)].map((move) => ({
    value: move?.value ?? null,
    unit,
    accuracy,
    note: move?.name,
  }));
  return {
    summary: `${label} is ${formatQuantity(given)} as given. Under stress it is lowest in "${lowest.note ?? 'none'}", at ${formatQuantity(lowest)}.`,
    headline: [
      { key: 'lowest', label: 'Lowest under stress', ...lowest },
      { key: 'base', label: 'As given', ...given, note: label },
      { key: 'highest', label: 'Highest under stress', ...highest },
    ],
    charts: [
      {
        title: `Change in ${label.toLowerCase()}`,
        x: { label: 'Scenario', unit: 'category' },
        y: { label: 'Change', unit },
        series: [seriesOf(moves, 'name')('Change', 'change', 'bars')],
      },
    ],
    details: [],
    tables: [
      tableOf({ title: 'Scenarios', placement: 'front' }, moves, [
        ['Scenario', 'name'],
        [label, 'value', { unit, accuracy }],
        ['Change', 'change', { unit, accuracy: 2 * accuracy, digits: 4 }],
        [
          'Relative',
          ({ change }) => (change === null || !size ? null : change / size),
          { unit: 'percent', digits: 3, accuracy: size && (2 * accuracy) / size },
        ],
        ['Shocks', ({ changes }) => changes.join('; ')],
      ]),
      {
        title: 'Every figure',
        columns: [{ label: 'Scenario' }, ...figures],
        rows: [['As given', ...base], ...scenarios.map(({ name, values }) => [name, ...values])],
      },
    ],
  };
}
