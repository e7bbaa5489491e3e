/** A name's CDS or bond curve beside a good-deal band: its field, its figures and its words. */
import { recoveryOf } from '../../credit/recovery.ts';
import { marketPrice, type MarketCredit, type MarketPrice } from '../../credit/standard-cva.ts';
import { SurvivalCurve, type CurveData } from '../../credit/survival-curve.ts';
import { formatQuantity, inWords } from '../../report/format.ts';
import type { Chart, Presentation } from '../../report/presentation.ts';
import { moveIntensity } from '../../risk/shocks.ts';
import { recoveryField } from '../fields/credit.ts';
import { intensityField } from '../fields/counterparty.ts';
import { group } from '../framework/fields.ts';
import type { JobContext } from '../framework/job-kind.ts';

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

/** "5Y spread 103 bp, PD 3.4% by maturity". */
export const curveInWords = ({ spread, defaultProbability }: MarketPrice) =>
  `5Y spread ${inWords(spread, 'bp', 3)}, PD ${inWords(defaultProbability, 'percent', 3)} by maturity`;

/** It continues "The price lies …". */
export function placeInWords(position: number): string {
  if (position < -1e-6) return 'below the band';
  if (position > 1 + 1e-6) return 'above the band';
  return `${inWords(Math.round(100 * position) / 100, 'percent')} of the way up the band`;
}

function withLevel(chart: Chart, price: number): Chart {
  const { x } = chart.series[0];
  return {
    ...chart,
    series: [
      ...chart.series,
      { name: 'CDS-implied', style: 'dashed', colour: 3, x: [x[0], x[x.length - 1]], y: [price, price] },
    ],
  };
}

/** Adds the CDS-implied price to a band's screen, beside the model's own. It is drawn on the chart titled `byBound`. */
export function besideMarketPrice(
  shown: Presentation,
  {
    marketPrice: market,
    defaultFree,
    errorEstimate,
  }: WithMarketPrice<OptionBand & { errorEstimate: number }>,
  { value: central, departure }: { value: number; departure: string },
  byBound: string,
): Presentation {
  if (!market) return shown;
  const { position, price, standardCva } = market;
  const money = (value: number) => ({ value, unit: 'money', accuracy: errorEstimate }) as const;
  const amount = (value: number) => formatQuantity({ ...money(value), digits: 4 });
  const place = position === null ? '' : `, ${placeInWords(position)}`;
  const lesson =
    position !== null && position < -1e-6
      ? ' The market asks more for this credit than the Sharpe bound allows.'
      : '';
  return {
    ...shown,
    summary: `${shown.summary} The CDS-implied price is ${formatQuantity(money(price))}${place}.${lesson}`,
    remarks: [
      ...(shown.remarks ?? []),
      `Standard CVA, ${amount(standardCva)}, is LGD × PD × price on the market’s credit curve, with default and payoff independent. The model’s own adjustment is ${amount(defaultFree - central)}: ${departure}`,
    ],
    charts: shown.charts.map((chart) => (chart.title === byBound ? withLevel(chart, price) : chart)),
    details: [
      {
        title: 'On the market’s credit curve',
        placement: 'front',
        figures: [
          { key: 'marketPrice.price', label: 'CDS-implied price', ...money(price) },
          {
            key: 'marketPrice.position',
            label: 'Place in the band',
            value: position,
            unit: 'percent',
            digits: 3,
            accuracy: 5e-4,
            note: '0% at the lower bound, 100% at the upper',
          },
          { key: 'marketPrice.standardCva', label: 'Standard CVA', ...money(standardCva), digits: 4 },
          { key: 'modelAdjustment', label: 'Model’s adjustment', ...money(defaultFree - central), digits: 4 },
          { key: 'marketPrice.spread', label: '5Y spread', value: market.spread, unit: 'bp' },
          {
            key: 'marketPrice.defaultProbability',
            label: 'Market-implied PD',
            value: market.defaultProbability,
            unit: 'percent',
            note: 'By maturity',
          },
        ],
      },
      ...shown.details,
    ],
  };
}
