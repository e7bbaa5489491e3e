/** Shocks in market terms to the hybrid model, whose parameters are none of them quoted. */
import { impliedDeviation } from '../contracts/black.ts';
import { SPREAD_TENOR } from '../market/shock.ts';
import { LOSS_RATE } from '../models/hybrid/date-loss.ts';
import { conditionalTolerance, defaultLoss } from '../models/hybrid/default-loss.ts';
import {
  forwardOf,
  type CreditModel,
  type HybridModel,
  type MarketLoading,
  type StockModel,
} from '../models/hybrid/model.ts';
import { priceDefaultFree } from '../models/hybrid/series.ts';
import { Survival } from '../models/hybrid/survival.ts';
import { clamp } from '../numerics/grids.ts';
import { NO_VARIANCE, type Garch } from '../volatility/heston-nandi/garch.ts';
import { loadedVolatility, stepVariances } from '../volatility/volatility.ts';
import { dial, inTurn, within, type Moved } from './dial.ts';
import { moveAssets } from './shocks.ts';

/** The same process with every variance `scale` times as large. */
function scaled({ omega, alpha, beta, gamma, variance }: Garch, scale: number): Garch {
  return {
    omega: omega * scale,
    alpha: alpha * scale,
    beta,
    gamma: gamma / Math.sqrt(scale),
    variance: variance * scale,
  };
}

/** Of a default-free option struck at the forward. */
function atTheMoneyVolatility(model: StockModel, steps: number): number {
  const [forward, years] = [forwardOf(model, steps), steps / model.stepsPerYear];
  const [price] = priceDefaultFree(model, { type: 'call', strikes: [forward], steps }, 1e-11);
  return (
    (impliedDeviation('call', forward, forward, price / model.curve.discount(years)) ?? 0) / Math.sqrt(years)
  );
}

/** Scales the stock's whole return, so its correlation with the market and the counterparty stays as it is. */
export function moveGarchVolatility<Model extends StockModel>(
  model: Model,
  size: number,
  steps: number,
): Moved<Model> {
  const level = atTheMoneyVolatility(model, steps);
  return dial<Model>(
    (own) => atTheMoneyVolatility(own, steps),
    (own, amount) => {
      const scale = clamp(1 + amount / level, 0.01, 100);
      const { marketBeta, garch } = own.stock;
      return {
        ...own,
        stock: { ...own.stock, marketBeta: marketBeta * scale, garch: scaled(garch, scale * scale) },
      };
    },
  )(model, size);
}

/** The yield spread of a sure payment in five years. */
export function triggerSpread(model: CreditModel): number {
  const survival = new Survival(model.counterparty.intensity, Math.round(SPREAD_TENOR * model.stepsPerYear));
  const { totals } = defaultLoss(model, survival, null, conditionalTolerance(survival, 1e-7));
  return -Math.log1p(-clamp(totals[LOSS_RATE], 0, 1 - 1e-12)) / SPREAD_TENOR;
}

/** A trigger more often than this, per year, comes before assets that are above the debt have had time to fall. */
const FASTEST_TRIGGER = 0.5;

/**
 * Moves the trigger's intensity at every horizon. Only the first trigger counts, and only with assets below debt, so
 * for a sound name that soon stops widening the spread. The assets then move for the rest.
 */
export function moveTriggerSpread<Model extends CreditModel>(model: Model, size: number): Moved<Model> {
  const byTrigger = dial<Model>(triggerSpread, (own, amount) => {
    const { counterparty, stepsPerYear } = own;
    const { initial, omega, persistence } = counterparty.intensity;
    const rise = Math.min(amount, FASTEST_TRIGGER + Math.abs(size)) / stepsPerYear;
    const intensity = {
      ...counterparty.intensity,
      initial: Math.max(initial + rise, 0),
      omega: Math.max(omega + rise * Math.max(1 - persistence, 0), 0),
    };
    return { ...own, counterparty: { ...counterparty, intensity } };
  });
  return inTurn<Model>(byTrigger, (own, rest) =>
    within(
      own,
      'counterparty',
      moveAssets<Model['counterparty']>(own.counterparty, rest, (counterparty) =>
        triggerSpread({ ...own, counterparty }),
      ),
    ),
  )(model, size);
}

/** Trades the counterparty's own variance for its share of the market's, so its total at the next step stays as it is. */
export function moveGarchCorrelation<Model extends HybridModel>(model: Model, size: number): Moved<Model> {
  const { market: index, stock, counterparty, stepsPerYear } = model;
  const nextVariance = (loading: MarketLoading) =>
    stepVariances(loadedVolatility({ ...loading, index, stepsPerYear }), 1)[0];
  const total = nextVariance(counterparty);
  const ofMarket = nextVariance({ marketBeta: 1, garch: NO_VARIANCE });
  const perBeta = (stock.marketBeta * ofMarket) / Math.sqrt(nextVariance(stock) * total);
  const from = perBeta * counterparty.marketBeta;
  if (!perBeta || counterparty.garch.variance === 0) return { state: model, from: from || 0, to: from || 0 };
  const most = Math.sqrt((total / ofMarket) * (1 - 1e-4));
  const marketBeta = clamp((from + size) / perBeta, -most, most);
  const garch = scaled(
    counterparty.garch,
    (total - marketBeta ** 2 * ofMarket) / counterparty.garch.variance,
  );
  return {
    state: { ...model, counterparty: { ...counterparty, marketBeta, garch } },
    from,
    to: perBeta * marketBeta,
  };
}
