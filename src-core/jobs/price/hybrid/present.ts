import { familyOf } from '../../../contracts/contract.ts';
import type { HybridMove } from '../../../models/hybrid/sensitivities.ts';
import type { HybridStandardErrors } from '../../../models/hybrid/simulation.ts';
import type { ByModel, HybridResult } from '../../../models/hybrid/valuation.ts';
import { formatQuantity, inWords } from '../../../report/format.ts';
import type { Cell, Figure, Presentation, Quantity, Table } from '../../../report/presentation.ts';
import { contractInWords } from '../../fields/contract.ts';
import { charts, MODELS } from './charts.ts';
import type { HybridInput } from './schema.ts';

const SENSITIVITY_NAMES: Record<HybridMove, string> = {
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
  key: Exclude<keyof HybridStandardErrors, 'delta'>,
): Quantity & Pick<Figure, 'key' | 'standardError'> {
  const unit = key.endsWith('Probability') ? 'percent' : 'money';
  if (result.standardErrors) {
    const standardError = result.standardErrors[key];
    return { key, value: result[key], unit, standardError, accuracy: standardError / 20 };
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
  return { key, value: result[key], unit, accuracy };
}

function tables(result: HybridResult, { stock, option }: HybridInput): Table[] {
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
    note: 'The reduced form takes every trigger for a default, so it overstates default. It is not the standard CVA.',
    columns: columns(''),
    rows: [
      row('Price', (key) => measured(result, key)),
      row('Value adjustment', (key) => (key === 'defaultFree' ? null : measured(result, `${key}Adjustment`))),
      ...(familyOf(option.type) !== 'vanilla'
        ? []
        : [
            row('Implied volatility', (key) => ({
              value: result.impliedVolatility[key],
              unit: 'percent',
              accuracy: volatilityError,
            })),
          ]),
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

/** Results of the first release hold neither the standard CVA nor the loss given default, but imply the first. */
function againstStandard(result: HybridResult) {
  const { wrongWayAdjustment: gap, hybridAdjustment, lossGivenDefault = null, standardErrors } = result;
  const { standardCva = hybridAdjustment - gap } = result;
  const { accuracy: loss = 0 } = measured(result, 'hybridAdjustment');
  const accuracy =
    standardErrors?.hybridAdjustment ?? loss + result.defaultFree * (result.errors?.probability ?? 0);
  const isClear = Math.abs(gap) > 2 * accuracy;
  const direction =
    gap > 0
      ? 'Wrong-way: default is likelier when the option pays'
      : 'Right-way: default is rarer when the option pays';
  const amount = (value: number) => formatQuantity({ value, unit: 'money', digits: 3, accuracy });
  const reason = !isClear
    ? 'The model finds no dependence that changes it.'
    : `The model’s adjustment is ${amount(Math.abs(gap))} ${gap > 0 ? 'more' : 'less'}, because both move with the market and default is ` +
      (gap > 0
        ? 'likelier when the option pays (wrong-way risk).'
        : 'rarer when the option pays (right-way risk).');
  const figures: Record<'standard' | 'dependence' | 'loss', Figure> = {
    standard: {
      key: 'standardCva',
      label: 'Standard CVA',
      value: standardCva,
      unit: 'money',
      accuracy,
      note: 'LGD × PD × price',
    },
    dependence: {
      key: 'wrongWayAdjustment',
      label: 'Adjustment due to dependence',
      value: gap,
      unit: 'money',
      accuracy,
      note: isClear ? direction : undefined,
    },
    loss: {
      key: 'lossGivenDefault',
      label: 'Loss given default',
      symbol: 'LGD',
      value: lossGivenDefault,
      unit: 'percent',
      digits: 2,
      note: 'On average: assets below debt lower the recovery',
    },
  };
  const remark = `Standard CVA, ${amount(standardCva)}, is LGD × PD × price on this counterparty’s credit curve, with default and payoff independent. ${reason}`;
  return { ...figures, remark };
}

function crashRisk({ crash, hybridAdjustment, standardErrors }: HybridResult) {
  if (!crash) return { figures: [], remarks: [] };
  const { adjustment: value, error } = crash;
  const share = inWords(Math.abs(value) / hybridAdjustment, 'percent', 2);
  const figure: Figure = {
    key: 'crash.adjustment',
    label: 'Adjustment due to crash risk',
    value,
    unit: 'money',
    ...(standardErrors ? { standardError: error, accuracy: error / 20 } : { accuracy: error }),
    note: 'Against the same market with no jumps',
  };
  const calm = formatQuantity({ value: hybridAdjustment - value, unit: 'money', digits: 3, accuracy: error });
  const remark =
    `With no jumps in the market the adjustment would be ${calm}` +
    (value > 0 ? `, so ${share} of it is crash risk.` : ', which is more.');
  return { figures: [figure], remarks: Math.abs(value) > 2 * error ? [remark] : [] };
}

export function present(result: HybridResult, input: HybridInput): Presentation {
  const price = measured(result, 'hybrid');
  const adjustment = measured(result, 'hybridAdjustment');
  const share = result.defaultFree > 0 ? result.hybridAdjustment / result.defaultFree : 0;
  const resolved = result.hybridAdjustment > 100 * (adjustment.accuracy ?? 0);
  const shareInWords = resolved ? `${inWords(share, 'percent', 2)} of the default-free price` : undefined;
  const { standard, dependence, loss, remark } = againstStandard(result);
  const crash = crashRisk(result);
  const { option, valuationDate } = input;
  const contract = contractInWords(option);
  const expiry =
    typeof option.maturity === 'string'
      ? `on ${option.maturity}`
      : `in ${inWords(option.maturity, 'years', 3)}`;
  return {
    summary:
      `Written by this counterparty, the ${contract} is worth ${formatQuantity(price)}. ` +
      (shareInWords
        ? `Default risk takes off ${shareInWords}.`
        : 'Default risk takes off too little to state precisely.'),
    subject: {
      what: `${contract[0].toUpperCase()}${contract.slice(1)} struck at ${inWords(option.strike, 'money')}, expiring ${expiry}`,
      asOf: valuationDate,
    },
    remarks: [remark, ...crash.remarks],
    headline: [
      { label: 'Hybrid price', ...price },
      { label: 'Default-free price', ...measured(result, 'defaultFree') },
      { label: 'Value adjustment', ...adjustment },
      standard,
      {
        label: 'Default probability',
        symbol: 'PD',
        ...measured(result, 'defaultProbability'),
        note: 'By maturity',
      },
    ],
    charts: charts(result, input),
    details: [
      {
        title: 'Credit',
        figures: [
          dependence,
          ...crash.figures,
          loss,
          { label: 'Trigger probability', ...measured(result, 'triggerProbability') },
          {
            key: 'assetVolatility',
            label: 'Asset volatility now',
            value: result.assetVolatility,
            unit: 'percent',
          },
          {
            key: 'correlation',
            label: 'Correlation of stock and assets',
            symbol: 'ρ',
            value: result.correlation,
            digits: 3,
          },
        ],
      },
      {
        title: 'If every trigger were a default',
        figures: [
          { label: 'Reduced-form price', ...measured(result, 'reducedForm'), beside: 'hybrid' },
          {
            label: 'Reduced-form adjustment',
            ...measured(result, 'reducedFormAdjustment'),
            beside: 'hybridAdjustment',
          },
        ],
        note: 'The paper’s point of comparison. It counts more defaults than the credit curve does, so it is not the standard CVA.',
      },
      {
        title: 'Contract and engine',
        figures: [
          { key: 'forward', label: 'Forward', value: result.forward, unit: 'money' },
          {
            key: 'stockVolatility',
            label: 'Stock volatility now',
            value: result.stockVolatility,
            unit: 'percent',
          },
          { key: 'steps', label: 'Steps to maturity', value: result.steps, unit: 'integer' },
          { key: 'years', label: 'Maturity as priced', value: result.years, unit: 'years' },
          {
            key: 'errorEstimate',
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
