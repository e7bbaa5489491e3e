import { reusing } from '../../numerics/reuse.ts';
import { sparseSum, type SparseSum } from '../../numerics/sparse-sum.ts';
import { summedVariance } from '../../volatility/heston-nandi/garch.ts';
import { indexVariance } from '../../volatility/heston-nandi/index-process.ts';
import type { Claims } from './claims.ts';
import { dateLoss, FIRST_CLAIM, lossValues, tooSlow, type DateLoss } from './date-loss.ts';
import type { StockSide } from './factors.ts';
import { logLeverage, type CreditModel } from './model.ts';
import type { Survival } from './survival.ts';
import { kinksWithin, Tails } from './tails.ts';

const MAX_DATES = 200;
/** The loss is close to a polynomial in ln(step + this). */
const STEP_OFFSET = 2;
/** Survival is known to about this, so a smaller chance of a trigger at one step is rounding noise. */
const ROUNDING = 1e-15;

/** The share of the tolerance that each tail left outside a range may take. */
export const TAIL_SHARE = 1 / 16;

/**
 * The tolerance for a loss given a trigger. It is never so loose that a sound name's small adjustment has no digits,
 * nor tighter than rounding allows.
 */
export function conditionalTolerance(survival: Survival, tolerance: number): number {
  const { chance } = survival;
  const noise = (50 * ROUNDING * survival.firstTrigger.length) / chance;
  return Math.min(Math.max(Math.min(tolerance / chance, 30 * tolerance), noise), 1e-2);
}

/** The assets' tails depend on neither debt nor trigger, which sweeps and searches vary most. */
const recentTails = reusing<Tails>(64);

/** The dates of equation 2.5, each computed when first asked for. They depend on neither strike nor recovery. */
export class DefaultDates {
  private readonly model: CreditModel;
  private readonly survival: Survival;
  private readonly stock: StockSide | null;
  private readonly tolerance: number;
  private readonly tails: Tails;
  private readonly dates = new Map<number, DateLoss>();

  /** `tolerance` is for the loss given a trigger. */
  constructor(model: CreditModel, survival: Survival, stock: StockSide | null, tolerance: number) {
    const steps = survival.firstTrigger.length;
    this.model = model;
    this.survival = survival;
    this.stock = stock;
    this.tolerance = tolerance;
    const { marketBeta, garch } = model.counterparty;
    const given = [
      model.market,
      { marketBeta, garch },
      Tails.throughout(steps),
      stock?.marketBeta ?? 0,
    ] as const;
    this.tails = recentTails(JSON.stringify(given), () => new Tails(...given));
  }

  /** The sum over dates of `lossValues`, to the tolerance × the chance of a trigger. */
  sum(recovery: number, claims: Claims | null, onDate: (count: number) => void = () => {}): SparseSum {
    const { tolerance } = this;
    const { firstTrigger, chance } = this.survival;
    const valueCount = FIRST_CLAIM + (claims?.count ?? 0);
    const [weights, coordinates] = [firstTrigger.slice(), firstTrigger.slice()];
    for (let point = 0; point < weights.length; point++) {
      if (!(weights[point] > ROUNDING)) weights[point] = 0;
      coordinates[point] = Math.log(point + 1 + STEP_OFFSET);
    }
    let count = 0;
    let seriesError = 0;
    const total = sparseSum({
      weights,
      coordinates,
      evaluate: (point) => {
        const date = this.dates.get(point + 1) ?? this.compute(point + 1);
        seriesError = Math.max(seriesError, date.error);
        onDate(++count);
        return lossValues(date, recovery, claims);
      },
      watched: claims ? valueCount - 2 : valueCount,
      tolerance: (tolerance * chance) / 2,
      maxEvaluations: MAX_DATES,
    });
    return {
      totals: count > 0 ? total.totals : new Float64Array(valueCount),
      terms: total.terms,
      error:
        total.error + chance * (seriesError + 4 * TAIL_SHARE * tolerance) + ROUNDING * firstTrigger.length,
    };
  }

  private compute(step: number): DateLoss {
    const { model, survival, stock, tolerance } = this;
    const tailChance = (TAIL_SHARE * tolerance) / (stock?.nodes.scale ?? 1);
    const [debt] = kinksWithin(this.tails.range(step, tailChance), [logLeverage(model, step)]);
    if (!Number.isFinite(debt.reach)) throw tooSlow();
    const { marketBeta } = model.counterparty;
    const shared = indexVariance(model.market, step) * marketBeta;
    const assetVariance = marketBeta * shared + summedVariance(model.counterparty.garch, step);
    const ridgeSlope = stock
      ? (-stock.marketBeta * shared * debt.reach) / (assetVariance * stock.nodes.reach)
      : 0;
    const date = dateLoss({ model, survival, stock, step, debt, ridgeSlope, tolerance });
    this.dates.set(step, date);
    return date;
  }
}

/** The sum over default dates, for a single use. With no stock it gives the default probability and the loss rate. */
export function defaultLoss(
  model: CreditModel,
  survival: Survival,
  stock: null,
  tolerance: number,
): SparseSum {
  return new DefaultDates(model, survival, stock, tolerance).sum(model.counterparty.recovery, null);
}
