/**
 * The buyer's mean-variance price of a zero-coupon bond whose default no traded asset hedges. All money is discounted.
 * Bielecki, Jeanblanc and Rutkowski, example 4.8 and proposition 4.3.
 */
import type { DiscountCurve } from '../../market/discount-curve.ts';
import { clamp } from '../../numerics/grids.ts';
import { annuity, breaksTo } from '../../credit/hazard.ts';
import type { SurvivalCurve } from '../../credit/survival-curve.ts';
import type { HedgeProblem, PathOutcome } from './hedge-simulation.ts';
import { returnSteps, squaredSharpe, type TradedAsset } from './traded-asset.ts';

export interface MeanVarianceModel {
  years: number;
  face: number;
  /** The share of face paid at maturity after a default. */
  recovery: number;
  hazard: SurvivalCurve;
  stock: TradedAsset;
  curve: DiscountCurve;
}

/** The bond as one strategy sees it. */
export interface BondRisk {
  expectedPayoff: number;
  /** The variance that the bond adds to final wealth. */
  variance: number;
  /** exp(∫θ²) − 1: the squared Sharpe ratio to maturity of the best strategy in the stock. */
  reward: number;
}

/** The fall in the bond's expected payoff when it defaults at `time`. */
export function lossOnDefault({ face, recovery, hazard, years }: MeanVarianceModel, time: number): number {
  return face * (1 - recovery) * Math.exp(hazard.cumulativeHazard(time) - hazard.cumulativeHazard(years));
}

/**
 * A strategy blind to default bears Var X. One that watches trades the stock to work off each surprise, which leaves
 * L²(1 − δ)² S(T) ∫ λ(t) exp(−∫ₜᵀ (θ² + λ)) dt.
 */
export function bondRisks(model: MeanVarianceModel): { blind: BondRisk; watching: BondRisk } {
  const { years, face, recovery, hazard } = model;
  const sharpe = squaredSharpe(model.stock, model.curve, years);
  const times = breaksTo(years, hazard, sharpe);
  let surprises = 0;
  times.slice(1).forEach((to, i) => {
    const intensity = hazard.hazard(times[i]);
    const decay = intensity + sharpe.forwardRate(times[i]);
    surprises = surprises * Math.exp(-decay * (to - times[i])) + intensity * annuity(decay, to - times[i]);
  });
  const atRisk = lossOnDefault(model, 0);
  const scale = face * (1 - recovery) * atRisk;
  const common = { expectedPayoff: face * recovery + atRisk, reward: Math.expm1(sharpe.integral(years)) };
  return {
    blind: { ...common, variance: scale * hazard.defaultProbability(years) },
    watching: { ...common, variance: scale * surprises },
  };
}

/**
 * The price at which the bond leaves the least variance of final wealth as it was, for an investor who aims to gain
 * `gain`. It may be negative or exceed her wealth. Null when the bond raises the variance at every price.
 */
export function indifferencePrice(
  { expectedPayoff, variance, reward }: BondRisk,
  gain: number,
): number | null {
  const slack = gain ** 2 - variance * reward;
  return slack < 0 ? null : expectedPayoff - (variance * reward) / (gain + Math.sqrt(slack));
}

/** The least gain at which the indifference price exists and is at least `floor`. Null when no gain is enough. */
export function leastGain({ expectedPayoff, variance, reward }: BondRisk, floor = -Infinity): number | null {
  const [least, room] = [Math.sqrt(variance * reward), expectedPayoff - floor];
  if (least <= room) return least;
  const gain = (least ** 2 + room ** 2) / (2 * room);
  return room > 0 && Number.isFinite(gain) ? gain : null;
}

/** Example 4.8 keeps the price between nothing and all that the investor has. */
export function buyersPrice(risk: BondRisk, wealth: number, gain: number): number | null {
  const price = indifferencePrice(risk, gain);
  return price === null ? null : clamp(price, 0, wealth);
}

/** The best plan for an investor who has paid `price` for the bond. */
export function planAfterBuying({ expectedPayoff, variance, reward }: BondRisk, gain: number, price: number) {
  const needed = gain - (expectedPayoff - price);
  const fromStock = Math.max(needed, 0);
  return {
    /** She holds θ / σ times the distance from her wealth to a fixed aim. This is that distance today. */
    shortfall: fromStock * (1 + 1 / reward),
    expectedGain: gain + fromStock - needed,
    deviation: Math.sqrt(fromStock ** 2 / reward + variance),
  };
}

export interface MeanVariancePath extends PathOutcome {
  /** The share of today's shortfall that trading the stock has left. */
  shortfallLeft: number;
}

/**
 * Wealth is linear in its parts, so the bond's own profit can be followed apart from the plan that chases the target.
 * Unhedged, it is the payoff less `price`. The hedge holds −θ / σ times the surprise so far, net of its own gains.
 */
export function meanVarianceHedge(model: MeanVarianceModel, price: number): HedgeProblem<MeanVariancePath> {
  const { blind, watching } = bondRisks(model);
  const mean = blind.expectedPayoff - price;
  const drawDefault = model.hazard.defaultTimes(model.years);
  return {
    years: model.years,
    theory: {
      hedged: { mean, deviation: Math.sqrt(watching.variance) },
      unhedged: { mean, deviation: Math.sqrt(blind.variance) },
    },
    strategy(times) {
      const steps = returnSteps(model.stock, model.curve, times);
      const atRisk = times.map((time) => lossOnDefault(model, time));
      return (random) => {
        const defaultTime = drawDefault(random.uniform());
        let [surprise, gains, shortfallLeft] = [0, 0, 1];
        for (let i = 0; i < steps.length; i++) {
          const { logMean, deviation, feedback } = steps[i];
          const closed = feedback * Math.expm1(logMean + deviation * random.normal());
          gains -= closed * (surprise + gains);
          shortfallLeft *= 1 - closed;
          surprise = (defaultTime > times[i + 1] ? atRisk[i + 1] : 0) - atRisk[0];
        }
        const unhedged = mean + surprise;
        return { unhedged, hedged: unhedged + gains, defaulted: defaultTime <= model.years, shortfallLeft };
      };
    },
  };
}
