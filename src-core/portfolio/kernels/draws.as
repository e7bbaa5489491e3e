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

/** Standard normals in antithetic pairs, for the paths from `firstPath` on. `count` is a multiple of 8. */
export function normals(out: usize, count: i32, firstPath: i32, key: i32, secondKey: i32): void {
  let counters = i32x4.add(i32x4(0, 1, 2, 3), i32x4.splat(firstPath >> 1));
  for (let i: usize = 0; i < bytes(count); i += 64) {
    const bits = bitsAt(counters, key, secondKey);
    const z = v128.xor(quickHalfNormal(bits), i32x4.shl(i32x4.shr_u(bits, 31), 31));
    putPairs(out, i, z, true);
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
