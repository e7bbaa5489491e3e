import { sum } from './statistics.ts';

const sizeOf = (subset: number) => subset.toString(2).replaceAll('0', '').length;
const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);

/**
 * Each player's share of `worth[all] − worth[none]`: what it adds, averaged over every order of joining.
 * `worth` has an entry for each subset, whose bit k says whether player k is in it.
 */
export function shapleyValues(worth: number[]): number[] {
  const players = Math.log2(worth.length);
  return Array.from({ length: players }, (_, player) =>
    worth.reduce((share, without, subset) => {
      if (subset & (1 << player)) return share;
      const orders = factorial(sizeOf(subset)) * factorial(players - 1 - sizeOf(subset));
      return share + (orders / factorial(players)) * (worth[subset | (1 << player)] - without);
    }, 0),
  );
}

/** Splits `total` among parts: each gets its effect alone, and of the rest a share in proportion to the size of that. */
export function apportion(total: number, alone: number[]): number[] {
  const rest = total - sum(alone);
  const size = sum(alone.map(Math.abs));
  return alone.map((own) => own + rest * (size > 0 ? Math.abs(own) / size : 1 / alone.length));
}
