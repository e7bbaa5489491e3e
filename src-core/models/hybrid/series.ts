/** Liang and Wang's theorem 2.1 and equation 2.9, by Fourier series. */
import { clamp } from '../../numerics/grids.ts';
import { reusing } from '../../numerics/reuse.ts';
import { Claims, payoffOf, roundUpToPower, type Payoff } from './claims.ts';
import { DEFAULT_PROBABILITY, FIRST_CLAIM, LOSS_RATE } from './date-loss.ts';
import { StockSeries } from './default-free.ts';
import { conditionalTolerance, TAIL_SHARE } from './default-loss.ts';
import {
  forwardOf,
  type Adjusted,
  type HybridModel,
  type HybridValues,
  type Ladder,
  type StockModel,
} from './model.ts';
import { datesFor, GRID_SIDE } from './recent-dates.ts';
import { Survival } from './survival.ts';

export interface SeriesValues extends HybridValues {
  /** Estimates of the absolute errors, the first two in money. */
  errors: { defaultFree: number; adjustment: number; probability: number };
  /** The error of the first hybrid price, in the terms of the tolerance. */
  reached: number;
}

/** The single series is cheap, so it is taken this much further than asked: gamma converges more slowly than price. */
const SINGLE_SERIES_MARGIN = 1e-3;
const TYPICAL_DATES = 16;
const FINEST = 1e-13;

/** The series work in the payoffs' unit. `unit` is its value today, and `relative` the tolerance in it. */
function scalesOf(model: StockModel, { type, strikes, steps }: Ladder, tolerance: number) {
  const forward = forwardOf(model, steps);
  const payoffs = strikes.map((strike) => payoffOf(type, strike, forward));
  const unit = payoffs[0].unit * model.curve.discount(steps / model.stepsPerYear);
  const measure = payoffs[0].slope === 0 ? 1 : model.stock.spot;
  return { forward, payoffs, unit, measure, relative: tolerance / Math.max(unit / measure, 1) };
}

/** Rounding must not carry a price across its no-arbitrage bounds. */
function withinBounds({ constant, slope, jump }: Payoff, price: number): number {
  return clamp(price, jump === 0 ? Math.max(constant + slope, 0) : 0, Math.max(constant, slope));
}

/** All that depends on neither the counterparty's assets nor its recovery. */
function singleSeries(
  { market, stock, counterparty }: HybridModel,
  ladder: Ladder,
  forward: number,
  tolerance: number,
) {
  const survival = new Survival(counterparty.intensity, ladder.steps);
  const series = new StockSeries(market, stock, ladder, forward, tolerance);
  return {
    survival,
    tails: series.tails,
    error: series.error,
    free: series.defaultFree(),
    untriggered: series.untriggered(survival),
  };
}

const recentSingles = reusing<ReturnType<typeof singleSeries>>(GRID_SIDE);

/** The default-free prices alone. `tolerance` is a share of spot, or of a digital's payment. */
export function priceDefaultFree(model: StockModel, ladder: Ladder, tolerance: number): number[] {
  const { forward, payoffs, unit, relative } = scalesOf(model, ladder, tolerance);
  const free = new StockSeries(
    model.market,
    model.stock,
    ladder,
    forward,
    Math.max(relative, FINEST),
  ).defaultFree();
  return payoffs.map((payoff, index) => unit * withinBounds(payoff, free[index]));
}

/** Prices by Fourier series. `tolerance` is as for `priceDefaultFree`. */
export function priceBySeries(
  model: HybridModel,
  ladder: Ladder,
  tolerance: number,
  progress: (fraction: number) => void = () => {},
): SeriesValues {
  const { market, stock, counterparty } = model;
  const { steps, strikes } = ladder;
  const { forward, payoffs, unit, measure, relative } = scalesOf(model, ladder, tolerance);
  const fine = Math.max(relative * SINGLE_SERIES_MARGIN, FINEST);
  const { survival, free, untriggered, ...single } = recentSingles(
    JSON.stringify([market, stock, counterparty.intensity, ladder, forward, fine]),
    () => singleSeries(model, ladder, forward, fine),
  );

  const givenTrigger = conditionalTolerance(survival, relative);
  const strikeScale = roundUpToPower(clamp(Math.max(...payoffs.map(({ size }) => size)), 1, 100), Math.SQRT2);
  const claims = new Claims(
    ladder,
    forward,
    single.tails.range(steps, (TAIL_SHARE * givenTrigger) / strikeScale, true),
  );
  const loss = datesFor(model, survival, claims.nodes, givenTrigger).sum(model, claims, (dates) =>
    progress(dates / (dates + TYPICAL_DATES / 2)),
  );

  const claim = (index: number, scale: number): Adjusted => ({
    defaultFree: scale * free[index],
    hybridAdjustment: scale * loss.totals[FIRST_CLAIM + index],
    reducedFormAdjustment: scale * (1 - counterparty.recovery) * (free[index] - untriggered[index]),
  });
  const bounded = (payoff: Payoff, index: number): Adjusted => {
    const raw = claim(index, unit);
    const defaultFree = unit * withinBounds(payoff, free[index]);
    return {
      defaultFree,
      hybridAdjustment: clamp(raw.hybridAdjustment, 0, defaultFree),
      reducedFormAdjustment: clamp(raw.reducedFormAdjustment, 0, (1 - counterparty.recovery) * defaultFree),
    };
  };
  const triggerProbability = Math.min(survival.chance, 1);
  const errors = { defaultFree: unit * single.error, adjustment: unit * loss.error, probability: loss.error };
  const prices = payoffs.map(bounded);
  return {
    prices,
    delta: claim(strikes.length, unit / stock.spot),
    gamma: claim(strikes.length + 1, unit / stock.spot ** 2),
    expectedLossRate: clamp(loss.totals[LOSS_RATE], 0, triggerProbability),
    triggerProbability,
    defaultProbability: clamp(loss.totals[DEFAULT_PROBABILITY], 0, triggerProbability),
    byStep: () => ({
      trigger: survival.firstTrigger,
      default: loss.terms(DEFAULT_PROBABILITY),
      adjustment: loss.terms(FIRST_CLAIM).map((term) => term * unit),
    }),
    errors,
    reached: (errors.defaultFree + errors.adjustment) / Math.max(measure, prices[0].defaultFree),
  };
}
