/**
 * The firm's side of the structural HJB equation (Murgoci 2006, section 3.5). With w = ln(assets / debt), the grid is
 * in u = w − βz, less its drift, where β is the regression of w on z. That takes out the mixed derivative, which a
 * scheme resolves badly at high correlation.
 */
import { Stencil } from '../../numerics/stencil.ts';
import type { Move, Writer } from '../good-deal/closed-form.ts';
import type { Period } from '../good-deal/market.ts';
import { GRID_REACH, READABLE_REACH, type CreditAxis } from '../good-deal/plane.ts';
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
  /** The law of z at maturity with no kernel. */
  ending: Move;
  /** How far a kernel can move w. */
  push: number;
  /** −1 for the lower bound, 1 for the upper and 0 for no kernel. */
  direction: number;
  freeRisk(period: Period): FreeRisk;
}

/** Leaves room for the nodes that interpolation needs. */
const READ_MARGIN = 1.2;

/** The standard deviation of u, over that of w. */
const ownShare = ({ correlation }: Writer) => Math.sqrt(Math.max(1 - correlation ** 2, 0));

/** At high correlation u has little noise of its own, and needs its nodes close together where the price is read. */
function reachOf(writer: Writer, push: number): number {
  return (
    Math.min(READ_MARGIN * READABLE_REACH + GRID_REACH * ownShare(writer), GRID_REACH) * writer.deviation +
    push
  );
}

/** With this many cells, one standard deviation of u spans two. */
export const resolvingCells = (writer: Writer, push: number) =>
  (4 * reachOf(writer, push)) / (ownShare(writer) * writer.deviation);

/** The share that is paid at w, averaged under a hat of this spacing: the second difference of its double integral. */
function smoothedShare(recovery: number, spacing: number): (w: number) => number {
  const twice = (w: number) => (w >= 0 ? (w * w) / 2 : recovery * (Math.expm1(w) - w));
  const inDefault = recovery * ((2 * Math.sinh(spacing / 2)) / spacing) ** 2;
  return (w) => {
    if (Math.abs(w) >= spacing) return w > 0 ? 1 : inDefault * Math.exp(w);
    return (twice(w + spacing) - 2 * twice(w) + twice(w - spacing)) / (spacing * spacing);
  };
}

export function assetAxis(
  { firm, writer, ending, push, direction, freeRisk }: AssetProblem,
  cells: number,
): CreditAxis {
  const reach = reachOf(writer, push);
  const spacing = (2 * reach) / cells;
  const beta = (writer.correlation * writer.deviation) / ending.deviation;
  const low = writer.means[0] - beta * ending.mean - reach;
  const slope = new Stencil(cells + 1);
  for (let i = 1; i < cells; i++) slope.setDifference(i, -0.5 / spacing, 0.5 / spacing);
  const share = smoothedShare(writer.recovery, spacing);
  /** The part of u's noise that moves with the underlying's, for this much noise in the assets and in the underlying. */
  const shared = (period: Period, assets: number, stock: number) =>
    period.correlation * assets - beta * stock;
  const own = (period: Period, assets: number) => assets * Math.sqrt(1 - period.correlation ** 2);
  return {
    slope,
    paid: (node, z) => share(low + node * spacing + beta * z),
    position: (shift, logSpot) => (reach + shift - beta * logSpot) / spacing,
    covariance: (period) =>
      period.volatility * shared(period, assetVolatility(firm, period), period.volatility),
    generator(period) {
      const assets = assetVolatility(firm, period);
      const weight =
        (shared(period, assets, period.volatility) ** 2 + own(period, assets) ** 2) / (2 * spacing ** 2);
      const generator = new Stencil(cells + 1);
      for (let i = 1; i < cells; i++) generator.setDifference(i, weight, weight);
      return generator;
    },
    gain(period) {
      const { bound, stock, assets } = freeRisk(period);
      return {
        weight: direction * bound,
        along: stock,
        across: shared(period, assets, stock),
        second: own(period, assets),
      };
    },
  };
}
