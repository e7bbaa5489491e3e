// AssemblyScript: sums, products and order statistics of rows. `count` is a multiple of 4.
import { add, all, at, bytes, exp, first, larger, mul, mulAdd, put, root, second, smaller } from './vector';

export function fill(out: usize, count: i32, value: f64): void {
  for (let i: usize = 0; i < bytes(count); i += 16) put(out, i, all(value));
}

export function copy(out: usize, x: usize, count: i32): void {
  memory.copy(out, x, bytes(count));
}

/** out += scale × x. */
export function addScaled(out: usize, x: usize, count: i32, scale: f64): void {
  for (let i: usize = 0; i < bytes(count); i += 32) {
    put(out, i, mulAdd(at(x, i), all(scale), at(out, i)));
    put(out, i + 16, mulAdd(at(x, i + 16), all(scale), at(out, i + 16)));
  }
}

/** out = a x + b y + c. */
export function combine(out: usize, x: usize, y: usize, count: i32, a: f64, b: f64, c: f64): void {
  for (let i: usize = 0; i < bytes(count); i += 16)
    put(out, i, mulAdd(at(x, i), all(a), mulAdd(at(y, i), all(b), all(c))));
}

export function multiply(out: usize, x: usize, y: usize, count: i32): void {
  for (let i: usize = 0; i < bytes(count); i += 16) put(out, i, mul(at(x, i), at(y, i)));
}

/** out += scale × √x. */
export function addRoot(out: usize, x: usize, count: i32, scale: f64): void {
  for (let i: usize = 0; i < bytes(count); i += 16) put(out, i, mulAdd(root(at(x, i)), all(scale), at(out, i)));
}

/** out = exp(scale × x). */
export function exponential(out: usize, x: usize, count: i32, scale: f64): void {
  for (let i: usize = 0; i < bytes(count); i += 16) put(out, i, exp(mul(at(x, i), all(scale))));
}

/** out = 1 where side × (x − level) < 0, and 0 elsewhere. */
export function within(out: usize, x: usize, count: i32, level: f64, side: f64): void {
  for (let i: usize = 0; i < bytes(count); i += 16)
    put(out, i, v128.and(f64x2.lt(mul(at(x, i), all(side)), all(level * side)), all(1)));
}

export function total(x: usize, count: i32): f64 {
  let a = all(0);
  let b = all(0);
  for (let i: usize = 0; i < bytes(count); i += 32) {
    a = add(a, at(x, i));
    b = add(b, at(x, i + 16));
  }
  return first(add(a, b)) + second(add(a, b));
}

export function dot(x: usize, y: usize, count: i32): f64 {
  let a = all(0);
  let b = all(0);
  for (let i: usize = 0; i < bytes(count); i += 32) {
    a = mulAdd(at(x, i), at(y, i), a);
    b = mulAdd(at(x, i + 16), at(y, i + 16), b);
  }
  return first(add(a, b)) + second(add(a, b));
}

export function lowest(x: usize, count: i32): f64 {
  let a = at(x, 0);
  for (let i: usize = 0; i < bytes(count); i += 32) a = smaller(a, smaller(at(x, i), at(x, i + 16)));
  return Math.min(first(a), second(a));
}

export function highest(x: usize, count: i32): f64 {
  let a = at(x, 0);
  for (let i: usize = 0; i < bytes(count); i += 32) a = larger(a, larger(at(x, i), at(x, i + 16)));
  return Math.max(first(a), second(a));
}

/**
 * The `rank`-th largest, from 1. Each round counts the values on either side of a pivot and keeps one side in `work`,
 * with no branch on a value. With a first pivot just below the answer, it takes little over one pass.
 */
export function ranked(x: usize, work: usize, count: i32, rank: i32, pivot: f64): f64 {
  while (true) {
    const pivots = all(pivot);
    let aboves = i64x2.splat(0);
    let belows = i64x2.splat(0);
    for (let i: usize = 0; i < bytes(count & ~1); i += 16) {
      aboves = i64x2.sub(aboves, f64x2.gt(at(x, i), pivots));
      belows = i64x2.sub(belows, f64x2.lt(at(x, i), pivots));
    }
    const odd = count & 1 ? load<f64>(x + bytes(count - 1)) : pivot;
    const above = <i32>(i64x2.extract_lane(aboves, 0) + i64x2.extract_lane(aboves, 1)) + <i32>(odd > pivot);
    const below = <i32>(i64x2.extract_lane(belows, 0) + i64x2.extract_lane(belows, 1)) + <i32>(odd < pivot);
    if (rank > above && rank <= count - below) return pivot;
    const isAbove = rank <= above;
    let end = work;
    for (let i: usize = 0; i < bytes(count); i += 16) {
      const pair = at(x, i);
      const kept = i64x2.bitmask(isAbove ? f64x2.gt(pair, pivots) : f64x2.lt(pair, pivots));
      v128.store64_lane(end, pair, 0);
      end += <usize>(kept & 1) << 3;
      v128.store64_lane(end, pair, 1);
      end += <usize>(kept & 2) << 2;
    }
    if (!isAbove) rank -= count - below;
    count = isAbove ? above : below;
    x = work;
    pivot = load<f64>(x);
    for (let i = 1; i < count / (3 * rank); i++) pivot = Math.max(pivot, load<f64>(x + bytes(i)));
  }
}

/** The first place, from `from` on, where side × x has reached `level`. It is `count` if there is none. */
export function firstPast(x: usize, level: usize, count: i32, from: i32, side: f64): i32 {
  for (let place = from & ~1; place < count; place += 2) {
    const past = i64x2.bitmask(f64x2.ge(mul(at(x, bytes(place)), all(side)), at(level, bytes(place))));
    if (past & 1 && place >= from) return place;
    if (past & 2) return place + 1;
  }
  return count;
}
