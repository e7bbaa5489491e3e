import { BASIS_POINT, bootstrap, curveOfSpreads, type Pillar } from '../../../calibration/cds/bootstrap.ts';
import { Refusal } from '../../../errors.ts';
import { dayNumber, fromDayNumber, type IsoDate } from '../../../market/dates.ts';
import { DiscountCurve } from '../../../market/discount-curve.ts';
import { type Step } from '../../../market/steps.ts';
import { CdsContract } from '../../../models/cds/contract.ts';
import { isImmDay, scheduleOf } from '../../../models/cds/schedule.ts';
import { evenlySpaced } from '../../../numerics/grids.ts';
import { maturityDayOf, warnOfEarlyRoll, unitWarning, whyUnreachable } from '../../fields/cds.ts';
import { shiftedRate } from '../../calibrate/credit-curve.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { required } from '../../framework/validate.ts';
import type { CdsInput } from './schema.ts';

/** Money is seen by the buyer of protection, on the settlement date. */
export interface CdsResult {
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
  /** Gains, with the curve refitted: par spreads +1 bp, rates +1 bp, recovery +1 point. Null when no curve fits. */
  cs01: number | null;
  ir01: number | null;
  recovery01: number | null;
  jumpToDefault: number;
  maturity: IsoDate;
  settlementDate: IsoDate;
  /** For one par spread at a time. Empty unless the curve has several. */
  buckets: { maturity: IsoDate; spread: number; cs01: number | null }[];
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

type Quote = Pillar & { field: string; subject: string };

const LADDER_POINTS = 41;
const RECOVERY_STEP = 0.01;

/** The market as pillars in order of maturity. A single quote gives one flat hazard rate. */
function quotesOf(input: CdsInput, contract: CdsContract, discount: DiscountCurve): Quote[] {
  const single = (field: 'quotedSpread' | 'quotedUpfront', label: string) => ({
    value: required(input[field], field, label, `when quote is ${input.quote}`),
    about: { contract, field, subject: `${label} (${field})` },
  });
  if (input.quote === 'spread') {
    const { value, about } = single('quotedSpread', 'Quoted spread');
    return [{ ...about, coupon: value, upfront: 0 }];
  }
  if (input.quote === 'upfront') {
    const { value, about } = single('quotedUpfront', 'Quoted upfront');
    return [{ ...about, coupon: input.coupon, upfront: value }];
  }
  return required(input.curve, 'curve', 'Credit curve', 'when quote is curve')
    .map(({ maturity, spread }, row) => {
      const day = maturityDayOf(maturity, input, `Maturity in row ${row + 1}`, `curve.${row}.maturity`);
      const field = `curve.${row}.spread`;
      return {
        contract: new CdsContract(scheduleOf(contract.schedule.tradeDay, day), discount),
        coupon: spread,
        upfront: 0,
        field,
        subject: `The spread to ${maturity} (${field})`,
      };
    })
    .sort((a, b) => a.contract.years - b.contract.years);
}

function risks(input: CdsInput, contract: CdsContract, quotes: Quote[], steps: Step[], brief: boolean) {
  const { coupon, notional, recovery } = input;
  const pillars = quotes.map((quote) => quote.contract);
  const spreads = pillars.map((pillar) => pillar.parSpread(pillar.legs(steps), recovery));
  const base = contract.upfront(contract.legs(steps), coupon, recovery);
  const contracts: CdsContract[] = [contract, ...pillars];
  const gain = (moved: number[], newRecovery = recovery, [priced, ...market]: CdsContract[] = contracts) => {
    const curve = newRecovery < 1 ? curveOfSpreads(market, moved, newRecovery) : null;
    return curve && notional * (priced.upfront(priced.legs(curve), coupon, newRecovery) - base);
  };
  const higherRates = new DiscountCurve(shiftedRate(input.rate, BASIS_POINT));
  const atHigherRates = contracts.map(({ schedule }) => new CdsContract(schedule, higherRates));
  return {
    cs01: gain(spreads.map((spread) => spread + BASIS_POINT)),
    ir01: gain(spreads, recovery, atHigherRates),
    recovery01: gain(spreads, recovery + RECOVERY_STEP),
    buckets: (brief || pillars.length === 1 ? [] : spreads).map((spread, i) => ({
      maturity: fromDayNumber(pillars[i].schedule.maturityDay),
      spread,
      cs01: gain(spreads.with(i, spread + BASIS_POINT)),
    })),
  };
}

function ladderOf(
  contract: CdsContract,
  spread: number,
  { coupon, recovery }: CdsInput,
): CdsResult['ladder'] {
  return evenlySpaced(0, 2 * Math.max(spread, coupon, BASIS_POINT), LADDER_POINTS).flatMap((rung) => {
    const curve = curveOfSpreads([contract], [rung], recovery);
    return curve
      ? { spread: rung, pointsUpfront: contract.upfront(contract.legs(curve), coupon, recovery) }
      : [];
  });
}

export function run(input: CdsInput, context: JobContext): CdsResult {
  const { coupon, notional, recovery } = input;
  const today = dayNumber(input.valuationDate);
  const schedule = scheduleOf(today, maturityDayOf(String(input.maturity), input, 'Maturity', 'maturity'));
  warnOfEarlyRoll([String(input.maturity)], input, context);
  const maturity = fromDayNumber(schedule.maturityDay);
  const discount = new DiscountCurve(input.rate);
  const contract = new CdsContract(schedule, discount);
  const quotes = quotesOf(input, contract, discount);
  const { steps, curve, unreachable } = bootstrap(quotes, recovery);
  if (unreachable) {
    const quote = quotes[unreachable.index];
    const reason = whyUnreachable(
      quote,
      unreachable,
      input.quote === 'upfront' ? 'upfront' : 'spread',
      recovery,
    );
    throw new Refusal(`${quote.subject} ${reason}`, quote.field);
  }
  if (!isImmDay(schedule.maturityDay)) {
    context.warn(
      `Standard contracts mature on 20 March, June, September or December, not on ${maturity}. The last coupon period is cut short.`,
    );
  }
  if (contract.years > steps[steps.length - 1].until)
    context.warn('The contract outlasts the credit curve, whose last hazard rate is carried on.');
  const doubt = unitWarning(Math.max(coupon, input.quotedSpread ?? 0));
  if (doubt) context.warn(doubt);

  const legs = contract.legs(steps);
  // A quote is given back as it was typed, free of the root's rounding.
  const parSpread = input.quotedSpread ?? contract.parSpread(legs, recovery);
  const riskyAnnuity = contract.annuity(legs);
  const pointsUpfront = input.quotedUpfront ?? (parSpread - coupon) * riskyAnnuity;
  const flat = input.quote === 'curve' && bootstrap([{ contract, coupon, upfront: pointsUpfront }], recovery);
  const upfront = notional * pointsUpfront;
  const accrued = notional * coupon * contract.accrued;
  return {
    upfront,
    pointsUpfront,
    accrued,
    accruedDays: schedule.accruedDays,
    cashSettlement: upfront - accrued,
    quotedSpread: flat
      ? flat.steps
        ? contract.parSpread(contract.legs(flat.steps), recovery)
        : null
      : parSpread,
    parSpread,
    hazard: curve.averageHazard(contract.years),
    defaultProbability: curve.defaultProbability(contract.years),
    protectionLeg: notional * parSpread * riskyAnnuity,
    premiumLeg: notional * coupon * riskyAnnuity,
    riskyAnnuity,
    ...risks(input, contract, quotes, steps, context.brief),
    jumpToDefault: notional * (1 - recovery) - upfront,
    maturity,
    settlementDate: fromDayNumber(schedule.settlementDay),
    coupons: (context.brief ? [] : schedule.periods).map(({ start, end, payment }) => ({
      start: fromDayNumber(start),
      payment: fromDayNumber(payment),
      days: end - start,
      amount: (notional * coupon * (end - start)) / 360,
      survival: curve.survival((end - 1 - today) / 365),
      discount: discount.discount((payment - today) / 365),
    })),
    ladder: context.brief ? [] : ladderOf(contract, parSpread, input),
  };
}
