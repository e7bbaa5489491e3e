import type { Coefficients, Cost } from '../likelihood.ts';
import type { Sample } from '../model.ts';
// Missing? `node scripts/build-kernel.js` makes it, as do the build, the tests and the type check.
import { binary } from './generated/heston-nandi-cost.ts';

interface Compiled {
  memory: { buffer: ArrayBuffer; grow(pages: number): void };
  answerByte(): number;
  firstFreeByte(): number;
  costAlone(...values: number[]): void;
  costAgainst(...values: number[]): void;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Compiled };
};

const PAGE_BYTES = 65_536;
const BYTES = Float64Array.BYTES_PER_ELEMENT;
/** Positions in the kernel's answer, which starts with twice the gradient. */
const [SQUARES, PRODUCT, RESCALINGS, ON_RETURN, ON_LAMBDA, INFORMATION] = [7, 8, 9, 10, 11, 12];
/** From the kernel's derivatives to those in the coefficients. */
const SCALES = [1, 1, 2, -2, 1, 1, 1];
const [MARKET_BETA, LAMBDA] = [5, 6];

const kernel = new WebAssembly.Instance(new WebAssembly.Module(binary)).exports;
const start = kernel.firstFreeByte();
let answer = new Float64Array(0);
/** The sample that the kernel's memory holds. */
let loaded: Sample | undefined;

function load(sample: Sample): void {
  const { length } = sample.excess;
  const lacking = start + 3 * length * BYTES - kernel.memory.buffer.byteLength;
  if (lacking > 0) kernel.memory.grow(Math.ceil(lacking / PAGE_BYTES));
  const heap = new Float64Array(kernel.memory.buffer, start);
  [sample.excess, sample.shock, sample.shockVariance].forEach((values, k) => heap.set(values, k * length));
  answer = new Float64Array(kernel.memory.buffer, kernel.answerByte());
  loaded = sample;
}

function informationAt(stride: number): number[][] {
  const information = SCALES.map((row, i) =>
    SCALES.map((column, j) =>
      i < LAMBDA && j < LAMBDA ? 0.5 * stride * row * column * answer[INFORMATION + LAMBDA * i + j] : 0,
    ),
  );
  information[MARKET_BETA][MARKET_BETA] += stride * answer[ON_RETURN];
  information[LAMBDA][LAMBDA] = stride * answer[ON_LAMBDA];
  return information;
}

/** Heston-Nandi's cost under normal shocks, in WebAssembly SIMD. When the market beta is held at 0, the sample is `alone`. */
export const normalCostOf =
  (sample: Sample, alone: boolean) =>
  ([omega, beta, root, tilt, first, b, lambda]: Coefficients, stride: number): Cost => {
    if (loaded !== sample) load(sample);
    const cost = alone ? kernel.costAlone : kernel.costAgainst;
    cost(start, sample.excess.length, stride, omega, beta, root, tilt, first, b, lambda);
    return {
      value: 0.5 * (answer[SQUARES] + Math.log(answer[PRODUCT]) + answer[RESCALINGS] * 500 * Math.LN2),
      gradient: SCALES.map((scale, i) => 0.5 * scale * answer[i]),
      information: stride > 0 ? informationAt(stride) : undefined,
    };
  };
