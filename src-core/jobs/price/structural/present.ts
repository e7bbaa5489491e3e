import type { StructuralMeasure, StructuralMeasures } from '../../../models/structural/measures.ts';
import { formatQuantity, inWords } from '../../../report/format.ts';
import type { Presentation, Table } from '../../../report/presentation.ts';
import { DEPARTURES } from '../../calibrate/market-credit.ts';
import { presentBand } from '../band/present.ts';
import type { StructuralResult } from '../../../risk/band/structural.ts';
import type { StructuralInput } from './schema.ts';

const MEASURE_NAMES: Record<keyof StructuralMeasures, string> = {
  lower: 'Lower bound',
  upper: 'Upper bound',
  complete: 'Complete-market',
  realWorld: 'Real world',
};

function measureInWords(bound: string, measure: StructuralMeasure | null): string {
  if (!measure) return `The ${bound} bound is too flat here to single out one measure.`;
  const [stock, assets] = [measure.stockDrift, measure.assetDrift].map((value) =>
    formatQuantity({ value, unit: 'percent', digits: 3, accuracy: measure.error, trimmed: true }),
  );
  const start = `The ${bound} bound prices as if`;
  return measure.defaultProbability === null
    ? `${start} today’s expected returns were ${stock} on the stock and ${assets} on the assets.`
    : `${start} the assets returned ${assets} a year, for a ${inWords(measure.defaultProbability, 'percent', 3)} PD.`;
}

function measureTable({ measures }: StructuralResult): Table {
  return {
    title: 'Pricing measures',
    columns: [
      { label: 'Measure' },
      { label: 'Stock’s drift', unit: 'percent' },
      { label: 'Assets’ drift', unit: 'percent' },
      { label: 'PD', unit: 'percent' },
    ],
    rows: (Object.keys(MEASURE_NAMES) as (keyof StructuralMeasures)[]).map((name) => {
      const measure = measures[name];
      const drift = (value = NaN) =>
        measure ? { value, unit: 'percent' as const, accuracy: measure.error } : null;
      return [
        MEASURE_NAMES[name],
        drift(measure?.stockDrift),
        drift(measure?.assetDrift),
        measure?.defaultProbability ?? null,
      ];
    }),
    note: `${measureInWords('lower', measures.lower)} ${measureInWords('upper', measures.upper)}`,
  };
}

function remark({ complete, lower, upper, errors }: StructuralResult, { stock }: StructuralInput): string {
  if (!stock.traded)
    return ' The stock cannot be hedged, so the band can reach above the default-free price.';
  const outside = Math.max(lower - complete, complete - upper);
  return outside > errors.central + errors.lower + errors.upper + 1e-6 * complete
    ? ' The complete-market price is outside the band: if they were traded, the assets would themselves be too good a deal.'
    : '';
}

export function present(result: StructuralResult, input: StructuralInput): Presentation {
  const note = input.stock.traded ? 'If the assets were traded' : 'If stock and assets were traded';
  const engine = result.engine === 'closed-form' ? 'Closed form' : 'Two-dimensional grid, extrapolated';
  const band = presentBand(
    result,
    input,
    {
      key: 'complete',
      name: 'Complete-market',
      value: result.complete,
      note,
      departure: DEPARTURES.structural,
    },
    engine,
  );
  return {
    ...band,
    summary: `${band.summary}${remark(result, input)} Bankruptcy is taken to cost ${inWords(input.counterparty.deadweightCost, 'percent', 3)} of the assets.`,
    tables: [measureTable(result), ...band.tables],
  };
}
