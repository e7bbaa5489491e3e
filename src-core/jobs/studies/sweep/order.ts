/** The order in which a grid's points are priced: coarse to fine, so that the first few already span all of it. */

/** Enough pieces to keep many cores evenly busy, and few enough that handing them out costs little. */
const USUAL_PARTS = 48;
const LEAST_PART = 4;

/** How many halvings of an axis reach each position. Its ends need none. */
function levelsOf(count: number): number[] {
  const levels = new Array<number>(count).fill(0);
  const halve = (low: number, high: number, level: number) => {
    if (high - low < 2) return;
    const middle = (low + high) >> 1;
    levels[middle] = level;
    halve(low, middle, level + 1);
    halve(middle, high, level + 1);
  };
  halve(0, count - 1, 1);
  return levels;
}

/** The points of each piece, numbered along the rows. The first pieces are small, so that they are back soon. */
export function sweepPieces(columns: number, rows: number): number[][] {
  const [across, down] = [levelsOf(columns), levelsOf(rows)];
  const byLevel: number[][] = [];
  // Within a level the points stay in their rows, where neighbours may share work.
  down.forEach((row, j) =>
    across.forEach((column, i) => (byLevel[Math.max(row, column)] ??= []).push(j * columns + i)),
  );
  const order = byLevel.flat();
  const pieces: number[][] = [];
  for (let done = 0; done < order.length; done += pieces[pieces.length - 1].length) {
    const size = Math.max(Math.ceil(Math.min(done / 2, order.length / USUAL_PARTS)), LEAST_PART);
    pieces.push(order.slice(done, done + size));
  }
  return pieces;
}

/** For each level from the finest, the nearest position that it has to each position. */
function nearestByLevel(count: number, finest: number): number[][] {
  const levels = levelsOf(count);
  return Array.from({ length: finest + 1 }, (_, coarser) =>
    levels.map((_level, at) => {
      for (let away = 0; ; away++)
        for (const other of [at - away, at + away]) if (levels[other] <= finest - coarser) return other;
    }),
  );
}

/** Gives each cell that is still undefined the value of the nearest point on the finest level that has one. */
export function filledIn(grid: (number | null | undefined)[][]): (number | null)[][] {
  const finest = Math.ceil(Math.log2(Math.max(grid.length, grid[0].length)));
  const [across, down] = [grid[0].length, grid.length].map((count) => nearestByLevel(count, finest));
  return grid.map((row, j) =>
    row.map((_, i) => {
      const at = (level: number) => grid[down[level][j]][across[level][i]];
      const level = across.findIndex((_nearest, tried) => at(tried) !== undefined);
      return level < 0 ? null : (at(level) ?? null);
    }),
  );
}
