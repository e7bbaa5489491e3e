/** A fitted model's default rates, beside those that it was fitted to. */
import type { DefaultRate } from '../../market/data-set.ts';
import { mostBy } from '../../numerics/extremes.ts';

export interface FittedRate {
  maturity: number;
  target: number;
  fitted: number;
  /** Fitted less target. */
  error: number;
}

export function compareRates(rates: DefaultRate[], fittedAt: (maturity: number) => number): FittedRate[] {
  return rates.map(({ maturity, probability }) => {
    const fitted = fittedAt(maturity);
    return { maturity, target: probability, fitted, error: fitted - probability };
  });
}

export const worstRate = (points: FittedRate[]) => mostBy(points, ({ error }) => Math.abs(error));

/** A fit is poor when it misses some rate by more than a twentieth of the highest. */
export function fitsPoorly(points: FittedRate[]): boolean {
  return Math.abs(worstRate(points).error) > 0.05 * points[points.length - 1].target;
}
