/** Fields and checks shared by the jobs that price a defaultable claim by hedging it. */
import type { z } from 'zod';
import { Refusal } from '../../errors.ts';
import type { DiscountCurve } from '../../market/discount-curve.ts';
import { breaksTo } from '../../credit/hazard.ts';
import { SurvivalCurve, type ProbabilityMeasure } from '../../credit/survival-curve.ts';
import { sharpeRatio, type TradedAsset } from '../../models/bonds/traded-asset.ts';
import { inWords } from '../../report/format.ts';
import { either, group } from '../framework/fields.ts';
import type { FieldNotes } from '../framework/form.ts';
import type { JobContext } from '../framework/job-kind.ts';
import { amountField, driftField, intensityField, volatilityField } from './good-deal.ts';

/** Beyond this ∫λ, survival is too small a number to work with. */
const MAX_CUMULATIVE_HAZARD = 100;
/** Beyond this ∫θ², the best strategy's squared Sharpe ratio is over 1e43. */
const MAX_SQUARED_SHARPE = 100;

export const expectedReturnField = (symbol: string, help = 'Real-world and annual, dividends included.') =>
  driftField({ label: 'Expected return', symbol, help });

/** A stock that a hedge trades by amounts of money, so that its price is needed only to count shares. */
export function tradedAssetField(notes: FieldNotes, symbols: { drift: string; volatility: string }) {
  return group(
    { ...notes, slots: ['lognormal-stock'] },
    {
      drift: expectedReturnField(symbols.drift),
      volatility: volatilityField({ label: 'Volatility', symbol: symbols.volatility }),
      spot: amountField({
        label: 'Spot',
        role: 'spot',
        help: 'Needed only to give the hedge in shares.',
      }).optional(),
    },
  );
}

export function checkSharpe(asset: TradedAsset, curve: DiscountCurve, years: number, field: string): void {
  const starts = breaksTo(years, curve).slice(0, -1);
  const largest = Math.max(...starts.map((time) => Math.abs(sharpeRatio(asset, curve, time))));
  const allowed = Math.sqrt(MAX_SQUARED_SHARPE / years);
  if (largest <= allowed) return;
  throw new Refusal(
    `The Sharpe ratio of ${field} is ${inWords(largest, 'number', 3)}, which over ${inWords(years, 'years')} is all but an arbitrage. ` +
      `It can be at most ${inWords(allowed, 'number', 3)}: raise ${field}.volatility, or bring ${field}.drift nearer the interest rate.`,
    `${field}.drift`,
  );
}

/** The forms of an intensity that are known in advance. */
export function hazardField(help: string) {
  const [, constant, steps] = intensityField.options;
  return either({ label: 'Default intensity', symbol: 'λ', role: 'credit', help }, [constant, steps]);
}

const MISMATCH: Record<ProbabilityMeasure, string> = {
  'real-world':
    'The intensity is risk-neutral, as from CDS quotes, but this model needs a real-world one. It will overstate default and understate the price.',
  'risk-neutral':
    'The intensity is real-world, but replication needs the one implied by market prices. Use a curve fitted to CDS quotes.',
};

/** The hazard given at `counterparty.intensity`, for a model that needs it under the measure `needed`. */
export function hazardOf(
  given: z.infer<ReturnType<typeof hazardField>>,
  years: number,
  needed: ProbabilityMeasure,
  context: JobContext,
): SurvivalCurve {
  const hazard = new SurvivalCurve(given);
  if (hazard.measure && hazard.measure !== needed)
    context.warn({ code: 'measure-mismatch', about: 'counterparty.intensity', message: MISMATCH[needed] });
  if (hazard.cumulativeHazard(years) <= MAX_CUMULATIVE_HAZARD) return hazard;
  throw new Refusal(
    'Default intensity (counterparty.intensity) leaves no chance of survival to maturity. ' +
      `Over ${inWords(years, 'years')} it can average at most ${inWords(MAX_CUMULATIVE_HAZARD / years)} a year.`,
    'counterparty.intensity',
  );
}
