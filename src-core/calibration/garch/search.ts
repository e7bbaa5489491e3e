/** The search for the highest peak of the likelihood. On single stocks there are often several, far apart. */
import { searchLbfgs } from '../../numerics/lbfgs.ts';
import { minimiseNewton, type Minimum, type Progress } from '../../numerics/newton.ts';
import type { Shape } from './coordinates.ts';
import type { LikelihoodProblem } from './problem.ts';

export interface Starts {
  /** Inside the box, for L-BFGS. */
  inner: Shape[];
  /** On or near its faces, which unconstrained coordinates cannot leave. These go straight to Fisher scoring. */
  outer: Shape[];
}

const eitherSign = (shape: Shape): Shape[] => [shape, { ...shape, leverage: -shape.leverage }];

export const ALL_STARTS: Starts = {
  inner: [
    { level: 1, persistence: 0.97, news: 0.9, leverage: 0.3 },
    { level: 1, persistence: 0.7, news: 0.6, leverage: 0.1 },
  ],
  outer: [
    { level: 1, persistence: 0.995, news: 1, leverage: 0.1 },
    // Hardly any memory.
    { level: 1, persistence: 0.05, news: 0.5, leverage: 1 },
    ...eitherSign({ level: 1, persistence: 0.4, news: 0.5, leverage: 1 }),
    // β = 0 with a large γ: the variance follows the price, up or down.
    ...eitherSign({ level: 0.4, persistence: 0.9995, news: 1, leverage: 1, drift: 0.1 }),
    ...eitherSign({ level: 1.5, persistence: 0.9995, news: 1, leverage: 1 }),
    { level: 0.25, persistence: 0.9997, news: 1, leverage: 1 },
    ...eitherSign({ level: 1, persistence: 0.98, news: 0.5, leverage: 1 }),
    // A variance that starts high and sinks through the whole history.
    { level: 3, persistence: 0.9995, news: 1, leverage: 0.3, drift: -0.06 },
    { level: 3, persistence: 0.9995, news: 1, leverage: -0.2, drift: 0.12 },
  ],
};

/** With γ = 0 the peaks differ only in their memory. */
export const SYMMETRIC_STARTS: Starts = {
  inner: [],
  outer: [
    { level: 1, persistence: 0.97, news: 0.9, leverage: 0 },
    { level: 1, persistence: 0.8, news: 0.6, leverage: 0 },
    { level: 1, persistence: 0.2, news: 0.5, leverage: 0 },
    { level: 2, persistence: 0.998, news: 1, leverage: 0 },
  ],
};

const LBFGS_EVALUATIONS = 30;
const SCORING = { tolerance: 3e-3, maxIterations: 40 };
/** A climb is given up when this many times its promised gain, plus the margin, would still not reach the best. */
const OPTIMISM = 5;
const MARGIN = 2;
/** So is one that, after this many steps, trails by more than this much log-likelihood a return. */
const PATIENCE = 10;
const HOPELESS = 0.15;
/** So is one this near a known peak, in every coordinate. */
const NEAR = 0.25;
/** In log-likelihood: climbs that end closer than this are on one peak. */
const SAME_PEAK = 0.02;
const MOST_PEAKS = 3;

function distinct(minima: Minimum[]): Minimum[] {
  const sorted = minima.toSorted((a, b) => a.value - b.value);
  return sorted.filter((minimum, i) => i === 0 || minimum.value - sorted[i - 1].value > SAME_PEAK);
}

const lowest = (minima: Minimum[]) => Math.min(...minima.map((minimum) => minimum.value));

function leadsNowhere(earlier: Minimum[], returns: number, wanted: Wanted) {
  const best = lowest(earlier.filter(wanted));
  const known = earlier.filter((climb) => climb.converged);
  return ({ iteration, x, value, promised }: Progress) =>
    value - best > OPTIMISM * promised + MARGIN ||
    (iteration >= PATIENCE && value - best > HOPELESS * returns) ||
    known.some((peak) => value > peak.value && peak.x.every((at, i) => Math.abs(at - x[i]) < NEAR));
}

/** Whether a climb ended on a peak of the kind that is sought. */
type Wanted = (climb: Minimum) => boolean;

export interface Peaks {
  /** The highest wanted peak, then others met on the way. If no climb converged, the highest point alone. */
  peaks: Minimum[];
  /** True when a climb went higher than the first peak without converging. */
  rough: boolean;
}

export function findPeaks(
  problem: LikelihoodProblem,
  { inner, outer }: Starts,
  wanted: Wanted = () => true,
): Peaks {
  const scoring = problem.scoring();
  const climbs = inner.map((shape) => {
    const start = problem.locate(shape);
    const stiffness = scoring.evaluate(start).curvature.map((row, i) => row[i] + 1);
    const { x } = searchLbfgs(problem, start, { evaluations: LBFGS_EVALUATIONS, stiffness });
    return minimiseNewton(scoring, x, SCORING);
  });
  for (const shape of outer) {
    const abandon = leadsNowhere(climbs, problem.sample.excess.length, wanted);
    climbs.push(minimiseNewton(scoring, problem.locate(shape), { ...SCORING, abandon }));
  }
  const best = lowest(climbs.filter(wanted));
  const candidates = distinct(climbs.filter((climb) => climb.converged || climb.value <= best));
  const finished: Minimum[] = [];
  const isSettled = (minimum: Minimum) => minimum.converged && wanted(minimum);
  for (const candidate of candidates) {
    if (
      finished.length < MOST_PEAKS ||
      (!finished.some(isSettled) && wanted(candidate) && candidate.converged)
    )
      finished.push(minimiseNewton(problem, candidate.x));
  }
  const peaks = distinct(finished.filter((minimum) => minimum.converged)).sort(
    (a, b) => Number(wanted(b)) - Number(wanted(a)),
  );
  if (peaks.length === 0) return { peaks: distinct(finished).slice(0, 1), rough: false };
  return { peaks, rough: lowest(finished.filter(wanted)) < peaks[0].value - SAME_PEAK };
}
