import { noisyCir } from '../../credit/intensity.ts';
import { SurvivalCurve } from '../../credit/survival-curve.ts';
import type { Credit } from '../book.ts';
import type { PathBlock } from '../kernels/block.ts';
import { kernel, NO_ROW, type Row } from '../kernels/kernel.ts';
import type { WriterPaths } from './garch-steps.ts';
import { IntensityPaths } from './intensity-paths.ts';
import type { MarketPaths } from './market-paths.ts';
import { Motion } from './motion.ts';
import { shareBefore, type PathPeriod } from './periods.ts';

/** A counterparty's default within one period. Its rows last until the next period. */
export interface DefaultInPeriod {
  /** The expected share of a claim that is lost in the period. */
  lossRate: number;
  /** How much likelier than average that loss is on each path, or `NO_ROW` for even chances. Its mean is 1. */
  tilt: Row;
  /** Whether the loss rate is known, so that only the tilt has sampling error. */
  isExact: boolean;
  /** The chance of no default before the period is observed, and its own tilt. */
  survival: number;
  survivalTilt: Row;
  /** The noise of a CIR intensity since the period before. */
  shock: Row;
}

export interface DefaultPaths {
  /** Call it for each period in turn, once the market has reached that period. */
  next(period: PathPeriod, index: number): DefaultInPeriod;
}

/** The share of a period's defaults that fall before a maturity: by a survival curve, or else by time. */
export function sharesOf(curve: SurvivalCurve | null, period: PathPeriod): (maturity: number) => number {
  const atStart = curve?.cumulativeHazard(period.start) ?? 0;
  const defaultsBy = (time: number) => (curve ? -Math.expm1(atStart - curve.cumulativeHazard(time)) : 0);
  const inPeriod = defaultsBy(period.end);
  return (maturity) => {
    const ofTime = shareBefore(period, maturity);
    return ofTime > 0 && ofTime < 1 && inPeriod > 0 ? Math.min(defaultsBy(maturity) / inPeriod, 1) : ofTime;
  };
}

/** Divides a row by its mean. One with no mean to speak of is even. */
function tiltOf(block: PathBlock, row: Row, mean = block.mean(row)): Row {
  if (!(mean > 1e-200)) return NO_ROW;
  kernel.combine(row, row, row, block.paths, 1 / mean, 0, 0);
  return row;
}

export const isTilted = (credit: Credit) => credit.correlation !== 0 && noisyCir(credit.intensity) !== null;

/**
 * The chance of default in each period is the intensity's own, in closed form. Wrong-way correlation only decides which
 * paths carry it, in proportion to the density λ·exp(−∫λ) of the simulated intensity.
 */
export function intensityDefaults(
  block: PathBlock,
  market: MarketPaths,
  credit: Credit,
  needsShock: boolean,
): DefaultPaths {
  const { correlation, driver, stream, lossGivenDefault } = credit;
  const [curve, cir] = [new SurvivalCurve(credit.intensity), noisyCir(credit.intensity)];
  const simulated = cir && isTilted(credit) ? new IntensityPaths(block, cir, stream) : null;
  const { knots } = market.schedule;
  const motion = simulated || (cir && needsShock) ? new Motion(block, 'intensity', stream, knots) : null;
  const shock = motion ? block.take() : NO_ROW;
  const [density, survived] = simulated ? [block.take(), block.take()] : [NO_ROW, NO_ROW];
  return {
    next({ start, time, end }, index) {
      motion?.step(shock, market.schedule.timeOf(index - 1, 0), market.schedule.timeOf(index, 0), index);
      if (simulated) {
        market.shockInto(density, driver);
        kernel.combine(shock, shock, density, block.paths, Math.sqrt(1 - correlation ** 2), correlation, 0);
        simulated.advanceTo(time, shock);
        kernel.exponential(survived, simulated.integral, block.paths, -1);
        kernel.multiply(density, survived, simulated.level, block.paths);
      }
      const inPeriod = -Math.expm1(curve.cumulativeHazard(start) - curve.cumulativeHazard(end));
      return {
        lossRate: lossGivenDefault * curve.survival(start) * Math.max(inPeriod, 0),
        tilt: density && tiltOf(block, density),
        isExact: true,
        survival: curve.survival(time),
        survivalTilt: survived && tiltOf(block, survived),
        shock,
      };
    },
  };
}

/** The hybrid model's own default: its trigger, its assets and its recovery, on the market's paths. */
export function writerDefaults(block: PathBlock, { lost, defaulted }: WriterPaths): DefaultPaths {
  const [loss, survived, before] = [block.take(), block.take(), block.filled(0)];
  return {
    next() {
      kernel.copy(loss, lost, block.paths);
      kernel.fill(lost, block.paths, 0);
      kernel.combine(survived, before, defaulted, block.paths, -0.5, -0.5, 1);
      kernel.copy(before, defaulted, block.paths);
      const [lossRate, survival] = [block.mean(loss), block.mean(survived)];
      const [tilt, survivalTilt] = [tiltOf(block, loss, lossRate), tiltOf(block, survived, survival)];
      return { lossRate, tilt, isExact: false, survival, survivalTilt, shock: NO_ROW };
    },
  };
}
