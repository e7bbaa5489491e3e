// AssemblyScript: arithmetic on short lists of complex numbers. A list is the address of its pairs, each a vector of
// two real parts and one of two imaginary parts. Each operation runs over a whole list, so that its latencies overlap,
// and returns a new one, which lasts until the next `begin`.

export const MOST_PAIRS = 10;
const MOST_LISTS = 80;
const LISTS = memory.data(32 * MOST_PAIRS * MOST_LISTS, 16);

let bytes: usize = 0;
let free: usize = LISTS;

export function begin(pairs: i32): void {
  bytes = 32 * pairs;
  free = LISTS;
}

export function list(): usize {
  return (free += bytes) - bytes;
}

@inline export function re(z: usize): v128 {
  return v128.load(z);
}

@inline export function im(z: usize): v128 {
  return v128.load(z, 16);
}

@inline export function put(z: usize, real: v128, imaginary: v128): void {
  v128.store(z, real);
  v128.store(z, imaginary, 16);
}

/** x a + y b. */
@inline export function dot(x: v128, a: v128, y: v128, b: v128): v128 {
  return f64x2.add(f64x2.mul(x, a), f64x2.mul(y, b));
}

/** x a − y b. */
@inline function cross(x: v128, a: v128, y: v128, b: v128): v128 {
  return f64x2.sub(f64x2.mul(x, a), f64x2.mul(y, b));
}

@inline export function modulus(z: usize): v128 {
  return f64x2.sqrt(dot(re(z), re(z), im(z), im(z)));
}

/** 1, 1/3, 1/5, … Loading a constant takes fewer instructions than making it. */
const ODD_RECIPROCALS = memory.data<f64>([1, 1.0 / 3, 1.0 / 5, 1.0 / 7, 1.0 / 9, 1.0 / 11, 1.0 / 13, 1.0 / 15, 1.0 / 17, 1.0 / 19, 1.0 / 21, 1.0 / 23]);

@inline function horner(sum: v128, x: v128, term: i32): v128 {
  return f64x2.add(f64x2.mul(sum, x), v128.load_splat<f64>(ODD_RECIPROCALS + 8 * term));
}

/** s (1 + x/3 + x²/5 + …): atanh s when x is s², and atan s when it is −s². It is exact to rounding for |s| up to 0.2. */
@inline function oddSeries(s: v128, x: v128): v128 {
  const xx = f64x2.mul(x, x);
  const even = horner(horner(horner(horner(horner(v128.load_splat<f64>(ODD_RECIPROCALS + 80), xx, 8), xx, 6), xx, 4), xx, 2), xx, 0);
  const odd = horner(horner(horner(horner(horner(v128.load_splat<f64>(ODD_RECIPROCALS + 88), xx, 9), xx, 7), xx, 5), xx, 3), xx, 1);
  return f64x2.mul(s, f64x2.add(even, f64x2.mul(odd, x)));
}

/** Of a positive, normal number: 2ᵉ m with m between √½ and √2, and ln m = 2 atanh((m − 1) / (m + 1)). */
@inline export function logarithm(x: v128): v128 {
  const exponent = i64x2.shr_s(i64x2.sub(x, f64x2.splat(Math.SQRT1_2)), 52);
  const m = i64x2.sub(x, i64x2.shl(exponent, 52));
  const e = f64x2.convert_low_i32x4_s(i32x4.shuffle(exponent, exponent, 0, 2, 0, 2));
  const s = f64x2.div(f64x2.sub(m, f64x2.splat(1)), f64x2.add(m, f64x2.splat(1)));
  const half = oddSeries(s, f64x2.mul(s, s));
  // Zero times x keeps a NaN or an infinity from turning into a number.
  return f64x2.add(f64x2.add(f64x2.mul(e, f64x2.splat(Math.LN2)), f64x2.add(half, half)), f64x2.mul(x, f64x2.splat(0)));
}

/**
 * The phase of a number in the right half-plane. Taking the nearest of 0, 45° and 90° off it leaves at most 22.5°, and
 * adding its modulus to a number halves its phase.
 */
@inline export function argument(real: v128, imaginary: v128): v128 {
  const height = f64x2.abs(imaginary), tangent = f64x2.splat(Math.SQRT2 - 1), eighth = f64x2.splat(Math.PI / 4);
  const isRaised = f64x2.gt(height, f64x2.mul(tangent, real)), isSteep = f64x2.gt(f64x2.mul(tangent, height), real);
  const x = f64x2.add(v128.andnot(real, isSteep), v128.and(height, isRaised));
  const y = f64x2.sub(v128.andnot(height, isSteep), v128.and(real, isRaised));
  const s = f64x2.div(y, f64x2.add(x, f64x2.sqrt(dot(x, x, y, y))));
  const half = oddSeries(s, f64x2.neg(f64x2.mul(s, s)));
  const phase = f64x2.add(f64x2.add(v128.and(eighth, isRaised), v128.and(eighth, isSteep)), f64x2.add(half, half));
  return v128.xor(phase, v128.xor(imaginary, height));
}

/** constant + x a + y b, with real multiples. */
export function mix(constant: f64, x: f64, a: usize, y: f64, b: usize): usize {
  const z = list(), end = bytes, c = f64x2.splat(constant), p = f64x2.splat(x), q = f64x2.splat(y);
  for (let i: usize = 0; i < end; i += 32) {
    put(z + i, f64x2.add(c, dot(p, re(a + i), q, re(b + i))), dot(p, im(a + i), q, im(b + i)));
  }
  return z;
}

/** constant + x a. */
export function shift(constant: f64, x: f64, a: usize): usize {
  const z = list(), end = bytes, c = f64x2.splat(constant), p = f64x2.splat(x);
  for (let i: usize = 0; i < end; i += 32) put(z + i, f64x2.add(c, f64x2.mul(p, re(a + i))), f64x2.mul(p, im(a + i)));
  return z;
}

export function times(a: usize, b: usize): usize {
  const z = list(), end = bytes;
  for (let i: usize = 0; i < end; i += 32) {
    const p = re(a + i), q = im(a + i), r = re(b + i), s = im(b + i);
    put(z + i, cross(p, r, q, s), dot(p, s, q, r));
  }
  return z;
}

export function over(a: usize, b: usize): usize {
  const z = list(), end = bytes, one = f64x2.splat(1);
  for (let i: usize = 0; i < end; i += 32) {
    const p = re(a + i), q = im(a + i), r = re(b + i), s = im(b + i);
    const scale = f64x2.div(one, dot(r, r, s, s));
    put(z + i, f64x2.mul(dot(p, r, q, s), scale), f64x2.mul(cross(q, r, p, s), scale));
  }
  return z;
}

/** For a whole exponent of at least 1, by squaring. */
export function power(a: usize, exponent: i32): usize {
  const z = shift(0, 1, a), end = bytes;
  for (let bit = 30 - clz(exponent); bit >= 0; bit--) {
    for (let i: usize = 0; i < end; i += 32) {
      const p = re(z + i), q = im(z + i);
      const r = cross(p, p, q, q), s = f64x2.mul(f64x2.add(p, p), q);
      if ((exponent >> bit) & 1) put(z + i, cross(r, re(a + i), s, im(a + i)), dot(r, im(a + i), s, re(a + i)));
      else put(z + i, r, s);
    }
  }
  return z;
}

/** The root in the right half-plane. It loses digits near the negative axis. */
export function root(a: usize): usize {
  const z = list(), end = bytes, half = f64x2.splat(0.5);
  for (let i: usize = 0; i < end; i += 32) {
    const real = f64x2.sqrt(f64x2.mul(half, f64x2.add(modulus(a + i), re(a + i))));
    put(z + i, real, f64x2.div(im(a + i), f64x2.add(real, real)));
  }
  return z;
}

/** Of numbers in the right half-plane. */
export function log(a: usize): usize {
  const z = list(), end = bytes, half = f64x2.splat(0.5);
  for (let i: usize = 0; i < end; i += 32) v128.store(z + i, argument(re(a + i), im(a + i)), 16);
  for (let i: usize = 0; i < end; i += 32) {
    v128.store(z + i, f64x2.mul(half, logarithm(dot(re(a + i), re(a + i), im(a + i), im(a + i)))));
  }
  return z;
}
