/**
 * A claim's HJB equation, on a grid in the underlying and in one variable of the counterparty's.
 * Murgoci (2009), section 3.3 of chapter 2 and of chapter 3.
 */
import { Sheet, type Gain, type PlaneEquation } from '../../numerics/adi.ts';
import { hatPoints, interpolateNodes } from '../../numerics/refinement.ts';
import { Stencil } from '../../numerics/stencil.ts';
import type { Claim } from './claim.ts';
import { payoffAt } from '../../contracts/contract.ts';
import { moveOf } from './closed-form.ts';
import { accumulate, type Period } from './market.ts';
import { stepsBack } from './time-steps.ts';

/** The counterparty's side of the equation. */
export interface CreditAxis {
  slope: Stencil;
  /** The share of the payoff that is paid at a node, when the underlying ends at z. Without it, all is paid. */
  paid?(node: number, z: number): number;
  /** Where, in nodes, today's state lies once it is moved by `shift` and the underlying by `logSpot`. */
  position(shift: number, logSpot: number): number;
  /** Its drift, diffusion and killing. */
  generator(period: Period): Stencil;
  /** Of its noise with the underlying's, per year. */
  covariance(period: Period, node: number): number;
  /** G, from the best or worst kernel. */
  gain?(period: Period, node: number): Gain;
  signed?: boolean;
}

/** The coarsest grid. Prices that are to be subtracted share one, so that their errors cancel. */
export interface Layout {
  cells: number;
  creditCells: number;
  steps: number;
}

export interface PlaneProblem {
  claim: Claim;
  periods: Period[];
  /** How far a kernel can move the underlying, in z. */
  push: number;
  axis(cells: number): CreditAxis;
}

/** Today's price, when z and the counterparty's state are moved by these amounts. */
export type PlaneSolution = (logSpot: number, credit: number) => number;

/** A grid reaches this many standard deviations to each side. */
export const GRID_REACH = 6;
/** Its solution may be read this many standard deviations from today's state. */
export const READABLE_REACH = 2.5;
/** The coarsest spacing, in standard deviations. */
const COARSE_SPACING = 0.4;

const FEWEST_CELLS = 5;

/** A writer who cannot default. */
export function safeAxis(): CreditAxis {
  const nothing = new Stencil(3);
  return { slope: nothing, position: () => 1, generator: () => nothing, covariance: () => 0 };
}

/** Without a barrier the grid moves with the forward, and so has no drift to resolve. */
function domainOf({ claim, periods, push }: Omit<PlaneProblem, 'axis'>) {
  const { deviation } = moveOf(periods);
  const reach = GRID_REACH * deviation + deviation ** 2 / 2 + push;
  let [carried, least, most] = [0, 0, 0];
  for (const period of periods) {
    carried += period.growth * period.length;
    [least, most] = [Math.min(least, carried), Math.max(most, carried)];
  }
  const { barrier } = claim;
  if (!barrier) {
    const start = claim.start + carried;
    return { start, low: start - reach, high: start + reach, barrier };
  }
  const [low, high] = [claim.start + least - reach, claim.start + most + reach];
  return {
    start: claim.start,
    low,
    high,
    barrier: barrier.level > low && barrier.level < high ? barrier : undefined,
  };
}

/** The cells that the underlying needs. `drift` is the most that a kernel adds to it, in units of its noise. */
export function cellsFor(problem: Omit<PlaneProblem, 'axis'>, drift: number): number {
  const { claim, periods } = problem;
  const { low, high } = domainOf(problem);
  const { deviation } = moveOf(periods);
  const carried = claim.barrier ? accumulate(periods, (period) => Math.abs(period.growth)) : 0;
  return Math.ceil((high - low) / Math.min(spacingFor(drift + carried / deviation) * deviation, 0.5));
}

/** The coarsest spacing, in standard deviations, that resolves a drift of so many standard deviations. */
export function spacingFor(drift: number): number {
  return COARSE_SPACING / Math.max(drift / 3, 1);
}

/** A stretch of the z axis, with the unknowns above it. Its differences are exact for a forward contract. */
class Strip {
  readonly sheet: Sheet;
  readonly low: number;
  private readonly spacing: number;
  private readonly axis: CreditAxis;
  private readonly slope: Stencil;
  private readonly diffusion: Stencil;
  private equation: { period: Period; terms: PlaneEquation } | undefined;

  /** A barrier lies on the column `fixed`. At any other end the price is taken as linear in the underlying. */
  constructor(sheet: Sheet, low: number, spacing: number, axis: CreditAxis, fixed = -1) {
    [this.sheet, this.low, this.spacing, this.axis] = [sheet, low, spacing, axis];
    const cells = sheet.width - 1;
    this.slope = new Stencil(cells + 1);
    this.diffusion = new Stencil(cells + 1);
    const central = 1 / (2 * Math.sinh(spacing));
    const upward = 1 / (spacing * Math.expm1(spacing));
    for (let i = 1; i < cells; i++) {
      this.slope.setDifference(i, -central, central);
      this.diffusion.setDifference(i, upward * Math.exp(spacing), upward);
    }
    if (fixed !== 0) this.slope.setDifference(0, 0, 1 / Math.expm1(spacing));
    if (fixed !== cells) this.slope.setDifference(cells, 1 / Math.expm1(-spacing), 0);
  }

  /**
   * Hats weigh a payoff as if its price density G were linear in each cell. In a cell with a kink or a jump, that leaves
   * an error of h³G″ ∫ payoff × B₂(t) dt / 2, with Bernoulli's B₂, which wanders from grid to grid with the kink's place
   * and so defeats extrapolation. These points take it off at a node, as their part of a second difference.
   */
  private evening(node: number, kinks: number[], barrier: number | undefined) {
    const { low, spacing } = this;
    const places = new Map(
      kinks.map((kink) => (kink - low) / spacing).map((place) => [Math.floor(place), place]),
    );
    return [...places].flatMap(([cell, place]) => {
      if (!(Math.abs(cell - node) < 3)) return [];
      // Centred on the cell's farther node, it keeps a jump monotonic. But G has a kink at a barrier.
      const [farther, nearer] = place - cell < 0.5 ? [cell + 1, cell] : [cell, cell + 1];
      const isBarrier = Math.abs(low + farther * spacing - (barrier ?? Infinity)) < spacing / 2;
      const multiple = [-2, 1][Math.abs(node - (isBarrier ? nearer : farther))] ?? 0;
      return [cell, cell + 1]
        .flatMap((end) => hatPoints(low + end * spacing, spacing, kinks))
        .map(({ at, weight }) => {
          const t = (at - low) / spacing - cell;
          return { at, weight: t > 0 && t < 1 ? (multiple * weight * (t * t - t + 1 / 6)) / 2 : 0 };
        });
    });
  }

  setTerminal({ pieces, barrier }: Claim, columns: (column: number) => boolean): void {
    const { values, width, height, stride } = this.sheet;
    const { paid } = this.axis;
    const kinks = pieces.flatMap(({ from, to }) => [from, to]);
    for (let i = 0; i < width; i++) {
      if (!columns(i)) continue;
      const points = hatPoints(this.low + i * this.spacing, this.spacing, kinks)
        .concat(this.evening(i, kinks, barrier?.level))
        .map(({ at, weight }) => ({ at, weight: weight * payoffAt(pieces, at) }))
        .filter(({ weight }) => weight !== 0);
      const whole = points.reduce((total, { weight }) => total + weight, 0);
      for (let row = 0; row < height; row++) {
        let value = paid ? 0 : whole;
        if (paid) for (const { at, weight } of points) value += weight * paid(row, at);
        values[row * stride + i] = value;
      }
    }
  }

  equationIn(period: Period, growth: number): PlaneEquation {
    if (this.equation?.period === period) return this.equation.terms;
    const { axis, slope, diffusion } = this;
    const along = new Stencil(slope.size);
    for (let i = 0; i < slope.size; i++)
      along.combine(i, growth, slope, period.volatility ** 2 / 2, diffusion);
    const terms: PlaneEquation = {
      along,
      across: axis.generator(period),
      slopeAlong: slope,
      slopeAcross: axis.slope,
      mixed: (row) => axis.covariance(period, row),
      gain: axis.gain?.bind(axis, period),
      signed: axis.signed,
    };
    this.equation = { period, terms };
    return terms;
  }

  /** It keeps a copy of the values, and so outlives the sheet. */
  solution(start: number, unitPrice: number): PlaneSolution {
    const { sheet, low, spacing, axis } = this;
    const { width, height, stride } = sheet;
    const values = sheet.values.slice();
    return (logSpot, credit) => {
      const column = (start + logSpot - low) / spacing;
      const inRow = (row: number) => interpolateNodes((i) => values[row * stride + i], width, column);
      return unitPrice * interpolateNodes(inRow, height, axis.position(credit, logSpot));
    };
  }
}

/**
 * Solves on the layout with every cell and step cut into `cuts`. The equation is not linear, so a knock-in is not
 * the plain claim less a knock-out: it is solved beside the plain claim, whose value it takes at the barrier.
 */
export function solvePlane(
  problem: PlaneProblem,
  layout: Layout,
  cuts: number,
  progress?: (fraction: number) => void,
): PlaneSolution {
  const { claim, periods } = problem;
  const { start, low, high, barrier } = domainOf(problem);
  if (claim.pieces.length === 0 || (claim.barrier?.knocksIn && !barrier)) return () => 0;
  const axis = problem.axis(layout.creditCells * cuts);
  const cells = layout.cells * cuts;
  const spacing = (high - low) / cells;
  const sheets = (...counts: number[]) =>
    Sheet.allocate(
      counts.map((count) => count + 1),
      axis.slope.size,
    );
  let strip: Strip;
  let plain: Strip | undefined;
  let [column, plainColumn] = [-1, -1];
  if (!barrier) strip = new Strip(sheets(cells)[0], low, spacing, axis);
  else if (barrier.knocksIn) {
    const [under, over] = [barrier.level - low, high - barrier.level].map(
      (width) => Math.max(Math.ceil(width / (spacing * cuts)), FEWEST_CELLS) * cuts,
    );
    [column, plainColumn] = [barrier.side > 0 ? under : 0, under];
    const [whole, untouched] = sheets(under + over, column || over);
    plain = new Strip(whole, barrier.level - under * spacing, spacing, axis);
    plain.setTerminal(claim, () => true);
    strip = new Strip(untouched, barrier.level - column * spacing, spacing, axis, column);
  } else {
    const [from, to] = barrier.side > 0 ? [low, barrier.level] : [barrier.level, high];
    column = barrier.side > 0 ? cells : 0;
    strip = new Strip(sheets(cells)[0], from, (to - from) / cells, axis, column);
  }
  strip.setTerminal(claim, (i) => (i === column) === Boolean(plain));

  const edge = barrier && { column, like: plain && { sheet: plain.sheet, column: plainColumn } };
  const steps = stepsBack(periods, layout.steps, cuts);
  steps.forEach(({ span, length }, done) => {
    const growth = claim.barrier ? span.growth : 0;
    plain?.sheet.step(plain.equationIn(span, growth), length);
    strip.sheet.step(strip.equationIn(span, growth), length, edge);
    progress?.(done / steps.length);
  });
  return strip.solution(start, claim.unitPrice);
}
