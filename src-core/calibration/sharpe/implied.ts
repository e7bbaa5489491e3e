/**
 * The Sharpe ratio in a market's price of credit. A pricing kernel that turns the real-world intensity λ into
 * λ(1 + φ) has a Sharpe ratio of |φ|√λ (Murgoci's thesis, chapter 3).
 */
import { breaksTo } from '../../credit/hazard.ts';
import { isCir } from '../../credit/intensity.ts';
import type { SurvivalCurve } from '../../credit/survival-curve.ts';
import { mostBy } from '../../numerics/extremes.ts';
import { evenlySpaced } from '../../numerics/grids.ts';

export interface SharpeStretch {
  /** In years. */
  from: number;
  to: number;
  realWorld: number;
  market: number;
  /** |market − realWorld| / √realWorld. Infinite where the market prices a default that never happens. */
  sharpe: number;
}

/** A CIR curve is read through its hazard rate, at this many times. */
const SMOOTH_POINTS = 241;

/** The real-world hazard rate counts as `floor` at least. */
export function sharpeStretches(
  real: SurvivalCurve,
  priced: SurvivalCurve,
  horizon: number,
  floor: number,
): SharpeStretch[] {
  const isSmooth = isCir(real.intensity) || isCir(priced.intensity);
  const times = breaksTo(horizon, real, priced, {
    knots: isSmooth ? evenlySpaced(0, horizon, SMOOTH_POINTS) : [],
  });
  const at = (time: number) => {
    const [realWorld, market] = [Math.max(real.hazard(time), floor), priced.hazard(time)];
    return {
      realWorld,
      market,
      sharpe: market === realWorld ? 0 : Math.abs(market - realWorld) / Math.sqrt(realWorld),
    };
  };
  return times.slice(1).map((to, i) => {
    const [start, end] = [at(times[i]), at(to - 1e-9 * (to - times[i]))];
    return { from: times[i], to, ...(end.sharpe > start.sharpe ? end : start) };
  });
}

export const widest = (stretches: SharpeStretch[]) => mostBy(stretches, ({ sharpe }) => sharpe);

/** The smallest of the ratios that is at least as high as this share of them. */
export function covering(ratios: number[], share: number): number {
  return ratios.toSorted((a, b) => a - b)[Math.max(Math.ceil(share * ratios.length - 1e-9), 1) - 1];
}

/** The stock's risk and default risk are independent, so their ratios add as squares. */
export const wholeBound = (stockSharpe: number, creditSharpe: number) =>
  Math.hypot(stockSharpe, creditSharpe);

/** Of a group of names. `creditSharpe` admits the share `coverage` of them. */
export function summariseRatios(ratios: number[], coverage: number, stockSharpe: number) {
  const [median, largest, creditSharpe] = [0.5, 1, coverage].map((share) => covering(ratios, share));
  return {
    names: ratios.length,
    median,
    largest,
    creditSharpe,
    sharpeBound: wholeBound(stockSharpe, creditSharpe),
  };
}
