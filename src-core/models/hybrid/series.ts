import { clamp } from '../../numerics/grids.ts';
import { sum } from '../../numerics/statistics.ts';
import { intrinsicValue } from '../../contracts/black.ts';
import type { OptionType } from '../../contracts/contract.ts';
import { Claims, roundUpToPower } from './claims.ts';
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
import { datesFor } from './recent-dates.ts';
import { Survival } from './survival.ts';

export interface SeriesValues extends HybridValues {
  /** Estimates of the absolute errors, the first two in money. */
  errors: { defaultFree: number; adjustment: number; probability: number };
}

/** The single series is cheap, so it is taken this much further than asked: gamma converges more slowly than price. */
const SINGLE_SERIES_MARGIN = 1e-3;
const TYPICAL_DATES = 16;
const FINEST = 1e-13;

/** `unit` is the forward's value today, in which the series work, and `relative` the tolerance in that unit. */
function scalesOf(model: StockModel, steps: number, tolerance: number) {
  const years = steps / model.stepsPerYear;
  const kept = Math.exp(-model.stock.dividendYield * years);
  return {
    forward: forwardOf(model, steps),
    unit: model.stock.spot * kept,
    relative: tolerance / Math.max(kept, 1),
  };
}

/** Rounding must not carry a price across its no-arbitrage bounds. Strike and price are in units of the forward. */
function withinBounds(type: OptionType, strike: number, price: number): number {
  return clamp(price, intrinsicValue(type, 1, strike), type === 'call' ? 1 : strike);
}

/** The default-free prices alone. `tolerance` is a share of spot. */
export function priceDefaultFree(model: StockModel, ladder: Ladder, tolerance: number): number[] {
  const { forward, unit, relative } = scalesOf(model, ladder.steps, tolerance);
  const free = new StockSeries(
    model.market,
    model.stock,
    ladder,
    forward,
    Math.max(relative, FINEST),
  ).defaultFree();
  return ladder.strikes.map(
    (strike, index) => unit * withinBounds(ladder.type, strike / forward, free[index]),
  );
}

/** Prices by Fourier series. `tolerance` is a share of spot. */
export function priceBySeries(
  model: HybridModel,
  ladder: Ladder,
  tolerance: number,
  progress: (fraction: number) => void = () => {},
): SeriesValues {
  const { market, stock, counterparty } = model;
  const { steps, strikes } = ladder;
  const { forward, unit, relative } = scalesOf(model, steps, tolerance);
  const survival = new Survival(counterparty.intensity, steps);
  const single = new StockSeries(
    market,
    stock,
    ladder,
    forward,
    Math.max(relative * SINGLE_SERIES_MARGIN, FINEST),
  );
  const free = single.defaultFree();
  const untriggered = single.untriggered(survival, counterparty);

  const givenTrigger = conditionalTolerance(survival, relative);
  const strikeScale = roundUpToPower(clamp(Math.max(...strikes) / forward, 1, 100), Math.SQRT2);
  const claims = new Claims(
    ladder,
    forward,
    single.tails.range(steps, (TAIL_SHARE * givenTrigger) / strikeScale, true),
  );
  const loss = datesFor(model, survival, claims.nodes, givenTrigger).sum(
    counterparty.recovery,
    claims,
    (dates) => progress(dates / (dates + TYPICAL_DATES / 2)),
  );

  const claim = (index: number, scale: number): Adjusted => ({
    defaultFree: scale * free[index],
    hybridAdjustment: scale * loss.totals[FIRST_CLAIM + index],
    reducedFormAdjustment: scale * (1 - counterparty.recovery) * (free[index] - untriggered[index]),
  });
  const bounded = (strike: number, index: number): Adjusted => {
    const raw = claim(index, unit);
    const defaultFree = unit * withinBounds(ladder.type, strike / forward, free[index]);
    return {
      defaultFree,
      hybridAdjustment: clamp(raw.hybridAdjustment, 0, defaultFree),
      reducedFormAdjustment: clamp(raw.reducedFormAdjustment, 0, (1 - counterparty.recovery) * defaultFree),
    };
  };
  return {
    prices: strikes.map(bounded),
    delta: claim(strikes.length, unit / stock.spot),
    gamma: claim(strikes.length + 1, unit / stock.spot ** 2),
    expectedLossRate: clamp(loss.totals[LOSS_RATE], 0, sum(survival.firstTrigger)),
    byStep: {
      trigger: survival.firstTrigger,
      default: loss.terms(DEFAULT_PROBABILITY),
      adjustment: loss.terms(FIRST_CLAIM).map((term) => term * unit),
    },
    errors: { defaultFree: unit * single.error, adjustment: unit * loss.error, probability: loss.error },
  };
}
