/** The loss that a first trigger at one date brings: one term of Liang and Wang's equation 2.5. */
import type { Claims } from './claims.ts';
import type { DateTerms } from './double-series.ts';
import { nodeWeight, REAL_NODES, type Kink } from './expansion.ts';

/** What one date gives before any strike or recovery is chosen. */
export interface DateLoss {
  /** For each of the stock's nodes φ, the complex E[e^(φx) 1{V < L}] and E[e^(φx) 1{V < L} V/L], given the trigger. */
  rows: { defaultRe: number; defaultIm: number; coverRe: number; coverIm: number }[];
  /** The size of the last terms taken, as an estimate of those left out. */
  error: number;
}

/** `debt` is in ln(assets / forward) at the date, with the reach for which the terms were computed. */
export function dateLoss({ rows, error }: DateTerms, debt: Kink): DateLoss {
  /** For each of the assets' nodes, the two parts of its weight in the default and then in the cover. */
  const weights: number[] = [];
  const summed = rows.map((terms) => {
    const row = { defaultRe: 0, defaultIm: 0, coverRe: 0, coverIm: 0 };
    for (let at = 0; at < terms.length; at += 3) {
      const sign = terms[at] < 0 ? -1 : 1;
      const place = 4 * sign * terms[at];
      while (weights.length <= place) {
        const whole = nodeWeight(debt, 0, weights.length / 4);
        const short = nodeWeight(debt, 1, weights.length / 4);
        weights.push(whole[0], whole[1], whole[0] - short[0], whole[1] - short[1]);
      }
      const re = terms[at + 1];
      const im = terms[at + 2];
      row.defaultRe += weights[place] * re - sign * weights[place + 1] * im;
      row.defaultIm += weights[place] * im + sign * weights[place + 1] * re;
      row.coverRe += weights[place + 2] * re - sign * weights[place + 3] * im;
      row.coverIm += weights[place + 2] * im + sign * weights[place + 3] * re;
    }
    return row;
  });
  return { rows: summed, error };
}

/** The positions in `lossValues`. The claims follow. */
export const DEFAULT_PROBABILITY = 0;
export const LOSS_RATE = 1;
export const FIRST_CLAIM = 2;

/** E[loss × claim | the first trigger comes at this date], for each claim. */
export function lossValues({ rows }: DateLoss, recovery: number, claims: Claims | null): Float64Array {
  const values = new Float64Array(FIRST_CLAIM + (claims?.count ?? 0));
  rows.forEach((row, node) => {
    const lossRe = row.defaultRe - recovery * row.coverRe;
    if (node === 0) [values[DEFAULT_PROBABILITY], values[LOSS_RATE]] = [row.defaultRe, lossRe];
    claims?.addTo(
      values,
      FIRST_CLAIM,
      node,
      lossRe,
      node < REAL_NODES ? 0 : row.defaultIm - recovery * row.coverIm,
    );
  });
  return values;
}
