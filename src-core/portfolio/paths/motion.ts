import type { DRAWS, PathBlock } from '../kernels/block.ts';
import { kernel, type Row } from '../kernels/kernel.ts';

/** A row holds the moves of this many stretches: one number in single precision for each antithetic pair. */
const STRETCHES_A_ROW = 4;
export const MOST_STRETCHES = 2 * STRETCHES_A_ROW;

/**
 * One name's Brownian motion on the paths of a block. Its moves between a few knots come from low-discrepancy points,
 * and a Brownian bridge fills in the steps.
 */
export class Motion {
  private readonly block: PathBlock;
  private readonly keysOf: (step: number) => [number, number];
  private readonly knots: number[];
  private readonly moves: [Row, Row];

  constructor(block: PathBlock, family: keyof typeof DRAWS, stream: number, knots: number[]) {
    this.block = block;
    this.keysOf = (step) => block.keys(family, stream, step);
    this.knots = knots;
    this.moves = [block.take(), block.take()];
    const { paths, firstPath, replicate } = block;
    const leads = Number(family === 'common');
    kernel.stretchMoves(...this.moves, paths, firstPath, ...this.keysOf(-1), replicate, knots.length, leads);
  }

  /** Writes the next step as a standard normal. No step may pass a knot. */
  step(out: Row, from: number, to: number, key: number): Row {
    const { knots } = this;
    const { paths, firstPath } = this.block;
    const stretch = knots.findIndex((knot) => knot > from);
    if (stretch < 0) kernel.normals(out, paths, firstPath, ...this.keysOf(key));
    else {
      const offset = (stretch % STRETCHES_A_ROW) * (paths / 2) * Float32Array.BYTES_PER_ELEMENT;
      const rest = (this.moves[Math.floor(stretch / STRETCHES_A_ROW)] + offset) as Row;
      const share = Math.min((to - from) / (knots[stretch] - from), 1);
      kernel.bridgeStep(out, rest, paths, firstPath, ...this.keysOf(key), share);
    }
    return out;
  }
}
