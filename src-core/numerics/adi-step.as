// AssemblyScript: one step of the scheme in adi.ts, in WebAssembly SIMD. Its plain twin is test/support/plain-adi.ts.
// Rows are padded with zeros to an even length, and tables to a multiple of four rows. Offsets are in bytes.

// The numbers that each row has, in the order of `Sheet`. "First" is the row below or, for row 0, row 2.
const FIRST = 0;
const CENTRE = 8;
const ABOVE = 16;
const SLOPE_FIRST = 24;
const SLOPE_CENTRE = 32;
const SLOPE_ABOVE = 40;
const FACTOR_BELOW = 48;
const FACTOR_CENTRE = 56;
const FACTOR_ABOVE = 64;
const MIXED = 72;
const WEIGHT = 80;
const ON_VALUE = 88;
const ON_ALONG = 96;
const ON_ACROSS = 104;
const SECOND_ON_ACROSS = 112;
const CAP = 120;
const ROW_BYTES: usize = 128;

const THETA: f64 = 1.0 / 3.0;

// `lines` holds ten rows: three each for the operator along a row, its slope and its factors, and one to work in.
let lines: usize = 0;
let rows: usize = 0;
let width: usize = 0;
let height: usize = 0;
let stride: usize = 0;

export function firstFreeByte(): usize {
  return (__heap_base + 15) & ~15;
}

@inline function weigh(a: v128, x: v128, b: v128, y: v128, c: v128, z: v128): v128 {
  return f64x2.add(f64x2.add(f64x2.mul(a, x), f64x2.mul(b, y)), f64x2.mul(c, z));
}

@inline function alongRow(line: usize, step: usize, at: usize): v128 {
  return weigh(
    v128.load(line), v128.load(at - 8),
    v128.load(line + step), v128.load(at),
    v128.load(line + 2 * step), v128.load(at + 8),
  );
}

/** With the terms of the equation on `table`: starts `trial` and `change` or, as the corrector, adds to `change`. */
function evaluate(table: usize, trial: usize, change: usize, length: f64, corrects: bool, signed: bool): void {
  const size = width << 3;
  const step = stride;
  const operator = lines;
  const slopes = lines + 3 * stride;
  const work = lines + 9 * stride;
  const whole = f64x2.splat(length);
  const ofImplicit = f64x2.splat(length * (corrects ? 0.5 - THETA : 0.5 + THETA));
  const ofExplicit = f64x2.splat(length * 0.5);
  const one = f64x2.splat(1);
  const signBit = f64x2.splat(signed ? -0.0 : 0.0);
  for (let row: usize = 0; row < height; row++) {
    const own = rows + row * ROW_BYTES;
    const offset = row * stride;
    const here = table + offset;
    const first = row == 0 ? here + 2 * stride : here - stride;
    const next = row == height - 1 ? here : here + stride;
    let a = v128.load64_splat(own, SLOPE_FIRST);
    let b = v128.load64_splat(own, SLOPE_CENTRE);
    let c = v128.load64_splat(own, SLOPE_ABOVE);
    for (let i: usize = 0; i < size; i += 16)
      v128.store(work + i, weigh(a, v128.load(first + i), b, v128.load(here + i), c, v128.load(next + i)));

    a = v128.load64_splat(own, FIRST);
    b = v128.load64_splat(own, CENTRE);
    c = v128.load64_splat(own, ABOVE);
    const mixed = v128.load64_splat(own, MIXED);
    const weight = v128.load64_splat(own, WEIGHT);
    const onValue = v128.load64_splat(own, ON_VALUE);
    const onAcross = v128.load64_splat(own, ON_ACROSS);
    const second = v128.load64_splat(own, SECOND_ON_ACROSS);
    const cap = v128.load64_splat(own, CAP);
    const rest = f64x2.sqrt(f64x2.sub(one, f64x2.mul(cap, cap)));
    const hasGain = load<f64>(own, WEIGHT) != 0;
    const hasAlong = load<f64>(own, ON_ALONG) != 0;
    const isCapped = load<f64>(own, CAP) < 1;
    for (let i: usize = 0; i < size; i += 16) {
      const value = v128.load(here + i);
      const implicit = f64x2.add(alongRow(operator + i, step, here + i), weigh(a, v128.load(first + i), b, value, c, v128.load(next + i)));
      let explicit = f64x2.mul(mixed, alongRow(slopes + i, step, work + i));
      if (hasGain) {
        const across = v128.load(work + i);
        let x = f64x2.add(f64x2.mul(onValue, value), f64x2.mul(onAcross, across));
        if (hasAlong) x = f64x2.add(x, f64x2.mul(v128.load64_splat(own, ON_ALONG), alongRow(slopes + i, step, here + i)));
        const y = f64x2.mul(second, across);
        let gain = f64x2.sqrt(f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y)));
        if (isCapped) {
          const atCap = f64x2.add(f64x2.mul(x, cap), f64x2.mul(f64x2.abs(y), rest));
          gain = v128.bitselect(atCap, gain, f64x2.gt(x, f64x2.mul(cap, gain)));
        }
        gain = v128.xor(gain, v128.and(x, signBit));
        explicit = f64x2.add(explicit, f64x2.mul(weight, gain));
      }
      const part = f64x2.add(f64x2.mul(ofImplicit, implicit), f64x2.mul(ofExplicit, explicit));
      const at = offset + i;
      if (corrects) v128.store(change + at, f64x2.add(v128.load(change + at), part));
      else {
        v128.store(change + at, part);
        v128.store(trial + at, f64x2.mul(whole, f64x2.add(implicit, explicit)));
      }
    }
  }
}

/** target = a × target − b × source, along one row. */
@inline function eliminate(target: usize, a: f64, source: usize, b: f64): void {
  const own = f64x2.splat(a);
  const other = f64x2.splat(b);
  for (let i: usize = 0, size = width << 3; i < size; i += 16)
    v128.store(target + i, f64x2.sub(f64x2.mul(v128.load(target + i), own), f64x2.mul(v128.load(source + i), other)));
}

/** Thomas's algorithm down every column, then along four rows at a time, so that their chains of products overlap. */
function solve(table: usize, corner: f64, column: i32, edge: usize, edgeStride: usize): void {
  const step = stride;
  eliminate(table, load<f64>(rows, FACTOR_CENTRE), table, 0);
  for (let row: usize = 1; row < height; row++) {
    const own = rows + row * ROW_BYTES;
    eliminate(table + row * step, load<f64>(own, FACTOR_CENTRE), table + (row - 1) * step, load<f64>(own, FACTOR_BELOW));
  }
  for (let row = height - 1; row > 0; row--)
    eliminate(table + (row - 1) * step, 1, table + row * step, load<f64>(rows + (row - 1) * ROW_BYTES, FACTOR_ABOVE));
  eliminate(table, 1, table + 2 * step, corner);
  if (column >= 0)
    for (let row: usize = 0; row < height; row++)
      store<f64>(table + row * step + (<usize>column << 3), edge ? load<f64>(edge + row * edgeStride) : 0);

  const factors = lines + 6 * step;
  const size = width << 3;
  for (let row: usize = 0; row < height; row += 4) {
    const start = table + row * step;
    let p: f64 = 0, q: f64 = 0, r: f64 = 0, s: f64 = 0;
    for (let i: usize = 0; i < size; i += 8) {
      const below = load<f64>(factors + i);
      const centre = load<f64>(factors + step + i);
      const at = start + i;
      store<f64>(at, (p = load<f64>(at) * centre - below * p));
      store<f64>(at + step, (q = load<f64>(at + step) * centre - below * q));
      store<f64>(at + 2 * step, (r = load<f64>(at + 2 * step) * centre - below * r));
      store<f64>(at + 3 * step, (s = load<f64>(at + 3 * step) * centre - below * s));
    }
    for (let i = size - 8; i > 0; i -= 8) {
      const above = load<f64>(factors + 2 * step + i - 8);
      const at = start + i - 8;
      store<f64>(at, (p = load<f64>(at) - above * p));
      store<f64>(at + step, (q = load<f64>(at + step) - above * q));
      store<f64>(at + 2 * step, (r = load<f64>(at + 2 * step) - above * r));
      store<f64>(at + 3 * step, (s = load<f64>(at + 3 * step) - above * s));
    }
  }
}

function add(target: usize, source: usize): void {
  for (let i: usize = 0, size = height * stride; i < size; i += 16)
    v128.store(target + i, f64x2.add(v128.load(target + i), v128.load(source + i)));
}

/** The `column`, if not negative, changes by the numbers at `edge`, or by nothing if that is 0. */
export function step(
  values: usize, change: usize, trial: usize, linesAt: usize, rowsAt: usize,
  columns: usize, rowCount: usize, rowBytes: usize,
  length: f64, corner: f64, signed: bool, column: i32, edge: usize, edgeStride: usize,
): void {
  lines = linesAt;
  rows = rowsAt;
  width = columns;
  height = rowCount;
  stride = rowBytes;
  evaluate(values, trial, change, length, false, signed);
  solve(trial, corner, column, edge, edgeStride);
  add(trial, values);
  evaluate(trial, trial, change, length, true, signed);
  solve(change, corner, column, edge, edgeStride);
  add(values, change);
}
