import { BARRIER_TYPES } from '../../contracts/contract.ts';
import type { Market, Trade } from '../book.ts';
import type { PathBlock } from '../kernels/block.ts';
import { kernel, NO_ROW, type Row } from '../kernels/kernel.ts';
import { GarchSteps, type PathWriter, type WriterPaths } from './garch-steps.ts';
import { lognormalSteps, type PathDynamics } from './lognormal-steps.ts';
import type { PathSchedule } from './periods.ts';
import { Snapshot, type Barriers, type State } from './snapshot.ts';

/** What is followed beside the prices. None of it changes them. */
export interface Followed {
  barriers: Barriers;
  /** Assets, and null for the market, whose Brownian motion an intensity follows. */
  drivers: Set<number | null>;
  writers: PathWriter[];
}

export function followedFor(
  trades: Trade[],
  drivers: (number | null)[] = [],
  writers: PathWriter[] = [],
): Followed {
  const barriers: Barriers = { [1]: new Map(), [-1]: new Map() };
  for (const { barrier, underlying } of trades) {
    if (!barrier) continue;
    const { side } = BARRIER_TYPES[barrier.type];
    const levels = [Math.log(barrier.level), ...(barriers[side].get(underlying) ?? [])].sort(
      (a, b) => side * (a - b),
    );
    barriers[side].set(underlying, [levels[0], levels[levels.length - 1]]);
  }
  return { barriers, drivers: new Set(drivers), writers };
}

export function stateToday(block: PathBlock, { assets, garch }: Market, followed: Followed): State {
  const extremes = (side: number) =>
    assets.map(({ spot }, i) => (followed.barriers[side].has(i) ? block.filled(Math.log(spot)) : NO_ROW));
  const processes = garch
    ? [
        ...assets.map(({ law }) => law?.garch),
        garch.index,
        ...(garch.index.second ? [garch.index.second] : []),
      ]
    : [];
  return {
    logs: assets.map(() => block.filled(0)),
    highs: extremes(1),
    lows: extremes(-1),
    barriers: followed.barriers,
    variances: processes.map((process) => (process ? block.filled(process.variance) : NO_ROW)),
    motions: [...assets.keys(), null].map((driver) =>
      followed.drivers.has(driver) ? block.filled(0) : NO_ROW,
    ),
  };
}

/** Where a period's trades are valued: those that live to `time` on `now`, and the others on the snapshot `before` it. */
export interface Frames {
  time: number;
  now: Snapshot;
  before: Snapshot;
}

/** The market on the paths of one block, under the pricing measure. */
export class MarketPaths {
  readonly market: Market;
  readonly schedule: PathSchedule;
  readonly writers: Map<PathWriter, WriterPaths>;
  private readonly block: PathBlock;
  private readonly state: State;
  private readonly dynamics: PathDynamics;
  private readonly today: Snapshot;
  private readonly kept = new Map<number, { snapshot: Snapshot; lastUse: number }>();
  private index = -1;
  private stopsMade = 0;
  private time = 0;

  constructor(block: PathBlock, market: Market, schedule: PathSchedule, followed: Followed) {
    const { garch } = market;
    this.block = block;
    this.market = market;
    this.schedule = schedule;
    this.state = stateToday(block, market, followed);
    const steps = garch && new GarchSteps(block, market, garch, this.state, followed.writers, schedule.knots);
    this.dynamics = steps ?? lognormalSteps(block, market, this.state, schedule.knots);
    this.writers = new Map(steps?.writers.map((paths, at) => [followed.writers[at], paths]));
    this.today = new Snapshot(block, market, 0, this.state);
  }

  private moveTo(time: number, key: number): void {
    if (time > this.time) this.dynamics.advance(this.time, time, key);
    this.time = Math.max(time, this.time);
  }

  /** Goes on to the next period: to its end where writers may default in it, and else to where it is observed. */
  next(): void {
    const { stops, periods } = this.schedule;
    const period = periods[++this.index];
    for (const [time, { snapshot, lastUse }] of this.kept)
      if (lastUse < this.index && this.kept.delete(time)) snapshot.release();
    const until = this.writers.size > 0 ? period.end : period.time;
    for (; stops[this.stopsMade]?.time <= until; this.stopsMade++) {
      const { time, key, lastUse } = stops[this.stopsMade];
      this.moveTo(time, key);
      this.kept.set(time, { snapshot: new Snapshot(this.block, this.market, time, this.state), lastUse });
    }
    this.moveTo(until, 0);
  }

  /** The market of the present period, `lag` years before it is observed. */
  frames(lag = 0): Frames {
    const at = (index: number) => this.kept.get(this.schedule.timeOf(index, lag))?.snapshot ?? this.today;
    return { time: this.schedule.periods[this.index].time, now: at(this.index), before: at(this.index - 1) };
  }

  /** Writes a driver's move since the period before, as a standard normal. */
  shockInto(out: Row, driver: number | null): void {
    const { now, before } = this.frames();
    const position = driver ?? this.market.assets.length;
    const scale = now.time > before.time ? (now.time - before.time) ** -0.5 : 0;
    kernel.combine(
      out,
      now.state.motions[position],
      before.state.motions[position],
      this.block.paths,
      scale,
      -scale,
      0,
    );
  }
}
