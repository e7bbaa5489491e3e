// AssemblyScript: random numbers that are a function of a key and the path's number, so that no cut of the paths into
// blocks changes them. They have 24 bits, and are worked out four at a time in single precision.
import { bytes, put } from './vector';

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

@inline function putFour(out: usize, offset: usize, values: v128): void {
  put(out, offset, f64x2.promote_low_f32x4(values));
  put(out, offset + 16, f64x2.promote_low_f32x4(v128.shuffle<f32>(values, values, 2, 3, 2, 3)));
}

/** Standard normals in antithetic pairs, for the paths from `firstPath` on. `count` is a multiple of 8. */
export function normals(out: usize, count: i32, firstPath: i32, key: i32, secondKey: i32): void {
  let counters = i32x4.add(i32x4(0, 1, 2, 3), i32x4.splat(firstPath >> 1));
  for (let i: usize = 0; i < bytes(count); i += 64) {
    const bits = bitsAt(counters, key, secondKey);
    const z = v128.xor(halfNormal(uniform(bits)), v128.and(bits, i32x4.splat(0x80000000)));
    const opposite = f32x4.neg(z);
    putFour(out, i, v128.shuffle<f32>(z, opposite, 0, 4, 1, 5));
    putFour(out, i + 32, v128.shuffle<f32>(z, opposite, 2, 6, 3, 7));
    counters = i32x4.add(counters, i32x4.splat(4));
  }
}

/** Independent exponentials of mean 1. */
export function exponentials(out: usize, count: i32, firstPath: i32, key: i32, secondKey: i32): void {
  let counters = i32x4.add(i32x4(0, 1, 2, 3), i32x4.splat(firstPath));
  for (let i: usize = 0; i < bytes(count); i += 32) {
    putFour(out, i, minusLog(uniform(bitsAt(counters, key, secondKey))));
    counters = i32x4.add(counters, i32x4.splat(4));
  }
}
