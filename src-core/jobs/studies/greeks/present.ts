import { formatQuantity } from '../../../report/format.ts';
import type { Presentation, Quantity, Unit } from '../../../report/presentation.ts';

export const GREEKS = {
  delta: { label: 'Delta', move: 'Spot +1%', factor: 'spot', size: 0.01 },
  gamma: { label: 'Gamma', move: 'Change in delta for spot +1%', factor: 'spot', size: 0.01, isSecond: true },
  vega: { label: 'Vega', move: 'Implied volatility +1 point', factor: 'volatility', size: 0.01 },
  cs01: { label: 'CS01', move: 'Five-year spread +1 bp', factor: 'spread', size: 1e-4 },
  rho: { label: 'Rho', move: 'Interest rates +1 bp', factor: 'rate', size: 1e-4 },
  correlation: { label: 'Correlation', move: 'Correlation +0.01', factor: 'correlation', size: 0.01 },
} as const;

export interface GreeksResult {
  figures: { key: string; label: string; unit: Unit; value: number; accuracy: number }[];
  /** The position in `figures` of the one asked for. */
  chosen: number;
  /** Each has a change for every figure, or a reason why the job has no such risk. */
  greeks: {
    name: keyof typeof GREEKS;
    changes: ({ value: number; accuracy: number } | null)[] | null;
    reason: string | null;
  }[];
}

export function present({ figures, chosen, greeks }: GreeksResult): Presentation {
  const found = greeks.filter(({ changes }) => changes);
  const change = ({ changes }: GreeksResult['greeks'][number], index: number): Quantity => ({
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
