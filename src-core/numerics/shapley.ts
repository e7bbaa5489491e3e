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
