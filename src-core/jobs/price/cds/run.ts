import { bootstrap, type Pillar } from '../../../calibration/cds/bootstrap.ts';
import { maturityOf, parSpreadOn } from '../../../calibration/cds/market.ts';
import { Refusal } from '../../../errors.ts';
import { dayNumber } from '../../../market/dates.ts';
import { DiscountCurve } from '../../../market/discount-curve.ts';
import { CdsContract } from '../../../models/cds/contract.ts';
import { isImmDay, scheduleOf } from '../../../models/cds/schedule.ts';
import { valueCds, type CdsResult } from '../../../risk/cds.ts';
import { maturityDayOf, warnOfEarlyRoll, warnOfUnit, whyUnreachable } from '../../fields/cds.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { required } from '../../framework/validate.ts';
import type { CdsInput } from './schema.ts';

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
  const { steps, unreachable } = bootstrap(quotes, recovery);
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
  return { contract, pillars: quotes.map((quote) => quote.contract), steps };
}

/** Of a contract that is priced from one quote. */
export function quotedSpreadOf(input: CdsInput): number {
  const { contract, steps } = marketOf(input);
  return input.quotedSpread ?? parSpreadOn(contract, steps, input.recovery);
}

export function run(input: CdsInput, context: JobContext): CdsResult {
  const market = marketOf(input);
  const { contract, steps } = market;
  warnOfEarlyRoll([String(input.maturity)], input, context);
  if (!isImmDay(contract.schedule.maturityDay)) {
    context.warn({
      code: 'off-cycle-maturity',
      about: 'maturity',
      message: `Standard contracts mature on 20 March, June, September or December, not on ${maturityOf(contract)}. The last coupon period is cut short.`,
    });
  }
  if (contract.years > steps[steps.length - 1].until) {
    context.warn({
      code: 'beyond-the-curve',
      about: 'maturity',
      message: 'The contract outlasts the credit curve, whose last hazard rate is carried on.',
    });
  }
  warnOfUnit(Math.max(input.coupon, input.quotedSpread ?? 0), context);
  return valueCds(input, market, context.brief);
}
