/** What default risk leaves of a price, when the intensity is independent of the stocks (Murgoci 2009, chapter 3). */
import { integrate } from '../../numerics/quadrature.ts';
import { errorOf, exactly, extrapolate, type Checked } from '../../numerics/refinement.ts';
import type { Cir } from '../cir.ts';
import { partition } from '../good-deal/steps.ts';
import { solveLine, type Budget, type LineSolution } from './cir-line.ts';
import { intensityJumps, isCir, logSurvival, meanIntensity, noisyCir, type Intensity } from './intensity.ts';

/** Each multiplies the default-free price of any claim that cannot be negative. */
export interface BoundFactors {
  minimalMartingale: number;
  lower: number;
  upper: number;
  /** An estimate of the absolute error of either bound's factor. */
  error: number;
}

const TOLERANCE = 1e-6;
const FINEST_CUTS = 32;

/** ∫ λ(1 + φ) over a stretch of time, for an intensity with no noise: λ(1 + φ) = max(λ ∓ y√λ, 0). */
export function pricedHazard(intensity: Intensity, y: number, direction: number, from: number, to: number) {
  const priced = (time: number) => {
    const level = Math.max(meanIntensity(intensity, time), 0);
    return Math.max(level - direction * y * Math.sqrt(level), 0);
  };
  if (isCir(intensity) && intensity.meanReversion > 0) {
    const { initial, longRun, meanReversion } = intensity;
    const kink = Math.log((initial - longRun) / (y * y - longRun));
    const breaks = [kink, 2, 10, 50].map((decays) => decays / meanReversion);
    return integrate(priced, partition(from, to, breaks), 1e-14).value;
  }
  const times = partition(from, to, intensityJumps(intensity));
  return times.slice(1).reduce((total, end, i) => total + priced(times[i]) * (end - times[i]), 0);
}

/** The factor exp(−u), from the u that `read` takes off each grid. */
export function factorFrom(grids: LineSolution[], read: (grid: LineSolution) => number): Checked {
  const { value, check } = extrapolate(grids.map(read));
  return { value: Math.exp(-value), check: Math.exp(-check) };
}

/** Ever finer solutions for one bound, until its factor at today's intensity settles. */
export function refineLine(cir: Cir, loss: number, budgets: Budget[], direction: number): LineSolution[] {
  const grids = [1, 2].map((cuts) => solveLine(cir, loss, budgets, direction, cuts));
  for (let cuts = 4; cuts <= FINEST_CUTS; cuts *= 2) {
    grids.push(solveLine(cir, loss, budgets, direction, cuts));
    if (errorOf(factorFrom(grids, (grid) => grid.atIntensity(cir.initial))) < TOLERANCE) break;
  }
  return grids;
}

function factorCurve(intensity: Intensity, loss: number, y: number, direction: number, horizon: number) {
  const cir = noisyCir(intensity);
  const grids = cir && refineLine(cir, loss, [{ length: horizon, residualBound: y }], direction);
  return (maturity: number): Checked => {
    if (grids) return factorFrom(grids, (grid) => grid.atMaturity(maturity));
    return exactly(Math.exp(-loss * pricedHazard(intensity, y, direction, 0, maturity)));
  };
}

/**
 * The factors at each of `maturities`, which are positive and in any order. One solve serves them all.
 * `loss` is the share of market value lost at default, and `residualBound` is y = √(C² − h²).
 */
export function boundFactors(
  intensity: Intensity,
  loss: number,
  residualBound: number,
  maturities: number[],
): BoundFactors[] {
  if (maturities.length === 0) return [];
  const horizon = maturities.reduce((longest, maturity) => Math.max(longest, maturity));
  const curves = [-1, 1].map((direction) => factorCurve(intensity, loss, residualBound, direction, horizon));
  return maturities.map((maturity) => {
    const minimalMartingale = Math.exp(logSurvival(intensity, maturity, loss));
    const [lower, upper] = curves.map((curve) => curve(maturity));
    return {
      minimalMartingale,
      lower: Math.min(lower.value, minimalMartingale),
      upper: Math.min(Math.max(upper.value, minimalMartingale), 1),
      error: Math.max(errorOf(lower), errorOf(upper)),
    };
  });
}
