import { Refusal } from '../../errors.ts';
import { DiscountCurve, type ZeroRate } from '../../market/discount-curve.ts';
import { findRoot } from '../../numerics/roots.ts';

/** The price, per unit of face, of a bond with half-yearly coupons counted back from maturity and a short first one. */
function bondPrice(curve: DiscountCurve, maturity: number, coupon: number): number {
  let price = curve.discount(maturity);
  for (let time = maturity; time > 1e-9; time -= 0.5)
    price += coupon * Math.min(0.5, time) * curve.discount(time);
  return price;
}

/**
 * Continuous zero rates from par yields on a half-yearly bond basis, by rising maturity. Each is solved so that its
 * bond is worth par on the curve as the pricers interpolate it. Up to six months that is simple interest.
 */
export function bootstrapParYields(yields: ZeroRate[]): ZeroRate[] {
  const zeros: ZeroRate[] = [];
  for (const { maturity, rate: coupon } of yields) {
    const excess = (rate: number) =>
      bondPrice(new DiscountCurve([...zeros, { maturity, rate }]), maturity, coupon) - 1;
    const rate = findRoot(excess, -0.2, 2);
    if (rate === null) {
      throw new Refusal(
        `No zero rate prices a bond of ${Number(maturity.toPrecision(4))} years at par with a yield of ${Number((100 * coupon).toPrecision(6))}%. Check that yield and its unit.`,
        'unit',
      );
    }
    zeros.push({ maturity, rate });
  }
  return zeros;
}
