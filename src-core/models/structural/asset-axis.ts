/** The firm's side of the structural HJB equation, on a grid in w = ln(assets / debt) that moves with its drift. */
import { hatAverage } from '../../numerics/refinement.ts';
import { Stencil } from '../../numerics/stencil.ts';
import type { Writer } from '../good-deal/closed-form.ts';
import type { Period } from '../good-deal/market.ts';
import { GRID_REACH, type CreditAxis } from '../good-deal/plane.ts';
import { assetVolatility, type Firm } from './klein.ts';

/** G = direction × bound × ‖stock·V_z·(1, 0) + assets·V_w·(ρ, √(1 − ρ²))‖: the exposures that a kernel may price. */
export interface FreeRisk {
  bound: number;
  stock: number;
  assets: number;
}

export interface AssetProblem {
  firm: Firm;
  /** The law of w with no kernel. */
  writer: Writer;
  /** How far a kernel can move w. */
  push: number;
  /** −1 for the lower bound, 1 for the upper and 0 for no kernel. */
  direction: number;
  freeRisk(period: Period): FreeRisk;
}

export function assetAxis(
  { firm, writer, push, direction, freeRisk }: AssetProblem,
  cells: number,
): CreditAxis {
  const reach = GRID_REACH * writer.deviation + push;
  const spacing = (2 * reach) / cells;
  const low = writer.means[0] - reach;
  const slope = new Stencil(cells + 1);
  for (let i = 1; i < cells; i++) slope.setDifference(i, -0.5 / spacing, 0.5 / spacing);
  const paid = (w: number) => (w >= 0 ? 1 : writer.recovery * Math.exp(w));
  const axis: CreditAxis = {
    slope,
    terminal: (node) => hatAverage(paid, low + node * spacing, spacing, [0]),
    position: (shift) => (reach + shift) / spacing,
    noise: (period) => assetVolatility(firm, period),
    generator(period) {
      const generator = new Stencil(cells + 1);
      const weight = (assetVolatility(firm, period) / spacing) ** 2 / 2;
      for (let i = 1; i < cells; i++) generator.setDifference(i, weight, weight);
      return generator;
    },
  };
  if (direction === 0) return axis;
  axis.addGain = (period, { along, across }, out) => {
    const { bound, stock, assets } = freeRisk(period);
    const shared = assets * period.correlation;
    const own = assets * Math.sqrt(1 - period.correlation ** 2);
    const weight = direction * bound;
    for (let i = 0; i < out.length; i++) {
      const first = stock * along[i] + shared * across[i];
      const second = own * across[i];
      out[i] += weight * Math.sqrt(first * first + second * second);
    }
  };
  return axis;
}
