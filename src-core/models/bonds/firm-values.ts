/** Dong, Korobenko and Sezer's price b·exp(−κc/v²), equation 10, beside Merton's, by maturity and by assets. */
import { breaksTo } from '../../credit/hazard.ts';
import { evenlySpaced } from '../../numerics/grids.ts';
import {
  alphaGrowth,
  payoffMoments,
  proxyBeta,
  relativeError,
  valueDebt,
  type FirmModel,
} from './firm-bond.ts';

/** Money is today's, and is for the bond's face rather than for the firm's whole debt. */
export interface FirmBondValues {
  price: number;
  /** b. */
  replicationCost: number;
  /** c. */
  meanSquaredError: number;
  /** √c. */
  replicationError: number;
  /** c / v², for the whole debt. */
  relativeError: number;
  /** A bound on the quadrature's error in `relativeError`. */
  errorEstimate: number;
  merton: number;
  defaultFree: number;
  spread: number;
  replicationSpread: number;
  mertonSpread: number;
  years: number;
  /** Averages up to maturity. */
  alpha: number;
  sharpeRatio: number;
  /** In the real world. */
  defaultProbability: number;
  expectedPayoff: number;
  unhedgedDeviation: number;
  /** The portfolio that tracks the bond. Its holder hedges with the opposite. */
  hedge: { proxyAmount: number; proxyShares: number | null; cash: number };
  spreadCurve: { maturity: number; spread: number; replicationSpread: number; mertonSpread: number }[];
  byAssets: { assets: number; price: number; replicationCost: number; merton: number; proxyAmount: number }[];
}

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
function spreadCurveOf(model: FirmModel, longest: number, riskAversion: number) {
  return evenlySpaced(Math.sqrt(longest / 40), Math.sqrt(longest), CURVE_POINTS).map((root) => ({
    maturity: root ** 2,
    ...valuesAt(model, root ** 2, riskAversion).spreads,
  }));
}

function assetLadder(model: FirmModel, years: number, riskAversion: number, share: number) {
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

/** A bond's share of the debt is the whole debt of a firm that much smaller. */
export const scaledToFace = (whole: FirmModel, face: number): FirmModel => ({
  ...whole,
  assets: (face / whole.debt) * whole.assets,
  debt: face,
});

/** The spread curve runs to `longest`, in years. `spot` is the proxy's. */
export function firmBondValues(
  whole: FirmModel,
  face: number,
  years: number,
  riskAversion: number,
  { longest, spot, brief }: { longest: number; spot?: number; brief: boolean },
): FirmBondValues {
  const { curve, proxy } = whole;
  const model = scaledToFace(whole, face);
  const { error, proxyAmount, spreads, ...prices } = valuesAt(model, years, riskAversion);
  const replicationError = model.assets * Math.sqrt(error.value);
  const payoff = payoffMoments(model, years);
  return {
    ...prices,
    ...spreads,
    meanSquaredError: replicationError ** 2,
    replicationError,
    relativeError: error.value,
    errorEstimate: error.error,
    defaultFree: face * curve.discount(years),
    years,
    alpha: alphaGrowth(model, years) / years,
    sharpeRatio: (proxy.drift - curve.zeroRate(years)) / proxy.volatility,
    defaultProbability: payoff.defaultProbability,
    expectedPayoff: payoff.mean,
    unhedgedDeviation: payoff.deviation,
    hedge: {
      proxyAmount,
      proxyShares: spot === undefined ? null : proxyAmount / spot,
      cash: prices.replicationCost - proxyAmount,
    },
    spreadCurve: brief ? [] : spreadCurveOf(model, longest, riskAversion),
    byAssets: brief ? [] : assetLadder(whole, years, riskAversion, face / whole.debt),
  };
}

/** The least of α + ½σ₁² on any stretch of the curve. Corollary 6 proves no arbitrage where it is above 0. */
export function arbitrageMargin(model: FirmModel, years: number): number {
  const times = breaksTo(years, model.curve);
  const alphas = times
    .slice(1)
    .map((to, i) => (alphaGrowth(model, to) - alphaGrowth(model, times[i])) / (to - times[i]));
  return Math.min(...alphas) + model.volatility ** 2 / 2;
}
