import { scramble } from '../../numerics/random.ts';
import { kernel, scratch, type Row } from './kernel.ts';

const BYTES = Float64Array.BYTES_PER_ELEMENT;
/** In numbers. */
const CACHE_LINE = 8;

/** The families of random numbers. */
export const DRAWS = {
  asset: 1,
  common: 2,
  high: 3,
  low: 4,
  secondFactor: 5,
  jumpCount: 6,
  jumpSize: 7,
  firm: 8,
  intensity: 9,
  bridge: 10,
  sharedCredit: 11,
} as const;

/** A name's own random numbers, which stay the same whatever else the book holds. */
export function streamOf(name: string): number {
  let stream = 0;
  for (let at = 0; at < name.length; at++) stream = scramble(stream + name.charCodeAt(at));
  return stream;
}

/**
 * Some consecutive paths, few enough for their rows to stay in cache. It hands out the kernel's memory from the start,
 * so making a block ends the one before it.
 */
export class PathBlock {
  /** A whole number of replicates. */
  readonly paths: number;
  /** The paths in one draw of the low-discrepancy points: a power of two from 8 to 512. */
  readonly replicate: number;
  /** Of each grid: a multiple of 4, up to 512. */
  readonly nodes: number;
  /** For the pricing of one trade. */
  readonly tables: Record<'nodes' | 'prices' | 'smile', Row>;
  readonly firstPath: number;
  private readonly seed: number;
  private readonly stride: number;
  private readonly spare: Row[] = [];
  private heap = scratch(1);
  /** In numbers, like the stride. */
  private used = 0;

  constructor(paths: number, firstPath: number, seed: number, nodes: number, replicate = 8) {
    this.paths = paths;
    this.replicate = replicate;
    this.nodes = nodes;
    this.firstPath = firstPath;
    this.seed = seed;
    // The extra line keeps rows from falling on the same sets of the cache.
    this.stride = Math.max(paths, 2 * nodes, 64) + CACHE_LINE;
    this.tables = { nodes: this.take(), prices: this.take(), smile: this.take() };
  }

  /** A row with nothing in it yet. It may move the memory, and so ends every `view`. */
  take(): Row {
    const spare = this.spare.pop();
    if (spare) return spare;
    this.used += this.stride;
    if (this.used > this.heap.length) this.heap = scratch(Math.ceil(1.25 * this.used));
    return (this.heap.byteOffset + (this.used - this.stride) * BYTES) as Row;
  }

  give(...rows: Row[]): void {
    for (const row of rows) if (row) this.spare.push(row);
  }

  filled(value: number): Row {
    const row = this.take();
    kernel.fill(row, this.paths, value);
    return row;
  }

  copied(source: Row): Row {
    const row = this.take();
    kernel.copy(row, source, this.paths);
    return row;
  }

  view(row: Row, count = this.paths): Float64Array {
    return new Float64Array(this.heap.buffer, row, count);
  }

  mean(row: Row): number {
    return kernel.total(row, this.paths) / this.paths;
  }

  /** The mean of each replicate. They are independent, which the paths within one are not. */
  replicateMeans(row: Row): number[] {
    const { paths, replicate } = this;
    const means: number[] = [];
    for (let path = 0; path < paths; path += replicate)
      means.push(kernel.total((row + path * BYTES) as Row, replicate) / replicate);
    return means;
  }

  /** The mean of a product. */
  meanOf(row: Row, other: Row): number {
    return other ? kernel.dot(row, other, this.paths) / this.paths : this.mean(row);
  }

  keys(family: keyof typeof DRAWS, stream: number, step: number): [key: number, secondKey: number] {
    const base = scramble(scramble(scramble(this.seed) + DRAWS[family]) ^ stream);
    return [scramble(base + Math.imul(step, 0x9e3779b9)), scramble(scramble(base ^ 0x632be5ab) + step)];
  }

  /** Fills a row with the numbers of one family, for one name and one step. */
  draw(
    out: Row,
    law: 'normals' | 'exponentials',
    family: keyof typeof DRAWS,
    stream: number,
    step: number,
  ): Row {
    kernel[law](out, this.paths, this.firstPath, ...this.keys(family, stream, step));
    return out;
  }
}
