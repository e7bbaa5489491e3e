import type { Kernel } from '../../src-core/volatility/heston-nandi/kernel.ts';

/** The largest phase that the running product of denominators may reach before its logarithm is taken. */
const SAFE_PHASE = 2;

/** The twin of the SIMD kernel: one lane at a time, in JavaScript, with its own way of staying on the branch. */
export const plainKernel: Kernel = (state, pairs, { omega, alpha, beta, gamma }, steps, squares) => {
  const [twoAlpha, tilt, decay] = [2 * alpha, 2 * alpha * gamma, beta + alpha * gamma * gamma];
  for (let lane = 0; lane < 2 * pairs; lane++) {
    const at = 16 * (lane >> 1) + (lane & 1);
    const uRe = state[at];
    const uIm = state[at + 2];
    const halfVRe = state[at + 4];
    const halfVIm = state[at + 6];
    let aRe = state[at + 8];
    let aIm = state[at + 10];
    let bRe = state[at + 12];
    let bIm = state[at + 14];
    let productRe = 1;
    let productIm = 0;
    let turn = 0;
    for (let step = 0; step < steps; step++) {
      const dRe = (squares ? 1 - 2 * squares[step] : 1) - twoAlpha * bRe;
      const dIm = -twoAlpha * bIm;
      if (!(dRe > 0)) bRe = NaN;
      const half = 0.5 / (dRe * dRe + dIm * dIm);
      const nRe = uRe - tilt * bRe;
      const nIm = uIm - tilt * bIm;
      const squareRe = nRe * nRe - nIm * nIm;
      const squareIm = 2 * nRe * nIm;
      aRe += omega * bRe;
      aIm += omega * bIm;
      bRe = decay * bRe - halfVRe + (squareRe * dRe + squareIm * dIm) * half;
      bIm = decay * bIm - halfVIm + (squareIm * dRe - squareRe * dIm) * half;
      // |d − 1| bounds both the phase of d and the growth of the product.
      const distance = Math.abs(dIm) + Math.abs(dRe - 1);
      turn += distance;
      if (turn > SAFE_PHASE) {
        aRe -= 0.25 * Math.log(productRe * productRe + productIm * productIm);
        aIm -= 0.5 * Math.atan2(productIm, productRe);
        productRe = 1;
        productIm = 0;
        turn = distance;
      }
      const nextRe = productRe * dRe - productIm * dIm;
      productIm = productRe * dIm + productIm * dRe;
      productRe = nextRe;
    }
    state[at + 8] = aRe - 0.25 * Math.log(productRe * productRe + productIm * productIm);
    state[at + 10] = aIm - 0.5 * Math.atan2(productIm, productRe);
    state[at + 12] = bRe;
    state[at + 14] = bIm;
  }
};
