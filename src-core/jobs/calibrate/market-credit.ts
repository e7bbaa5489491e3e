/** A name's CDS or bond curve beside a good-deal band: its field, its figures and its words. */
import { recoveryOf } from '../../credit/recovery.ts';
import { marketPrice, type MarketCredit, type MarketPrice } from '../../credit/standard-cva.ts';
import { SurvivalCurve, type CurveData } from '../../credit/survival-curve.ts';
import { formatQuantity, inWords } from '../../report/format.ts';
import type { Chart, Figure, Presentation } from '../../report/presentation.ts';
import { moveIntensity } from '../../risk/shocks.ts';
import { recoveryField } from '../fields/credit.ts';
import { intensityField } from '../fields/counterparty.ts';
import { group } from '../framework/fields.ts';
import type { JobContext } from '../framework/job-kind.ts';
import { figuresOf, levelLine } from '../framework/presenting.ts';

export const marketCreditField = group(
  {
    label: 'Market credit',
    role: 'credit',
    slots: ['market-credit'],
    help: 'The counterparty’s curve from CDS, bonds or peers. It moves no price or bound: it gives the standard CVA. A linked counterparty brings its own.',
  },
  { intensity: intensityField, recovery: recoveryField },
).optional();

interface OptionBand {
  defaultFree: number;
  /** A model with no band has neither. */
  lower?: number;
  upper?: number;
  years: number;
}

export type WithMarketPrice<Result> = Result & { marketPrice?: MarketPrice };

export function warnIfRealWorld({ intensity }: MarketCredit, field: string, context: JobContext): void {
  if (new SurvivalCurve(intensity).measure !== 'real-world') return;
  context.warn({
    code: 'measure-mismatch',
    about: field,
    message: `Market credit (${field}) holds a real-world curve, so its standard CVA is an expected loss and no market price.`,
    remedy: 'Link a curve from CDS, bonds or peers.',
  });
}

/** A counterparty whose intensity came from market prices is its own market credit. */
export function ownMarketCredit(counterparty: {
  lossGivenDefault: number;
  intensity: CurveData;
}): MarketCredit | undefined {
  const { intensity } = counterparty;
  return new SurvivalCurve(intensity).measure === 'risk-neutral'
    ? { intensity, recovery: recoveryOf(counterparty) }
    : undefined;
}

/** A bought option's discounted expected exposure is its price, at every date. */
export function withMarketPrice<Result extends OptionBand>(
  result: Result,
  credit: MarketCredit | undefined,
  context: JobContext,
): WithMarketPrice<Result> {
  if (!credit) return result;
  warnIfRealWorld(credit, 'marketCredit', context);
  const { years, defaultFree, lower = null, upper = null } = result;
  const exposures = [{ until: years, exposure: defaultFree }];
  return { ...result, marketPrice: marketPrice(credit, exposures, { defaultFree, lower, upper }) };
}

/** A shock to spreads widens the market's curve as it does the model's. */
export function widened<Input extends { marketCredit?: MarketCredit }>(input: Input, size: number): Input {
  const credit = input.marketCredit;
  if (!credit) return input;
  const { state: intensity } = moveIntensity(credit.intensity, size, 1 - credit.recovery);
  return { ...input, marketCredit: { ...credit, intensity } };
}

/** "Market curve: LGD 60% × PD 3.4% × price". */
export function curveInWords({ standardCva, defaultProbability, price }: MarketPrice): string {
  const loss = standardCva / defaultProbability / (price + standardCva);
  const ofLoss = loss > 0 ? ` ${inWords(loss, 'percent', 3)}` : '';
  return `Market curve: LGD${ofLoss} × PD ${inWords(defaultProbability, 'percent', 3)} × price`;
}

/** It continues "The price lies …". */
export function placeInWords(position: number): string {
  if (position < -1e-6) return 'below the band';
  if (position > 1 + 1e-6) return 'above the band';
  return `${inWords(Math.round(100 * position) / 100, 'percent')} of the way up the band`;
}

/** Why each model's adjustment is not the standard CVA, by its job. Each continues "They differ because". */
export const DEPARTURES: Record<string, string> = {
  hybrid: 'the hybrid model ties default to the market, and recovers less the lower the assets are',
  structural:
    'the structural model defaults only at maturity, on assets that move with the stock (wrong-way or right-way risk), and recovery falls with them',
  intensity:
    'the intensity model has its own intensity, with any correlation to the stock, and recovers a share of market value',
};

export const STANDARD_CVA = 'LGD × PD × price, with default and payoff independent';

/** Adds the standard CVA to a band's screen, beside the model's own. Its price is drawn on the front chart. */
export function besideMarketPrice(
  shown: Presentation,
  result: WithMarketPrice<OptionBand & { errorEstimate: number }>,
  central: { value: number; departure: string },
): Presentation {
  const { marketPrice: market, defaultFree, errorEstimate: accuracy } = result;
  if (!market)
    return {
      ...shown,
      remarks: ['There is no standard CVA, which needs the counterparty’s CDS or bond curve.'],
    };
  const figure = figuresOf(result, { unit: 'money', accuracy });
  const price = figure('marketPrice.price', 'CDS-implied price', {
    note: 'Default-free price less standard CVA',
    common: 'CDS-implied price',
  });
  const standard = figure('marketPrice.standardCva', 'Standard CVA', {
    digits: 4,
    note: curveInWords(market),
    common: 'Standard CVA',
  });
  const adjustment = {
    ...standard,
    key: 'modelAdjustment',
    label: 'Model’s adjustment',
    common: 'Model’s adjustment',
    value: defaultFree - central.value,
    note: 'Default-free price less the model’s',
  };
  const { position } = market;
  const place = position === null ? '' : `, ${placeInWords(position)}`;
  const lesson =
    position !== null && position < -1e-6
      ? ' The market asks more for this credit than the Sharpe bound allows.'
      : '';
  const withPrice = (chart: Chart): Chart => ({
    ...chart,
    series: [...chart.series, { ...levelLine('CDS-implied', chart.series[0].x, market.price), colour: 3 }],
  });
  return {
    ...shown,
    summary: `${shown.summary} The CDS-implied price is ${formatQuantity(price)}${place}.${lesson}`,
    remarks: [
      `Standard CVA is ${STANDARD_CVA}, on the market’s curve. It differs from the model’s adjustment because ${central.departure}.`,
    ],
    charts: shown.charts.map((chart) => (chart.placement === 'front' ? withPrice(chart) : chart)),
    details: [
      { title: 'Against standard CVA', placement: 'front', figures: [standard, adjustment, price] },
      {
        title: 'The market’s credit curve',
        figures: [
          ...curveFigures(result),
          figure('marketPrice.position', 'Place of its price in the band', 'percent', {
            digits: 3,
            accuracy: 5e-4,
            note: '0% at the lower bound, 100% at the upper',
          }),
        ],
      },
      ...shown.details,
    ],
  };
}

export function curveFigures(result: { marketPrice?: MarketPrice }): Figure[] {
  const figure = figuresOf(result);
  return [
    figure('marketPrice.spread', '5Y spread', 'bp', {
      note: 'LGD × the mean hazard rate, which is a little above a par spread',
    }),
    figure('marketPrice.defaultProbability', 'Market-implied PD', 'percent', { note: 'By maturity' }),
  ];
}
