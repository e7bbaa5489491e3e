import { instantiate } from '../../numerics/wasm.ts';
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

const { functions, scratch } =
  instantiate<Record<'stepBack' | 'leapBack', (...values: number[]) => void>>(binary);

/** The kernel's memory, with these pairs at its start and room for `more` numbers after them. */
function load(state: Float64Array, size: number, more: number): Float64Array {
  const heap = scratch(size + more);
  heap.set(state.length === size ? state : state.subarray(0, size));
  return heap;
}

/** Views of the start of the kernel's memory, by size. Making one costs as much as a short run. */
const views: Float64Array[] = [];

function unload(state: Float64Array, size: number, heap: Float64Array): void {
  if (views[size / PAIR_SIZE]?.length !== size) views[size / PAIR_SIZE] = heap.subarray(0, size);
  state.set(views[size / PAIR_SIZE]);
}

export const simdKernel: Kernel = (state, pairs, { omega, alpha, beta, gamma }, steps, squares) => {
  const size = pairs * PAIR_SIZE;
  const heap = load(state, size, squares ? steps : 0);
  if (squares) heap.set(squares.subarray(0, steps), size);
  const squaresAt = squares ? heap.byteOffset + size * heap.BYTES_PER_ELEMENT : 0;
  functions.stepBack(heap.byteOffset, pairs, steps, squaresAt, omega, alpha, beta, gamma);
  unload(state, size, heap);
};

/** As `simdKernel` with no squares, in closed form. Each lane's estimated error goes in `doubts`. */
export function leapKernel(
  state: Float64Array,
  pairs: number,
  garch: Garch,
  steps: number,
  doubts: Float64Array,
) {
  const { omega, alpha, beta, gamma, variance } = garch;
  const size = pairs * PAIR_SIZE;
  const heap = load(state, size, 2 * pairs);
  const doubtsAt = heap.byteOffset + size * heap.BYTES_PER_ELEMENT;
  functions.leapBack(heap.byteOffset, pairs, steps, doubtsAt, omega, alpha, beta, gamma, variance);
  unload(state, size, heap);
  for (let lane = 0; lane < 2 * pairs; lane++) doubts[lane] = heap[size + lane];
}
