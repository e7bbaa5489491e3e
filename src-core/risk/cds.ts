/** A CDS on a fitted curve: its upfront, its legs and its risks, by the ISDA standard model. */
import { BASIS_POINT, bootstrap } from '../calibration/cds/bootstrap.ts';
import { parSpreadOn } from '../calibration/cds/market.ts';
import { cdsRisks, upfrontLadder, type CdsRisks, type Protection } from '../calibration/cds/risks.ts';
import { SurvivalCurve } from '../credit/survival-curve.ts';
import { fromDayNumber, type IsoDate } from '../market/dates.ts';
import { DiscountCurve, type Rate } from '../market/discount-curve.ts';
import type { Step } from '../market/steps.ts';
import { CdsContract } from '../models/cds/contract.ts';
import { moveRate } from './shocks.ts';

/** Money is seen by the buyer of protection, on the settlement date. */
export interface CdsResult extends CdsRisks {
  /** Clean, and positive when the buyer pays. */
  upfront: number;
  /** As a share of notional. */
  pointsUpfront: number;
  accrued: number;
  accruedDays: number;
  /** The upfront less the accrued coupon. */
  cashSettlement: number;
  /** The par spread under the flat hazard rate that gives this upfront. Null when there is no such rate. */
  quotedSpread: number | null;
  parSpread: number;
  /** The average to maturity. */
  hazard: number;
  defaultProbability: number;
  protectionLeg: number;
  premiumLeg: number;
  /** The clean value of a coupon of 1 a year on a notional of 1, in years. */
  riskyAnnuity: number;
  maturity: IsoDate;
  settlementDate: IsoDate;
  coupons: {
    start: IsoDate;
    payment: IsoDate;
    days: number;
    amount: number;
    survival: number;
    discount: number;
  }[];
  /** The upfront, as a share of notional, at other quoted spreads. */
  ladder: { spread: number; pointsUpfront: number }[];
}

interface CdsTerms extends Omit<Protection, 'contract'> {
  rate: Rate;
  quote: 'spread' | 'upfront' | 'curve';
  quotedSpread?: number;
  quotedUpfront?: number;
}

/** `steps` are the hazard rates that reprice the `pillars`. */
export function valueCds(
  terms: CdsTerms,
  { contract, pillars, steps }: { contract: CdsContract; pillars: CdsContract[]; steps: Step[] },
  brief: boolean,
): CdsResult {
  const { coupon, notional, recovery } = terms;
  const { schedule } = contract;
  const [today, curve, discount] = [
    schedule.tradeDay,
    new SurvivalCurve({ steps }),
    new DiscountCurve(terms.rate),
  ];
  const protection = { contract, coupon, notional, recovery };
  const higherRates = new DiscountCurve(moveRate(terms.rate, BASIS_POINT).state);
  const legs = contract.legs(steps);
  // A quote is given back as it was typed, free of the root's rounding.
  const parSpread = terms.quotedSpread ?? contract.parSpread(legs, recovery);
  const riskyAnnuity = contract.annuity(legs);
  const pointsUpfront = terms.quotedUpfront ?? (parSpread - coupon) * riskyAnnuity;
  const flat = terms.quote === 'curve' && bootstrap([{ contract, coupon, upfront: pointsUpfront }], recovery);
  const upfront = notional * pointsUpfront;
  const accrued = notional * coupon * contract.accrued;
  return {
    upfront,
    pointsUpfront,
    accrued,
    accruedDays: schedule.accruedDays,
    cashSettlement: upfront - accrued,
    quotedSpread: flat ? (flat.steps ? parSpreadOn(contract, flat.steps, recovery) : null) : parSpread,
    parSpread,
    hazard: curve.averageHazard(contract.years),
    defaultProbability: curve.defaultProbability(contract.years),
    protectionLeg: notional * parSpread * riskyAnnuity,
    premiumLeg: notional * coupon * riskyAnnuity,
    riskyAnnuity,
    ...cdsRisks(protection, { pillars, steps, higherRates }, !brief),
    maturity: fromDayNumber(schedule.maturityDay),
    settlementDate: fromDayNumber(schedule.settlementDay),
    coupons: (brief ? [] : schedule.periods).map(({ start, end, payment }) => ({
      start: fromDayNumber(start),
      payment: fromDayNumber(payment),
      days: end - start,
      amount: (notional * coupon * (end - start)) / 360,
      survival: curve.survival((end - 1 - today) / 365),
      discount: discount.discount((payment - today) / 365),
    })),
    ladder: brief ? [] : upfrontLadder(protection, parSpread),
  };
}
