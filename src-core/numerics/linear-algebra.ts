export type Matrix = number[][];

export function zeros(rows: number, columns = rows): Matrix {
  // Optimisers make thousands of small matrices, and `Array.from` and `fill` are several times slower than these loops.
  const matrix: Matrix = [];
  for (let i = 0; i < rows; i++) {
    const row: number[] = [];
    for (let j = 0; j < columns; j++) row.push(0);
    matrix.push(row);
  }
  return matrix;
}

export function dot(x: ArrayLike<number>, y: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < x.length; i++) total += x[i] * y[i];
  return total;
}

export function transpose(matrix: Matrix): Matrix {
  return (matrix[0] ?? []).map((_, column) => matrix.map((row) => row[column]));
}

export function multiply(left: Matrix, right: Matrix): Matrix {
  const columns = transpose(right);
  return left.map((row) => columns.map((column) => dot(row, column)));
}

/** The lower triangle L with L Lᵀ = matrix, or null when the matrix is not positive definite. */
export function cholesky(matrix: Matrix): Matrix | null {
  const lower = zeros(matrix.length);
  for (let i = 0; i < matrix.length; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = matrix[i][j];
      for (let k = 0; k < j; k++) rest -= lower[i][k] * lower[j][k];
      if (i === j && !(rest > 0)) return null;
      lower[i][j] = i === j ? Math.sqrt(rest) : rest / lower[j][j];
    }
  }
  return lower;
}

/** Solves L Lᵀ x = b for a triangle L from `cholesky`. */
export function choleskySolve(lower: Matrix, b: ArrayLike<number>): number[] {
  const x = Array.from(b);
  for (let i = 0; i < x.length; i++) {
    for (let k = 0; k < i; k++) x[i] -= lower[i][k] * x[k];
    x[i] /= lower[i][i];
  }
  for (let i = x.length - 1; i >= 0; i--) {
    for (let k = i + 1; k < x.length; k++) x[i] -= lower[k][i] * x[k];
    x[i] /= lower[i][i];
  }
  return x;
}

/** The inverse of a symmetric matrix, or null when it is not positive definite. */
export function invertPositiveDefinite(matrix: Matrix): Matrix | null {
  const lower = cholesky(matrix);
  return (
    lower &&
    matrix.map((row, i) =>
      choleskySolve(
        lower,
        row.map((_, j) => Number(i === j)),
      ),
    )
  );
}
