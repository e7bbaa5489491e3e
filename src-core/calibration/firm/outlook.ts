/** What Merton's model says of a firm whose assets are known. */
import { distanceToDefault, equityDelta, riskyDebt } from '../../credit/merton.ts';
import { SurvivalCurve } from '../../credit/survival-curve.ts';
import { normalCdf, normalQuantile } from '../../numerics/normal.ts';
import { discountedDebt, type Debt } from './assets.ts';

export interface FittedFirm extends Debt {
  assets: number;
  volatility: number;
}

export interface Outlook {
  /** Risk-neutral, at the horizon. */
  distanceToDefault: number;
  defaultProbability: number;
  /** With assets growing at the drift. */
  realWorld: { distanceToDefault: number; defaultProbability: number } | null;
  /** The model's, today. */
  equityVolatility: number;
  debtValue: number;
  creditSpread: number;
  /** The mean of assets / debt after a default. */
  expectedRecovery: number | null;
}

const CURVE_YEARS = [0.25, 0.5, 0.75, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9, 10, 15, 20, 30];

export const distanceOf = (firm: FittedFirm) =>
  distanceToDefault(firm.assets / discountedDebt(firm), firm.volatility * Math.sqrt(firm.horizon));

export function outlookOf(firm: FittedFirm, equity: number, drift: number | null): Outlook {
  const { assets, volatility, debt, horizon } = firm;
  const [unit, deviation] = [discountedDebt(firm), volatility * Math.sqrt(horizon)];
  const risky = riskyDebt(assets / unit, deviation);
  const real =
    drift === null ? null : distanceToDefault((assets * Math.exp(drift * horizon)) / debt, deviation);
  return {
    distanceToDefault: distanceOf(firm),
    defaultProbability: risky.defaultProbability,
    realWorld: real === null ? null : { distanceToDefault: real, defaultProbability: normalCdf(-real) },
    equityVolatility: (volatility * assets * equityDelta(assets / unit, deviation)) / equity,
    debtValue: unit * risky.value,
    creditSpread: risky.totalSpread / horizon,
    expectedRecovery: risky.recovery,
  };
}

/** Risk-neutral, `time` years from now, with assets growing at the zero rate to the horizon. */
export function assetQuantile(firm: FittedFirm, time: number, probability: number): number {
  const { assets, volatility, debt, horizon } = firm;
  const growth = Math.log(debt / discountedDebt(firm)) / horizon - volatility ** 2 / 2;
  return assets * Math.exp(growth * time + volatility * Math.sqrt(time) * normalQuantile(probability));
}

/** The chance of default had the debt fallen due at each maturity, held level where that would turn down. */
export function mertonCurve(firm: FittedFirm): SurvivalCurve {
  let highest = 0;
  const rates = CURVE_YEARS.map((maturity) => {
    highest = Math.max(highest, normalCdf(-distanceOf({ ...firm, horizon: maturity })));
    return { maturity, probability: Math.min(highest, 1 - 1e-9) };
  });
  return SurvivalCurve.through(rates, 'risk-neutral');
}
