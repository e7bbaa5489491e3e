/** The modified Craig-Sneyd scheme (in 't Hout and Welfert, 2009) for a diffusion in two dimensions. */
import { binary } from './generated/adi-step.ts';
import { lazy } from './reuse.ts';
import { Stencil } from './stencil.ts';
import { instantiate } from './wasm.ts';

/**
 * weight × the largest of k·x + √(1 − k²)·|y| over k ≤ cap, which with no cap is ‖(x, y)‖. With the slopes of V along
 * and across the rows, x = value·V + along·V_along + across·V_across, and y = second·V_across.
 */
export interface Gain {
  weight: number;
  value?: number;
  along?: number;
  across?: number;
  second: number;
  cap?: number;
}

/** ∂V/∂τ = along·V + across·V + mixed·∂²V + gain. The last two are taken explicitly. */
export interface PlaneEquation {
  along: Stencil;
  across: Stencil;
  slopeAlong: Stencil;
  slopeAcross: Stencil;
  mixed(row: number): number;
  gain?(row: number): Gain;
  /** The gain takes the sign of x. */
  signed?: boolean;
}

/** A column that changes as one of another sheet just has, or else not at all. Its row of `along` must be zero. */
export interface Edge {
  column: number;
  like?: { sheet: Sheet; column: number };
}

const THETA = 1 / 3;
const LINES = 10;
const ROW_SIZE = 16;
const FACTORS_AT = 6;
const BYTES = Float64Array.BYTES_PER_ELEMENT;

const kernel = lazy(() => instantiate<{ step(...values: number[]): void }>(binary));

/** The padded length of a row, and the sizes of a sheet's three tables, its lines and its rows' numbers. */
function layoutOf(width: number, height: number) {
  const stride = width + (width % 2) + 2;
  const table = stride * 4 * Math.ceil(height / 4);
  return { stride, sizes: [2, table, table, table, LINES * stride, ROW_SIZE * height] };
}

/** A table of unknowns, in rows that lie `stride` apart, that is marched through time. */
export class Sheet {
  readonly width: number;
  readonly height: number;
  readonly stride: number;
  readonly values: Float64Array;
  /** What the last step added to `values`. */
  private readonly change: Float64Array;
  private readonly trial: Float64Array;
  private readonly lines: Float64Array;
  private readonly rows: Float64Array;
  private readonly alongFactors: Stencil;
  private readonly acrossFactors: Stencil;
  private equation: PlaneEquation | undefined;

  /** Sheets of zeros. They lie in the kernel's memory, and last until the next call. */
  static allocate(widths: number[], height: number): Sheet[] {
    const size = widths
      .flatMap((width) => layoutOf(width, height).sizes)
      .reduce((total, part) => total + part);
    const heap = kernel().scratch(size).fill(0, 0, size);
    let used = 0;
    return widths.map((width) => new Sheet(width, height, (length) => heap.subarray(used, (used += length))));
  }

  private constructor(width: number, height: number, take: (length: number) => Float64Array) {
    const { stride, sizes } = layoutOf(width, height);
    [this.width, this.height, this.stride] = [width, height, stride];
    [, this.values, this.change, this.trial, this.lines, this.rows] = sizes.map(take);
    this.alongFactors = new Stencil(width);
    this.acrossFactors = new Stencil(height);
  }

  private setLines(first: number, { below, centre, above }: Stencil): void {
    [below, centre, above].forEach((line, i) => this.lines.set(line, (first + i) * this.stride));
  }

  private setEquation(equation: PlaneEquation): void {
    this.equation = equation;
    this.setLines(0, equation.along);
    this.setLines(3, equation.slopeAlong);
    for (let row = 0; row < this.height; row++) {
      const weights = ({ corner, below, centre, above }: Stencil) => [
        row ? below[row] : corner,
        centre[row],
        above[row],
      ];
      const {
        weight = 0,
        value = 0,
        along = 0,
        across = 0,
        second = 0,
        cap = 1,
      } = equation.gain?.(row) ?? {};
      this.rows.set([...weights(equation.across), ...weights(equation.slopeAcross)], row * ROW_SIZE);
      this.rows.set(
        [equation.mixed(row), weight, value, along, across, second, cap],
        row * ROW_SIZE + FACTORS_AT + 3,
      );
    }
  }

  step(equation: PlaneEquation, length: number, edge?: Edge): void {
    const { rows, alongFactors, acrossFactors } = this;
    if (equation !== this.equation) this.setEquation(equation);
    alongFactors.factor(equation.along, THETA * length);
    acrossFactors.factor(equation.across, THETA * length);
    this.setLines(FACTORS_AT, alongFactors);
    for (let row = 0, at = FACTORS_AT; row < this.height; row++, at += ROW_SIZE) {
      rows[at] = acrossFactors.below[row];
      rows[at + 1] = acrossFactors.centre[row];
      rows[at + 2] = acrossFactors.above[row];
    }
    const like = edge?.like;
    kernel().functions.step(
      ...[this.values, this.change, this.trial, this.lines, rows].map((table) => table.byteOffset),
      this.width,
      this.height,
      this.stride * BYTES,
      length,
      acrossFactors.corner,
      Number(equation.signed ?? false),
      edge?.column ?? -1,
      like ? like.sheet.change.byteOffset + like.column * BYTES : 0,
      like ? like.sheet.stride * BYTES : 0,
    );
  }
}
