/**
 * The largest and the smallest CVA of any netting set, over intensities λ(1 + φ) with λ(φ² + g²) ≤ y² and φ ≥ −1, where
 * g is a drift on a CIR intensity's noise. It extends the bounds of Murgoci (2009, chapter 3) to claims of either sign:
 *
 *     U_t + LU − rU + max or min of [λ(1 + φ)(qX − U) + σ√(1 − ρ²) λ g U_λ] = 0.
 *
 * Under the hybrid model's own default, λ is the trigger's intensity while the assets are below the debt, and q the
 * share that those assets leave unpaid. A trigger above the debt is no default, and keeps its intensity.
 *
 * The best choice turns on the sign of qX − U. A pilot regresses U on the paths, backwards, and the main paths value
 * the choices that follow. Any choice is admissible, so the band errs only by being too narrow.
 */
import type { Cir } from '../../credit/cir.ts';
import { jumpKernel, noiseKernel, noisyCir } from '../../credit/intensity.ts';
import { pricedHazard } from '../../models/intensity/factors.ts';
import { clamp } from '../../numerics/grids.ts';
import type { Credit } from '../book.ts';
import type { PathBlock } from '../kernels/block.ts';
import { kernel, NO_ROW, type Row } from '../kernels/kernel.ts';
import type { OwnHazards } from '../paths/default-paths.ts';
import { cirStepper } from '../paths/intensity-paths.ts';
import type { PathPeriod } from '../paths/periods.ts';
import type { Position } from './netting-set.ts';
import { regressRows, type Coefficients } from './regression.ts';

/** 1 for the largest CVA and −1 for the smallest. */
const DIRECTIONS = [1, -1];

/** One period's regressions, by direction. */
interface Rule {
  width: number;
  /** The CVA after the period, and its slope in a CIR intensity whose square root is `centre`. */
  ahead: Coefficients[];
  slope: Coefficients[];
  centre: number[];
}

export type Policy = Rule[];

/** What the regression sees of one period. */
export type Seen = Pick<Position, 'value' | 'exposure' | 'lasting' | 'alive'> & { own: OwnHazards | null };

/** A counterparty's credit, with the budget y of each period. It is null for the hybrid model's own default. */
export class Budgeted {
  readonly loss: number;
  readonly cir: Cir | null;
  /** σ√(1 − ρ²). */
  readonly noise: number;
  readonly periods: PathPeriod[];
  readonly budgets: number[];
  /** For a known intensity: each period's highest and lowest ∫λ(1 + φ). */
  private readonly hazards: number[][];

  constructor(credit: Credit | null, periods: PathPeriod[], budgets: number[]) {
    const { intensity = 0, lossGivenDefault = 0, correlation = 0 } = credit ?? {};
    this.loss = lossGivenDefault;
    this.cir = noisyCir(intensity);
    this.noise = (this.cir?.volatility ?? 0) * Math.sqrt(1 - correlation ** 2);
    this.periods = periods;
    this.budgets = budgets;
    this.hazards =
      this.cir || !credit
        ? []
        : periods.map(({ start, end }, k) =>
            [-1, 1].map((bound) => pricedHazard(intensity, budgets[k], bound, start, end)),
          );
  }

  /** The chance of default where it loses more than lies ahead, and where it loses less. */
  chances(index: number, alive: number, direction: number): [dear: number, cheap: number] {
    const [high, low] = this.hazards[index].map((hazard) => -Math.expm1(-alive * hazard));
    return direction > 0 ? [high, low] : [low, high];
  }

  /** Where the budget can stop every default, the smallest CVA is zero. */
  get directions(): number[] {
    return this.hazards.length > 0 && this.hazards.every(([, low]) => low === 0) ? [1] : DIRECTIONS;
  }

  /** √λ in each period, along the mean path under the drift that a bought option would give it. */
  centres(cir: Cir, direction: number, horizon: number): number[] {
    let [level, before] = [cir.initial, 0];
    return this.periods.map(({ time }, k) => {
      const left = Math.max(horizon - time, 0);
      const lever =
        this.noise *
        (cir.meanReversion > 0 ? -Math.expm1(-cir.meanReversion * left) / cir.meanReversion : left);
      const push =
        (direction * this.noise * this.budgets[k] * lever * (time - before)) / (2 * Math.hypot(1, lever));
      level =
        cir.longRun +
        (Math.max(Math.sqrt(level) + push, 0) ** 2 - cir.longRun) *
          Math.exp(-cir.meanReversion * (time - before));
      before = time;
      return Math.sqrt(Math.max(level, 1e-4));
    });
  }
}

/** The rows that U is regressed on, beside a constant. A hyperbola is the shape of an option on the lasting value. */
function basisOf(block: PathBlock, { value, exposure, lasting }: Seen, width: number): [Row, Row, Row, Row] {
  const bend = block.take();
  kernel.hyperbola(bend, lasting, block.paths, width);
  return [value, exposure, lasting, bend];
}

/** Takes U and U_λ back over one period on every path, with the intensity at its centre. */
function stepBack(
  credit: Budgeted,
  [index, alive, direction, centre]: number[],
  [cva, slope, exposure, ahead, aheadSlope]: Float64Array[],
): void {
  const { cir, loss, noise, periods, budgets } = credit;
  if (!cir) {
    const [dear, cheap] = credit.chances(index, alive, direction);
    for (let path = 0; path < cva.length; path++) {
      const atStake = loss * exposure[path];
      cva[path] += (atStake > Math.max(ahead[path], 0) ? dear : cheap) * (atStake - cva[path]);
    }
    return;
  }
  const whole = periods[index].end - periods[index].start;
  const [length, decay] = [alive * whole, Math.exp(-cir.meanReversion * whole)];
  for (let path = 0; path < cva.length; path++) {
    const [atStake, toNoise] = [loss * exposure[path], noise * aheadSlope[path]];
    const jump = jumpKernel(-direction, budgets[index], centre, atStake - Math.max(ahead[path], 0), toNoise);
    const growth = clamp(
      1 + (noise * whole * noiseKernel(-direction, budgets[index], jump, toNoise)) / (2 * centre),
      0,
      2,
    );
    const kept = Math.exp(-length * centre * (centre + jump));
    const pace = jump > -centre ? 1 + jump / (2 * centre) : 0;
    slope[path] = kept * (length * pace * (atStake - cva[path]) + decay * growth * slope[path]);
    cva[path] = atStake + kept * (cva[path] - atStake);
  }
}

/** From what a pilot block saw in each period of the set's life. */
export function fitPolicy(
  block: PathBlock,
  credit: Budgeted,
  seen: (Seen | undefined)[],
  horizon: number,
): Policy {
  const { cir, directions, periods } = credit;
  const centres = directions.map((direction) => (cir ? credit.centres(cir, direction, horizon) : []));
  const [cvas, slopes] = [0, 1].map(() => directions.map(() => block.filled(0)));
  const [ahead, aheadSlope] = [block.take(), block.take()];
  const policy: Policy = [];
  for (let index = seen.length - 1; index >= 0; index--) {
    const now = seen[index];
    if (!now) continue;
    const { time } = periods[index];
    const variance = Math.max(block.meanOf(now.lasting, now.lasting) - block.mean(now.lasting) ** 2, 0);
    const width = Math.sqrt(
      variance * Math.min((0.3 * Math.max(horizon - time, 0)) / Math.max(time, 1e-9), 9),
    );
    const basis = basisOf(block, now, width);
    // The hybrid model leaves a choice only where the assets are below the debt, so those paths are fitted.
    const fits = regressRows(block, basis, cir ? [...cvas, ...slopes] : cvas, now.own?.[2] ?? NO_ROW);
    const rule: Rule = {
      width,
      ahead: fits.slice(0, cvas.length),
      slope: fits.slice(cvas.length),
      centre: centres.map((path) => path[index]),
    };
    directions.forEach((direction, d) => {
      kernel.fitted(ahead, ...basis, block.paths, ...rule.ahead[d]);
      if (now.own) {
        const [lost, kept] = [block.filled(0), block.filled(1)];
        kernel.steerOwn(
          lost,
          kept,
          now.exposure,
          ahead,
          ...now.own,
          block.paths,
          direction * credit.budgets[index],
          now.alive,
        );
        kernel.multiply(cvas[d], cvas[d], kept, block.paths);
        kernel.addScaled(cvas[d], lost, block.paths, 1);
        return block.give(lost, kept);
      }
      if (cir) kernel.fitted(aheadSlope, ...basis, block.paths, ...rule.slope[d]);
      const views = [cvas[d], slopes[d], now.exposure, ahead, aheadSlope].map((row) => block.view(row));
      stepBack(credit, [index, now.alive, direction, rule.centre[d]], views);
    });
    block.give(basis[3]);
    policy[index] = rule;
  }
  block.give(ahead, aheadSlope, ...cvas, ...slopes);
  return policy;
}

/** Values a policy on the paths of one block. */
export class BandPaths {
  private readonly block: PathBlock;
  private readonly credit: Budgeted;
  private readonly policy: Policy;
  /** A CIR intensity has a third, which spends nothing: its ratio to the CVA takes out the error of the steps. */
  private readonly runs: { direction: number; lost: Row; survival: Row; level: Row }[];

  constructor(block: PathBlock, credit: Budgeted, policy: Policy) {
    const { cir } = credit;
    this.block = block;
    this.credit = credit;
    this.policy = policy;
    this.runs = (cir ? [...DIRECTIONS, 0] : credit.directions).map((direction) => ({
      direction,
      lost: block.filled(0),
      survival: block.filled(1),
      level: cir ? block.filled(cir.initial) : NO_ROW,
    }));
  }

  /** `shock` is the noise of a CIR intensity since the period before. */
  add(index: number, now: Seen, shock: Row): void {
    const { block, credit } = this;
    const { cir, loss, periods } = credit;
    const [rule, { start, time, end }] = [this.policy[index], periods[index]];
    const basis = basisOf(block, now, rule.width);
    const [ahead, slope] = [block.take(), block.take()];
    const step = cir && cirStepper(cir, time - (periods[index - 1]?.time ?? 0), block.paths);
    this.runs.forEach(({ direction, lost, survival, level }, d) => {
      if (direction !== 0) kernel.fitted(ahead, ...basis, block.paths, ...rule.ahead[d]);
      const [budget, stakes] = [
        direction * credit.budgets[index],
        [lost, survival, now.exposure, ahead] as const,
      ];
      if (now.own) return kernel.steerOwn(...stakes, ...now.own, block.paths, budget, now.alive);
      if (!step)
        return kernel.steerKnown(
          ...stakes,
          block.paths,
          loss,
          ...credit.chances(index, now.alive, direction),
        );
      if (direction !== 0) kernel.fitted(slope, ...basis, block.paths, ...rule.slope[d]);
      step(level, shock);
      const wait = (periods[index + 1]?.time ?? time) - time;
      const rows = [lost, survival, level, now.exposure, ahead, slope] as const;
      kernel.steerNoisy(
        ...rows,
        block.paths,
        loss,
        budget,
        credit.noise,
        rule.centre[d] ?? 0,
        now.alive * (end - start),
        wait,
      );
    });
    block.give(basis[3], ahead, slope);
  }

  /** The two CVAs on each path, given the plain one. Where a formula gives that, only their ratios to it have an error. */
  finish(simulated: Row, isKnown: boolean): { largest: Row; smallest: Row } {
    const { block } = this;
    const [largest, smallest = block.filled(0), third] = this.runs.map((run) => run.lost);
    const [cva, unsteered] = isKnown ? [block.filled(block.mean(simulated)), simulated] : [simulated, third];
    const plain = unsteered ? block.mean(unsteered) : 0;
    if (plain > 0) {
      const scale = block.mean(cva) / plain;
      for (const row of [largest, smallest]) {
        // Each path counts by how far it moves the ratio (the delta method).
        const ratio = block.mean(row) / plain;
        kernel.combine(row, row, unsteered, block.paths, scale, -scale * ratio, 0);
        kernel.addScaled(row, cva, block.paths, ratio);
      }
    }
    return { largest, smallest };
  }
}
