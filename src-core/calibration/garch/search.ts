/** The search for the highest peak of the likelihood. On single stocks there are often several, far apart. */
import { searchLbfgs } from '../../numerics/lbfgs.ts';
import { minimiseNewton, type Minimum, type Progress } from '../../numerics/newton.ts';
import type { LikelihoodProblem } from './problem.ts';

const LBFGS_EVALUATIONS = 30;
const LBFGS_RETURNS = 750;
export const SCORING = { tolerance: 3e-3, maxIterations: 40 };
/** A climb is given up when this many times its promised gain, plus the margin, would still not reach the best. */
const OPTIMISM = 5;
const MARGIN = 2;
/** So is one that, after this many steps, trails by more than this much log-likelihood a return. */
const PATIENCE = 10;
const HOPELESS = 0.15;
/** In log-likelihood: climbs that end closer than this are on one peak. */
const SAME_PEAK = 0.02;
const MOST_PEAKS = 3;
/** The kink of a single return can promise a gain of some 1e-5 that no step delivers. */
const AMONG_KINKS = { tolerance: 1e-4 };
/** In standard deviations of a return. */
const KINK_STEP = 0.005;

function distinct(minima: Minimum[]): Minimum[] {
  const sorted = minima.toSorted((a, b) => a.value - b.value);
  return sorted.filter((minimum, i) => i === 0 || minimum.value - sorted[i - 1].value > SAME_PEAK);
}

const lowest = (minima: Minimum[]) => Math.min(...minima.map((minimum) => minimum.value));

function leadsNowhere(earlier: Minimum[], { sample, process }: LikelihoodProblem, wanted: Wanted) {
  const best = lowest(earlier.filter(wanted));
  const known = earlier.filter((climb) => climb.converged);
  return ({ iteration, x, value, promised }: Progress) =>
    value - best > OPTIMISM * promised + MARGIN ||
    (iteration >= PATIENCE && value - best > HOPELESS * sample.excess.length) ||
    known.some((peak) => value > peak.value && peak.x.every((at, i) => Math.abs(at - x[i]) < process.near));
}

/** Whether a climb ended on a peak of the kind that is sought. */
type Wanted = (climb: Minimum) => boolean;

export interface Peaks {
  /** The highest wanted peak, then others met on the way. If no climb converged, the highest point alone. */
  peaks: Minimum[];
  /** True when a climb went higher than the first peak without converging. */
  rough: boolean;
}

/** Newton's method, which decides convergence. If it stalls on a kink in the mean, the peak is on that kink. */
function finish(problem: LikelihoodProblem, start: number[]): Minimum {
  if (!problem.process.smoothAround) return minimiseNewton(problem, start);
  const free = minimiseNewton(problem, start, AMONG_KINKS);
  if (free.converged) return free;
  const held = problem.process.boundNames.findIndex(([name]) => name === 'mean');
  const [lower, upper] = [problem.lower, problem.upper].map((bounds) => bounds.with(held, free.x[held]));
  const onKink = minimiseNewton({ lower, upper, evaluate: (x) => problem.evaluate(x) }, free.x);
  const isBeaten = (shift: number) =>
    problem.evaluate(onKink.x.with(held, free.x[held] + shift)).value < onKink.value - SAME_PEAK;
  return { ...onKink, converged: onKink.converged && ![-KINK_STEP, KINK_STEP].some(isBeaten) };
}

/** L-BFGS from each start. It only has to come near a peak, which the latest returns of a long history show well enough. */
function approach(whole: LikelihoodProblem, starts: number[][]): number[][] {
  if (starts.length === 0) return [];
  const problem = whole.latest(LBFGS_RETURNS);
  const scoring = problem.scoring();
  return starts.map((point) => {
    const start = problem.startAt(point);
    const stiffness = scoring.evaluate(start).curvature.map((row, i) => row[i] + 1);
    return searchLbfgs(problem, start, { evaluations: LBFGS_EVALUATIONS, stiffness }).x;
  });
}

export function findPeaks(
  problem: LikelihoodProblem,
  wanted: Wanted = () => true,
  mostPeaks = MOST_PEAKS,
): Peaks {
  const { inner, outer } = problem.process.starts;
  const scoring = problem.scoring();
  const climbs = approach(problem, inner).map((x) => minimiseNewton(scoring, x, SCORING));
  for (const point of outer) {
    const abandon = leadsNowhere(climbs, problem, wanted);
    climbs.push(minimiseNewton(scoring, problem.startAt(point), { ...SCORING, abandon }));
  }
  const best = lowest(climbs.filter(wanted));
  const candidates = distinct(climbs.filter((climb) => climb.converged || climb.value <= best));
  const finished: Minimum[] = [];
  const isSettled = (minimum: Minimum) => minimum.converged && wanted(minimum);
  for (const candidate of candidates) {
    if (
      finished.length < mostPeaks ||
      (!finished.some(isSettled) && wanted(candidate) && candidate.converged)
    )
      finished.push(finish(problem, candidate.x));
  }
  const peaks = distinct(finished.filter((minimum) => minimum.converged)).sort(
    (a, b) => Number(wanted(b)) - Number(wanted(a)),
  );
  if (peaks.length === 0) return { peaks: distinct(finished).slice(0, 1), rough: false };
  return { peaks, rough: lowest(finished.filter(wanted)) < peaks[0].value - SAME_PEAK };
}
