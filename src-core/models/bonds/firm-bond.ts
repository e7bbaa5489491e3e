/**
 * Dong, Korobenko and Sezer's price of min(V, D) at maturity, when the assets V can be hedged only by a proxy.
 * Theorem 3 and equation 22.
 */
import type { DiscountCurve } from '../../market/discount-curve.ts';
import { bivariateNormalCdf } from '../../numerics/bivariate-normal.ts';
import { normalCdf } from '../../numerics/normal.ts';
import { applyRule, gaussLegendre, integrate, type Integral } from '../../numerics/quadrature.ts';
import { riskyDebt } from '../../credit/merton.ts';
import { breaksTo } from '../../credit/hazard.ts';
import type { Moments } from './hedge-simulation.ts';
import { squaredSharpe, type TradedAsset } from './traded-asset.ts';

export interface FirmModel {
  assets: number;
  /** The face of all the firm's debt, due at one date. */
  debt: number;
  volatility: number;
  drift: number;
  proxy: TradedAsset;
  correlation: number;
  curve: DiscountCurve;
}

const ROUGH_RULE = gaussLegendre(8);
const RELATIVE_TOLERANCE = 1e-9;

/** ∫₀ᵗ (μ₁ − r): the expected log growth of the discounted assets. */
function excessGrowth({ drift, curve }: FirmModel, time: number): number {
  return drift * time - curve.integral(time);
}

/** ρσ₁ / σ₂: the money in the proxy that best tracks one unit of money in the assets. */
export function proxyBeta({ correlation, volatility, proxy }: FirmModel): number {
  return (correlation * volatility) / proxy.volatility;
}

/** ∫₀ᵗ α, where α = μ₁ − r − ρσ₁θ is the part of the assets' return that the proxy does not explain. */
export function alphaGrowth(model: FirmModel, time: number): number {
  const proxyGrowth = model.proxy.drift * time - model.curve.integral(time);
  return excessGrowth(model, time) - proxyBeta(model) * proxyGrowth;
}

/** E[min(X, debt)] for a lognormal X of mean `forward`. `exposure` is forward × the slope in the forward. */
export function cappedClaim(forward: number, debt: number, deviation: number) {
  const d1 = Math.log(debt / forward) / deviation - deviation / 2;
  const exposure = forward * normalCdf(d1);
  return { value: exposure + debt * normalCdf(-d1 - deviation), exposure };
}

/** The debt's value and yield spread when the discounted assets grow by exp(`growth`). No growth is Merton's model. */
export function valueDebt(model: FirmModel, years: number, growth: number) {
  const debt = model.debt * model.curve.discount(years);
  const forward = model.assets * Math.exp(growth);
  const deviation = model.volatility * Math.sqrt(years);
  const { totalSpread } = riskyDebt(forward / debt, deviation);
  return { ...cappedClaim(forward, debt, deviation), spread: totalSpread / years };
}

/**
 * c / v², equation 22. Its E[N(d)²] is a bivariate normal probability with correlation u / T. Writing u = T sin φ
 * takes the square-root edge off the integrand at maturity.
 */
export function relativeError(model: FirmModel, years: number): Integral {
  const { curve, volatility, correlation } = model;
  const variance = volatility ** 2;
  const sharpe = squaredSharpe(model.proxy, curve, years);
  const [totalAlpha, totalSharpe] = [alphaGrowth(model, years), sharpe.integral(years)];
  const logLeverage = Math.log(model.debt / model.assets) - curve.integral(years);
  const integrand = (angle: number) => {
    const time = years * Math.sin(angle);
    const growth = excessGrowth(model, time) + totalAlpha - alphaGrowth(model, time);
    const limit = (logLeverage - growth - variance * (time + years / 2)) / (volatility * Math.sqrt(years));
    const logWeight = 2 * growth + variance * time - (totalSharpe - sharpe.integral(time));
    return Math.cos(angle) * Math.exp(logWeight + Math.log(bivariateNormalCdf(limit, limit, time / years)));
  };
  const tolerance = RELATIVE_TOLERANCE * applyRule(ROUGH_RULE, integrand, 0, Math.PI / 2);
  const angles = breaksTo(years, curve).map((time) => Math.asin(time / years));
  const { value, error } = integrate(integrand, angles, Math.max(tolerance, 1e-30));
  const scale = variance * (1 - correlation ** 2) * years;
  return { value: scale * value, error: scale * error };
}

/** The discounted payoff's moments and the chance of default, in the real world. */
export function payoffMoments(model: FirmModel, years: number): Moments & { defaultProbability: number } {
  const debt = model.debt * model.curve.discount(years);
  const cover = (model.assets * Math.exp(excessGrowth(model, years))) / debt;
  const deviation = model.volatility * Math.sqrt(years);
  /** E[(V / D)ⁿ; V < D]. */
  const partial = (n: number) =>
    Math.exp(
      n * Math.log(cover) +
        (n * (n - 1) * deviation ** 2) / 2 +
        Math.log(normalCdf(-Math.log(cover) / deviation - (n - 0.5) * deviation)),
    );
  const [chance, first, second] = [0, 1, 2].map(partial);
  const solvent = normalCdf(Math.log(cover) / deviation - deviation / 2);
  // Whichever of the loss and the payoff is the smaller has the variance that cancels less.
  const variance =
    chance < 0.5
      ? chance - 2 * first + second - (chance - first) ** 2
      : solvent + second - (solvent + first) ** 2;
  return {
    mean: debt * (solvent + first),
    deviation: debt * Math.sqrt(Math.max(variance, 0)),
    defaultProbability: chance,
  };
}
