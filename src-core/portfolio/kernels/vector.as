// AssemblyScript: arithmetic on two doubles at a time. A row is the address of an even number of doubles.

@inline export function all(x: f64): v128 { return f64x2.splat(x); }
@inline export function add(a: v128, b: v128): v128 { return f64x2.add(a, b); }
@inline export function sub(a: v128, b: v128): v128 { return f64x2.sub(a, b); }
@inline export function mul(a: v128, b: v128): v128 { return f64x2.mul(a, b); }
@inline export function div(a: v128, b: v128): v128 { return f64x2.div(a, b); }
@inline export function root(a: v128): v128 { return f64x2.sqrt(a); }
@inline export function larger(a: v128, b: v128): v128 { return f64x2.pmax(a, b); }
@inline export function smaller(a: v128, b: v128): v128 { return f64x2.pmin(a, b); }
@inline export function positive(a: v128): v128 { return f64x2.pmax(a, all(0)); }
@inline export function mulAdd(a: v128, b: v128, c: v128): v128 { return add(mul(a, b), c); }
@inline export function choose(test: v128, yes: v128, no: v128): v128 { return v128.bitselect(yes, no, test); }
@inline export function at(row: usize, offset: usize): v128 { return v128.load(row + offset); }
@inline export function put(row: usize, offset: usize, value: v128): void { v128.store(row + offset, value); }
@inline export function bytes(count: i32): usize { return <usize>count << 3; }
@inline export function first(a: v128): f64 { return f64x2.extract_lane(a, 0); }
@inline export function second(a: v128): f64 { return f64x2.extract_lane(a, 1); }
@inline export function firsts(a: v128, b: v128): v128 { return v128.shuffle<f64>(a, b, 0, 2); }
@inline export function seconds(a: v128, b: v128): v128 { return v128.shuffle<f64>(a, b, 1, 3); }

/** eˣ to a relative 3e-13, with x held between ±700. */
@inline export function exp(x: v128): v128 {
  // Adding 1.5 × 2⁵² leaves the nearest whole number in the lowest bits.
  const shifter = all(6755399441055744);
  const held = smaller(larger(x, all(-700)), all(700));
  const shifted = mulAdd(held, all(Math.LOG2E), shifter);
  const r = sub(held, mul(sub(shifted, shifter), all(Math.LN2)));
  const r2 = mul(r, r);
  const r4 = mul(r2, r2);
  const low = mulAdd(r2, mulAdd(r, all(1.0 / 6), all(0.5)), add(r, all(1)));
  const middle = mulAdd(r2, mulAdd(r, all(1.0 / 5040), all(1.0 / 720)), mulAdd(r, all(1.0 / 120), all(1.0 / 24)));
  const high = mulAdd(r2, all(1.0 / 3628800), mulAdd(r, all(1.0 / 362880), all(1.0 / 40320)));
  return i64x2.add(mulAdd(r4, mulAdd(r4, high, middle), low), i64x2.shl(shifted, 52));
}

/** N(−|d|) × exp(logScale) to a relative 1.2e-7, by the Chebyshev fit of erfc in Numerical Recipes. */
@inline export function smallTail(d: v128, logScale: v128): v128 {
  const z = mul(f64x2.abs(d), all(Math.SQRT1_2));
  const t = div(all(1), mulAdd(z, all(0.5), all(1)));
  const t2 = mul(t, t);
  const t4 = mul(t2, t2);
  const low = mulAdd(t2, mulAdd(t, all(0.09678418), all(0.37409196)), mulAdd(t, all(1.00002368), all(-1.26551223)));
  const middle = mulAdd(t2, mulAdd(t, all(1.48851587), all(-1.13520398)), mulAdd(t, all(0.27886807), all(-0.18628806)));
  const fit = mulAdd(t4, mulAdd(t4, mulAdd(t, all(0.17087277), all(-0.82215223)), middle), low);
  // The floor keeps products of the result from going subnormal, which is slow.
  return mul(mul(t, all(0.5)), exp(larger(add(sub(fit, mul(z, z)), logScale), all(-200))));
}

/** Keeps its digits far into the lower tail. */
@inline export function tailCdf(d: v128): v128 {
  const tail = smallTail(d, all(0));
  return choose(f64x2.lt(d, all(0)), tail, sub(all(1), tail));
}
