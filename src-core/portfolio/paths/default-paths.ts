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

/**
 * The hybrid model's trigger over one period, on each path: its hazard where it is a default and where it is harmless,
 * ∫√λ dt of the first, and the share of a claim that a default loses.
 */
export type OwnHazards = [hazard: Row, harmless: Row, room: Row, share: Row];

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
  /** The chance of no default before the period starts, and the mean hazard within it. */
  opening: number;
  hazard: number;
  /** Where a band needs them. */
  own: OwnHazards | null;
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
      const opening = curve.survival(start);
      const hazard = Math.max(curve.cumulativeHazard(end) - curve.cumulativeHazard(start), 0);
      return {
        lossRate: -lossGivenDefault * opening * Math.expm1(-hazard),
        opening,
        hazard,
        own: null,
        tilt: density && tiltOf(block, density),
        isExact: true,
        survival: curve.survival(time),
        survivalTilt: survived && tiltOf(block, survived),
        shock,
      };
    },
  };
}

/** Shares a period's hazard between defaults and harmless triggers, as their chances were. */
function splitHazards(
  block: PathBlock,
  out: OwnHazards,
  writer: WriterPaths,
  before: Row,
  stepsPerYear: number,
) {
  const { untriggered, defaulted, lost, hazard, roots } = writer;
  const [hazards, harmless, room, share] = out.map((row) => block.view(row));
  const [start, end, chance, loss, whole, root] = [before, untriggered, defaulted, lost, hazard, roots].map(
    (row) => block.view(row),
  );
  for (let path = 0; path < block.paths; path++) {
    const isShort = chance[path] > 0;
    hazards[path] = isShort ? whole[path] * Math.min(chance[path] / (start[path] - end[path]), 1) : 0;
    harmless[path] = whole[path] - hazards[path];
    room[path] = root[path] / Math.sqrt(stepsPerYear);
    share[path] = isShort ? loss[path] / chance[path] : 0;
  }
  kernel.copy(before, untriggered, block.paths);
}

/** The hybrid model's own default: its trigger, its assets and its recovery, on the market's paths. */
export function writerDefaults(
  block: PathBlock,
  market: MarketPaths,
  writer: WriterPaths,
  hasBand: boolean,
): DefaultPaths {
  const { lost, defaulted, hazard, roots } = writer;
  const [loss, survived, standing, untriggered] = [
    block.take(),
    block.take(),
    block.filled(1),
    block.filled(1),
  ];
  const own: OwnHazards | null = hasBand ? [block.take(), block.take(), block.take(), block.take()] : null;
  return {
    next() {
      if (own) splitHazards(block, own, writer, untriggered, market.market.garch?.stepsPerYear ?? 1);
      const [opening, chance] = [block.mean(standing), block.mean(defaulted)];
      kernel.copy(loss, lost, block.paths);
      kernel.combine(survived, standing, defaulted, block.paths, 1, -0.5, 0);
      kernel.addScaled(standing, defaulted, block.paths, -1);
      for (const row of [lost, defaulted, hazard, roots]) kernel.fill(row, block.paths, 0);
      const [lossRate, survival] = [block.mean(loss), block.mean(survived)];
      return {
        lossRate,
        opening,
        hazard: chance < opening ? -Math.log1p(-chance / opening) : 0,
        own,
        tilt: tiltOf(block, loss, lossRate),
        isExact: false,
        survival,
        survivalTilt: tiltOf(block, survived, survival),
        shock: NO_ROW,
      };
    },
  };
}
