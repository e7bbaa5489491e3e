// AssemblyScript: random numbers that are a function of a key and the path's number, so that no cut of the paths into
// blocks changes them. They have 24 bits, and are worked out four at a time in single precision.
import { bytes, firsts, seconds } from './vector';

@inline function four(x: f32): v128 { return f32x4.splat(x); }
@inline function step(sum: v128, x: v128, coefficient: f32): v128 { return f32x4.add(f32x4.mul(sum, x), four(coefficient)); }

@inline function mix(x: v128): v128 {
  x = i32x4.mul(v128.xor(x, i32x4.shr_u(x, 16)), i32x4.splat(0x85ebca6b));
  x = i32x4.mul(v128.xor(x, i32x4.shr_u(x, 13)), i32x4.splat(0xc2b2ae35));
  return v128.xor(x, i32x4.shr_u(x, 16));
}

@inline function bitsAt(counters: v128, key: i32, secondKey: i32): v128 {
  return mix(v128.xor(mix(i32x4.add(counters, i32x4.splat(key))), i32x4.splat(secondKey)));
}

/** (the lowest 23 bits + ½) / 2²³. */
@inline function uniform(bits: v128): v128 {
  return step(f32x4.convert_i32x4_s(v128.and(bits, i32x4.splat(0x7fffff))), four(1.0 / 8388608), 0.5 / 8388608);
}

/** −ln x, from the exponent and the series of artanh in the mantissa. */
@inline function minusLog(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, i32x4.splat(0x3f3504f3)), 23);
  const mantissa = i32x4.sub(x, i32x4.shl(exponent, 23));
  const s = f32x4.div(f32x4.sub(mantissa, four(1)), f32x4.add(mantissa, four(1)));
  const s2 = f32x4.mul(s, s);
  const series = step(step(step(four(-2.0 / 7), s2, -2.0 / 5), s2, -2.0 / 3), s2, -2);
  return f32x4.sub(f32x4.mul(s, series), f32x4.mul(f32x4.convert_i32x4_s(exponent), four(<f32>Math.LN2)));
}

/** √2 erf⁻¹(x), by Giles's two polynomials in w = −ln(1 − x²). */
@inline function halfNormal(x: v128): v128 {
  const w = minusLog(f32x4.mul(f32x4.sub(four(1), x), f32x4.add(four(1), x)));
  const c = f32x4.sub(w, four(2.5));
  let p = step(step(step(four(2.81022636e-8), c, 3.43273939e-7), c, -3.5233877e-6), c, -4.39150654e-6);
  p = step(step(step(step(step(p, c, 0.00021858087), c, -0.00125372503), c, -0.00417768164), c, 0.246640727), c, 1.50140941);
  const isFar = f32x4.ge(w, four(5));
  if (v128.any_true(isFar)) {
    const f = f32x4.sub(f32x4.sqrt(w), four(3));
    let q = step(step(step(four(-0.000200214257), f, 0.000100950558), f, 0.00134934322), f, -0.00367342844);
    q = step(step(step(step(step(q, f, 0.00573950773), f, -0.0076224613), f, 0.00943887047), f, 1.00167406), f, 2.83297682);
    p = v128.bitselect(q, p, isFar);
  }
  return f32x4.mul(f32x4.mul(p, x), four(<f32>Math.SQRT2));
}

/** Writes each of four values twice, the second time negated if `isMirrored`. */
@inline function putPairs(out: usize, offset: usize, values: v128, isMirrored: bool): void {
  const front = f64x2.promote_low_f32x4(values);
  const back = f64x2.promote_low_f32x4(seconds(values, values));
  const frontTwins = isMirrored ? f64x2.neg(front) : front;
  const backTwins = isMirrored ? f64x2.neg(back) : back;
  v128.store(out + offset, firsts(front, frontTwins));
  v128.store(out + offset, seconds(front, frontTwins), 16);
  v128.store(out + offset, firsts(back, backTwins), 32);
  v128.store(out + offset, seconds(back, backTwins), 48);
}

// The half-normal's quantiles as a line on each of 1,024 cells, with the cell's own mean. The last few bend too much.
const STRAIGHT_CELLS = 1016;
const LINES = memory.data(1024 * 8, 16);
for (let cell = 0; cell < STRAIGHT_CELLS; cell++) {
  const z = halfNormal(f32x4.div(f32x4.add(four(<f32>cell), f32x4(0, 0.5, 1, 1)), four(1024)));
  const rise = f32x4.extract_lane(z, 2) - f32x4.extract_lane(z, 0);
  const mean = (f32x4.extract_lane(z, 0) + 4 * f32x4.extract_lane(z, 1) + f32x4.extract_lane(z, 2)) / 6;
  store<f32>(LINES + 8 * cell, mean - (rise * 8191) / 16384);
  store<f32>(LINES + 8 * cell, rise / 8192, 4);
}

/** The half-normal quantile of `uniform(bits)`: the upper 10 of those 23 bits pick a line, and the rest a place on it. */
@inline function quickHalfNormal(bits: v128): v128 {
  const cells = i32x4.shr_u(i32x4.shl(bits, 9), 22);
  let front = v128.load64_zero(LINES + (<usize>i32x4.extract_lane(cells, 0) << 3));
  let back = v128.load64_zero(LINES + (<usize>i32x4.extract_lane(cells, 2) << 3));
  front = v128.load64_lane(LINES + (<usize>i32x4.extract_lane(cells, 1) << 3), front, 1);
  back = v128.load64_lane(LINES + (<usize>i32x4.extract_lane(cells, 3) << 3), back, 1);
  const place = f32x4.convert_i32x4_s(i32x4.shr_u(i32x4.shl(bits, 19), 19));
  const rises = v128.shuffle<f32>(front, back, 1, 3, 5, 7);
  const z = f32x4.add(v128.shuffle<f32>(front, back, 0, 2, 4, 6), f32x4.mul(rises, place));
  const isBent = i32x4.eq(rises, i32x4.splat(0));
  return v128.any_true(isBent) ? v128.bitselect(halfNormal(uniform(bits)), z, isBent) : z;
}

@inline function normalAt(counters: v128, key: i32, secondKey: i32): v128 {
  const bits = bitsAt(counters, key, secondKey);
  return v128.xor(quickHalfNormal(bits), i32x4.shl(i32x4.shr_u(bits, 31), 31));
}

/** Standard normals in antithetic pairs, for the paths from `firstPath` on. `count` is a multiple of 8. */
export function normals(out: usize, count: i32, firstPath: i32, key: i32, secondKey: i32): void {
  let counters = i32x4.add(i32x4(0, 1, 2, 3), i32x4.splat(firstPath >> 1));
  for (let i: usize = 0; i < bytes(count); i += 64) {
    putPairs(out, i, normalAt(counters, key, secondKey), true);
    counters = i32x4.add(counters, i32x4.splat(4));
  }
}

/** Exponentials of mean 1. The two paths of a pair share theirs. */
export function exponentials(out: usize, count: i32, firstPath: i32, key: i32, secondKey: i32): void {
  let counters = i32x4.add(i32x4(0, 1, 2, 3), i32x4.splat(firstPath >> 1));
  for (let i: usize = 0; i < bytes(count); i += 64) {
    putPairs(out, i, minusLog(uniform(bitsAt(counters, key, secondKey))), false);
    counters = i32x4.add(counters, i32x4.splat(4));
  }
}

// The first 256 points of Sobol's sequence in 10 dimensions, a byte each, with Joe and Kuo's direction numbers.
const SOBOL = memory.data(10 * 256);
const DIRECTIONS = memory.data<u8>([
  1, 1, 1, 1, 1, 1, 1, 1,
  1, 3, 5, 15, 17, 51, 85, 255,
  1, 3, 3, 9, 29, 23, 71, 197,
  1, 3, 1, 5, 31, 29, 81, 147,
  1, 1, 1, 11, 31, 55, 61, 157,
  1, 1, 3, 3, 25, 9, 43, 251,
  1, 3, 5, 13, 11, 37, 31, 227,
  1, 1, 5, 5, 17, 9, 9, 45,
  1, 1, 5, 5, 5, 53, 53, 113,
  1, 1, 7, 11, 19, 37, 69, 91,
]);
for (let entry = 0; entry < 10 * 256; entry++) {
  let cell = 0;
  for (let bit = 0; bit < 8; bit++)
    if (entry & (1 << bit)) cell ^= <i32>load<u8>(DIRECTIONS + 8 * (entry >> 8) + bit) << (7 - bit);
  store<u8>(SOBOL + entry, cell);
}
const ORDER = memory.data(256);
const COMPONENTS = memory.data(8 * 16, 16);
const LOADINGS = memory.data(64 * 4);

/** One coordinate of the four points from `point` on in the shuffled order, in the highest bits of each lane. */
@inline function cellsAt(dimension: i32, point: i32): v128 {
  const cells = SOBOL + 256 * dimension;
  const order = ORDER + point;
  return i32x4.shl(i32x4(
    load<u8>(cells + load<u8>(order)), load<u8>(cells + load<u8>(order, 1)),
    load<u8>(cells + load<u8>(order, 2)), load<u8>(cells + load<u8>(order, 3)),
  ), 24);
}

/**
 * A Brownian motion's moves over up to 8 stretches, as standard normals: a quarter of a row each, in `front` and then
 * `back`, with one number for each pair of paths. In each replicate of `size` paths their principal components are
 * Sobol points, under a random digital shift and spread evenly within their cells, so every path has the exact law and
 * replicates are independent.
 *
 * Each name shuffles the points, which makes names independent. The shuffle keeps a point in its class, and the classes
 * are strata of the motion that `leads`, so each name is also spread evenly against that one.
 */
export function stretchMoves(
  front: usize, back: usize, count: i32, firstPath: i32, key: i32, secondKey: i32, size: i32, stretches: i32, leads: i32,
): void {
  const points = size >> 1;
  const classes = 1 << (ctz(points) >> 1);
  const cellBits = i32x4.splat(-1 << (32 - ctz(points)));
  for (let k = 0; k < stretches; k++)
    for (let j = 0; j < stretches; j++) {
      const angle = (Math.PI * <f64>((2 * k + 1) * (2 * j + 1))) / <f64>(4 * stretches + 2);
      store<f32>(LOADINGS + 32 * k + 4 * j, <f32>((2 * Math.cos(angle)) / Math.sqrt(2 * stretches + 1)));
    }
  for (let start = 0; start < count >> 1; start += points) {
    const first = (firstPath >> 1) + start;
    for (let point = 0; point < points; point++) {
      const random = <u64><u32>i32x4.extract_lane(bitsAt(i32x4.splat(first + point), secondKey, key), 0);
      const other = (point & (classes - 1)) + classes * <i32>((random * <u64>(point / classes + 1)) >> 32);
      store<u8>(ORDER + point, load<u8>(ORDER + other));
      store<u8>(ORDER + other, point);
    }
    for (let point = 0; point < points; point += 4) {
      const counters = i32x4.add(i32x4(0, 1, 2, 3), i32x4.splat(first + point));
      // A pair holds both signs of the first component, so the points need cover only one. Another dimension says which.
      let sign = bitsAt(i32x4.splat(first), key, secondKey - 1);
      if (!leads) sign = v128.xor(sign, cellsAt(1, point));
      for (let j = 0; j < stretches; j++) {
        const dimension = leads ? j : j + 2;
        const cells = v128.xor(cellsAt(dimension, point), bitsAt(i32x4.splat(first), key, secondKey + 2 * j));
        const bits = v128.bitselect(cells, bitsAt(counters, key, secondKey + 2 * j + 1), cellBits);
        const magnitude = quickHalfNormal(i32x4.shr_u(bits, j == 0 ? 9 : 8));
        const side = v128.and(j == 0 ? sign : v128.xor(sign, bits), i32x4.splat(1 << 31));
        v128.store(COMPONENTS + 16 * j, v128.xor(magnitude, side));
      }
      for (let k = 0; k < stretches; k++) {
        let move = four(0);
        for (let j = 0; j < stretches; j++)
          move = f32x4.add(move, f32x4.mul(v128.load(COMPONENTS + 16 * j), v128.load32_splat(LOADINGS + 32 * k + 4 * j)));
        v128.store((k < 4 ? front : back) + <usize>(2 * count * (k & 3) + 4 * (start + point)), move);
      }
    }
  }
}

/**
 * The step that takes this share of what is left of a stretch, given `rest`, the move over all of that. Both are
 * standard normals, so the step and the new rest are a rotation of the old rest and a fresh draw.
 */
export function bridgeStep(out: usize, rest: usize, count: i32, firstPath: i32, key: i32, secondKey: i32, share: f64): void {
  const taken = four(<f32>Math.sqrt(share));
  const left = four(<f32>Math.sqrt(1 - share));
  let counters = i32x4.add(i32x4(0, 1, 2, 3), i32x4.splat(firstPath >> 1));
  for (let i: usize = 0; i < bytes(count); i += 64, rest += 16) {
    const z = normalAt(counters, key, secondKey);
    const whole = v128.load(rest);
    putPairs(out, i, f32x4.add(f32x4.mul(whole, taken), f32x4.mul(z, left)), true);
    v128.store(rest, f32x4.sub(f32x4.mul(whole, left), f32x4.mul(z, taken)));
    counters = i32x4.add(counters, i32x4.splat(4));
  }
}
