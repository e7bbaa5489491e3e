import { normalCdf } from '../numerics/normal.ts';
import type { Random } from '../numerics/random.ts';
import { cirMean, cirVariance, type Cir } from '../credit/cir.ts';
import { normals } from './vectors.ts';

const STEPS_A_YEAR = 12;
const MOST_STEPS = 8;
/** Above this ratio of variance to squared mean, the next value is drawn as zero or exponential. */
const SWITCH_RATIO = 1.5;

/** Andersen's quadratic-exponential draw: never negative, right in mean and variance, and rising with the shock. */
function matchMoments(mean: number, variance: number, shock: number): number {
  const ratio = variance / (mean * mean);
  if (!(ratio > 1e-12)) return mean;
  if (ratio <= SWITCH_RATIO) {
    const inverse = 2 / ratio;
    const offsetSquared = inverse - 1 + Math.sqrt(inverse * (inverse - 1));
    return (mean * (Math.sqrt(offsetSquared) + shock) ** 2) / (1 + offsetSquared);
  }
  const positive = 2 / (ratio + 1);
  const tail = normalCdf(-shock);
  return tail < positive ? (mean / positive) * Math.log(positive / tail) : 0;
}

/** A CIR intensity and its integral on every path. It needs no Feller condition. */
export class IntensityPaths {
  readonly level: Float64Array;
  readonly integral: Float64Array;
  private readonly cir: Cir;
  private readonly random: Random;
  private time = 0;

  constructor(cir: Cir, paths: number, random: Random) {
    this.cir = cir;
    this.random = random;
    this.level = new Float64Array(paths).fill(cir.initial);
    this.integral = new Float64Array(paths);
  }

  /** The noise of the whole move has this correlation with the standard normals `shared`. */
  advanceTo(time: number, shared: Float64Array, correlation: number): void {
    const { cir, level, integral, random } = this;
    const steps = Math.min(Math.max(Math.ceil((time - this.time) * STEPS_A_YEAR), 1), MOST_STEPS);
    const step = (time - this.time) / steps;
    // Both moments are linear in the starting level.
    const [fromZero, fromOne] = [0, 1].map((initial) => ({ ...cir, initial }));
    const [meanBase, varianceBase] = [cirMean(fromZero, step), cirVariance(fromZero, step)];
    const meanSlope = cirMean(fromOne, step) - meanBase;
    const varianceSlope = cirVariance(fromOne, step) - varianceBase;
    const own = normals(random, level.length);
    const ownWeight = Math.sqrt(1 - correlation * correlation);
    for (let path = 0; path < level.length; path++) {
      let remaining = Math.sqrt(steps) * (correlation * shared[path] + ownWeight * own[path]);
      for (let left = steps; left > 0; left--) {
        // A Brownian bridge shares the move among the steps.
        const shock = left > 1 ? remaining / left + Math.sqrt(1 - 1 / left) * random.normal() : remaining;
        const from = level[path];
        level[path] = matchMoments(meanBase + meanSlope * from, varianceBase + varianceSlope * from, shock);
        integral[path] += (step * (from + level[path])) / 2;
        remaining -= shock;
      }
    }
    this.time = time;
  }
}
