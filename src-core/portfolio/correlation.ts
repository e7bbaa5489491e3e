import { cholesky, type Matrix } from '../numerics/linear-algebra.ts';
import { sum } from '../numerics/statistics.ts';
import { addScaled } from './vectors.ts';

/** How the underlyings move together. "The market" is the sum of their Brownian motions, scaled to unit variance. */
export class Correlation {
  readonly matrix: Matrix;
  /** The lower triangle L with L Lᵀ = matrix. */
  readonly lower: Matrix;
  /** The standard deviation of the sum of all the shocks, √(1ᵀR1). */
  readonly marketScale: number;
  private readonly isUniform: boolean;

  private constructor(matrix: Matrix, lower: Matrix) {
    this.matrix = matrix;
    this.lower = lower;
    this.marketScale = Math.sqrt(sum(matrix.map(sum)));
    this.isUniform = matrix.every((row, i) => row.every((value, j) => i === j || value === matrix[0][1]));
  }

  /** Null when the matrix is not positive definite. */
  static of(matrix: Matrix): Correlation | null {
    const lower = cholesky(matrix);
    return lower && new Correlation(matrix, lower);
  }

  /** The correlation of an underlying with another or, for null, with the market. */
  between(underlying: number, driver: number | null): number {
    const row = this.matrix[underlying];
    return driver === null ? sum(row) / this.marketScale : row[driver];
  }

  /** Correlates independent normals in place. Each row holds one underlying's shocks on every path. */
  mix(rows: Float64Array[]): void {
    if (this.isUniform) this.mixUniformly(rows);
    else for (let i = rows.length - 1; i > 0; i--) mixRow(rows, this.lower[i], i);
  }

  /** With one correlation for all pairs, each column of L is constant below the diagonal: a running sum serves. */
  private mixUniformly(rows: Float64Array[]): void {
    const shared = new Float64Array(rows[0].length);
    rows.forEach((row, i) => {
      const own = this.lower[i][i];
      const passedOn = i + 1 < rows.length ? this.lower[i + 1][i] : 0;
      for (let path = 0; path < row.length; path++) {
        const shock = row[path];
        row[path] = shared[path] + own * shock;
        shared[path] += passedOn * shock;
      }
    });
  }
}

function mixRow(rows: Float64Array[], weights: number[], index: number): void {
  const row = rows[index];
  const own = weights[index];
  for (let path = 0; path < row.length; path++) row[path] *= own;
  for (let other = 0; other < index; other++) {
    if (weights[other] !== 0) addScaled(row, rows[other], weights[other]);
  }
}
