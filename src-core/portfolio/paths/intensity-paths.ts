import { cirMean, cirVariance, type Cir } from '../../credit/cir.ts';
import type { PathBlock } from '../kernels/block.ts';
import { kernel, type Row } from '../kernels/kernel.ts';

const STEPS_A_YEAR = 12;
const MOST_STEPS = 8;

/** A function that takes rows of a CIR process `years` on, with standard normal shocks. It needs no Feller condition. */
export function cirStepper(cir: Cir, years: number, paths: number): (level: Row, shock: Row) => void {
  const [fromZero, fromOne] = [0, 1].map((initial) => ({ ...cir, initial }));
  const [mean, variance] = [cirMean(fromZero, years), cirVariance(fromZero, years)];
  const [meanSlope, varianceSlope] = [cirMean(fromOne, years) - mean, cirVariance(fromOne, years) - variance];
  return (level, shock) => kernel.cirStep(level, shock, paths, mean, meanSlope, variance, varianceSlope);
}

/** A CIR intensity and its integral on every path of a block. */
export class IntensityPaths {
  readonly level: Row;
  readonly integral: Row;
  private readonly block: PathBlock;
  private readonly cir: Cir;
  private readonly stream: number;
  private time = 0;
  private moves = 0;

  constructor(block: PathBlock, cir: Cir, stream: number) {
    this.block = block;
    this.cir = cir;
    this.stream = stream;
    this.level = block.filled(cir.initial);
    this.integral = block.filled(0);
  }

  /** `shock` is the standard normal noise of the whole move. A Brownian bridge shares it among monthly steps. */
  advanceTo(time: number, shock: Row): void {
    const { block, level, integral } = this;
    const { paths } = block;
    const steps = Math.min(Math.max(Math.ceil((time - this.time) * STEPS_A_YEAR), 1), MOST_STEPS);
    const length = (time - this.time) / steps;
    const step = cirStepper(this.cir, length, paths);
    const [remaining, part] = [block.take(), block.take()];
    kernel.combine(remaining, shock, shock, paths, Math.sqrt(steps), 0, 0);
    for (let left = steps; left > 0; left--) {
      if (left > 1) {
        block.draw(part, 'normals', 'bridge', this.stream, this.moves * MOST_STEPS + left);
        kernel.combine(part, part, remaining, paths, Math.sqrt(1 - 1 / left), 1 / left, 0);
        kernel.addScaled(remaining, part, paths, -1);
      }
      kernel.addScaled(integral, level, paths, length / 2);
      step(level, left > 1 ? part : remaining);
      kernel.addScaled(integral, level, paths, length / 2);
    }
    block.give(remaining, part);
    this.time = time;
    this.moves++;
  }
}
