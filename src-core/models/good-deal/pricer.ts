/**
 * What the two models have in common: four prices that can be read near today's state. The refinement of grids is
 * ours.
 */
import { Refusal } from '../../errors.ts';
import { errorOf, exactly, extrapolate, type Checked } from '../../numerics/refinement.ts';
import { lazy } from '../../numerics/reuse.ts';
import type { Claim } from './claim.ts';
import { closedFormPrices, hasClosedForm, moveOf } from './closed-form.ts';
import type { Period } from './market.ts';
import {
  cellsFor,
  safeAxis,
  solvePlane,
  type Layout,
  type PlaneProblem,
  type PlaneSolution,
} from './plane.ts';

/** `central` is the complete-market price in one model and the minimal-martingale price in the other. */
export const PRICE_NAMES = ['defaultFree', 'central', 'lower', 'upper'] as const;
export type PriceName = (typeof PRICE_NAMES)[number];
export type Band<Value = number> = Record<PriceName, Value>;

export function mapBand<Value>(of: (name: PriceName) => Value): Band<Value> {
  return { defaultFree: of('defaultFree'), central: of('central'), lower: of('lower'), upper: of('upper') };
}

/** A price when the log of spot and the counterparty's state are moved by these amounts. */
export type Surface = (logSpot: number, credit: number) => Checked;

export interface BandPricer {
  /** Each is solved when it is first read. */
  prices: Band<Surface>;
  claim: Claim;
  periods: Period[];
  /** Present when the bounds need a two-dimensional grid. */
  layout?: Layout;
}

export interface Effort {
  /** The error allowed on a two-dimensional grid, as a share of the price. Without it, grids are not refined. */
  accuracy?: number;
  layout?: Layout;
  progress?(fraction: number): void;
}

/** The most nodes × steps in one solve. */
const MOST_WORK = 2e8;
/** The least share of the last refinement's change that counts as error on a grid that is not resolved. */
const UNRESOLVED_SHARE = 1 / 4;
/** Every price is solved at least this finely. */
const USUAL_CUTS = 4;

/** The size of the amounts that a payoff is the difference of. Errors are judged against it. */
function sizeOf(claim: Claim, periods: Period[]): number {
  const { mean, deviation } = moveOf(periods);
  const forward = Math.exp(claim.start + mean + deviation ** 2 / 2);
  const sizes = claim.pieces.map(
    ({ from, to, constant, slope }) =>
      Math.abs(constant) * Math.min(forward / Math.exp(from), 1) +
      Math.abs(slope) * Math.min(forward, Math.exp(to)),
  );
  return claim.unitPrice * Math.max(0, ...sizes);
}

/** A bound on the error of a closed form. */
export function roundingError(claim: Claim, periods: Period[]): number {
  return 1e-12 * sizeOf(claim, periods);
}

export function notConverged(): Refusal {
  return new Refusal(
    'The grid did not converge for these inputs. Lower the Sharpe bound (sharpeBound), the maturity or the volatilities.',
    'sharpeBound',
  );
}

function workOf({ cells, creditCells, steps }: Layout, periods: Period[], cuts: number): number {
  return cells * creditCells * (steps + periods.length) * cuts ** 3;
}

/** The solutions of one problem at each fineness, each solved once. */
export function gridsOf(
  problem: PlaneProblem,
  layout: Layout,
  effort: Effort,
): (cuts: number) => PlaneSolution {
  const solved = new Map<number, PlaneSolution>();
  return (cuts) => {
    if (workOf(layout, problem.periods, USUAL_CUTS) > MOST_WORK) {
      throw new Refusal(
        'These inputs need too fine a grid, because drift swamps noise. Lower the Sharpe bound (sharpeBound), ' +
          'shorten the maturity or raise a very low volatility.',
        'sharpeBound',
      );
    }
    const solution = solved.get(cuts) ?? solvePlane(problem, layout, cuts, effort.progress);
    solved.set(cuts, solution);
    return solution;
  };
}

interface Refinement {
  periods: Period[];
  layout: Layout;
  reference(): number;
  /** Multiplies the error estimate. */
  caution?: number;
  /** With fewer cuts than this, a grid's noise does not span its cells, and extrapolation gains nothing for sure. */
  resolvingCuts?: number;
}

/** Extrapolates from ever finer grids until today's error is within the accuracy, or the work is too great. */
export function refinedSurface(
  grids: (cuts: number) => PlaneSolution,
  { periods, layout, reference, caution = 1, resolvingCuts = 0 }: Refinement,
  { accuracy }: Effort,
): Surface {
  const read = (solutions: PlaneSolution[], logSpot: number, credit: number) => {
    const values = solutions.map((solution) => solution(logSpot, credit));
    const isResolved = 2 ** (values.length - 1) >= resolvingCuts;
    const { value, check } = extrapolate(values, isResolved ? undefined : UNRESOLVED_SHARE);
    // A refinement cuts the error eightfold at best. A greater fall is two grids agreeing by luck.
    const least = values.length > 3 ? errorOf(extrapolate(values.slice(0, -1))) / 8 : 0;
    return { value, check: value + caution * (Math.abs(check - value) < least ? least : check - value) };
  };
  const solutions = lazy(() => {
    const found = [grids(1), grids(2)];
    if (accuracy === undefined) return found;
    for (let cuts = USUAL_CUTS; workOf(layout, periods, cuts) <= MOST_WORK; cuts *= 2) {
      found.push(grids(cuts));
      const today = read(found, 0, 0);
      if (errorOf(today) <= accuracy * Math.max(today.value, reference())) break;
    }
    return found;
  });
  return (logSpot, credit) => read(solutions(), logSpot, credit);
}

/** A price below this share of `sizeOf` is held to the accuracy of one that large. */
const NEGLIGIBLE = 1e-4;

/** The price that an accuracy is a share of, unless a bound is higher. */
export function referencePrice(claim: Claim, periods: Period[], defaultFree: number): number {
  return Math.max(defaultFree, NEGLIGIBLE * sizeOf(claim, periods));
}

/** With no counterparty a grid has one dimension, so it can afford to be this much finer. */
const SAFE_CUTS = 4;

/** The price from a writer who cannot default. */
export function defaultFreeSurface(claim: Claim, periods: Period[], effort: Effort): Surface {
  if (hasClosedForm(claim, periods)) {
    const move = moveOf(periods);
    return (logSpot) => exactly(closedFormPrices({ ...claim, start: claim.start + logSpot }, move)[0]);
  }
  const problem = { claim, periods, push: 0, axis: safeAxis };
  const cells = cellsFor(problem, 0);
  const layout = { cells: SAFE_CUTS * cells, creditCells: 2, steps: SAFE_CUTS * Math.ceil(cells / 3) };
  const reference = () => referencePrice(claim, periods, 0);
  return refinedSurface(gridsOf(problem, layout, effort), { periods, layout, reference }, effort);
}
