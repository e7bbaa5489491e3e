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
// Stands in for an α or a γ of zero, so that lanes can be scaled by them.
const NEGLIGIBLE: f64 = 1e-40;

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

/** s + sign × s³/3 + s⁵/5 + …: atanh s, or with a negative sign atan s. It is exact to rounding for |s| up to 0.2. */
function oddSeries(s: v128, sign: f64): v128 {
  const square = f64x2.mul(f64x2.mul(s, s), f64x2.splat(sign));
  const fourth = f64x2.mul(square, square);
  let even = f64x2.splat(1.0 / 21);
  let odd = f64x2.splat(1.0 / 23);
  even = f64x2.add(f64x2.mul(even, fourth), f64x2.splat(1.0 / 17));
  odd = f64x2.add(f64x2.mul(odd, fourth), f64x2.splat(1.0 / 19));
  even = f64x2.add(f64x2.mul(even, fourth), f64x2.splat(1.0 / 13));
  odd = f64x2.add(f64x2.mul(odd, fourth), f64x2.splat(1.0 / 15));
  even = f64x2.add(f64x2.mul(even, fourth), f64x2.splat(1.0 / 9));
  odd = f64x2.add(f64x2.mul(odd, fourth), f64x2.splat(1.0 / 11));
  even = f64x2.add(f64x2.mul(even, fourth), f64x2.splat(1.0 / 5));
  odd = f64x2.add(f64x2.mul(odd, fourth), f64x2.splat(1.0 / 7));
  even = f64x2.add(f64x2.mul(even, fourth), f64x2.splat(1));
  odd = f64x2.add(f64x2.mul(odd, fourth), f64x2.splat(1.0 / 3));
  return f64x2.mul(s, f64x2.add(even, f64x2.mul(odd, square)));
}

/** Of a positive, normal number: 2ᵉ m with m between √½ and √2, and ln m = 2 atanh((m − 1) / (m + 1)). */
function logarithm(x: v128): v128 {
  const exponent = i64x2.shr_s(i64x2.sub(x, f64x2.splat(Math.SQRT1_2)), 52);
  const m = i64x2.sub(x, i64x2.shl(exponent, 52));
  const e = f64x2.convert_low_i32x4_s(i32x4.shuffle(exponent, exponent, 0, 2, 0, 2));
  const half = oddSeries(f64x2.div(f64x2.sub(m, f64x2.splat(1)), f64x2.add(m, f64x2.splat(1))), 1);
  // Zero times x keeps a NaN or an infinity from turning into a number.
  return f64x2.add(f64x2.add(f64x2.mul(e, f64x2.splat(Math.LN2)), f64x2.add(half, half)), f64x2.mul(x, f64x2.splat(0)));
}

function rescale(pair: usize, size: v128): void {
  v128.store(pair, f64x2.sub(v128.load(pair, A_RE), f64x2.mul(f64x2.splat(0.5), logarithm(size))), A_RE);
  v128.store(pair, f64x2.div(v128.load(pair, PRODUCT_RE), size), PRODUCT_RE);
  v128.store(pair, f64x2.div(v128.load(pair, PRODUCT_IM), size), PRODUCT_IM);
}

/** A ← A + ω ΣB − ½ ln Πd. The product is in the right half-plane, and adding its modulus to it halves its phase. `omega` is over 2α. */
function finish(pair: usize, omega: v128): void {
  let re = v128.load(pair, PRODUCT_RE);
  const im = v128.load(pair, PRODUCT_IM);
  const imSquared = f64x2.mul(im, im);
  const logRe = f64x2.mul(f64x2.splat(0.25), logarithm(f64x2.add(f64x2.mul(re, re), imSquared)));
  for (let halving = 0; halving < 3; halving++) {
    re = f64x2.add(re, f64x2.sqrt(f64x2.add(f64x2.mul(re, re), imSquared)));
  }
  const logIm = f64x2.mul(f64x2.splat(4), oddSeries(f64x2.div(im, re), -1));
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
