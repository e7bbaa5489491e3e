import { instantiate } from '../../../numerics/wasm.ts';
import type { RecursionTerms, Cost } from '../likelihood.ts';
import type { Sample } from '../model.ts';
// Missing? `node scripts/build-kernel.js` makes it, as do the build, the tests and the type check.
import { binary } from './generated/heston-nandi-cost.ts';

interface Functions {
  answerByte(): number;
  costAlone(...values: number[]): void;
  costAgainst(...values: number[]): void;
}

/** Positions in the kernel's answer, which starts with twice the gradient. */
const [SQUARES, PRODUCT, RESCALINGS, ON_RETURN, ON_LAMBDA, INFORMATION] = [7, 8, 9, 10, 11, 12];
/** From the kernel's derivatives to those in the coefficients. */
const SCALES = [1, 1, 2, -2, 1, 1, 1];
const [MARKET_BETA, LAMBDA] = [5, 6];

const { functions: kernel, scratch } = instantiate<Functions>(binary);
const start = scratch(1).byteOffset;
let answer = new Float64Array(0);
/** The sample that the kernel's memory holds. */
let loaded: Sample | undefined;

function load(sample: Sample): void {
  const { length } = sample.excess;
  const heap = scratch(3 * length);
  [sample.excess, sample.shock, sample.shockVariance].forEach((values, k) => heap.set(values, k * length));
  answer = new Float64Array(heap.buffer as ArrayBuffer, kernel.answerByte());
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
  ([omega, beta, root, tilt, first, b, lambda]: RecursionTerms, stride: number): Cost => {
    if (loaded !== sample) load(sample);
    const cost = alone ? kernel.costAlone : kernel.costAgainst;
    cost(start, sample.excess.length, stride, omega, beta, root, tilt, first, b, lambda);
    return {
      value: 0.5 * (answer[SQUARES] + Math.log(answer[PRODUCT]) + answer[RESCALINGS] * 500 * Math.LN2),
      gradient: SCALES.map((scale, i) => 0.5 * scale * answer[i]),
      information: stride > 0 ? informationAt(stride) : undefined,
    };
  };
