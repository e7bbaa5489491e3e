/** The sum over default dates in Liang and Wang's equation 2.5. Interpolating it between a few dates is ours. */
import { sparseSum, type SparseSum } from '../../numerics/sparse-sum.ts';
import { summedVariance } from '../../volatility/heston-nandi/garch.ts';
import { indexVariance } from '../../volatility/heston-nandi/index-process.ts';
import { roundUpToPower, type Claims } from './claims.ts';
import { dateLoss, FIRST_CLAIM, lossValues, type DateLoss } from './date-loss.ts';
import { dateTerms, type DateTerms } from './double-series.ts';
import { tooSlow } from './expansion.ts';
import type { StockSide } from './factors.ts';
import { logLeverage, type CreditModel } from './model.ts';
import type { Survival } from './survival.ts';
import type { DateProblem } from './term-values.ts';
import { kinksWithin, Tails, type Range } from './tails.ts';

const MAX_DATES = 200;
/** The loss is close to a polynomial in ln(step + this). */
const STEP_OFFSET = 2;
let coordinates = new Float64Array(0);

function coordinatesOf(steps: number): Float64Array {
  if (coordinates.length < steps)
    coordinates = Float64Array.from({ length: steps }, (_, point) => Math.log(point + 1 + STEP_OFFSET));
  return coordinates.subarray(0, steps);
}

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

/** Forward rates that differ by less than this differ by rounding. */
const SAME_RATE = 1e-12;

/** Where the forward rate jumps, the leverage has a kink, and so has the loss. These are the points just after. */
function kinksOf({ curve, stepsPerYear }: CreditModel, steps: number): number[] {
  const jumps = curve.knots.filter(
    (knot, i) => Math.abs(curve.forwardRate(knot) - curve.forwardRate(curve.knots[i - 1] ?? 0)) > SAME_RATE,
  );
  const points = new Set(jumps.map((knot) => Math.floor(knot * stepsPerYear)));
  return [...points].filter((point) => point > 0 && point < steps);
}

/** The ratio of one reach to the next that may be chosen, so that nearby debts have the same terms. */
const REACH_RATIO = 2 ** (1 / 10);
/** The terms kept for other debts take about a megabyte at most. */
const MOST_KEPT = 40_000;

/** The dates of equation 2.5, each computed when first asked for. They serve any strike, recovery, debt and curve. */
export class DefaultDates {
  private readonly dynamics: DateProblem['model'];
  private readonly survival: Survival;
  private readonly stock: StockSide | null;
  private readonly tolerance: number;
  private readonly tails: Tails;
  private readonly weights: Float64Array;
  /** By step, at the latest leverage. */
  private readonly losses = new Map<number, { leverage: number; loss: DateLoss }>();
  /** By step and reach. */
  private readonly terms = new Map<string, DateTerms>();
  private kept = 0;

  /** `tolerance` is for the loss given a trigger. */
  constructor(
    dynamics: DateProblem['model'],
    survival: Survival,
    stock: StockSide | null,
    tolerance: number,
  ) {
    const { firstTrigger } = survival;
    this.dynamics = dynamics;
    this.survival = survival;
    this.stock = stock;
    this.tolerance = tolerance;
    this.tails = new Tails(
      dynamics.market,
      dynamics.counterparty,
      Tails.throughout(firstTrigger.length),
      stock?.marketBeta,
    );
    this.weights = firstTrigger.slice();
    for (let point = 0; point < firstTrigger.length; point++) {
      if (!(firstTrigger[point] > ROUNDING)) this.weights[point] = 0;
    }
  }

  /** The sum over dates of `lossValues`, to the tolerance × the chance of a trigger. `model` has the same dynamics. */
  sum(model: CreditModel, claims: Claims | null, onDate: (count: number) => void = () => {}): SparseSum {
    const { tolerance, weights } = this;
    const { firstTrigger, chance } = this.survival;
    const valueCount = FIRST_CLAIM + (claims?.count ?? 0);
    let count = 0;
    let seriesError = 0;
    const total = sparseSum({
      weights,
      coordinates: coordinatesOf(weights.length),
      breaks: kinksOf(model, weights.length),
      size: valueCount,
      evaluate: (point) => {
        const date = this.lossAt(point + 1, logLeverage(model, point + 1));
        seriesError = Math.max(seriesError, date.error);
        onDate(++count);
        return lossValues(date, model.counterparty.recovery, claims);
      },
      watched: claims ? valueCount - 2 : valueCount,
      tolerance: (tolerance * chance) / 2,
      maxEvaluations: MAX_DATES,
    });
    return {
      ...total,
      error:
        total.error + chance * (seriesError + 4 * TAIL_SHARE * tolerance) + ROUNDING * firstTrigger.length,
    };
  }

  private lossAt(step: number, leverage: number): DateLoss {
    const latest = this.losses.get(step);
    if (latest?.leverage === leverage) return latest.loss;
    const range = this.tails.range(step, (TAIL_SHARE * this.tolerance) / (this.stock?.nodes.scale ?? 1));
    const [debt] = kinksWithin(range, [leverage]);
    if (!Number.isFinite(debt.reach)) throw tooSlow();
    debt.reach = roundUpToPower(debt.reach, REACH_RATIO);
    const loss =
      debt.side === 'above'
        ? { rows: [], error: 0 }
        : dateLoss(this.termsAt(step, range, debt.reach, debt.side === 'both'), debt);
    this.losses.set(step, { leverage, loss });
    return loss;
  }

  private termsAt(step: number, range: Range, reach: number, needsFrequencies: boolean): DateTerms {
    const key = `${step} ${reach} ${needsFrequencies}`;
    const known = this.terms.get(key);
    if (known) return known;
    const { dynamics: model, survival, stock, tolerance } = this;
    const { marketBeta, garch } = model.counterparty;
    const shared = indexVariance(model.market, step) * marketBeta;
    const assetVariance = marketBeta * shared + summedVariance(garch, step);
    const ridgeSlope = stock ? (-stock.marketBeta * shared * reach) / (assetVariance * stock.nodes.reach) : 0;
    const unitBound = range.boundsThePrice ? Math.exp(-range.high) : 0;
    const terms = dateTerms({
      model,
      survival,
      stock,
      step,
      reach,
      needsFrequencies,
      unitBound,
      ridgeSlope,
      tolerance,
    });
    this.kept += terms.re.length;
    if (this.kept <= MOST_KEPT) this.terms.set(key, terms);
    return terms;
  }
}

/** The sum over default dates, for a single use. With no stock it gives the default probability and the loss rate. */
export function defaultLoss(
  model: CreditModel,
  survival: Survival,
  stock: null,
  tolerance: number,
): SparseSum {
  return new DefaultDates(model, survival, stock, tolerance).sum(model, null);
}
