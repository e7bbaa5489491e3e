import { BASIS_POINT, bootstrap, type Pillar } from '../../../calibration/cds/bootstrap.ts';
import { parSpreadOn } from '../../../calibration/cds/market.ts';
import { cdsRisks, upfrontLadder, type CdsRisks } from '../../../calibration/cds/risks.ts';
import { Refusal } from '../../../errors.ts';
import { dayNumber, fromDayNumber, type IsoDate } from '../../../market/dates.ts';
import { DiscountCurve } from '../../../market/discount-curve.ts';
import { CdsContract } from '../../../models/cds/contract.ts';
import { isImmDay, scheduleOf } from '../../../models/cds/schedule.ts';
import { moveRate } from '../../../risk/shocks.ts';
import { maturityDayOf, warnOfEarlyRoll, warnOfUnit, whyUnreachable } from '../../fields/cds.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { required } from '../../framework/validate.ts';
import type { CdsInput } from './schema.ts';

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

type Quote = Pillar & { field: string; subject: string };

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

function marketOf(input: CdsInput) {
  const { recovery } = input;
  const today = dayNumber(input.valuationDate);
  const schedule = scheduleOf(today, maturityDayOf(String(input.maturity), input, 'Maturity', 'maturity'));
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
    throw new Refusal(`${quote.subject} ${reason}`, quote.field, [], 'unreachable-quote');
  }
  return { contract, discount, quotes, steps, curve };
}

/** Of a contract that is priced from one quote. */
export function quotedSpreadOf(input: CdsInput): number {
  const { contract, steps } = marketOf(input);
  return input.quotedSpread ?? parSpreadOn(contract, steps, input.recovery);
}

export function run(input: CdsInput, context: JobContext): CdsResult {
  const { coupon, notional, recovery } = input;
  const { contract, discount, quotes, steps, curve } = marketOf(input);
  const { schedule } = contract;
  const [today, maturity] = [schedule.tradeDay, fromDayNumber(schedule.maturityDay)];
  warnOfEarlyRoll([String(input.maturity)], input, context);
  if (!isImmDay(schedule.maturityDay)) {
    context.warn({
      code: 'off-cycle-maturity',
      about: 'maturity',
      message: `Standard contracts mature on 20 March, June, September or December, not on ${maturity}. The last coupon period is cut short.`,
    });
  }
  if (contract.years > steps[steps.length - 1].until) {
    context.warn({
      code: 'beyond-the-curve',
      about: 'maturity',
      message: 'The contract outlasts the credit curve, whose last hazard rate is carried on.',
    });
  }
  warnOfUnit(Math.max(coupon, input.quotedSpread ?? 0), context);

  const protection = { contract, coupon, notional, recovery };
  const higherRates = new DiscountCurve(moveRate(input.rate, BASIS_POINT).state);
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
    quotedSpread: flat ? (flat.steps ? parSpreadOn(contract, flat.steps, recovery) : null) : parSpread,
    parSpread,
    hazard: curve.averageHazard(contract.years),
    defaultProbability: curve.defaultProbability(contract.years),
    protectionLeg: notional * parSpread * riskyAnnuity,
    premiumLeg: notional * coupon * riskyAnnuity,
    riskyAnnuity,
    ...cdsRisks(
      protection,
      { pillars: quotes.map((quote) => quote.contract), steps, higherRates },
      !context.brief,
    ),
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
    ladder: context.brief ? [] : upfrontLadder(protection, parSpread),
  };
}
