import { familyOf } from '../../../contracts/contract.ts';
import type { HybridMove } from '../../../models/hybrid/sensitivities.ts';
import type { HybridStandardErrors } from '../../../models/hybrid/simulation.ts';
import type { ByModel, HybridResult } from '../../../models/hybrid/valuation.ts';
import { formatQuantity, inWords } from '../../../report/format.ts';
import type { Cell, Figure, Presentation, Quantity, Table } from '../../../report/presentation.ts';
import {
  curveFigures,
  curveInWords,
  STANDARD_CVA,
  type WithMarketPrice,
} from '../../calibrate/market-credit.ts';
import { contractInWords } from '../../fields/contract.ts';
import { subjectOf } from '../../fields/subject.ts';
import { figuresOf, those } from '../../framework/presenting.ts';
import { charts, MODELS } from './charts.ts';
import type { HybridInput } from './schema.ts';

const SENSITIVITY_NAMES: Record<HybridMove, string> = {
  marketVolatility: 'Vega: market’s current volatility +1 point',
  stockVolatility: 'Vega: stock’s own current volatility +1 point',
  rate: 'Rho: interest rates +1 point',
  assets: 'Counterparty’s assets +1%',
  counterpartyBeta: 'Counterparty’s market beta +0.1',
  intensity: 'Trigger intensity +1% of itself',
  recovery: 'Recovery +1 point',
  oneStep: 'Theta: one step less to maturity',
};

/** The terms left out of a series have high frequencies, which gamma magnifies most. */
const GAMMA_MARGIN = 30;

/** A series gives an error bound, and a simulation a standard error. */
function measured(
  result: HybridResult,
  key: Exclude<keyof HybridStandardErrors, 'delta'>,
): Quantity & Pick<Figure, 'key' | 'standardError'> {
  const unit = key === 'defaultProbability' || key === 'triggerProbability' ? 'percent' : 'money';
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
    title: 'Price and Greeks under the three models',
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
  return [models, { title: 'Greeks and sensitivities', columns: columns('Change in price for'), rows }];
}

/**
 * The adjustment is the standard CVA, plus what the model's own PD and LGD add to the market's, plus dependence.
 * Results of the first release hold neither the standard CVA nor the LGD, but imply the first.
 */
function againstStandard(result: WithMarketPrice<HybridResult>) {
  const { wrongWayAdjustment: gap, hybridAdjustment, standardErrors, marketPrice: market } = result;
  const { standardCva = hybridAdjustment - gap } = result;
  const { accuracy: loss = 0 } = measured(result, 'hybridAdjustment');
  const accuracy =
    standardErrors?.hybridAdjustment ?? loss + result.defaultFree * (result.errors?.probability ?? 0);
  const money = figuresOf({ ...result, standardCva }, { unit: 'money', accuracy });
  const amount = (value: number) => formatQuantity({ value, unit: 'money', digits: 3, accuracy });
  const moved = (value: number) => `${value > 0 ? 'adds' : 'takes off'} ${amount(Math.abs(value))}`;
  const way = gap > 0 ? 'Wrong-way' : 'Right-way';
  const when = `default is ${gap > 0 ? 'likelier' : 'rarer'} when the option pays`;
  const isClear = Math.abs(gap) > 2 * accuracy;
  const dependence = isClear
    ? `${way} risk ${moved(gap)}: stock and counterparty both move with the market, and ${when}.`
    : 'The model finds no dependence that changes it.';
  const own = money('standardCva', market ? 'CVA on the model’s own curve' : 'Standard CVA', {
    note: 'LGD × PD × price',
    ...(market && { beside: 'hybridAdjustment' }),
  });
  const fitted = market && standardCva - market.standardCva;
  const curve = market ? 'the market’s curve' : 'the model’s own curve, since no CDS or bond curve is given';
  return {
    standard: market
      ? money('marketPrice.standardCva', 'Standard CVA', {
          note: curveInWords(market),
          common: 'Standard CVA',
          accuracy: measured(result, 'defaultFree').accuracy,
          digits: 4,
        })
      : own,
    figures: those(
      market && own,
      money('wrongWayAdjustment', 'Adjustment due to dependence', {
        note: isClear ? `${way}: ${when}` : undefined,
      }),
    ),
    remark: those(
      `Standard CVA, ${amount(market?.standardCva ?? standardCva)}, is ${STANDARD_CVA}, on ${curve}. The model’s adjustment is ${amount(hybridAdjustment)}.`,
      dependence,
      fitted !== undefined &&
        Math.abs(fitted) > 2 * accuracy &&
        `The gap between the model’s PD and LGD and the market’s ${moved(fitted)}.`,
    ).join(' '),
  };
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

export function present(result: WithMarketPrice<HybridResult>, input: HybridInput): Presentation {
  const price = measured(result, 'hybrid');
  const adjustment = measured(result, 'hybridAdjustment');
  const share = result.defaultFree > 0 ? result.hybridAdjustment / result.defaultFree : 0;
  const resolved = result.hybridAdjustment > 100 * (adjustment.accuracy ?? 0);
  const shareInWords = resolved ? `${inWords(share, 'percent', 2)} of the default-free price` : undefined;
  const { standard, figures, remark } = againstStandard(result);
  const crash = crashRisk(result);
  const figure = figuresOf(result);
  return {
    summary:
      `Written by this counterparty, the ${contractInWords(input.option)} is worth ${formatQuantity(price)}. ` +
      (shareInWords
        ? `Default risk takes off ${shareInWords}.`
        : 'Default risk takes off too little to state precisely.'),
    subject: subjectOf(input),
    remarks: [remark, ...crash.remarks],
    headline: [
      { label: 'Hybrid price', ...price, common: 'Model’s price' },
      {
        label: 'Default-free price',
        ...measured(result, 'defaultFree'),
        note: 'Of one option, on one share',
      },
      { label: 'Value adjustment', ...adjustment, common: 'Model’s adjustment' },
      standard,
      {
        label: 'Default probability',
        symbol: 'PD',
        common: 'Risk-neutral PD',
        ...measured(result, 'defaultProbability'),
        note: 'By maturity',
      },
    ],
    charts: charts(result, input),
    details: [
      {
        title: 'Credit',
        figures: [
          ...figures,
          ...crash.figures,
          figure('lossGivenDefault', 'LGD', 'percent', {
            digits: 2,
            note: 'On average: assets below debt lower the recovery',
          }),
          {
            label: 'Trigger probability',
            ...measured(result, 'triggerProbability'),
            note: 'By maturity. A trigger is a default only if assets are below debt',
          },
          figure('assetVolatility', 'Asset volatility now', 'percent'),
          figure('correlation', 'Correlation of stock and assets', { symbol: 'ρ', digits: 3 }),
        ],
      },
      ...(result.marketPrice ? [{ title: 'The market’s credit curve', figures: curveFigures(result) }] : []),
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
          figure('forward', 'Forward', 'money'),
          figure('stockVolatility', 'Stock volatility now', 'percent'),
          figure('steps', 'Steps to maturity', 'integer'),
          figure('years', 'Maturity as priced', 'years'),
          figure('errorEstimate', 'Error estimate', 'money', {
            digits: 2,
            note: result.standardErrors ? 'One standard error of the hybrid price' : 'Of the hybrid price',
          }),
        ],
      },
    ],
    tables: tables(result, input),
  };
}
