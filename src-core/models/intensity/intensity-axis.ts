/** The intensity's side of the HJB equation, for a CIR intensity that is correlated with the underlying. */
import { Stencil } from '../../numerics/stencil.ts';
import type { Cir } from '../../credit/cir.ts';
import type { CreditAxis } from '../good-deal/plane.ts';
import { jumpKernel, noiseKernel } from '../../credit/intensity.ts';
import { rootAxis, type RootRange } from './root-axis.ts';

/**
 * The kernel may spend `share` of each period's residual bound: a negative share for
 * the lower bound, and none for the minimal martingale measure.
 */
export function intensityAxis(
  cir: Cir,
  loss: number,
  range: RootRange,
  share: number,
  cells: number,
): CreditAxis {
  const { initial, meanReversion, longRun, volatility } = cir;
  const { roots, position, slope, curvature } = rootAxis(range, cells);
  const axis: CreditAxis = {
    slope,
    terminal: () => 1,
    position: (shift) => position(initial + shift),
    noise: (_, node) => volatility * roots[node],
    generator({ hedgedDrift, numeraireDrift }) {
      const generator = new Stencil(cells + 1);
      for (let i = 0; i <= cells; i++) {
        const root = roots[i];
        const drift =
          meanReversion * (longRun - root * root) + volatility * root * (hedgedDrift + numeraireDrift);
        generator.combine(i, drift, slope, volatility ** 2 / 2, curvature, -loss * root * root);
      }
      return generator;
    },
  };
  if (share === 0) return axis;
  const direction = Math.sign(share);
  axis.addGain = (period, { index, values, across }, out) => {
    const root = roots[index];
    const y = Math.abs(share) * period.residualBound;
    const loading = -volatility * period.unspanned;
    for (let i = 0; i < out.length; i++) {
      const toDefault = loss * values[i];
      const toNoise = loading * across[i];
      // Where a grid undershoots zero, the sign makes the undershoot decay instead of grow.
      if (direction < 0)
        out[i] -= (toDefault < 0 ? -y : y) * root * Math.sqrt(toDefault * toDefault + toNoise * toNoise);
      else {
        const jump = jumpKernel(direction, y, root, toDefault, toNoise);
        out[i] -= root * (toDefault * jump + toNoise * noiseKernel(direction, y, jump, toNoise));
      }
    }
  };
  return axis;
}
