/** The price b·exp(−κc/v²) of Dong, Korobenko and Sezer beside Merton's, by maturity and by assets. */
import { breaksTo } from '../../credit/hazard.ts';
import { evenlySpaced } from '../../numerics/grids.ts';
import { alphaGrowth, proxyBeta, relativeError, valueDebt, type FirmModel } from './firm-bond.ts';

const CURVE_POINTS = 40;
const ASSET_POINTS = 31;

/** The whole debt's values at one maturity. */
export function valuesAt(model: FirmModel, years: number, riskAversion: number) {
  const replica = valueDebt(model, years, alphaGrowth(model, years));
  const merton = valueDebt(model, years, 0);
  const error = relativeError(model, years);
  return {
    error,
    price: replica.value * Math.exp(-riskAversion * error.value),
    replicationCost: replica.value,
    merton: merton.value,
    proxyAmount: proxyBeta(model) * replica.exposure,
    spreads: {
      spread: replica.spread + (riskAversion * error.value) / years,
      replicationSpread: replica.spread,
      mertonSpread: merton.spread,
    },
  };
}

/** Closer together at the short end, where the curve bends. */
export function spreadCurveOf(model: FirmModel, longest: number, riskAversion: number) {
  return evenlySpaced(Math.sqrt(longest / 40), Math.sqrt(longest), CURVE_POINTS).map((root) => ({
    maturity: root ** 2,
    ...valuesAt(model, root ** 2, riskAversion).spreads,
  }));
}

export function assetLadder(model: FirmModel, years: number, riskAversion: number, share: number) {
  const [low, high] = [Math.min(model.assets, model.debt) / 2, Math.max(1.25 * model.assets, 2 * model.debt)];
  return evenlySpaced(Math.log(low), Math.log(high), ASSET_POINTS).map((logAssets) => {
    const assets = Math.exp(logAssets);
    const values = valuesAt({ ...model, assets }, years, riskAversion);
    return {
      assets,
      price: share * values.price,
      replicationCost: share * values.replicationCost,
      merton: share * values.merton,
      proxyAmount: share * values.proxyAmount,
    };
  });
}

/** The least of α + ½σ₁² on any stretch of the curve. Corollary 6 proves no arbitrage where it is above 0. */
export function arbitrageMargin(model: FirmModel, years: number): number {
  const times = breaksTo(years, model.curve);
  const alphas = times
    .slice(1)
    .map((to, i) => (alphaGrowth(model, to) - alphaGrowth(model, times[i])) / (to - times[i]));
  return Math.min(...alphas) + model.volatility ** 2 / 2;
}
