/** Ascending nodes, with local polynomial interpolation between them. */
export class PolynomialAxis {
  readonly nodes: readonly number[];
  /** After `locate`, the value sought is Σ weights[k] × values[first + k] over k < count. */
  first = 0;
  count = 0;
  readonly weights: Float64Array;
  private readonly width: number;
  /** The reciprocal denominators of Lagrange's weights, for each position of the stencil. */
  private readonly scales: Float64Array;
  private cell = 0;

  /** `width` nodes take part in each interpolation: 4 for cubics. */
  constructor(nodes: readonly number[], width = 4) {
    this.nodes = nodes;
    this.width = Math.min(width, nodes.length);
    this.weights = new Float64Array(this.width);
    this.scales = new Float64Array((nodes.length - this.width + 1) * this.width).map((_, at) => {
      const [first, own] = [Math.floor(at / this.width), at % this.width];
      let product = 1;
      for (let k = 0; k < this.width; k++) if (k !== own) product *= nodes[first + own] - nodes[first + k];
      return 1 / product;
    });
  }

  /** Beyond its ends the axis continues in a straight line, unless one polynomial covers the whole of it. */
  locate(x: number): void {
    const { nodes, weights, width, scales } = this;
    const last = nodes.length - 1;
    // Successive points are usually close together, so the search starts from the previous cell.
    let cell = this.cell;
    while (cell > 0 && x < nodes[cell]) cell--;
    while (cell < last - 1 && x >= nodes[cell + 1]) cell++;
    this.cell = cell;
    if (width <= last && (x < nodes[0] || x > nodes[last])) {
      weights[1] = (x - nodes[cell]) / (nodes[cell + 1] - nodes[cell]);
      weights[0] = 1 - weights[1];
      this.first = cell;
      this.count = 2;
      return;
    }
    const first = Math.max(Math.min(cell + 1 - (width >> 1), last + 1 - width), 0);
    for (let k = 0, before = 1; k < width; k++) {
      weights[k] = before * scales[first * width + k];
      before *= x - nodes[first + k];
    }
    for (let k = width - 1, after = 1; k >= 0; k--) {
      weights[k] *= after;
      after *= x - nodes[first + k];
    }
    this.first = first;
    this.count = width;
  }

  /** The value at the point last located. The value at node i is `values[offset + i × stride]`. */
  read(values: Float64Array, offset = 0, stride = 1): number {
    let total = 0;
    for (let k = 0, at = offset + this.first * stride; k < this.count; k++, at += stride)
      total += this.weights[k] * values[at];
    return total;
  }

  /** Reads a whole row at the point last located. `rows` holds one row for each node, as long as `into`. */
  readRow(rows: Float64Array, into: Float64Array): Float64Array {
    into.fill(0);
    for (let k = 0; k < this.count; k++) {
      const weight = this.weights[k];
      const offset = (this.first + k) * into.length;
      for (let i = 0; i < into.length; i++) into[i] += weight * rows[offset + i];
    }
    return into;
  }
}

/** Nodes at scale × sinh(k × spacing), out to ± `reach`: even within `scale` of zero and geometric beyond. */
export function stretchedNodes(scale: number, reach: number, spacing: number): number[] {
  const half = Math.ceil(Math.asinh(reach / scale) / spacing);
  return Array.from({ length: 2 * half + 1 }, (_, k) => scale * Math.sinh((k - half) * spacing));
}
