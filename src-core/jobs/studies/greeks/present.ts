import { formatQuantity } from '../../../report/format.ts';
import type { Presentation, Quantity } from '../../../report/presentation.ts';
import { GREEKS, type Greek } from '../../../risk/greeks.ts';
import type { FigureHeading } from '../inner-job.ts';

export interface GreeksResult {
  figures: (FigureHeading & { value: number })[];
  /** The position in `figures` of the one asked for. */
  chosen: number;
  greeks: Greek[];
}

export function present({ figures, chosen, greeks }: GreeksResult): Presentation {
  const found = greeks.filter(({ changes }) => changes);
  const change = ({ changes }: Greek, index: number): Quantity => ({
    value: null,
    ...changes?.[index],
    unit: figures[index].unit,
    digits: 4,
  });
  const missing = greeks.flatMap(({ name, reason }) => (reason ? `No ${GREEKS[name].label}. ${reason}` : []));
  return {
    summary: `${figures[chosen].label} is ${formatQuantity(figures[chosen])}. Each Greek is its change for the move stated.`,
    headline: found.map((greek) => ({
      key: greek.name,
      label: GREEKS[greek.name].label,
      ...change(greek, chosen),
      note: GREEKS[greek.name].move,
    })),
    charts: [],
    details: [],
    tables: [
      {
        title: 'Every figure',
        placement: 'front',
        columns: [
          { label: 'Figure' },
          { label: 'As given', unit: 'number' },
          ...found.map(({ name }) => ({ label: GREEKS[name].label, unit: 'number' as const })),
        ],
        rows: figures.map(({ label, value, unit, accuracy }, index) => [
          label,
          { value, unit, accuracy },
          ...found.map((greek) => change(greek, index)),
        ]),
        note: missing.join(' ') || undefined,
      },
    ],
  };
}
