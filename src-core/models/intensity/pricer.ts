/**
 * The intensity model's prices: a factor on the default-free price or, with correlation, a grid in two dimensions.
 * Murgoci (2009), equation 3.14, and its expansion 3.15.
 */
import { clamp } from '../../numerics/grids.ts';
import { exactly, extrapolate, type Checked } from '../../numerics/refinement.ts';
import { cirExponents, type Cir } from '../../credit/cir.ts';
import { claimOf, type Claim } from '../good-deal/claim.ts';
import type { Contract } from '../../contracts/contract.ts';
import {
  accumulate,
  periodsOf,
  spannedShare,
  type GoodDealMarket,
  type Period,
} from '../good-deal/market.ts';
import { cellsFor, safeAxis, type PlaneSolution } from '../good-deal/plane.ts';
import {
  defaultFreeSurface,
  gridsOf,
  referencePrice,
  refinedSurface,
  type Effort,
  type BandPricer,
  type Surface,
} from '../good-deal/pricer.ts';
import { lazy } from '../../numerics/reuse.ts';
import { solveLine } from './cir-line.ts';
import { factorFrom, pricedHazard, refineLine } from './factors.ts';
import { intensityAxis } from './intensity-axis.ts';
import { noisyCir, shiftIntensity, type Intensity } from '../../credit/intensity.ts';
import { logSurvival } from '../../credit/survival-curve.ts';
import { rootRange } from './root-axis.ts';

export interface IntensityCounterparty {
  lossGivenDefault: number;
  intensity: Intensity;
}

export interface IntensityPricer extends BandPricer {
  /** y·Z: how far the first-order expansion in y puts each bound from the minimal-martingale price. */
  firstOrderWidth(): Checked;
}

/** The share of y with which the slope at y = 0 is taken. */
const NUDGE = 1e-7;
const LINE_TOLERANCE = { rough: 1e-4, full: 2e-7 };
const CREDIT_CELLS = { least: 16, perStretch: 9, most: 80 };

const times = (a: Checked, b: Checked) => ({ value: a.value * b.value, check: a.check * b.check });

function independentPricer(
  claim: Claim,
  periods: Period[],
  { intensity, lossGivenDefault: loss }: IntensityCounterparty,
  effort: Effort,
): IntensityPricer {
  const defaultFree = defaultFreeSurface(claim, periods, effort);
  const maturity = accumulate(periods, () => 1);
  const cir = noisyCir(intensity);
  const hazard = (direction: number, shift: number) => {
    const shifted = shiftIntensity(intensity, shift);
    const within = ({ residualBound, start, length }: Period) =>
      pricedHazard(shifted, residualBound, direction, start, start + length);
    return periods.reduce((total, period) => total + within(period), 0);
  };
  const factor = (direction: number): ((shift: number) => Checked) => {
    if (!cir) return (shift) => exactly(Math.exp(-loss * hazard(direction, shift)));
    const tolerance = effort.accuracy === undefined ? LINE_TOLERANCE.rough : LINE_TOLERANCE.full;
    const grids = lazy(() => refineLine(cir, loss, periods, direction, { tolerance }));
    return (shift) => factorFrom(grids(), (grid) => grid.atIntensity(cir.initial + shift));
  };
  const surface =
    (factorAt: (shift: number) => Checked): Surface =>
    (logSpot, shift) =>
      times(defaultFree(logSpot, 0), factorAt(shift));
  const central = surface((shift) =>
    exactly(Math.exp(logSurvival(shiftIntensity(intensity, shift), maturity, loss))),
  );
  const relativeWidth = () => {
    if (!cir) return exactly(loss * (hazard(-1, 0) - hazard(0, 0)));
    const exponent = (share: number, cuts: number) => {
      const budgets = periods.map(({ length, residualBound }) => ({
        length,
        residualBound: share * residualBound,
      }));
      return solveLine(cir, loss, budgets, -1, cuts).atIntensity(cir.initial);
    };
    return extrapolate([2, 4, 8].map((cuts) => (exponent(NUDGE, cuts) - exponent(0, cuts)) / NUDGE));
  };
  return {
    claim,
    periods,
    prices: { defaultFree, central, lower: surface(factor(-1)), upper: surface(factor(1)) },
    firstOrderWidth: () => times(central(0, 0), relativeWidth()),
  };
}

/** Each price is the exact default-free one times a ratio of two grids, whose errors in the underlying cancel. */
function correlatedPricer(
  claim: Claim,
  periods: Period[],
  cir: Cir,
  loss: number,
  effort: Effort,
): IntensityPricer {
  const defaultFree = defaultFreeSurface(claim, periods, effort);
  const maturity = accumulate(periods, () => 1);
  const highest = (of: (period: Period) => number) => Math.max(0, ...periods.map(of));
  const y = highest((period) => period.residualBound);
  // Paths that pay are also tilted by the correlation, by about one deviation or by the underlying's volatility.
  const tilt = highest(
    (period) => period.hedgedDrift + period.numeraireDrift + Math.abs(period.correlation) * period.volatility,
  );
  const rangeFor = (share: number) => rootRange(cir, maturity, tilt + Math.max(-share, 0) * y);
  const base = { claim, periods, push: 0 };
  const cells = cellsFor(base, 0);
  // The cells must resolve the rate at which the lower bound decays in √λ.
  const { top, scale, stretch } = rangeFor(-1);
  const decay = cirExponents(cir, maturity, loss).slope * (y + 2 * scale);
  const wanted = stretch * Math.max(CREDIT_CELLS.perStretch, 2 * scale * decay);
  const layout = effort.layout ?? {
    cells,
    creditCells: Math.ceil(clamp(wanted, CREDIT_CELLS.least, CREDIT_CELLS.most)),
    // The gain is taken explicitly, which limits the step by y² and by the highest rate of killing that it adds.
    steps: Math.ceil(cells / 4 + maturity * y * (y / 2 + loss * top)),
  };
  const safe = gridsOf({ ...base, axis: safeAxis }, layout, {});
  const isResolved = lazy(() => Math.abs(safe(1)(0, 0) / defaultFree(0, 0).value - 1) < 0.25);
  const gridsFor = (share: number) => {
    const axis = (count: number) => intensityAxis(cir, loss, rangeFor(share), share, count);
    const grids = gridsOf({ ...base, axis }, layout, effort);
    return (cuts: number): PlaneSolution => {
      const solution = grids(cuts);
      if (!isResolved()) return solution;
      return (logSpot, shift) => {
        const [onGrid, exact] = [safe(cuts)(logSpot, 0), defaultFree(logSpot, 0).value];
        return solution(logSpot, shift) * (onGrid > exact / 4 && exact > 0 ? exact / onGrid : 1);
      };
    };
  };
  const reference = () => referencePrice(claim, periods, defaultFree(0, 0).value);
  const [centre, low, high, nudged] = [0, -1, 1, -NUDGE].map(gridsFor);
  const [central, lower, upper] = [centre, low, high].map((grids) =>
    refinedSurface(grids, { periods, layout, reference }, effort),
  );
  return {
    claim,
    periods,
    layout,
    prices: { defaultFree, central, lower, upper },
    firstOrderWidth: () =>
      extrapolate([1, 2, 4].map((cuts) => (centre(cuts)(0, 0) - nudged(cuts)(0, 0)) / NUDGE)),
  };
}

/** The counterparty's state is today's intensity. */
export function intensityPricer(
  contract: Contract,
  market: GoodDealMarket,
  counterparty: IntensityCounterparty,
  effort: Effort,
): IntensityPricer {
  const claim = claimOf(contract, market);
  const periods = periodsOf(market, contract.maturity);
  const cir = noisyCir(counterparty.intensity);
  return cir && (spannedShare(market) > 0 || effort.layout)
    ? correlatedPricer(claim, periods, cir, counterparty.lossGivenDefault, effort)
    : independentPricer(claim, periods, counterparty, effort);
}
