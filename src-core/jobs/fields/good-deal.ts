/** The Sharpe bound, and the checks on the Sharpe ratios of traded assets. */
import { Refusal } from '../../errors.ts';
import type { DiscountCurve } from '../../market/discount-curve.ts';
import { largestSharpe, type TradedAsset } from '../../models/bonds/traded-asset.ts';
import { MAX_SHARPE_BOUND } from '../../models/good-deal/market.ts';
import { inWords } from '../../report/format.ts';
import { number } from '../framework/fields.ts';

const sharpeBoundField = number({
  label: 'Sharpe bound',
  slots: ['sharpe-bound'],
  insteadOf: 'creditSharpe',
  symbol: 'C',
  role: 'preference',
  plausible: [0, 5],
  unit: 'number',
  help: 'The highest annual Sharpe ratio that a fair price may offer: it sets the width of the good-deal band. A stock index has about 0.5.',
})
  .min(0)
  .max(MAX_SHARPE_BOUND);

export const creditSharpeField = number({
  label: 'Credit Sharpe ratio',
  slots: ['credit-sharpe'],
  insteadOf: 'sharpeBound',
  symbol: 'y',
  unit: 'number',
  role: 'preference',
  plausible: [0, 5],
  help: 'In place of the Sharpe bound: the part of it that is left for default risk, √(C² − the stocks’ ratio²).',
})
  .min(0)
  .max(MAX_SHARPE_BOUND);

/** A job takes one of the two. */
export const sharpeFields = {
  sharpeBound: sharpeBoundField.optional(),
  creditSharpe: creditSharpeField.optional(),
};

export function refuseTwoBounds({
  sharpeBound,
  creditSharpe,
}: {
  sharpeBound?: number;
  creditSharpe?: number;
}): void {
  if (sharpeBound === undefined || creditSharpe === undefined) return;
  throw Refusal.of({
    code: 'two-sharpe-bounds',
    message: 'Give Sharpe bound (sharpeBound) or Credit Sharpe ratio (creditSharpe), not both.',
    field: 'creditSharpe',
    fix: { label: 'Use the credit Sharpe ratio', set: { sharpeBound: null } },
  });
}

/** Refuses a bound below the Sharpe ratio that the traded stocks already offer. */
export function requireSharpeBound(sharpeBound: number, sharpe: number, stocks: number): void {
  if (sharpeBound >= sharpe * (1 - 1e-12)) return;
  const least = Math.ceil(sharpe * 1e4 - 1e-9) / 1e4;
  const shown = inWords(least, 'number', 12);
  const offer = stocks > 1 ? 'the stocks together already offer' : 'the stock already offers';
  const remedy =
    sharpe > MAX_SHARPE_BOUND
      ? ` That is above the largest bound, ${MAX_SHARPE_BOUND}, so bring the expected return nearer the interest rate.`
      : '';
  throw Refusal.of({
    code: 'sharpe-bound-too-low',
    message: `Sharpe bound (sharpeBound) must be at least ${shown}, the ratio that ${offer}, not ${sharpeBound}.${remedy}`,
    field: 'sharpeBound',
    fix: remedy ? undefined : { label: `Raise it to ${shown}`, set: { sharpeBound: least } },
  });
}

/** Beyond this ∫θ², the best strategy's squared Sharpe ratio is over 1e43. */
const MAX_SQUARED_SHARPE = 100;

export function checkSharpe(asset: TradedAsset, curve: DiscountCurve, years: number, field: string): void {
  const largest = largestSharpe(asset, curve, years);
  const allowed = Math.sqrt(MAX_SQUARED_SHARPE / years);
  if (largest <= allowed) return;
  throw new Refusal(
    `The Sharpe ratio of ${field} is ${inWords(largest, 'number', 3)}, which over ${inWords(years, 'years')} is all but an arbitrage. ` +
      `It can be at most ${inWords(allowed, 'number', 3)}: raise ${field}.volatility, or bring ${field}.drift nearer the interest rate.`,
    `${field}.drift`,
  );
}
