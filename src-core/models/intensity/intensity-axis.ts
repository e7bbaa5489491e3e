/**
 * The intensity's side of the HJB equation, for a CIR intensity that is correlated with the underlying.
 * Murgoci (2009), equation 3.14, with the terms in ρ that it leaves out.
 */
import { Stencil } from '../../numerics/stencil.ts';
import type { Cir } from '../../credit/cir.ts';
import type { CreditAxis } from '../good-deal/plane.ts';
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
    position: (shift) => position(initial + shift),
    covariance: (period, node) => period.correlation * period.volatility * volatility * roots[node],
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
  return {
    ...axis,
    // Where a grid undershoots zero, the sign makes the lower bound's undershoot decay instead of grow.
    signed: share < 0,
    gain({ residualBound, unspanned }, node) {
      const y = Math.abs(share) * residualBound;
      // The upper bound cannot take the intensity below zero: φ ≥ −1.
      const cap = share > 0 && y > roots[node] ? roots[node] / y : 1;
      return { weight: Math.sign(share) * y * roots[node], value: loss, second: volatility * unspanned, cap };
    },
  };
}
