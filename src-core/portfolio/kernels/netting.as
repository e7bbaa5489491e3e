// AssemblyScript: collateral, exposure and the choice of intensity that gives a good-deal bound.
import { add, all, at, bytes, choose, div, exp, larger, mul, mulAdd, positive, put, root, smaller, sub } from './vector';

/** The balance after a call on the value `called`. A call below the minimum is not made. */
export function callMargin(
  out: usize, balance: usize, called: usize, count: i32, threshold: f64, ownThreshold: f64, minimum: f64,
): void {
  for (let i: usize = 0; i < bytes(count); i += 16) {
    const value = at(called, i);
    const wanted = sub(positive(sub(value, all(threshold))), positive(sub(all(-ownThreshold), value)));
    const isMade = f64x2.ge(f64x2.abs(sub(wanted, at(balance, i))), all(minimum));
    put(out, i, choose(isMade, wanted, at(balance, i)));
  }
}

/** max(side × (value − balance − fixed), 0). `balance` may be 0. */
export function excess(out: usize, value: usize, balance: usize, count: i32, fixed: f64, side: f64): void {
  for (let i: usize = 0; i < bytes(count); i += 16) {
    const net = balance ? sub(at(value, i), at(balance, i)) : at(value, i);
    put(out, i, positive(mul(sub(net, all(fixed)), all(side))));
  }
}

/** −weight × the share of the called value that the balance covers, between 0 and 1. */
export function coveredShare(out: usize, weight: usize, balance: usize, called: usize, count: i32): void {
  for (let i: usize = 0; i < bytes(count); i += 16) {
    const share = smaller(larger(all(0), div(at(balance, i), at(called, i))), all(1));
    put(out, i, f64x2.neg(mul(share, at(weight, i))));
  }
}

/** √(x² + width²). */
export function hyperbola(out: usize, x: usize, count: i32, width: f64): void {
  for (let i: usize = 0; i < bytes(count); i += 16) put(out, i, root(mulAdd(at(x, i), at(x, i), all(width * width))));
}

/** c₀ + c₁ w + c₂ x + c₃ y + c₄ z. */
export function fitted(
  out: usize, w: usize, x: usize, y: usize, z: usize, count: i32, c0: f64, c1: f64, c2: f64, c3: f64, c4: f64,
): void {
  for (let i: usize = 0; i < bytes(count); i += 16) {
    const front = mulAdd(at(w, i), all(c1), mulAdd(at(x, i), all(c2), all(c0)));
    put(out, i, add(front, mulAdd(at(y, i), all(c3), mul(at(z, i), all(c4)))));
  }
}

/** A known intensity: default has the chance `dear` where it loses more than the CVA ahead, and `cheap` elsewhere. */
export function steerKnown(
  lost: usize, survival: usize, exposure: usize, ahead: usize, count: i32, loss: f64, dear: f64, cheap: f64,
): void {
  for (let i: usize = 0; i < bytes(count); i += 16) {
    const atStake = mul(at(exposure, i), all(loss));
    const chance = mul(at(survival, i), choose(f64x2.gt(atStake, positive(at(ahead, i))), all(dear), all(cheap)));
    put(lost, i, mulAdd(chance, atStake, at(lost, i)));
    put(survival, i, sub(at(survival, i), chance));
  }
}

/**
 * The hybrid model's own default: its `hazard` moves by budget × `room`, and loses this `share`. The budget is negative
 * for the smallest CVA. A `harmless` trigger ends the risk at no loss.
 */
export function steerOwn(
  lost: usize, survival: usize, exposure: usize, ahead: usize, hazard: usize, harmless: usize, room: usize, share: usize,
  count: i32, budget: f64, alive: f64,
): void {
  for (let i: usize = 0; i < bytes(count); i += 16) {
    const atStake = mul(at(exposure, i), at(share, i));
    const move = choose(f64x2.gt(atStake, positive(at(ahead, i))), all(budget), all(-budget));
    const steered = positive(mulAdd(at(room, i), move, at(hazard, i)));
    const either = add(steered, at(harmless, i));
    const left = mul(at(survival, i), exp(f64x2.neg(either)));
    const chance = div(mul(sub(at(survival, i), left), steered), larger(either, all(1e-100)));
    put(lost, i, mulAdd(mul(chance, all(alive)), atStake, at(lost, i)));
    put(survival, i, v128.and(left, f64x2.gt(left, all(1e-100))));
  }
}

/**
 * A CIR intensity: the budget, which is negative for the smallest CVA, is shared between default and the intensity's
 * noise in proportion to what each moves. `ahead` and its `slope` in λ hold where √λ is `centre`. The period has this
 * `length`, and the noise's drift moves √λ for `wait` years.
 */
export function steerNoisy(
  lost: usize, survival: usize, level: usize, exposure: usize, ahead: usize, slope: usize, count: i32,
  loss: f64, budget: f64, noise: f64, centre: f64, length: f64, wait: f64,
): void {
  for (let i: usize = 0; i < bytes(count); i += 16) {
    const size = root(at(level, i));
    const atStake = mul(at(exposure, i), all(loss));
    const moved = mulAdd(mul(at(slope, i), all(2 * centre)), sub(size, all(centre)), at(ahead, i));
    const toDefault = sub(atStake, positive(moved));
    const toNoise = mul(at(slope, i), all(noise));
    const norm = larger(root(mulAdd(toDefault, toDefault, mul(toNoise, toNoise))), all(1e-150));
    const jump = larger(div(mul(toDefault, all(budget)), norm), f64x2.neg(size));
    const kept = exp(mul(mul(size, add(size, jump)), all(-length)));
    const chance = mul(at(survival, i), sub(all(1), kept));
    put(lost, i, mulAdd(chance, atStake, at(lost, i)));
    put(survival, i, sub(at(survival, i), chance));
    const rest = root(positive(sub(all(budget * budget), mul(jump, jump))));
    // With no slope to go by, a higher intensity is taken to cost more.
    const drift = choose(f64x2.lt(toNoise, all(0)), f64x2.neg(rest), rest);
    const pushed = positive(mulAdd(drift, all((Math.sign(budget) * noise * wait) / 2), size));
    put(level, i, mul(pushed, pushed));
  }
}
