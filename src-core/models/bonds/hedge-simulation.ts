/** Runs any hedging strategy along seeded paths and sums up what its holder made or lost. The method is ours. */
import { clamp, evenlySpaced } from '../../numerics/grids.ts';
import { Random } from '../../numerics/random.ts';
import { mean, variance, type Estimate } from '../../numerics/statistics.ts';

/** What the buyer of the claim ends one path with, net of the price and in today's money. */
export interface PathOutcome {
  hedged: number;
  unhedged: number;
  defaulted: boolean;
}

export interface Moments {
  mean: number;
  deviation: number;
}

export interface HedgeProblem<Outcome extends PathOutcome = PathOutcome> {
  years: number;
  /** With continuous trading. The unhedged moments are null where they have no closed form. */
  theory: { hedged: Moments; unhedged: Moments | null };
  /** The strategy that trades at each of `times` but the last, as a function that runs one path. */
  strategy(times: number[]): (random: Random) => Outcome;
}

export interface Distribution {
  mean: Estimate;
  deviation: Estimate;
  /** At each of `QUANTILE_LEVELS`. */
  quantiles: number[];
  /** Their standard errors. */
  quantileErrors?: number[];
  worst: number;
}

/** The share of paths in each bin. The end bins also hold whatever lies beyond them. Empty when all paths end alike. */
export interface Histogram {
  centres: number[];
  /** One row for each sample. */
  shares: number[][];
}

export interface HedgeSimulation {
  paths: number;
  rebalances: number;
  /** The share of paths that defaulted. */
  defaultRate: number;
  /** The root mean square of the hedged profit about its theoretical mean. */
  error: Estimate;
  theory: HedgeProblem['theory'];
  hedged: Distribution;
  unhedged: Distribution;
  /** Hedged, then unhedged, on the same bins. */
  histogram: Histogram;
  /** Hedged alone, on its own scale. */
  closeUp: Histogram;
  /** The error at coarser frequencies too, the coarsest first. */
  convergence: (Estimate & { rebalancesPerYear: number })[];
}

export interface SimulationSettings {
  paths: number;
  rebalances: number;
  seed: number;
}

export const QUANTILE_LEVELS = [0.01, 0.05, 0.5, 0.95, 0.99];
const BINS = 61;
/** The bins leave out this share of paths on each side, so that a few far ones do not squeeze the rest. */
const TAIL = 0.005;
const COARSENINGS = [64, 16, 4, 1];

/** The root mean square about `centre`, with its standard error by the delta method. */
function spreadAbout(values: Float64Array, centre: number): Estimate {
  // Scaling keeps fourth powers from overflowing.
  const scale = values.reduce((largest, value) => Math.max(largest, Math.abs(value - centre)), 0);
  if (scale === 0) return { value: 0, standardError: 0 };
  const squares = values.map((value) => ((value - centre) / scale) ** 2);
  const root = Math.sqrt(mean(squares));
  return {
    value: scale * root,
    standardError: (scale * Math.sqrt(variance(squares) / values.length)) / (2 * root),
  };
}

export function estimateMoments(values: Float64Array): Pick<Distribution, 'mean' | 'deviation'> {
  const centre = mean(values);
  return {
    mean: { value: centre, standardError: Math.sqrt(variance(values) / values.length) },
    deviation: spreadAbout(values, centre),
  };
}

const quantile = (sorted: Float64Array, level: number) => sorted[Math.round(level * (sorted.length - 1))];

function histogramOf(samples: Float64Array[]): Histogram {
  const span = (tail: number) => [
    Math.min(...samples.map((sorted) => quantile(sorted, tail))),
    Math.max(...samples.map((sorted) => quantile(sorted, 1 - tail))),
  ];
  const range = [span(TAIL), span(0)].find(([low, high]) => high - low > 1e-9 * Math.abs(high));
  if (!range) return { centres: [], shares: [] };
  const [low, high] = range;
  const shares = samples.map((sample) => {
    const counts = new Array<number>(BINS).fill(0);
    for (const value of sample) counts[Math.round(clamp((value - low) / (high - low), 0, 1) * (BINS - 1))]++;
    return counts.map((count) => count / sample.length);
  });
  return { centres: evenlySpaced(low, high, BINS), shares };
}

function distributionOf(sorted: Float64Array): Distribution {
  const quantiles = QUANTILE_LEVELS.map((level) => quantile(sorted, level));
  // The share of paths below a quantile is binomial, so its standard error maps onto the sorted profits.
  const quantileErrors = QUANTILE_LEVELS.map((level) => {
    const reach = Math.sqrt((level * (1 - level)) / sorted.length);
    return (quantile(sorted, Math.min(level + reach, 1)) - quantile(sorted, Math.max(level - reach, 0))) / 2;
  });
  return { ...estimateMoments(sorted), quantiles, quantileErrors, worst: sorted[0] };
}

/** `observe` sees each path at the chosen frequency, for a caller that measures more than profit. */
export function simulateHedge<Outcome extends PathOutcome>(
  problem: HedgeProblem<Outcome>,
  { paths, rebalances, seed }: SimulationSettings,
  progress: (fraction: number) => void,
  observe?: (outcome: Outcome, path: number) => void,
): HedgeSimulation {
  const counts = [...new Set(COARSENINGS.map((factor) => Math.max(Math.round(rebalances / factor), 1)))];
  const work = paths * counts.reduce((total, count) => total + count);
  const [hedged, unhedged] = [new Float64Array(paths), new Float64Array(paths)];
  let [done, defaults] = [0, 0];
  // The chosen frequency runs last, so its paths are the ones left in the arrays.
  const convergence = counts.map((count) => {
    const runPath = problem.strategy(evenlySpaced(0, problem.years, count + 1));
    defaults = 0;
    for (let path = 0; path < paths; path++) {
      // A stream for each path gives it the same default time at every frequency.
      const outcome = runPath(new Random(seed, path));
      hedged[path] = outcome.hedged;
      unhedged[path] = outcome.unhedged;
      defaults += Number(outcome.defaulted);
      if (count === rebalances) observe?.(outcome, path);
      done += count;
      if (path % 256 === 0) progress(done / work);
    }
    return { rebalancesPerYear: count / problem.years, ...spreadAbout(hedged, problem.theory.hedged.mean) };
  });
  const { value, standardError } = convergence[convergence.length - 1];
  hedged.sort();
  unhedged.sort();
  return {
    paths,
    rebalances,
    defaultRate: defaults / paths,
    error: { value, standardError },
    theory: problem.theory,
    hedged: distributionOf(hedged),
    unhedged: distributionOf(unhedged),
    histogram: histogramOf([hedged, unhedged]),
    closeUp: histogramOf([hedged]),
    convergence,
  };
}
