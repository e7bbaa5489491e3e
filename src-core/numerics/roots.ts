/**
 * A root of `f` between `from` and `to`, or null when the ends have the same sign. Chandrupatla's method:
 * inverse quadratic interpolation where that is safe, bisection elsewhere. `tolerance` is absolute, in x.
 */
export function findRoot(f: (x: number) => number, from: number, to: number, tolerance = 0): number | null {
  let [newest, opposite] = [from, to];
  let [fNewest, fOpposite] = [f(from), f(to)];
  if (fNewest === 0) return from;
  if (fOpposite === 0) return to;
  if (Math.sign(fNewest) !== -Math.sign(fOpposite)) return null;

  let fraction = 0.5;
  for (let iteration = 0; iteration < 1200; iteration++) {
    const x = newest + fraction * (opposite - newest);
    const fx = f(x);
    if (Number.isNaN(fx)) return null;
    const sameSide = Math.sign(fx) === Math.sign(fNewest);
    const dropped = sameSide ? newest : opposite;
    const fDropped = sameSide ? fNewest : fOpposite;
    if (!sameSide) [opposite, fOpposite] = [newest, fNewest];
    [newest, fNewest] = [x, fx];

    const best = Math.abs(fNewest) < Math.abs(fOpposite) ? newest : opposite;
    const resolution = 2 * Number.EPSILON * Math.abs(best) + tolerance / 2 + Number.MIN_VALUE;
    const smallestFraction = resolution / Math.abs(opposite - newest);
    if (fx === 0 || smallestFraction > 0.5) return best;

    const position = (newest - opposite) / (dropped - opposite);
    const height = (fNewest - fOpposite) / (fDropped - fOpposite);
    const interpolates = height ** 2 < position && (1 - height) ** 2 < 1 - position;
    fraction = interpolates
      ? ((fNewest / (fOpposite - fNewest)) * fDropped) / (fOpposite - fDropped) +
        ((((dropped - newest) / (opposite - newest)) * fNewest) / (fDropped - fNewest)) *
          (fOpposite / (fDropped - fOpposite))
      : 0.5;
    fraction = Math.min(Math.max(fraction, smallestFraction), 1 - smallestFraction);
  }
  return null;
}
