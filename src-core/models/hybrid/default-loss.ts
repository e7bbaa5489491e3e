import { sparseSum, type SparseSum } from '../../numerics/sparse-sum.ts';
import { sum } from '../../numerics/statistics.ts';
import { expectedVariances } from '../garch/garch.ts';
import { DateLoss, FIRST_CLAIM, tooSlow, type StockSide } from './date-loss.ts';
import { logLeverage, type CreditModel } from './model.ts';
import type { Survival } from './survival.ts';
import { kinksWithin, Tails } from './tails.ts';

const MAX_DATES = 200;
/** The loss is close to a polynomial in ln(step + this). */
const STEP_OFFSET = 8;
/** Survival is known to about this, so a smaller chance of a trigger at one step is rounding noise. */
const ROUNDING = 1e-15;

/** The share of the tolerance that each tail left outside a range may take. */
export const TAIL_SHARE = 1 / 16;

/**
 * The tolerance for a loss given a trigger. It is never so loose that a sound name's small adjustment has no digits,
 * nor tighter than rounding allows.
 */
export function conditionalTolerance(survival: Survival, tolerance: number): number {
  const chance = sum(survival.firstTrigger);
  const noise = (1000 * ROUNDING * survival.firstTrigger.length) / chance;
  return Math.min(Math.max(Math.min(tolerance / chance, 30 * tolerance), noise), 1e-2);
}

/** The sum over default dates of `DateLoss` (equation 2.5), to `tolerance` × the chance of a trigger. */
export function defaultLoss(
  model: CreditModel,
  survival: Survival,
  stock: StockSide | null,
  tolerance: number,
  onDate: (count: number) => void = () => {},
): SparseSum {
  const { market, counterparty } = model;
  const steps = survival.firstTrigger.length;
  const stockBeta = stock?.exposure.marketBeta ?? 0;
  const tails = new Tails(market, counterparty, Tails.throughout(steps), stockBeta);
  const [marketVariances, ownVariances] = [market, counterparty.garch].map((garch) =>
    expectedVariances(garch, steps),
  );
  const chance = sum(survival.firstTrigger);
  const tailChance = (TAIL_SHARE * tolerance) / (stock?.claims.scale ?? 1);
  const valueCount = FIRST_CLAIM + (stock?.claims.count ?? 0);
  let dates = 0;
  let seriesError = 0;

  const evaluate = (point: number) => {
    const step = point + 1;
    const [debt] = kinksWithin(tails.range(step, tailChance), [logLeverage(model, step)]);
    if (!Number.isFinite(debt.reach)) throw tooSlow();
    const shared = sum(marketVariances.subarray(0, step)) * counterparty.marketBeta;
    const regression =
      (stockBeta * shared) / (counterparty.marketBeta * shared + sum(ownVariances.subarray(0, step)));
    const ridgeSlope = stock ? (-regression * debt.reach) / stock.claims.reach : 0;
    const loss = new DateLoss({ model, survival, stock, step, debt, ridgeSlope, tolerance });
    seriesError = Math.max(seriesError, loss.error);
    onDate(++dates);
    return loss.values;
  };

  const total = sparseSum({
    weights: survival.firstTrigger.map((weight) => (weight > ROUNDING ? weight : 0)),
    coordinates: survival.firstTrigger.map((_, point) => Math.log(point + 1 + STEP_OFFSET)),
    evaluate,
    watched: stock ? valueCount - 2 : valueCount,
    tolerance: (tolerance * chance) / 2,
    maxEvaluations: MAX_DATES,
  });
  return {
    totals: dates > 0 ? total.totals : new Float64Array(valueCount),
    terms: total.terms,
    error: total.error + chance * (seriesError + 4 * TAIL_SHARE * tolerance) + ROUNDING * steps,
  };
}
