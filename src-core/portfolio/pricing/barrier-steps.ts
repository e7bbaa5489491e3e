/** A barrier option whose growth and volatility change with time, which the closed form cannot take. */
import type { Claim, LogBarrier } from '../../models/good-deal/claim.ts';
import { closedFormPrices, type Move } from '../../models/good-deal/closed-form.ts';
import { clamp } from '../../numerics/grids.ts';
import { normalDensity } from '../../numerics/normal.ts';
import { gaussLegendre, type QuadratureRule } from '../../numerics/quadrature.ts';
import { sum } from '../../numerics/statistics.ts';

/** In deviations. */
const REACH = 6;
const rules: QuadratureRule[] = [];

const joined = (moves: Move[]): Move => ({
  mean: sum(moves.map((move) => move.mean)),
  deviation: Math.sqrt(sum(moves.map((move) => move.deviation ** 2))),
});

/** A stretch with little variance beside what came before would need many nodes, and adds little: it joins a neighbour. */
export function coarsened(moves: Move[]): Move[] {
  const kept = [moves[0]];
  const least = joined(moves).deviation / 16;
  const isShort = () => kept[kept.length - 1].deviation < Math.max(joined(kept).deviation / 5, least);
  for (const move of moves.slice(1)) kept.push(isShort() ? joined([...kept.splice(-1), move]) : move);
  if (kept.length > 1 && isShort()) kept.push(joined(kept.splice(-2)));
  return kept;
}

/** Carries the density of the paths that have not touched across each stretch, and prices the last in closed form. */
export function knockOutPrice(claim: Claim, barrier: LogBarrier, moves: Move[]): number {
  const { level, side } = barrier;

  let [points, masses] = [[claim.start], [1]];
  moves.slice(0, -1).forEach(({ mean, deviation }, index) => {
    const soFar = joined(moves.slice(0, index + 1));
    const [centre, reach] = [claim.start + soFar.mean, soFar.deviation * (REACH + soFar.deviation)];
    const [low, high] = [centre - reach, centre + reach].map((z) => side * Math.min(side * z, side * level));
    const finest = Math.min(deviation, moves[index + 1].deviation);
    const size = 8 * clamp(Math.ceil((high - low) / finest / 4), 2, 24);
    const { nodes, weights } = (rules[size] ??= gaussLegendre(size));
    const ends = nodes.map((node) => (low + high + node * (high - low)) / 2);
    masses = ends.map((end, node) => {
      let density = 0;
      for (let from = 0; from < points.length; from++) {
        const untouched = -Math.expm1((-2 * (level - points[from]) * (level - end)) / deviation ** 2);
        density += masses[from] * untouched * normalDensity((end - points[from] - mean) / deviation);
      }
      return (density * weights[node] * (high - low)) / (2 * deviation);
    });
    points = ends;
  });
  const out = { ...claim, barrier: { ...barrier, knocksIn: false } };
  const last = moves[moves.length - 1];
  return sum(points.map((start, i) => masses[i] && masses[i] * closedFormPrices({ ...out, start }, last)[0]));
}
