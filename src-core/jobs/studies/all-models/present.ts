import { formatQuantity } from '../../../report/format.ts';
import type { Chart, ChartSeries, Presentation } from '../../../report/presentation.ts';
import type { AllModelsInput, ModelPrice } from './run.ts';

export interface AllModelsResult {
  models: ModelPrice[];
  leftOut: { kind: string; reason: string }[];
  /** In ascending order. Empty for a contract that has no strike. */
  byStrike: { strike: number; models: ModelPrice[] }[];
}

const money = (value: number | null, { accuracy }: ModelPrice) => ({
  value,
  unit: 'money' as const,
  accuracy,
});

function byModel(models: ModelPrice[]): Chart {
  const x = models.map(({ model }) => model);
  const bands: ChartSeries = {
    name: 'Good-deal band',
    style: 'bars',
    colour: 5,
    x,
    y: models.map(({ lower }) => lower),
    upper: models.map(({ upper }) => upper),
  };
  return {
    title: 'Price under each model',
    x: { label: 'Model', unit: 'category' },
    y: { label: 'Price', unit: 'money' },
    series: [
      { name: 'Price', style: 'points', colour: 1, x, y: models.map(({ price }) => price) },
      ...(models.some(({ lower }) => lower !== null) ? [bands] : []),
      {
        name: 'Default-free',
        style: 'dashed',
        colour: 6,
        x,
        y: models.map(({ defaultFree }) => defaultFree),
      },
    ],
  };
}

function byStrikeChart({ models, byStrike }: AllModelsResult): Chart {
  const x = byStrike.map(({ strike }) => strike);
  const series = models.flatMap(({ model, lower }, colour): ChartSeries[] => {
    const share = (key: 'price' | 'lower' | 'upper') =>
      byStrike.map((at) => {
        const own = at.models.find((candidate) => candidate.model === model);
        const value = own?.[key] ?? null;
        return own && value !== null && own.defaultFree > 1000 * own.accuracy
          ? value / own.defaultFree
          : null;
      });
    const band: ChartSeries = {
      name: `${model} band`,
      style: 'band',
      colour,
      x,
      y: share('lower'),
      upper: share('upper'),
    };
    return [{ name: model, style: 'line', colour, x, y: share('price') }, ...(lower === null ? [] : [band])];
  });
  return {
    title: 'Share of the default-free price, by strike',
    x: { label: 'Strike', unit: 'money' },
    y: { label: 'Share', unit: 'percent' },
    series,
  };
}

/** Default-free prices this close, as a share, are told as one. */
const SAME_PRICE = 1e-4;

export function present(result: AllModelsResult, { matchVolatility }: AllModelsInput): Presentation {
  const { models, byStrike } = result;
  const extreme = (key: 'price' | 'lower' | 'defaultFree', sign: number) => {
    const [best] = models
      .filter((own) => own[key] !== null)
      .toSorted((a, b) => sign * (Number(b[key]) - Number(a[key])));
    return best ? { ...money(best[key], best), note: best.model } : { value: null };
  };
  const [lowest, highest] = [extreme('price', -1), extreme('price', 1)];
  const free = money(models[0].defaultFree, models[0]);
  const [least, most] = [extreme('defaultFree', -1), extreme('defaultFree', 1)];
  const agree = Number(most.value) <= (1 + SAME_PRICE) * Number(least.value);
  const freeInWords = agree ? formatQuantity(free) : `${formatQuantity(least)} to ${formatQuantity(most)}`;
  return {
    summary: `The models price the contract between ${formatQuantity(lowest)} and ${formatQuantity(highest)}, against ${freeInWords} with no default risk.`,
    headline: [
      { key: 'lowest', label: 'Lowest price', ...lowest },
      { key: 'highest', label: 'Highest price', ...highest },
      {
        key: 'defaultFree',
        label: 'Default-free price',
        ...free,
        note:
          matchVolatility && models.some(({ kind }) => kind === 'hybrid')
            ? 'Under GARCH, which the others are matched to'
            : models[0].model,
      },
      { key: 'lower', label: 'Lowest bound', ...extreme('lower', -1) },
    ],
    charts: [byModel(models), ...(byStrike.length > 1 ? [byStrikeChart(result)] : [])],
    details: [],
    tables: [
      {
        title: 'Models',
        placement: 'front',
        columns: [
          { label: 'Model' },
          ...['Price', 'Default-free', 'Adjustment', 'Lower bound', 'Upper bound'].map((label) => ({
            label,
            unit: 'money' as const,
          })),
        ],
        rows: models.map((own) => [
          own.model,
          ...[own.price, own.defaultFree, own.defaultFree - own.price, own.lower, own.upper].map((value) =>
            money(value, own),
          ),
        ]),
      },
    ],
  };
}
