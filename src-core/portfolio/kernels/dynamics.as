// AssemblyScript: one step of each process, on every path.
import { exponentials } from './draws';
import { add, all, at, bytes, choose, div, exp, first, larger, mul, mulAdd, positive, put, root, second, smaller, sub, tailCdf } from './vector';

/**
 * Liang and Wang's equations 2.1 to 2.3. The log price gains √h z − h/2 + onMove × move + onSpent × spent + drift,
 * and h becomes ω + βh + α(z − γ√h)².
 */
export function garchStep(
  x: usize, variance: usize, shock: usize, move: usize, spent: usize, count: i32,
  omega: f64, alpha: f64, beta: f64, gamma: f64, onMove: f64, onSpent: f64, drift: f64,
): void {
  for (let i: usize = 0; i < bytes(count); i += 16) {
    const h = at(variance, i);
    const deviation = root(h);
    const z = at(shock, i);
    const shared = mulAdd(at(move, i), all(onMove), mulAdd(at(spent, i), all(onSpent), all(drift)));
    put(x, i, add(mulAdd(deviation, z, mulAdd(h, all(-0.5), at(x, i))), shared));
    const news = sub(z, mul(all(gamma), deviation));
    put(variance, i, mulAdd(mul(news, news), all(alpha), mulAdd(h, all(beta), all(omega))));
  }
}

/**
 * Liang and Wang's equation 2.4, with the trigger integrated out. A first trigger is a default where the log of the
 * assets is below `logDebt`. It adds its chance to `defaulted`, and its chance × the share lost to `lost`.
 * `hazard` sums the trigger's intensity, and `roots` its square root on the steps where a trigger is a default.
 */
export function triggerStep(
  lost: usize, defaulted: usize, untriggered: usize, hazard: usize, roots: usize,
  intensity: usize, assets: usize, marketShock: usize, ownShock: usize,
  count: i32, logDebt: f64, recovery: f64, omega: f64, persistence: f64, marketLoading: f64, ownLoading: f64,
): void {
  for (let i: usize = 0; i < bytes(count); i += 16) {
    const level = at(intensity, i);
    const left = mul(at(untriggered, i), exp(f64x2.neg(level)));
    const cover = sub(at(assets, i), all(logDebt));
    const isShort = f64x2.lt(cover, all(0));
    if (v128.any_true(isShort)) {
      const chance = v128.and(isShort, sub(at(untriggered, i), left));
      put(defaulted, i, add(at(defaulted, i), chance));
      put(lost, i, mulAdd(chance, mulAdd(exp(cover), all(-recovery), all(1)), at(lost, i)));
      put(roots, i, add(at(roots, i), v128.and(isShort, root(level))));
    }
    put(hazard, i, add(at(hazard, i), level));
    put(untriggered, i, v128.and(left, f64x2.gt(left, all(1e-100))));
    const market = at(marketShock, i);
    const own = at(ownShock, i);
    const news = mulAdd(mul(market, market), all(marketLoading), mul(mul(own, own), all(ownLoading)));
    put(intensity, i, add(mulAdd(level, all(persistence), all(omega)), news));
  }
}

/** No exponential draw is larger. */
const LARGEST_DRAW: f64 = 17;
const DRAWS = memory.data(64, 16);

/**
 * Extends a running maximum (side 1) or minimum (side −1) by that of a Brownian bridge with this variance, from
 * start + startShift to end + endShift. It takes the draws of `exponentials`. The extreme is kept true only between the
 * `nearest` barrier and the `farthest`, so most paths need no draw.
 */
export function watch(
  extreme: usize, start: usize, end: usize, variance: usize, count: i32, firstPath: i32, key: i32, secondKey: i32,
  startShift: f64, endShift: f64, side: f64, nearest: f64, farthest: f64,
): void {
  const sign = all(side);
  for (let group: usize = 0; group < bytes(count); group += 64) {
    let isNear = all(0);
    for (let i = group; i < group + 64; i += 16) {
      const held = larger(mul(at(extreme, i), sign), all(side * nearest));
      const before = positive(sub(held, mul(add(at(start, i), all(startShift)), sign)));
      const after = sub(held, mul(add(at(end, i), all(endShift)), sign));
      const canPass = f64x2.le(mul(before, after), mul(at(variance, i), all(LARGEST_DRAW / 2)));
      isNear = v128.or(isNear, v128.and(canPass, f64x2.le(held, all(side * farthest))));
    }
    if (!v128.any_true(isNear)) continue;
    exponentials(DRAWS, 8, firstPath + <i32>(group >> 3), key, secondKey);
    for (let i = group; i < group + 64; i += 16) {
      const a = add(at(start, i), all(startShift));
      const b = add(at(end, i), all(endShift));
      const reach = root(mulAdd(sub(b, a), sub(b, a), mul(mul(at(variance, i), at(DRAWS, i - group)), all(2))));
      const reached = mul(mulAdd(reach, sign, add(a, b)), all(0.5));
      put(extreme, i, side > 0 ? larger(at(extreme, i), reached) : smaller(at(extreme, i), reached));
    }
  }
}

/**
 * Andersen's quadratic-exponential step of a CIR process: never negative, right in mean and variance, and rising with
 * the shock. Both moments are linear in the starting level.
 */
export function cirStep(
  level: usize, shock: usize, count: i32, meanBase: f64, meanSlope: f64, varianceBase: f64, varianceSlope: f64,
): void {
  for (let i: usize = 0; i < bytes(count); i += 16) {
    const mean = larger(mulAdd(at(level, i), all(meanSlope), all(meanBase)), all(1e-100));
    const variance = mulAdd(at(level, i), all(varianceSlope), all(varianceBase));
    const inverse = smaller(div(mul(mul(mean, mean), all(2)), larger(variance, all(1e-250))), all(1e24));
    const excess = positive(sub(inverse, all(1)));
    const offsetSquared = add(excess, root(mul(inverse, excess)));
    const moved = add(root(offsetSquared), at(shock, i));
    let next = div(mul(mean, mul(moved, moved)), add(offsetSquared, all(1)));
    const isWide = f64x2.lt(inverse, all(4.0 / 3));
    if (v128.any_true(isWide)) {
      const chance = div(mul(inverse, all(2)), add(inverse, all(2)));
      const ratio = larger(div(chance, tailCdf(f64x2.neg(at(shock, i)))), all(1));
      const logs = f64x2(Math.log(first(ratio)), Math.log(second(ratio)));
      next = choose(isWide, mul(div(mean, chance), logs), next);
    }
    put(level, i, next);
  }
}
