/** A three-point difference operator on a line of nodes. Its first row may also reach the third node. */
export class Stencil {
  readonly size: number;
  readonly below: Float64Array;
  readonly centre: Float64Array;
  readonly above: Float64Array;
  /** The weight of the third node in the first row. */
  corner = 0;

  constructor(size: number) {
    this.size = size;
    this.below = new Float64Array(size);
    this.centre = new Float64Array(size);
    this.above = new Float64Array(size);
  }

  /** Makes a row that sends a constant to zero. */
  setDifference(row: number, below: number, above: number): void {
    this.below[row] = below;
    this.above[row] = above;
    this.centre[row] = -below - above - (row === 0 ? this.corner : 0);
  }

  /** Sets a row to a × `first` + b × `second` + `diagonal`. */
  combine(row: number, a: number, first: Stencil, b: number, second: Stencil, diagonal = 0): void {
    this.below[row] = a * first.below[row] + b * second.below[row];
    this.centre[row] = a * first.centre[row] + b * second.centre[row] + diagonal;
    this.above[row] = a * first.above[row] + b * second.above[row];
    if (row === 0) this.corner = a * first.corner + b * second.corner;
  }

  /** Writes the operator, applied to the line that starts at `values[offset]`, into `out`. */
  apply(values: Float64Array, out: Float64Array, offset = 0): void {
    const { below, centre, above } = this;
    const last = this.size - 1;
    let previous = values[offset];
    let current = values[offset + 1];
    out[0] = centre[0] * previous + above[0] * current + this.corner * values[offset + 2];
    for (let i = 1; i < last; i++) {
      const next = values[offset + i + 1];
      out[i] = below[i] * previous + centre[i] * current + above[i] * next;
      previous = current;
      current = next;
    }
    out[last] = below[last] * previous + centre[last] * current;
  }

  /** Becomes the factors of I − weight × `operator` (Thomas's algorithm), for `solve`. */
  factor(operator: Stencil, weight: number): void {
    const { below, centre, above } = this;
    centre[0] = 1 / (1 - weight * operator.centre[0]);
    above[0] = -weight * operator.above[0] * centre[0];
    this.corner = -weight * operator.corner * centre[0];
    for (let i = 1; i < this.size; i++) {
      const left = -weight * operator.below[i];
      const pivot = 1 / (1 - weight * operator.centre[i] - left * above[i - 1]);
      below[i] = left * pivot;
      centre[i] = pivot;
      above[i] = (-weight * operator.above[i] - (i === 1 ? left * this.corner : 0)) * pivot;
    }
  }

  /** After `factor`: solves in place for the line that starts at `values[offset]`. */
  solve(values: Float64Array, offset = 0): void {
    const { below, centre, above, size } = this;
    let carried = 0;
    for (let i = 0; i < size; i++)
      values[offset + i] = carried = values[offset + i] * centre[i] - below[i] * carried;
    for (let i = size - 2; i >= 0; i--)
      values[offset + i] = carried = values[offset + i] - above[i] * carried;
    values[offset] -= this.corner * values[offset + 2];
  }
}
