import type { IntensityMeasure } from '../../../models/intensity/measures.ts';
import { formatQuantity } from '../../../report/format.ts';
import type { Cell, FigureGroup, Presentation, Quantity, Table } from '../../../report/presentation.ts';
import { DEPARTURES } from '../../calibrate/market-credit.ts';
import { presentBand } from '../band/present.ts';
import type { IntensityResult } from '../../../risk/band/intensity.ts';
import type { IntensityInput } from './schema.ts';

const ENGINES: Record<IntensityResult['engine'], string> = {
  'closed-form': 'Closed form',
  'grid-1d': 'One-dimensional grid, extrapolated',
  'grid-2d': 'Two-dimensional grid, extrapolated',
};

function multipleOf({ multiple, intensity, intensityError }: IntensityMeasure): Quantity {
  return { value: multiple, digits: 4, accuracy: multiple ? (multiple * intensityError) / intensity : 0 };
}

function measureInWords(bound: string, measure: IntensityMeasure | null): string {
  if (!measure) return `The ${bound} bound is too near zero to single out one measure.`;
  if (measure.multiple === null)
    return `At the ${bound} bound, as with the given intensity, default cannot come today.`;
  const start = `The ${bound} bound prices as if default`;
  if (measure.multiple === 0) return `${start} could not come today.`;
  const multiple = formatQuantity({ ...multipleOf(measure), digits: 3, trimmed: true });
  return `${start} were ${multiple} times as likely today as the given intensity says.`;
}

function measureTable(result: IntensityResult, isRiskNeutral: boolean): Table {
  const { measures, errors, defaultFree, years } = result;
  const row = (label: string, name: keyof typeof measures, error: number): Cell[] => {
    const measure = measures[name];
    if (!measure) return [label, null, null, null, null];
    const price = result[name];
    return [
      label,
      multipleOf(measure),
      { value: measure.intensity, unit: 'perYear', digits: 4, accuracy: measure.intensityError },
      { value: measure.extraDrift, unit: 'perYear', digits: 4, accuracy: measure.driftError },
      { value: Math.log(defaultFree / price) / years, unit: 'bp', accuracy: error / price / years },
    ];
  };
  return {
    title: 'Pricing measures',
    columns: [
      { label: 'Measure' },
      { label: isRiskNeutral ? 'Multiple of given' : 'Multiple of real-world', unit: 'number' },
      { label: 'Intensity today', unit: 'perYear' },
      { label: 'Added drift of intensity', unit: 'perYear' },
      { label: 'Spread to maturity', unit: 'bp' },
    ],
    rows: [
      row('Lower bound', 'lower', errors.lower),
      row('Upper bound', 'upper', errors.upper),
      row('Minimal-martingale', 'minimalMartingale', errors.central),
    ],
    note: `${measureInWords('lower', measures.lower)} ${measureInWords('upper', measures.upper)}`,
  };
}

function firstOrderTable(result: IntensityResult): Table[] {
  const { firstOrderLower, firstOrderUpper, firstOrderError = 0, firstOrderFails, errors } = result;
  if (firstOrderLower === undefined || firstOrderUpper === undefined || !firstOrderFails) return [];
  const money = (value: number, accuracy: number): Quantity => ({ value, unit: 'money', accuracy });
  const row = (label: string, name: 'lower' | 'upper', expansion: number, failure: string): Cell[] => [
    label,
    money(result[name], errors[name]),
    money(expansion, firstOrderError),
    { ...money(expansion - result[name], errors[name] + firstOrderError), digits: 4 },
    firstOrderFails[name] ? `Fails: ${failure}` : 'No arbitrage',
  ];
  return [
    {
      title: 'First-order expansion',
      columns: [
        { label: 'Bound' },
        { label: 'Exact', unit: 'money' },
        { label: 'First order', unit: 'money' },
        { label: 'Difference', unit: 'money' },
        { label: 'Check' },
      ],
      rows: [
        row('Lower bound', 'lower', firstOrderLower, 'below zero'),
        row('Upper bound', 'upper', firstOrderUpper, 'above default-free'),
      ],
      note: 'The thesis expands each bound about the minimal-martingale price. That is shown for comparison only.',
    },
  ];
}

function simulationGroup({ simulation, minimalMartingale }: IntensityResult): FigureGroup[] {
  if (!simulation) return [];
  const { price, standardError, steps } = simulation;
  return [
    {
      title: 'Simulation check',
      figures: [
        {
          key: 'simulation.price',
          label: 'Simulated minimal-martingale price',
          value: price,
          unit: 'money',
          standardError,
          accuracy: standardError / 20,
        },
        {
          key: 'simulation.gap',
          label: 'Difference in standard errors',
          value: standardError > 0 ? (price - minimalMartingale) / standardError : null,
          digits: 2,
        },
        { key: 'simulation.steps', label: 'Time steps', value: steps, unit: 'integer' },
      ],
    },
  ];
}

export function present(result: IntensityResult, input: IntensityInput): Presentation {
  const central = {
    key: 'minimalMartingale',
    name: 'Minimal-martingale',
    value: result.minimalMartingale,
    note: 'On the intensity as given',
    departure: DEPARTURES.intensity,
  };
  const { intensity } = input.counterparty;
  const isRiskNeutral = typeof intensity === 'object' && intensity.measure === 'risk-neutral';
  const band = presentBand(
    result,
    input,
    central,
    ENGINES[result.engine],
    isRiskNeutral ? 'Risk-neutral' : undefined,
  );
  return {
    ...band,
    details: [...simulationGroup(result), ...band.details],
    tables: [measureTable(result, isRiskNeutral), ...firstOrderTable(result), ...band.tables],
  };
}
