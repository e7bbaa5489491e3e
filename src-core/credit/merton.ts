/**
 * Merton's firm: equity is a call on the assets, struck at the debt. Money is in units of the debt's face value
 * discounted to today, and `deviation` is the assets' volatility × √(years to the debt's maturity).
 */
import { normalCdf, normalQuantile } from '../numerics/normal.ts';
import { blackPrice } from '../contracts/black.ts';

/** The standard deviations by which assets are expected to end above the debt: d₂. */
export function distanceToDefault(assets: number, deviation: number): number {
  return Math.log(assets) / deviation - deviation / 2;
}

/** The assets at which default has this probability. */
export function assetsAtRisk(probability: number, deviation: number): number {
  return Math.exp(deviation * (deviation / 2 - normalQuantile(probability)));
}

/** The change in equity for a unit change in assets: N(d₁). */
export function equityDelta(assets: number, deviation: number): number {
  return normalCdf(distanceToDefault(assets, deviation) + deviation);
}

/** Equity is convex in assets and at least assets − debt, so Newton's steps from that bound fall straight to the root. */
export function assetsOfEquity(equity: number, deviation: number): number {
  let assets = equity + 1;
  for (let step = Infinity; step > 1e-14 * assets; assets -= step) {
    const delta = equityDelta(assets, deviation);
    step = (assets * delta - normalCdf(distanceToDefault(assets, deviation)) - equity) / delta;
  }
  return assets;
}

export interface RiskyDebt {
  value: number;
  /** The yield above the riskless one, times the years to maturity. */
  totalSpread: number;
  defaultProbability: number;
  /** The mean of assets / debt after a default. Null when default is too remote to tell. */
  recovery: number | null;
}

export function riskyDebt(assets: number, deviation: number): RiskyDebt {
  const distance = distanceToDefault(assets, deviation);
  const defaultProbability = normalCdf(-distance);
  const recovered = assets * normalCdf(-distance - deviation);
  const value = normalCdf(distance) + recovered;
  return {
    value,
    totalSpread: value > 0.5 ? -Math.log1p(-blackPrice('put', assets, 1, deviation)) : -Math.log(value),
    defaultProbability,
    recovery: defaultProbability > 1e-200 ? recovered / defaultProbability : null,
  };
}
