import { clamp } from './grids.ts';

/** Where to look for a maximum. Either bound may be infinite. */
export interface SearchRange {
  lowest: number;
  highest: number;
  /** A distance over which the function's curvature changes little. */
  scale: number;
}

const MOST_STEPS = 60;

/**
 * The top of the hill that `guess` stands on, to about a millionth of the scale: Newton's method on differences,
 * within a trust radius. From a good guess it takes three to six values of `f`. A bound is returned exactly.
 */
export function localMaximum(f: (x: number) => number, guess: number, range: SearchRange): number {
  const { lowest, highest, scale } = range;
  const h = Math.min(1e-3 * scale, (highest - lowest) / 4);
  let x = clamp(guess, lowest, highest);
  if (!(h > 0)) return x;
  let height = f(x);
  let radius = scale;
  for (let step = 0; step < MOST_STEPS; step++) {
    const centre = clamp(x, lowest + h, highest - h);
    const below = f(centre - h);
    const above = f(centre + h);
    const bend = below + above - 2 * (centre === x ? height : f(centre));
    const wanted =
      bend < 0 ? centre - (h * (above - below)) / (2 * bend) : x + Math.sign(above - below) * radius;
    let trial = clamp(clamp(wanted, x - radius, x + radius), lowest, highest);
    if (!(Math.abs(trial - x) > h)) return trial;
    let trialHeight = f(trial);
    for (let halving = 0; !(trialHeight > height); halving++) {
      trial = (x + trial) / 2;
      if (!(Math.abs(trial - x) > h / 2) || halving === MOST_STEPS) return x;
      trialHeight = f(trial);
    }
    radius = 3 * Math.abs(trial - x);
    x = trial;
    height = trialHeight;
  }
  return x;
}
