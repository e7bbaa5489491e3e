import { instantiate } from '../../numerics/wasm.ts';
// Missing? `node scripts/build-kernel.js` makes it, as do the build, the tests and the type check.
import { binary } from './generated/paths.ts';

/** The address of a row of numbers in the kernel's memory: one for each path of a block, or for each node of a grid. */
export type Row = number & { readonly isRow: true };

/** For a row that a function can do without. */
export const NO_ROW = 0 as Row;

type Rows<Count extends number, Found extends Row[] = []> = Found['length'] extends Count
  ? Found
  : Rows<Count, [...Found, Row]>;

/** Takes this many rows, then these numbers. */
type Over<Count extends number, Numbers extends number[], Result = void> = (
  ...values: [...Rows<Count>, ...Numbers]
) => Result;

type N = number;
type Lookup = (...values: [Row, Row, nodes: N, cells: Row, fractions: Row, factor: Row, count: N]) => void;
type TailTerms = [moneyness: N, side: N, constant: N, slope: N];
type Draw = Over<1, [count: N, firstPath: N, key: N, secondKey: N]>;

/** The .as files beside this one say what each does. */
interface Kernel {
  fill: Over<1, [count: N, value: N]>;
  copy: Over<2, [count: N]>;
  addScaled: Over<2, [count: N, scale: N]>;
  combine: Over<3, [count: N, a: N, b: N, c: N]>;
  multiply: Over<3, [count: N]>;
  addRoot: Over<2, [count: N, scale: N]>;
  exponential: Over<2, [count: N, scale: N]>;
  within: Over<2, [count: N, level: N, side: N]>;
  total: Over<1, [count: N], N>;
  dot: Over<2, [count: N], N>;
  lowest: Over<1, [count: N], N>;
  highest: Over<1, [count: N], N>;
  firstPast: Over<2, [count: N, from: N, side: N], N>;
  ranked: Over<2, [count: N, rank: N, pivot: N], N>;
  normals: Draw;
  exponentials: Draw;
  stretchMoves: Over<2, [count: N, firstPath: N, key: N, secondKey: N, size: N, stretches: N, leads: N]>;
  bridgeStep: Over<2, [count: N, firstPath: N, key: N, secondKey: N, share: N]>;
  garchStep: Over<5, [count: N, omega: N, alpha: N, beta: N, gamma: N, onMove: N, onSpent: N, drift: N]>;
  triggerStep: Over<9, [count: N, logDebt: N, recovery: N, omega: N, persistence: N, market: N, own: N]>;
  watch: Over<
    4,
    [
      count: N,
      firstPath: N,
      key: N,
      secondKey: N,
      startShift: N,
      endShift: N,
      side: N,
      nearest: N,
      farthest: N,
    ]
  >;
  cirStep: Over<2, [count: N, meanBase: N, meanSlope: N, varianceBase: N, varianceSlope: N]>;
  addTail: Over<4, [count: N, deviation: N, ...TailTerms]>;
  addSmileTail: Over<5, [count: N, points: N, reach: N, deviation: N, ...TailTerms]>;
  reflectTail: Over<2, [count: N, deviation: N, barrier: N, growth: N, ...TailTerms]>;
  locate: Over<3, [count: N, low: N, step: N, nodes: N]>;
  interpolate: Lookup;
  scatter: Lookup;
  callMargin: Over<3, [count: N, threshold: N, ownThreshold: N, minimum: N]>;
  excess: Over<3, [count: N, fixed: N, side: N]>;
  coveredShare: Over<4, [count: N]>;
  hyperbola: Over<2, [count: N, width: N]>;
  fitted: Over<5, [count: N, N, N, N, N, N]>;
  steerKnown: Over<4, [count: N, loss: N, dear: N, cheap: N]>;
  steerOwn: Over<8, [count: N, budget: N, alive: N]>;
  steerNoisy: Over<6, [count: N, loss: N, budget: N, noise: N, centre: N, length: N, wait: N]>;
}

export const { functions: kernel, scratch } = instantiate<Kernel>(binary);
