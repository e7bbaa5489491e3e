/** What a simulation is asked for, and how its paths are cut into blocks. */
import { SurvivalCurve } from '../../credit/survival-curve.ts';
import { clamp } from '../../numerics/grids.ts';
import type { Collateral, Credit, Default, Market, Trade } from '../book.ts';
import { PathBlock } from '../kernels/block.ts';
import { intensityDefaults, writerDefaults, type DefaultPaths } from '../paths/default-paths.ts';
import type { PathWriter, WriterPaths } from '../paths/garch-steps.ts';
import type { MarketPaths } from '../paths/market-paths.ts';
import type { PathSchedule } from '../paths/periods.ts';
import type { Sampling } from './sums.ts';

export interface SetPlan {
  trades: Trade[];
  collateral: Collateral | null;
  /** Its CVA is its value adjustment, since no model's formula covers it. */
  isAdjustment: boolean;
  hasBand: boolean;
  /** One more trade, whose effect on the set's CVA is wanted. It is no part of any other figure. */
  candidate: Trade | null;
}

/** A counterparty, which defaults by an intensity or as the hybrid model has it. */
export interface Account {
  defaults: Credit | PathWriter;
  sets: SetPlan[];
}

/** A moved market. Each of its `assets` is taken from it alone, and weight × the change in CVA is added to an effect. */
export interface Variant {
  market: Market;
  assets: number[];
  effect: number;
  weight: number;
}

export interface ExposurePlan {
  market: Market;
  schedule: PathSchedule;
  sampling: Sampling;
  accounts: Account[];
  netting: boolean;
  /** Of potential future exposure, or null where no profile is wanted. */
  quantile: number | null;
  /** Our own default. */
  own: Default | null;
  /** The Sharpe ratio y that is left for credit risk, in each period. */
  budgets: number[];
  variants: Variant[];
}

export const isWriter = (defaults: Credit | PathWriter): defaults is PathWriter => 'firm' in defaults;

export const curveOf = ({ defaults }: Account) =>
  isWriter(defaults) ? null : new SurvivalCurve(defaults.intensity);

export function defaultsOf(block: PathBlock, market: MarketPaths, { defaults, sets }: Account): DefaultPaths {
  const hasBand = sets.some((set) => set.hasBand);
  return isWriter(defaults)
    ? writerDefaults(block, market, market.writers.get(defaults) as WriterPaths, hasBand)
    : intensityDefaults(block, market, defaults, hasBand);
}

/** A dozen rows of this many paths stay in a core's own cache. */
export const BLOCK_PATHS = 2560;
/** A block's quantile needs this many paths beyond it. */
const TAIL_PATHS = 25;
const MOST_BYTES = 300e6;
const LEAST_PATHS = 96;
const MANY_TRADES = 2000;
/** A standard error from this many replicates is itself known to about 13%. */
const LEAST_REPLICATES = 32;
const PILOT_REPLICATE = 256;
/** The pilot's paths lie this far on, so that none of them is valued. */
const PILOT_START = 2 ** 30;

/** Null when even the smallest block of `rows` rows would not fit in memory. The paths are rounded up to fill the blocks. */
export function samplingFor(
  { paths, quantile, seed }: Record<'paths' | 'quantile' | 'seed', number>,
  rows: number,
  trades: number,
): Sampling | null {
  const fitting = MOST_BYTES / (rows * Float64Array.BYTES_PER_ELEMENT);
  if (fitting < LEAST_PATHS) return null;
  const most = Math.min(Math.max(BLOCK_PATHS, TAIL_PATHS / (1 - quantile)), fitting);
  const replicate = clamp(2 ** Math.floor(Math.log2(Math.min(paths / LEAST_REPLICATES, most / 4))), 8, 512);
  const inBlock = replicate * Math.ceil(paths / Math.ceil(paths / most) / replicate);
  // Interpolation errs by 1 / nodes² on a path, and by far less in the mean or over many trades.
  const nodes = 4 * Math.ceil((trades > MANY_TRADES ? 1.25 : 2) * paths ** 0.25);
  return { blocks: Math.ceil(paths / inBlock), paths: inBlock, replicate, nodes, seed };
}

/** The paths that a band's regression is fitted on. Its errors cost only their square, so a few serve. */
export function pilotBlock({ blocks, paths, nodes, seed }: Sampling): PathBlock {
  const replicates = Math.ceil(clamp((blocks * paths) / 16, 512, 4096) / PILOT_REPLICATE);
  return new PathBlock(
    replicates * PILOT_REPLICATE,
    PILOT_START,
    seed,
    4 * Math.max(Math.round(nodes / 9), 5),
    PILOT_REPLICATE,
  );
}
