import { searchLbfgs } from '../../numerics/lbfgs.ts';
import { minimiseNewton, type Minimum } from '../../numerics/newton.ts';
import type { Shape } from './coordinates.ts';
import type { LikelihoodProblem } from './problem.ts';

const shape = (persistence: number, news: number, leverage: number): Shape => ({
  level: 1,
  persistence,
  news,
  leverage,
});

/** On single stocks the likelihood often has several peaks, so the starts span memory and leverage. */
const STARTS = [
  shape(0.97, 0.9, 0.3),
  shape(0.995, 0.9, 0.1),
  shape(0.85, 0.7, 0.1),
  shape(0.4, 0.5, 0.1),
  shape(0.98, 0.5, 0.95),
  shape(0.98, 0.5, -0.95),
];
const EVALUATIONS = 45;

/** The peaks of the likelihood that the starts lead to, highest first. */
export function findPeaks(problem: LikelihoodProblem): Minimum[] {
  return STARTS.map((start) =>
    minimiseNewton(problem, searchLbfgs(problem, problem.locate(start), EVALUATIONS).x),
  ).sort((a, b) => a.value - b.value);
}
