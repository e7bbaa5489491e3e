/**
 * What default risk leaves of a price, when the intensity is independent of the stocks.
 * Murgoci (2009), equations 3.14 and 3.15 at ρ = 0, and appendix A of chapter 3.
 */
import { integrate } from '../../numerics/quadrature.ts';
import { errorOf, exactly, extrapolate, type Checked } from '../../numerics/refinement.ts';
import { reusing } from '../../numerics/reuse.ts';
import type { Cir } from '../../credit/cir.ts';
import { notConverged } from '../good-deal/pricer.ts';
import { partition } from '../../market/steps.ts';
import { solveLine, type Budget, type LineSolution } from './cir-line.ts';
import { intensityJumps, isCir, meanIntensity, noisyCir, type Intensity } from '../../credit/intensity.ts';
import { logSurvival } from '../../credit/survival-curve.ts';

/** Each multiplies the default-free price of any claim that cannot be negative. */
export interface BoundFactors {
  minimalMartingale: number;
  lower: number;
  upper: number;
  /** An estimate of the absolute error of either bound's factor. */
  error: number;
}

const TOLERANCE = 1e-6;
const USELESS_ERROR = 0.03;
const FINEST_CUTS = 32;
/** With a kink between nodes, this much of the last refinement's change counts as error. */
const KINKED_ERROR_SHARE = 1 / 2;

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

const exponentFrom = (grids: LineSolution[], read: (grid: LineSolution) => number) =>
  extrapolate(grids.map(read), grids[grids.length - 1].kinked ? KINKED_ERROR_SHARE : undefined);

/** The factor exp(−u), from the u that `read` takes off each grid. */
export function factorFrom(grids: LineSolution[], read: (grid: LineSolution) => number): Checked {
  const exponent = exponentFrom(grids, read);
  return { value: Math.exp(-exponent.value), check: Math.exp(errorOf(exponent) - exponent.value) };
}

/** No solution depends on spot or strike. This holds those of a few jobs, with their sensitivities and curves. */
const recentLines = reusing<LineSolution>(1000);

/** Ever finer solutions for one bound, until its factor settles today and at any `earlier` maturities. */
export function refineLine(
  cir: Cir,
  loss: number,
  budgets: Budget[],
  direction: number,
  { tolerance = TOLERANCE, earlier = [] }: { tolerance?: number; earlier?: number[] } = {},
): LineSolution[] {
  const key = [
    [cir.initial, cir.meanReversion, cir.longRun, cir.volatility, loss, direction],
    budgets.map(({ length, residualBound }) => [length, residualBound]),
  ].join();
  const solve = (cuts: number) =>
    recentLines(`${cuts},${key}`, () => solveLine(cir, loss, budgets, direction, cuts));
  const grids = [1, 2].map(solve);
  const isSettled = (read: (grid: LineSolution) => number) => {
    // A factor near zero has a small error however wrong u is, so u must have settled too.
    const exponent = exponentFrom(grids, read);
    return (
      errorOf(exponent) < 0.01 * Math.max(exponent.value, 1) && errorOf(factorFrom(grids, read)) < tolerance
    );
  };
  for (let cuts = 4; cuts <= FINEST_CUTS; cuts *= 2) {
    grids.push(solve(cuts));
    const isTodaySettled = isSettled((grid) => grid.atIntensity(cir.initial));
    if (isTodaySettled && earlier.every((time) => isSettled((grid) => grid.atMaturity(time)))) break;
  }
  return grids;
}

function factorCurve(intensity: Intensity, loss: number, y: number, direction: number, earlier: number[]) {
  const cir = noisyCir(intensity);
  const length = earlier.reduce((longest, maturity) => Math.max(longest, maturity));
  const grids = cir && refineLine(cir, loss, [{ length, residualBound: y }], direction, { earlier });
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
  const curves = [-1, 1].map((direction) =>
    factorCurve(intensity, loss, residualBound, direction, maturities),
  );
  return maturities.map((maturity) => {
    const minimalMartingale = Math.exp(logSurvival(intensity, maturity, loss));
    const [lower, upper] = curves.map((curve) => curve(maturity));
    const error = Math.max(errorOf(lower), errorOf(upper));
    if (!(error < USELESS_ERROR)) throw notConverged();
    return {
      minimalMartingale,
      lower: Math.min(lower.value, minimalMartingale),
      upper: Math.min(Math.max(upper.value, minimalMartingale), 1),
      error,
    };
  });
}
