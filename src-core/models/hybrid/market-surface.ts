/** Default-free prices at many expiries and strikes, by Liang and Wang's recursion A.1 for each variance process. */
import { isStill, NO_VARIANCE } from '../../volatility/heston-nandi/garch.ts';
import {
  jumpFactor,
  loadedFactors,
  type IndexProcess,
  type LoadedFactor,
} from '../../volatility/heston-nandi/index-process.ts';
import { Lanes } from '../../volatility/heston-nandi/lanes.ts';
import type { MarketLoading } from './model.ts';
import { SliceSeries, type Slice } from './slice-series.ts';
import { Tails } from './tails.ts';

export type { Slice };

/** A stock on an index (Liang and Wang, equation 2.2). */
export interface Underlying {
  market: IndexProcess;
  stock: MarketLoading;
}

export const THE_INDEX_ITSELF: MarketLoading = { marketBeta: 1, garch: NO_VARIANCE };

const BATCH = 32;
const MAX_TERMS = 30_000;

/** The lowest harmonics that any of these series still lacks. */
function nextHarmonics(open: SliceSeries[]): number[] {
  const wanted = open.map((one) => one.nextHarmonic);
  const harmonics: number[] = [];
  while (harmonics.length < BATCH) {
    const lowest = Math.min(...wanted);
    harmonics.push(lowest);
    for (let i = 0; i < open.length; i++) if (wanted[i] === lowest) wanted[i] += 2 * open[i].stride;
  }
  return harmonics;
}

const processesIn = ({ market, stock }: Underlying) =>
  loadedFactors(market, stock).filter(({ garch }, i) => i > 0 || !isStill(garch));

const numbersOf = ({ garch: { omega, alpha, beta, gamma, variance }, loading }: LoadedFactor) => [
  omega,
  alpha,
  beta,
  gamma,
  variance,
  loading,
];

const jumpNumbersOf = ({ market: { jumps }, stock }: Underlying) =>
  jumps ? [jumps.perStep, jumps.mean, jumps.deviation, stock.marketBeta] : [];

const areEqual = (a: number[], b: number[]) => a.every((value, i) => value === b[i]);

/** Harmonics that go through the recursion together, and the lanes from which each expiry took its next terms. */
interface Batch {
  frequencies: number[];
  taken: { series: SliceSeries; lanes: number[] }[];
}

function lanesOf(frequencies: number[], { loading }: LoadedFactor, lanes = new Lanes(BATCH)): Lanes {
  lanes.reset(BATCH);
  frequencies.forEach((frequency, lane) => lanes.addExponent(lane, 0, frequency, loading));
  return lanes;
}

/** The out-of-the-money option at each strike, undiscounted and in units of the forward. */
export class OptionSurface {
  /** By slice and strike. */
  readonly prices: number[][];
  private readonly underlying: Underlying;
  private readonly series: SliceSeries[];
  private readonly batches: Batch[];

  private constructor(underlying: Underlying, series: SliceSeries[], batches: Batch[]) {
    this.underlying = underlying;
    this.series = series;
    this.batches = batches;
    this.prices = series.map((one) => one.prices());
  }

  /** The slices are in order of expiry. Null when the tails are too heavy, or the variance too small, for the series. */
  static of(underlying: Underlying, slices: Slice[], tolerance: number): OptionSurface | null {
    const tails = new Tails(
      underlying.market,
      underlying.stock,
      slices.map((slice) => slice.steps),
    );
    const reaches = slices.map(({ steps, kinks }) => {
      const { low, high } = tails.range(steps, tolerance, true);
      return Math.max(Math.max(...kinks) - low, high - Math.min(...kinks));
    });
    const widest = Math.max(...reaches);
    if (!Number.isFinite(widest)) return null;
    const series = slices.map((slice, index) => new SliceSeries(slice, reaches[index], widest));
    const processes = processesIn(underlying);
    const jumps = jumpFactor(underlying.market, underlying.stock.marketBeta);
    const lanes = processes.map(() => new Lanes(BATCH));
    for (const one of series) one.logs.push(...processes.map(() => []), []);

    const batches: Batch[] = [];
    for (let open = series; open.length > 0; open = open.filter((one) => !one.converged)) {
      if (open.some((one) => one.count > MAX_TERMS)) return null;
      const harmonics = nextHarmonics(open);
      const batch: Batch = {
        frequencies: harmonics.map((harmonic) => (harmonic * Math.PI) / widest),
        taken: [],
      };
      processes.forEach((process, i) => lanesOf(batch.frequencies, process, lanes[i]));
      let done = 0;
      for (const one of open) {
        if (one.nextHarmonic > harmonics[BATCH - 1]) continue;
        processes.forEach(({ garch }, i) => lanes[i].stepBack(garch, one.steps - done));
        done = one.steps;
        const used: number[] = [];
        for (let lane = 0; lane < BATCH && !one.converged; lane++) {
          if (harmonics[lane] !== one.nextHarmonic) continue;
          const jumped = jumps?.(0, batch.frequencies[lane], one.steps);
          let log = jumped?.re ?? 0;
          let phase = jumped?.im ?? 0;
          one.logs[processes.length].push(log, phase);
          for (let i = 0; i < processes.length; i++) {
            const ownLog = lanes[i].logModulus(lane, processes[i].garch.variance);
            const ownPhase = lanes[i].phase(lane, processes[i].garch.variance);
            one.logs[i].push(ownLog, ownPhase);
            log += ownLog;
            phase += ownPhase;
          }
          one.add(log, phase, jumped?.slack ?? 0, tolerance);
          used.push(lane);
        }
        batch.taken.push({ series: one, lanes: used });
      }
      batches.push(batch);
    }
    const surface = new OptionSurface(underlying, series, batches);
    return surface.prices.every((slice) => slice.every(Number.isFinite)) ? surface : null;
  }

  /** The first-order change in every price, slice after slice, on moving to each of these nearby models of the same form. */
  changesTo(others: Underlying[]): number[][] {
    const changes = others.map((other) => this.termChanges(other));
    const bySlice = this.series.map((one, slice) => one.sums(changes.map((change) => change[slice])));
    return others.map((_, other) => ([] as number[]).concat(...bySlice.map((sums) => sums[other])));
  }

  /** Only the factors that differ are computed again, on the same nodes. */
  private termChanges(other: Underlying): Float64Array[] {
    const changes = new Map(this.series.map((one) => [one, new Float64Array(one.terms.length)]));
    const add = (
      one: SliceSeries,
      change: Float64Array,
      factor: number,
      at: number,
      log: number,
      phase: number,
    ) => {
      const re = log - one.logs[factor][at];
      const im = phase - one.logs[factor][at + 1];
      change[at] += one.terms[at] * re - one.terms[at + 1] * im;
      change[at + 1] += one.terms[at] * im + one.terms[at + 1] * re;
    };
    const before = processesIn(this.underlying);
    const scratch = new Lanes(BATCH);
    processesIn(other).forEach((process, factor) => {
      if (areEqual(numbersOf(process), numbersOf(before[factor]))) return;
      const { garch } = process;
      const filled = new Map<SliceSeries, number>();
      for (const { frequencies, taken } of this.batches) {
        lanesOf(frequencies, process, scratch);
        let done = 0;
        for (const { series, lanes } of taken) {
          scratch.stepBack(garch, series.steps - done);
          done = series.steps;
          const [change, first] = [changes.get(series) ?? new Float64Array(), filled.get(series) ?? 0];
          lanes.forEach((lane, i) =>
            add(
              series,
              change,
              factor,
              first + 2 * i,
              scratch.logModulus(lane, garch.variance),
              scratch.phase(lane, garch.variance),
            ),
          );
          filled.set(series, first + 2 * lanes.length);
        }
      }
    });
    if (!areEqual(jumpNumbersOf(other), jumpNumbersOf(this.underlying))) {
      const jumps = jumpFactor(other.market, other.stock.marketBeta);
      for (const [one, change] of changes) {
        for (let at = 0; at < change.length; at += 2) {
          const jumped = jumps?.(0, ((at + 1) * Math.PI) / one.reach, one.steps);
          add(one, change, before.length, at, jumped?.re ?? 0, jumped?.im ?? 0);
        }
      }
    }
    return [...changes.values()];
  }
}

/** The prices of `Surface` for options on the index itself, to about `tolerance`. */
export function outOfTheMoneyPrices(
  market: IndexProcess,
  slices: Slice[],
  tolerance: number,
): number[][] | null {
  return OptionSurface.of({ market, stock: THE_INDEX_ITSELF }, slices, tolerance)?.prices ?? null;
}
