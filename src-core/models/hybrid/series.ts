import { clamp } from '../../numerics/grids.ts';
import { sum } from '../../numerics/statistics.ts';
import { Claims } from './claims.ts';
import { DEFAULT_PROBABILITY, FIRST_CLAIM, LOSS_RATE } from './date-loss.ts';
import { StockSeries } from './default-free.ts';
import { conditionalTolerance, defaultLoss, TAIL_SHARE } from './default-loss.ts';
import { Factor } from './expansion.ts';
import { forwardOf, type Adjusted, type HybridModel, type HybridValues, type Ladder } from './model.ts';
import { Survival } from './survival.ts';

export interface SeriesValues extends HybridValues {
  /** Estimates of the absolute errors, the first two in money. */
  errors: { defaultFree: number; adjustment: number; probability: number };
}

/** The single series is cheap, so it is taken this much further than asked: gamma converges more slowly than price. */
const SINGLE_SERIES_MARGIN = 1e-3;
const TYPICAL_DATES = 16;

/** Prices by Fourier series. `tolerance` is a share of spot. */
export function priceBySeries(
  model: HybridModel,
  ladder: Ladder,
  tolerance: number,
  progress: (fraction: number) => void = () => {},
): SeriesValues {
  const { market, stock, counterparty } = model;
  const { steps, strikes } = ladder;
  const forward = forwardOf(model, steps);
  const discount = model.curve.discount(steps / model.stepsPerYear);
  const unit = forward * discount;
  const relative = tolerance * Math.min(stock.spot / unit, 1);

  const survival = new Survival(counterparty.intensity, steps);
  const single = new StockSeries(
    market,
    stock,
    ladder,
    forward,
    Math.max(relative * SINGLE_SERIES_MARGIN, 1e-13),
  );
  const free = single.defaultFree();
  const untriggered = single.untriggered(survival, counterparty);

  const givenTrigger = conditionalTolerance(survival, relative);
  const strikeScale = clamp(Math.max(...strikes) / forward, 1, 100);
  const claims = new Claims(
    ladder,
    forward,
    single.tails.range(steps, (TAIL_SHARE * givenTrigger) / strikeScale, true),
  );
  const own = new Factor(stock.garch, 1, claims.reach, steps);
  const loss = defaultLoss(model, survival, { exposure: stock, steps, claims, own }, givenTrigger, (dates) =>
    progress(dates / (dates + TYPICAL_DATES / 2)),
  );

  const claim = (index: number, scale: number): Adjusted => ({
    defaultFree: scale * free[index],
    hybridAdjustment: scale * loss.totals[FIRST_CLAIM + index],
    reducedFormAdjustment: scale * (1 - counterparty.recovery) * (free[index] - untriggered[index]),
  });
  // Rounding must not carry a price across its no-arbitrage bounds.
  const bounded = (strike: number, index: number): Adjusted => {
    const raw = claim(index, unit);
    const [pays, costs] = ladder.type === 'call' ? [unit, strike * discount] : [strike * discount, unit];
    const defaultFree = clamp(raw.defaultFree, Math.max(pays - costs, 0), pays);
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
