// AssemblyScript: any number of steps of the recursion of lanes.ts with c = 0, at a cost that does not grow with them.
//
// With B held times 2α, d = 1 − B and e = 1 − β, one step adds (eB² − μB + c) / d to B, for constants μ and c. It has
// a stable fixed point B*, with slope λ = 1 − σ, and another, B°. Let W = (B − B*) / (B − B°) and y = (B − B*) / d.
// A step multiplies B − B° by 1 + ey, and B − B* by λ(1 + ηey), where η = 1 − σβ / eλ. These products telescope, and
// so do the sums of the changes in B − B* and in its square. That gives the last B, and Σy, Σy² and Σy³, from which
// follow the ΣB and Σ ln d that A needs. y is small and fades, and what is left out is of the order of Σy⁴.

import { begin, im, list, log, mix, modulus, MOST_PAIRS, over, power, put, re, root, shift, times } from './complex';
import { A_RE, B_RE, HALF_V_RE, NEGLIGIBLE, PAIR_BYTES, U_RE } from './layout';

// Past these sizes of W, and of y or B*, no estimate of the error holds.
const LARGEST_RATIO: f64 = 0.7;
const LARGEST_GAP: f64 = 0.25;
const ROUNDING: f64 = 1e-15;

function partOf(lanes: usize, pairs: i32, part: usize): usize {
  const z = list();
  for (let pair = 0; pair < pairs; pair++) {
    const at = lanes + pair * PAIR_BYTES + part;
    put(z + 32 * pair, re(at), im(at));
  }
  return z;
}

function leap(lanes: usize, pairs: i32, steps: i32, doubts: usize, omega: f64, alpha: f64, beta: f64, gamma: f64, variance: f64): void {
  begin(pairs);
  const e = 1 - beta;
  const u = partOf(lanes, pairs, U_RE);
  const halfV = partOf(lanes, pairs, HALF_V_RE);
  const c = mix(0, alpha, times(u, u), -2 * alpha, halfV);
  const mu = mix(e - alpha * gamma * gamma, 2 * alpha * gamma, u, -2 * alpha, halfV);
  // e(B° − B*).
  const spread = root(mix(0, 1, times(mu, mu), -4 * e, c));
  const fixed = over(c, mix(0, 0.5, mu, 0.5, spread));
  const d = shift(1, -1, fixed);
  const sigma = over(spread, d);
  const lambda = shift(1, -1, sigma);
  // (1 − η) e / β.
  const bend = over(sigma, lambda);

  // V = W / (1 − W) = (B* − B) / (B° − B*).
  const firstV = over(mix(0, e, fixed, -2 * alpha * e, partOf(lanes, pairs, B_RE)), spread);
  const firstAway = shift(1, 1, firstV);
  const firstW = over(firstV, firstAway);
  // The last W is first taken as if η were 1. One Newton step finds the log of its correction.
  const roughW = times(firstW, power(lambda, steps));
  const roughV = over(roughW, shift(1, -1, roughW));
  const roughLog = log(over(shift(1, 1, roughV), firstAway));
  const squares = times(sigma, mix(0, 1, mix(0, 1, roughLog, -1, roughV), 1, firstV));
  const miss = mix(0, -beta / e, roughLog, beta / e / 2, times(shift(1, -beta / e, bend), squares));
  const correction = over(times(bend, miss), shift(1, beta / e, times(bend, roughV)));
  // Padé's approximation to the exponential.
  const square = times(correction, correction);
  const grown = times(roughW, mix(1, 0.5, correction, 1.0 / 12, square));
  const lastV = over(grown, mix(0, 1, mix(1, -0.5, correction, 1.0 / 12, square), -1, grown));

  // The change in (B − B*) / d*, which is −σV / e, and then Σy, Σy² / (1 + y) and Σy³.
  const moved = times(sigma, mix(0, 1 / e, firstV, -1 / e, lastV));
  const first = over(mix(0, 1 / e, log(over(shift(1, 1, lastV), firstAway)), 0.5, moved), shift(1, -0.5, sigma));
  const second = mix(0, 1 / e, moved, 1 / e, times(sigma, first));
  const ends = times(moved, mix(0, -1 / e, firstV, -1 / e, lastV));
  const third = times(sigma, mix(0, 0.5 / e, ends, 0.5 / e, times(shift(2, -1, sigma), second)));
  const lift = e / 2 - (e * e) / 3;
  const sumY = mix(0, 1, first, lift, third);
  const sumSquares = mix(0, 1, second, lift / e, times(sigma, third));

  const sumB = mix(0, steps, fixed, 1, times(d, mix(0, 1, sumY, -1, sumSquares)));
  const sumLogs = mix(0, steps, log(d), 1, mix(0, -1, mix(0, 1, sumY, -0.5, sumSquares), 1.0 / 6, third));
  const gain = mix(0, omega / (2 * alpha), sumB, -0.5, sumLogs);
  const lastGap = times(spread, lastV);
  const lastB = mix(0, 0.5 / alpha, fixed, -0.5 / alpha / e, lastGap);

  const one = f64x2.splat(1);
  const ofSums = f64x2.splat(1 + omega / alpha);
  const ofLast = f64x2.splat(variance / alpha / e);
  const rounding = f64x2.splat(ROUNDING * (steps + (1 + omega / alpha) / e));
  for (let pair = 0; pair < pairs; pair++) {
    const at = lanes + pair * PAIR_BYTES, i = 32 * pair;
    put(at + A_RE, f64x2.add(re(at + A_RE), re(gain + i)), f64x2.add(im(at + A_RE), im(gain + i)));
    put(at + B_RE, re(lastB + i), im(lastB + i));

    const ratio = modulus(firstW + i), rate = modulus(sigma + i), size = modulus(correction + i);
    const y = f64x2.mul(f64x2.mul(rate, modulus(firstV + i)), f64x2.splat(1 / e));
    const fading = f64x2.sub(one, modulus(lambda + i));
    const lasting = f64x2.pmin(f64x2.splat(steps), f64x2.div(f64x2.splat(0.25), fading));
    const inSums = f64x2.mul(f64x2.mul(f64x2.mul(y, y), f64x2.mul(y, f64x2.add(y, rate))), f64x2.mul(lasting, ofSums));
    const miss = f64x2.mul(f64x2.mul(size, ratio), f64x2.add(f64x2.mul(rate, rate), f64x2.mul(size, f64x2.add(size, rate))));
    const inLast = f64x2.mul(f64x2.mul(miss, modulus(lastGap + i)), f64x2.add(ofLast, f64x2.div(ofSums, f64x2.mul(rate, f64x2.splat(e)))));
    const doubt = f64x2.add(f64x2.add(inSums, inLast), rounding);
    const gap = f64x2.add(y, modulus(fixed + i));
    const holds = v128.and(
      v128.and(f64x2.lt(ratio, f64x2.splat(LARGEST_RATIO)), f64x2.lt(gap, f64x2.splat(LARGEST_GAP))),
      f64x2.gt(fading, f64x2.splat(0)),
    );
    v128.store(doubts + 16 * pair, v128.bitselect(doubt, f64x2.splat(Infinity), holds));
  }
}

/** Writes at `doubts` an estimate of each lane's error in A + B × variance. */
export function leapBack(lanes: usize, pairs: i32, steps: i32, doubts: usize, omega: f64, alpha: f64, beta: f64, gamma: f64, variance: f64): void {
  for (let done = 0; done < pairs; done += MOST_PAIRS) {
    const count = min(pairs - done, MOST_PAIRS);
    leap(lanes + done * PAIR_BYTES, count, steps, doubts + 16 * done, omega, max(alpha, NEGLIGIBLE), beta, gamma, variance);
  }
}
