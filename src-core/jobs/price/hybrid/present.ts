import type { SensitivityName } from '../../../models/hybrid/sensitivities.ts';
import type { StandardErrors } from '../../../models/hybrid/simulation.ts';
import { formatQuantity, inWords } from '../../../report/format.ts';
import type { Cell, Chart, Figure, Presentation, Quantity, Table } from '../../../report/presentation.ts';
import type { ByModel, HybridResult } from './result.ts';
import type { HybridInput } from './schema.ts';

const MODELS = [
  { key: 'hybrid', name: 'Hybrid', colour: 0 },
  { key: 'reducedForm', name: 'Reduced form', colour: 1 },
  { key: 'defaultFree', name: 'Default-free', colour: 2 },
] as const;

const SENSITIVITY_NAMES: Record<SensitivityName, string> = {
  marketVolatility: 'Market’s current volatility +1 point',
  stockVolatility: 'Stock’s own current volatility +1 point',
  rate: 'Interest rates +1 point',
  assets: 'Counterparty’s assets +1%',
  counterpartyBeta: 'Counterparty’s market beta +0.1',
  intensity: 'Trigger intensity +1% of itself',
  recovery: 'Recovery +1 point',
  oneStep: 'One step less to maturity',
};

/** The terms left out of a series have high frequencies, which gamma magnifies most. */
const GAMMA_MARGIN = 30;

/** A series gives an error bound, and a simulation a standard error. */
function measured(
  result: HybridResult,
  key: Exclude<keyof StandardErrors, 'delta'>,
): Quantity & Pick<Figure, 'standardError'> {
  const unit = key.endsWith('Probability') ? 'percent' : 'money';
  if (result.standardErrors) {
    const standardError = result.standardErrors[key];
    return { value: result[key], unit, standardError, accuracy: standardError / 20 };
  }
  const { defaultFree = 0, adjustment = 0, probability = 0 } = result.errors ?? {};
  const accuracy = {
    hybrid: defaultFree + adjustment,
    hybridAdjustment: adjustment,
    defaultProbability: probability,
    triggerProbability: 0,
    defaultFree,
    reducedForm: defaultFree,
    reducedFormAdjustment: defaultFree,
  }[key];
  return { value: result[key], unit, accuracy };
}

function charts({ ladder, profile }: HybridResult, { option }: HybridInput): Chart[] {
  if (ladder.length === 0) return [];
  const strikes = ladder.map((rung) => rung.strike);
  const near = option.strike > 0.8 * strikes[0] && option.strike < 1.25 * strikes[strikes.length - 1];
  const byStrike = {
    x: { label: 'Strike', unit: 'money' },
    markers: near ? [{ label: 'Strike', x: option.strike }] : [],
  } as const;
  const lines = (
    models: readonly (typeof MODELS)[number][],
    y: (rung: (typeof ladder)[number], key: keyof ByModel) => number | null,
  ) =>
    models.map(({ key, name, colour }) => ({
      name,
      colour,
      style: key === 'defaultFree' ? ('dashed' as const) : ('line' as const),
      x: strikes,
      y: ladder.map((rung) => y(rung, key)),
    }));
  const years = profile.map((point) => point.years);
  return [
    {
      ...byStrike,
      title: 'Value adjustment by strike',
      y: { label: 'Adjustment', unit: 'money' },
      series: lines(MODELS.slice(0, 2), (rung, key) => rung.defaultFree - rung[key]),
    },
    {
      title: 'Chance of a trigger and of default',
      x: { label: 'Horizon', unit: 'years' },
      y: { label: 'Cumulative probability', unit: 'percent' },
      series: [
        { name: 'Default', style: 'line', x: years, y: profile.map((point) => point.defaultProbability) },
        { name: 'Trigger', style: 'line', x: years, y: profile.map((point) => point.triggerProbability) },
      ],
    },
    {
      ...byStrike,
      title: 'Price by strike',
      y: { label: 'Price', unit: 'money' },
      series: lines(MODELS, (rung, key) => rung[key]),
    },
    {
      ...byStrike,
      title: 'Implied volatility by strike',
      y: { label: 'Implied volatility', unit: 'percent' },
      series: lines(MODELS, (rung, key) => rung.impliedVolatility[key]),
      note: 'Default risk lowers a price, so deep in the money it implies a very low volatility or none.',
    },
  ];
}

function tables(result: HybridResult, { stock }: HybridInput): Table[] {
  const columns = (first: string) => [
    { label: first },
    ...MODELS.map(({ name }) => ({ label: name, unit: 'number' as const })),
  ];
  const row = (label: string, cell: (key: keyof ByModel) => Cell) => [
    label,
    ...MODELS.map(({ key }) => cell(key)),
  ];
  const { standardErrors, gamma } = result;
  const error = (key: keyof ByModel) => measured(result, key).accuracy ?? 0;
  /** Each derivative in spot magnifies an error by about one over the width of the stock's distribution. */
  const width = stock.spot * result.stockVolatility * Math.sqrt(result.years);
  const deltaError = (key: keyof ByModel) => (standardErrors ? standardErrors.delta : error(key) / width);
  const volatilityError = standardErrors
    ? (2.5 * standardErrors.hybrid) / (stock.spot * Math.sqrt(result.years))
    : 0;
  const models: Table = {
    title: 'The three models',
    columns: columns(''),
    rows: [
      row('Price', (key) => measured(result, key)),
      row('Value adjustment', (key) => (key === 'defaultFree' ? null : measured(result, `${key}Adjustment`))),
      row('Implied volatility', (key) => ({
        value: result.impliedVolatility[key],
        unit: 'percent',
        accuracy: volatilityError,
      })),
      row('Delta', (key) => ({ value: result.delta[key], accuracy: deltaError(key) })),
      ...(gamma
        ? [row('Gamma', (key) => ({ value: gamma[key], accuracy: (GAMMA_MARGIN * deltaError(key)) / width }))]
        : []),
    ],
  };
  if (result.sensitivities.length === 0) return [models];
  const rows = result.sensitivities.map((found) =>
    row(SENSITIVITY_NAMES[found.name], (key) => ({ value: found[key], accuracy: found.error, digits: 4 })),
  );
  return [models, { title: 'Sensitivities', columns: columns('Change in price for'), rows }];
}

export function present(result: HybridResult, input: HybridInput): Presentation {
  const price = measured(result, 'hybrid');
  const adjustment = measured(result, 'hybridAdjustment');
  const share = result.defaultFree > 0 ? result.hybridAdjustment / result.defaultFree : 0;
  const resolved = result.hybridAdjustment > 100 * (adjustment.accuracy ?? 0);
  const shareInWords = resolved ? `${inWords(share, 'percent', 2)} of the default-free price` : undefined;
  const direction =
    result.wrongWayAdjustment > 0
      ? 'Wrong-way: default is likelier when the option pays'
      : 'Right-way: default is rarer when the option pays';
  const wrongWayAccuracy = result.standardErrors?.hybridAdjustment ?? adjustment.accuracy;
  return {
    summary:
      `Written by this counterparty, the ${input.option.type} is worth ${formatQuantity(price)}. ` +
      (shareInWords
        ? `Default risk takes off ${shareInWords}.`
        : 'Default risk takes off too little to state precisely.'),
    headline: [
      { label: 'Hybrid price', ...price },
      { label: 'Default-free price', ...measured(result, 'defaultFree') },
      { label: 'Value adjustment', ...adjustment },
      {
        label: 'Reduced-form price',
        ...measured(result, 'reducedForm'),
        note: 'If every trigger were a default',
      },
      { label: 'Default probability', ...measured(result, 'defaultProbability'), note: 'By maturity' },
    ],
    charts: charts(result, input),
    details: [
      {
        title: 'Credit',
        figures: [
          { label: 'Trigger probability', ...measured(result, 'triggerProbability') },
          {
            label: 'Reduced-form adjustment',
            ...measured(result, 'reducedFormAdjustment'),
            beside: 'Value adjustment',
          },
          {
            label: 'Adjustment due to dependence',
            value: result.wrongWayAdjustment,
            unit: 'money',
            accuracy: wrongWayAccuracy,
            note: Math.abs(result.wrongWayAdjustment) > 2 * (wrongWayAccuracy ?? 0) ? direction : undefined,
          },
          { label: 'Asset volatility now', value: result.assetVolatility, unit: 'percent' },
          { label: 'Correlation of stock and assets', symbol: 'ρ', value: result.correlation, digits: 3 },
        ],
      },
      {
        title: 'Contract and engine',
        figures: [
          { label: 'Forward', value: result.forward, unit: 'money' },
          { label: 'Stock volatility now', value: result.stockVolatility, unit: 'percent' },
          { label: 'Steps to maturity', value: result.steps, unit: 'integer' },
          { label: 'Maturity as priced', value: result.years, unit: 'years' },
          {
            label: 'Error estimate',
            value: result.errorEstimate,
            unit: 'money',
            digits: 2,
            note: result.standardErrors ? 'One standard error of the hybrid price' : 'Of the hybrid price',
          },
        ],
      },
    ],
    tables: tables(result, input),
  };
}
