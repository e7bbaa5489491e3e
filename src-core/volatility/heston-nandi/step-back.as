// AssemblyScript: the recursion of lanes.ts on two lanes at a time, in WebAssembly SIMD. scripts/build-kernel.js
// compiles it. Its plain twin is test/support/plain-kernel.ts.

// A pair of lanes is eight vectors, in the order of `Lanes`. These are offsets in bytes.
const U_RE = 0;
const U_IM = 16;
const HALF_V_RE = 32;
const HALF_V_IM = 48;
const A_RE = 64;
const A_IM = 80;
const B_RE = 96;
const B_IM = 112;
const PAIR_BYTES = 128;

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

/** Takes the tile's pairs one step back. `base` is 1 − 2c. Pairs are innermost, so their divisions overlap. */
function stepTile(end: usize, base: v128, twoAlpha: v128, tilt: v128, decay: v128): void {
  const zero = f64x2.splat(0);
  const oneHalf = f64x2.splat(0.5);
  for (let at = TILE; at < end; at += PAIR_BYTES) {
    const bRe = v128.load(at, B_RE);
    const bIm = v128.load(at, B_IM);
    v128.store(at, f64x2.add(v128.load(at, SUM_RE), bRe), SUM_RE);
    v128.store(at, f64x2.add(v128.load(at, SUM_IM), bIm), SUM_IM);

    // d = dRe − i dNeg, and n = u − 2αγB.
    const dRe = f64x2.sub(base, f64x2.mul(twoAlpha, bRe));
    const dNeg = f64x2.mul(twoAlpha, bIm);
    const half = f64x2.div(oneHalf, f64x2.add(f64x2.mul(dRe, dRe), f64x2.mul(dNeg, dNeg)));
    const nRe = f64x2.sub(v128.load(at, U_RE), f64x2.mul(tilt, bRe));
    const nIm = f64x2.sub(v128.load(at, U_IM), f64x2.mul(tilt, bIm));
    const squareRe = f64x2.sub(f64x2.mul(nRe, nRe), f64x2.mul(nIm, nIm));
    const squareIm = f64x2.mul(f64x2.add(nRe, nRe), nIm);
    const overRe = f64x2.mul(f64x2.sub(f64x2.mul(squareRe, dRe), f64x2.mul(squareIm, dNeg)), half);
    const overIm = f64x2.mul(f64x2.add(f64x2.mul(squareIm, dRe), f64x2.mul(squareRe, dNeg)), half);
    v128.store(at, f64x2.add(f64x2.sub(f64x2.mul(decay, bRe), v128.load(at, HALF_V_RE)), overRe), B_RE);
    v128.store(at, f64x2.add(f64x2.sub(f64x2.mul(decay, bIm), v128.load(at, HALF_V_IM)), overIm), B_IM);

    const oldRe = v128.load(at, PRODUCT_RE);
    const oldIm = v128.load(at, PRODUCT_IM);
    const productRe = f64x2.add(f64x2.mul(oldRe, dRe), f64x2.mul(oldIm, dNeg));
    const productIm = f64x2.sub(f64x2.mul(oldIm, dRe), f64x2.mul(oldRe, dNeg));
    v128.store(at, productRe, PRODUCT_RE);
    v128.store(at, productIm, PRODUCT_IM);
    if (!v128.any_true(f64x2.le(f64x2.pmin(dRe, productRe), zero))) continue;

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

function rescale(lane: usize): void {
  const re = load<f64>(lane, PRODUCT_RE);
  const im = load<f64>(lane, PRODUCT_IM);
  const size = re + abs(im);
  if (!(size > STRAYED || size < 1 / STRAYED)) return;
  store<f64>(lane, load<f64>(lane, A_RE) - 0.5 * Math.log(size), A_RE);
  store<f64>(lane, re / size, PRODUCT_RE);
  store<f64>(lane, im / size, PRODUCT_IM);
}

/** A ← A + ω ΣB − ½ ln Πd. */
function finish(lane: usize, omega: f64): void {
  const re = load<f64>(lane, PRODUCT_RE);
  const im = load<f64>(lane, PRODUCT_IM);
  const logRe = 0.5 * Math.log(re * re + im * im);
  const logIm = Math.atan2(im, re);
  store<f64>(lane, load<f64>(lane, A_RE) + omega * load<f64>(lane, SUM_RE) - 0.5 * logRe, A_RE);
  store<f64>(lane, load<f64>(lane, A_IM) + omega * load<f64>(lane, SUM_IM) - 0.5 * logIm, A_IM);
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
  const twoAlpha = f64x2.splat(2 * alpha);
  const tilt = f64x2.splat(2 * alpha * gamma);
  const decay = f64x2.splat(beta + alpha * gamma * gamma);
  const one = f64x2.splat(1);
  const zero = f64x2.splat(0);

  for (let done = 0; done < pairs * PAIR_BYTES; done += TILE_BYTES) {
    const bytes = min(pairs * PAIR_BYTES - done, TILE_BYTES);
    const end = TILE + bytes;
    memory.copy(TILE, lanes + done, bytes);
    for (let at = TILE; at < end; at += PAIR_BYTES) {
      v128.store(at, zero, SUM_RE);
      v128.store(at, zero, SUM_IM);
      v128.store(at, one, PRODUCT_RE);
      v128.store(at, zero, PRODUCT_IM);
    }
    for (let step = 0; step < steps; step++) {
      const c = squares ? v128.load_splat<f64>(squares + 8 * step) : zero;
      stepTile(end, f64x2.sub(one, f64x2.add(c, c)), twoAlpha, tilt, decay);
      if ((steps - step) % BLOCK_STEPS != 1) continue;
      for (let at = TILE; at < end; at += PAIR_BYTES) {
        rescale(at);
        rescale(at + 8);
      }
    }
    for (let at = TILE; at < end; at += PAIR_BYTES) {
      finish(at, omega);
      finish(at + 8, omega);
    }
    memory.copy(lanes + done, TILE, bytes);
  }
}
