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
export function dateLoss(
  { column, re: termsRe, im: termsIm, ends, nodes, error }: DateTerms,
  debt: Kink,
): DateLoss {
  /** For each of the assets' nodes, the two parts of its weight in the default and then in the cover. */
  const weights: number[] = [];
  for (let node = 0; node < nodes; node++) {
    const whole = nodeWeight(debt, 0, node);
    const short = nodeWeight(debt, 1, node);
    weights.push(whole[0], whole[1], whole[0] - short[0], whole[1] - short[1]);
  }
  let at = 0;
  const summed = ends.map((end) => {
    let defaultRe = 0;
    let defaultIm = 0;
    let coverRe = 0;
    let coverIm = 0;
    for (let next = at; next < end; next++) {
      const sign = column[next] < 0 ? -1 : 1;
      const place = 4 * Math.abs(column[next]);
      const re = termsRe[next];
      const im = termsIm[next];
      defaultRe += weights[place] * re - sign * weights[place + 1] * im;
      defaultIm += weights[place] * im + sign * weights[place + 1] * re;
      coverRe += weights[place + 2] * re - sign * weights[place + 3] * im;
      coverIm += weights[place + 2] * im + sign * weights[place + 3] * re;
    }
    at = end;
    return { defaultRe, defaultIm, coverRe, coverIm };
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
