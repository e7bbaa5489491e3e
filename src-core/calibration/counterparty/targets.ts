import type { DefaultRate } from '../../market/data-set.ts';
import { SurvivalCurve } from '../../credit/survival-curve.ts';
import { ratesUpTo } from '../intensity/term-structure.ts';

export interface Target extends DefaultRate {
  /** False for a rate read between the quoted ones, at a flat hazard rate. */
  quoted: boolean;
}

const USUAL_MATURITIES = [0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30];
/** A quote within this ratio of a usual maturity stands for it. */
const NEAR = 1.6;

/**
 * The ordered rates up to `longest`, with their gaps filled. Assets take time to fall, so a fit to a five-year quote alone
 * would leave an option of six months with almost no default.
 */
export function targetsUpTo(rates: DefaultRate[], longest: number): Target[] {
  const curve = SurvivalCurve.through(rates);
  const quoted = ratesUpTo(rates, longest);
  const last = Math.min(longest, rates[rates.length - 1].maturity);
  const filled = USUAL_MATURITIES.filter(
    (usual) =>
      usual <= last && quoted.every(({ maturity }) => Math.max(maturity / usual, usual / maturity) > NEAR),
  );
  return [
    ...quoted.map((rate) => ({ ...rate, quoted: true })),
    ...filled.map((maturity) => ({
      maturity,
      probability: curve.defaultProbability(maturity),
      quoted: false,
    })),
  ].sort((a, b) => a.maturity - b.maturity);
}
