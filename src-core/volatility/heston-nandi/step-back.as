// AssemblyScript: the recursion of lanes.ts on two lanes at a time, in WebAssembly SIMD. scripts/build-kernel.js
// compiles it. Its plain twin is test/support/plain-kernel.ts.

import { argument, logarithm } from './complex';
import { A_IM, A_RE, B_IM, B_RE, HALF_V_IM, HALF_V_RE, NEGLIGIBLE, PAIR_BYTES, U_IM, U_RE } from './layout';

export { leapBack } from './leap';

// Pairs are taken a tile at a time. Each has four working vectors, at a fixed distance after its place in the tile.
const TILE_BYTES = 32 * PAIR_BYTES;
const SUM_RE = TILE_BYTES;
const SUM_IM = TILE_BYTES + 16;
const PRODUCT_RE = TILE_BYTES + 32;
const PRODUCT_IM = TILE_BYTES + 48;
const TILE = memory.data(2 * TILE_BYTES, 16);

// The product of denominators is brought back to size 1 when it has strayed this far, and looked at this often.
const STRAYED: f64 = 1e50;
const BLOCK_STEPS = 16;

/** Where the caller may put its lanes and squares. */
export function firstFreeByte(): usize {
  return (__heap_base + 15) & ~15;
}

/**
 * Takes the tile's pairs one step back. In the tile B is held times 2α, u over γ and ½v times 2α, which saves four
 * multiplications: B ← decay B − ½v + αγ² (u − B)² / d, with d = base − B and base = 1 − 2c.
 */
function stepTile(end: usize, base: v128, leverage: v128, decay: v128): void {
  // Pairs are innermost, so their divisions overlap.
  for (let at = TILE; at < end; at += PAIR_BYTES) {
    const bRe = v128.load(at, B_RE);
    const bIm = v128.load(at, B_IM);
    v128.store(at, f64x2.add(v128.load(at, SUM_RE), bRe), SUM_RE);
    v128.store(at, f64x2.add(v128.load(at, SUM_IM), bIm), SUM_IM);

    const dRe = f64x2.sub(base, bRe);
    const factor = f64x2.div(leverage, f64x2.add(f64x2.mul(dRe, dRe), f64x2.mul(bIm, bIm)));
    const nRe = f64x2.sub(v128.load(at, U_RE), bRe);
    const nIm = f64x2.sub(v128.load(at, U_IM), bIm);
    const squareRe = f64x2.sub(f64x2.mul(nRe, nRe), f64x2.mul(nIm, nIm));
    const squareIm = f64x2.mul(f64x2.add(nRe, nRe), nIm);
    const overRe = f64x2.mul(f64x2.sub(f64x2.mul(squareRe, dRe), f64x2.mul(squareIm, bIm)), factor);
    const overIm = f64x2.mul(f64x2.add(f64x2.mul(squareIm, dRe), f64x2.mul(squareRe, bIm)), factor);
    v128.store(at, f64x2.add(f64x2.sub(f64x2.mul(decay, bRe), v128.load(at, HALF_V_RE)), overRe), B_RE);
    v128.store(at, f64x2.add(f64x2.sub(f64x2.mul(decay, bIm), v128.load(at, HALF_V_IM)), overIm), B_IM);

    const oldRe = v128.load(at, PRODUCT_RE);
    const oldIm = v128.load(at, PRODUCT_IM);
    const productRe = f64x2.add(f64x2.mul(oldRe, dRe), f64x2.mul(oldIm, bIm));
    const productIm = f64x2.sub(f64x2.mul(oldIm, dRe), f64x2.mul(oldRe, bIm));
    v128.store(at, productRe, PRODUCT_RE);
    v128.store(at, productIm, PRODUCT_IM);
    if (i64x2.bitmask(v128.or(dRe, productRe)) == 0) continue;

    const zero = f64x2.splat(0);
    // Re d ≤ 0 is an infinite expectation.
    v128.store(at, v128.or(v128.load(at, B_RE), f64x2.le(dRe, zero)), B_RE);
    // One step turns the product by less than a right angle. Negating it whenever it enters the left half-plane, and
    // crediting that half turn to A, keeps its logarithm on one branch.
    const left = f64x2.lt(productRe, zero);
    const flip = v128.and(left, f64x2.splat(-0.0));
    const turn = v128.and(left, v128.or(f64x2.splat(Math.PI / 2), v128.and(productIm, flip)));
    v128.store(at, f64x2.sub(v128.load(at, A_IM), turn), A_IM);
    v128.store(at, v128.xor(productRe, flip), PRODUCT_RE);
    v128.store(at, v128.xor(productIm, flip), PRODUCT_IM);
  }
}

function rescale(pair: usize, size: v128): void {
  v128.store(pair, f64x2.sub(v128.load(pair, A_RE), f64x2.mul(f64x2.splat(0.5), logarithm(size))), A_RE);
  v128.store(pair, f64x2.div(v128.load(pair, PRODUCT_RE), size), PRODUCT_RE);
  v128.store(pair, f64x2.div(v128.load(pair, PRODUCT_IM), size), PRODUCT_IM);
}

/** A ← A + ω ΣB − ½ ln Πd. The product is in the right half-plane. `omega` is over 2α. */
function finish(pair: usize, omega: v128): void {
  const re = v128.load(pair, PRODUCT_RE);
  const im = v128.load(pair, PRODUCT_IM);
  const logRe = f64x2.mul(f64x2.splat(0.25), logarithm(f64x2.add(f64x2.mul(re, re), f64x2.mul(im, im))));
  const logIm = v128.any_true(f64x2.abs(im)) ? f64x2.mul(f64x2.splat(0.5), argument(re, im)) : im;
  const gainRe = f64x2.sub(f64x2.mul(omega, v128.load(pair, SUM_RE)), logRe);
  const gainIm = f64x2.sub(f64x2.mul(omega, v128.load(pair, SUM_IM)), logIm);
  v128.store(pair, f64x2.add(v128.load(pair, A_RE), gainRe), A_RE);
  v128.store(pair, f64x2.add(v128.load(pair, A_IM), gainIm), A_IM);
}

/** `squares` is the address of c for each step, or 0 for none. */
export function stepBack(
  lanes: usize,
  pairs: i32,
  steps: i32,
  squares: usize,
  omega: f64,
  alpha: f64,
  beta: f64,
  gamma: f64,
): void {
  const twoAlpha = f64x2.splat(2 * max(alpha, NEGLIGIBLE));
  const perTwoAlpha = f64x2.splat(0.5 / max(alpha, NEGLIGIBLE));
  const lean = abs(gamma) > NEGLIGIBLE ? gamma : NEGLIGIBLE;
  const perGamma = f64x2.splat(1 / lean);
  const leverage = f64x2.splat(max(alpha, NEGLIGIBLE) * lean * lean);
  const decay = f64x2.splat(beta + alpha * gamma * gamma);
  const one = f64x2.splat(1);
  const zero = f64x2.splat(0);

  for (let done = 0; done < pairs * PAIR_BYTES; done += TILE_BYTES) {
    const bytes = min(pairs * PAIR_BYTES - done, TILE_BYTES);
    const end = TILE + bytes;
    const first = lanes + done - TILE;
    for (let at = TILE; at < end; at += PAIR_BYTES) {
      for (let part = at; part < at + 32; part += 16) {
        v128.store(part, f64x2.mul(v128.load(first + part, U_RE), perGamma), U_RE);
        v128.store(part, f64x2.mul(v128.load(first + part, HALF_V_RE), twoAlpha), HALF_V_RE);
        v128.store(part, v128.load(first + part, A_RE), A_RE);
        v128.store(part, f64x2.mul(v128.load(first + part, B_RE), twoAlpha), B_RE);
      }
      v128.store(at, zero, SUM_RE);
      v128.store(at, zero, SUM_IM);
      v128.store(at, one, PRODUCT_RE);
      v128.store(at, zero, PRODUCT_IM);
    }
    for (let step = 0; step < steps; step++) {
      const c = squares ? v128.load_splat<f64>(squares + 8 * step) : zero;
      stepTile(end, f64x2.sub(one, f64x2.add(c, c)), leverage, decay);
      if ((steps - step) % BLOCK_STEPS != 1) continue;
      for (let at = TILE; at < end; at += PAIR_BYTES) {
        const size = f64x2.add(v128.load(at, PRODUCT_RE), f64x2.abs(v128.load(at, PRODUCT_IM)));
        const strayed = v128.or(f64x2.gt(size, f64x2.splat(STRAYED)), f64x2.lt(size, f64x2.splat(1 / STRAYED)));
        if (v128.any_true(strayed)) rescale(at, v128.bitselect(size, one, strayed));
      }
    }
    for (let at = TILE; at < end; at += PAIR_BYTES) {
      finish(at, f64x2.mul(f64x2.splat(omega), perTwoAlpha));
      for (let part = at; part < at + 32; part += 16) {
        v128.store(first + part, v128.load(part, A_RE), A_RE);
        v128.store(first + part, f64x2.mul(v128.load(part, B_RE), perTwoAlpha), B_RE);
      }
    }
  }
}
