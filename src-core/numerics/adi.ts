/** The modified Craig-Sneyd scheme (in 't Hout and Welfert, 2009) for a diffusion in two dimensions. */
import { Stencil } from './stencil.ts';

/** One row of the unknown, with its slopes along the row and across the rows. */
export interface Row {
  index: number;
  values: Float64Array;
  along: Float64Array;
  across: Float64Array;
}

/** ∂V/∂τ = along·V + across·V + mixed·∂²V + source. The last two are taken explicitly. */
export interface PlaneEquation {
  along: Stencil;
  across: Stencil;
  slopeAlong: Stencil;
  slopeAcross: Stencil;
  mixed(row: number): number;
  /** Adds a term to `out`. It need not be linear. */
  addSource?(row: Row, out: Float64Array): void;
}

/** A column whose change over a step is given. Its row of `along` must be zero. */
export interface Edge {
  column: number;
  change(row: number): number;
}

const THETA = 1 / 3;

/** A table of unknowns, row after row, that is marched through time. */
export class Sheet {
  readonly width: number;
  readonly height: number;
  readonly values: Float64Array;
  /** What the last step added to `values`. */
  readonly change: Float64Array;
  private readonly trial: Float64Array;
  private readonly lines: Float64Array[];
  private readonly alongFactors: Stencil;
  private readonly acrossFactors: Stencil;

  constructor(width: number, height: number) {
    this.width = width;
    this.height = height;
    this.values = new Float64Array(width * height);
    this.change = new Float64Array(width * height);
    this.trial = new Float64Array(width * height);
    this.lines = Array.from({ length: 5 }, () => new Float64Array(width));
    this.alongFactors = new Stencil(width);
    this.acrossFactors = new Stencil(height);
  }

  step(equation: PlaneEquation, length: number, edge?: Edge): void {
    const { values, trial, change, width, height } = this;
    const [first, second, explicit] = this.lines;
    this.alongFactors.factor(equation.along, THETA * length);
    this.acrossFactors.factor(equation.across, THETA * length);
    for (let row = 0; row < height; row++) {
      this.evaluate(equation, values, row);
      for (let i = 0, at = row * width; i < width; i++, at++) {
        const implicit = first[i] + second[i];
        trial[at] = length * (implicit + explicit[i]);
        change[at] = length * ((0.5 + THETA) * implicit + 0.5 * explicit[i]);
      }
    }
    this.solve(trial, edge);
    for (let at = 0; at < values.length; at++) trial[at] += values[at];
    for (let row = 0; row < height; row++) {
      this.evaluate(equation, trial, row);
      for (let i = 0, at = row * width; i < width; i++, at++)
        change[at] += length * ((0.5 - THETA) * (first[i] + second[i]) + 0.5 * explicit[i]);
    }
    this.solve(change, edge);
    for (let at = 0; at < values.length; at++) values[at] += change[at];
  }

  /** Leaves one row's two implicit terms and its explicit term in the first three of `lines`. */
  private evaluate(equation: PlaneEquation, table: Float64Array, index: number): void {
    const { width, lines } = this;
    const explicit = lines[2];
    const across = lines[4];
    const start = index * width;
    equation.along.apply(table, lines[0], start);
    equation.across.applyAcross(table, width, index, lines[1]);
    equation.slopeAcross.applyAcross(table, width, index, across);
    equation.slopeAlong.apply(across, explicit);
    const mixed = equation.mixed(index);
    for (let i = 0; i < width; i++) explicit[i] *= mixed;
    if (!equation.addSource) return;
    const along = lines[3];
    equation.slopeAlong.apply(table, along, start);
    equation.addSource({ index, values: table.subarray(start, start + width), along, across }, explicit);
  }

  private solve(table: Float64Array, edge: Edge | undefined): void {
    const { width, height } = this;
    this.acrossFactors.solveAcross(table, width);
    for (let row = 0; row < height; row++) {
      if (edge) table[row * width + edge.column] = edge.change(row);
      this.alongFactors.solve(table, row * width);
    }
  }
}
