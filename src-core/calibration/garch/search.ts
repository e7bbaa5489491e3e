/** The search for the highest peak of the likelihood. On single stocks there are often several, far apart. */
import { scanForMinimum } from '../../numerics/golden-section.ts';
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
const MOST_PIECES = 2;
/** In log-likelihood: a point whose cost is this near that of a smooth piece is as good as on it. */
const ON_PIECE = 1e-4;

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

/**
 * Newton's method, which decides convergence. Where the likelihood has kinks, it climbs the smooth piece that it stands
 * on and then the one that it lands on. If it goes on landing on the far side of a kink, the peak is on that kink.
 */
function finish(problem: LikelihoodProblem, start: number[]): Minimum {
  if (!problem.process.smoothAround) return minimiseNewton(problem, start);
  let here = { x: start, value: problem.evaluate(start).value, converged: false };
  for (let round = 0; round < MOST_PIECES; round++) {
    const piece = minimiseNewton(problem.smoothAround(here.x), here.x);
    const { value } = problem.evaluate(piece.x);
    if (!piece.converged || Math.abs(value - piece.value) < ON_PIECE) return { ...piece, value };
    const along = (share: number) => here.x.map((at, i) => at + share * (piece.x[i] - at));
    const x = along(scanForMinimum((share) => problem.evaluate(along(share)).value, 0, 1, 3, 1e-3));
    here = { x, value: problem.evaluate(x).value, converged: true };
  }
  const held = problem.process.boundNames.findIndex(([name]) => name === 'mean');
  const [lower, upper] = [problem.lower, problem.upper].map((bounds) => bounds.with(held, here.x[held]));
  return minimiseNewton({ lower, upper, evaluate: (x) => problem.evaluate(x) }, here.x);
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
