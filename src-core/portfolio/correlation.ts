import { cholesky, type Matrix } from '../numerics/linear-algebra.ts';
import { sum } from '../numerics/statistics.ts';

/** How the assets move together. "The market" is the sum of the stocks' Brownian motions, scaled to unit variance. */
export class Correlation {
  readonly matrix: Matrix;
  /** The lower triangle L with L Lᵀ = matrix. */
  readonly lower: Matrix;
  /** The market is made of this many of the first assets. */
  readonly members: number;
  /** The standard deviation of the sum of their shocks, √(1ᵀR1). */
  readonly marketScale: number;
  /** The correlation of every pair, where that is one number and not negative. */
  readonly uniform: number | null;

  private constructor(matrix: Matrix, lower: Matrix, members: number) {
    this.matrix = matrix;
    this.lower = lower;
    this.members = members;
    this.marketScale = Math.sqrt(sum(matrix.slice(0, members).map((row) => sum(row.slice(0, members)))));
    const first = matrix[0][1] ?? 0;
    const isUniform = matrix.every((row, i) => row.every((value, j) => i === j || value === first));
    this.uniform = isUniform && first >= 0 ? first : null;
  }

  /** Null when the matrix is not positive definite. With no stocks, the currencies make the market. */
  static of(matrix: Matrix, stocks = matrix.length): Correlation | null {
    const lower = cholesky(matrix);
    return lower && new Correlation(matrix, lower, stocks || matrix.length);
  }

  /** The correlation of an asset with another or, for null, with the market. */
  between(asset: number, driver: number | null): number {
    const row = this.matrix[asset];
    return driver === null ? sum(row.slice(0, this.members)) / this.marketScale : row[driver];
  }
}
