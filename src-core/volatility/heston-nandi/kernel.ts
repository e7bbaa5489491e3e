import type { Garch } from './garch.ts';
// Missing? `node scripts/build-kernel.js` makes it, as do the build, the tests and the type check.
import { binary } from './generated/step-back.ts';

/** Advances `pairs` pairs of lanes in place. `Lanes` gives the layout of `state` and the meaning of the rest. */
export type Kernel = (
  state: Float64Array,
  pairs: number,
  garch: Omit<Garch, 'variance'>,
  steps: number,
  squares: Float64Array | undefined,
) => void;

/** The numbers that one pair of lanes holds. */
export const PAIR_SIZE = 16;

interface Compiled {
  memory: { buffer: ArrayBuffer; grow(pages: number): void };
  firstFreeByte(): number;
  stepBack(...values: number[]): void;
}

/** Every JavaScript engine has this, but TypeScript declares it only with the DOM. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Compiled };
};

const PAGE_BYTES = 65_536;
const BYTES = Float64Array.BYTES_PER_ELEMENT;

const { memory, firstFreeByte, stepBack } = new WebAssembly.Instance(new WebAssembly.Module(binary)).exports;
const start = firstFreeByte();
/** Scratch space: nothing in it outlives a call. */
let heap = new Float64Array(memory.buffer, start);

export const simdKernel: Kernel = (state, pairs, { omega, alpha, beta, gamma }, steps, squares) => {
  const size = pairs * PAIR_SIZE;
  const needed = size + (squares ? steps : 0);
  if (needed > heap.length) {
    memory.grow(Math.ceil(((needed - heap.length) * BYTES) / PAGE_BYTES));
    heap = new Float64Array(memory.buffer, start);
  }
  heap.set(state.length === size ? state : state.subarray(0, size));
  if (squares) heap.set(squares.subarray(0, steps), size);
  stepBack(start, pairs, steps, squares ? start + size * BYTES : 0, omega, alpha, beta, gamma);
  state.set(heap.subarray(0, size));
};
