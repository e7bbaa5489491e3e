/** Fields, dates and messages shared by the jobs that read CDS quotes. */
import type { Pillar, Unreachable } from '../../calibration/cds/bootstrap.ts';
import { Refusal } from '../../errors.ts';
import { dayNumber, fromDayNumber, isIsoDate, type IsoDate } from '../../market/dates.ts';
import { standardMaturity, type Roll } from '../../models/cds/schedule.ts';
import { inWords } from '../../report/format.ts';
import type { Method } from '../../report/presentation.ts';
import { choice, number } from '../framework/fields.ts';
import type { JobContext } from '../framework/job-kind.ts';
import type { FieldNotes } from '../framework/form.ts';
import { MAX_YEARS } from './common.ts';

export const notionalField = number({ label: 'Notional', role: 'contract', unit: 'money' })
  .positive()
  .max(1e15)
  .default(1e7);

export const rollField = choice(
  {
    label: 'Maturity roll',
    role: 'contract',
    advanced: true,
    help: 'Since December 2015 tenors move to a new maturity in March and September. Earlier quotes moved every quarter.',
  },
  { 'semi-annual': 'Semi-annual', quarterly: 'Quarterly' },
).default('semi-annual');

export const spreadField = (notes: FieldNotes) =>
  number({ role: 'credit', plausible: [1e-4, 1], ...notes, unit: 'bp' })
    .min(0)
    .max(10);

export const upfrontField = (notes: FieldNotes) =>
  number({
    role: 'credit',
    plausible: [-0.5, 0.9],
    help: 'A share of notional, clean, and positive when the buyer pays.',
    ...notes,
    unit: 'percent',
  })
    .min(-5)
    .max(1);

export const ISDA_METHOD: Omit<Method, 'use'> = {
  assumptions: [
    'Coupons fall on 20 March, June, September and December, move off weekends and accrue ACT/360. There are no other holidays.',
    'Protection starts the day after the trade, and the upfront settles three business days after it.',
    'The hazard rate is flat between maturities, recovery is known, and neither moves with interest rates.',
    'A default pays the loss and the accrued coupon at once.',
  ],
  equations: [
    'Q(t) = exp(−∫λ)',
    'protection = (1 − R) ∫ D(t) λ(t) Q(t) dt',
    'annuity = Σ Δᵢ D(tᵢ) Q(tᵢ) + accrual on default − accrued',
    'upfront = protection − coupon × annuity, all as of the settlement date',
  ],
  source: 'The ISDA CDS Standard Model',
};

/** The months in a tenor such as 6M, 5Y, 1Y6M or 0.5 (years). NaN when it is none. */
function monthsOf(tenor: string): number {
  const [, years, months] = /^(?:(\d*\.?\d+)(?:Y|$))?(?:(\d+)M)?$/i.exec(tenor.replaceAll(' ', '')) ?? [];
  return (years ?? months) ? 12 * Number(years ?? 0) + Number(months ?? 0) : NaN;
}

/** The day number on which a tenor, or a date given in its place, matures. `subject` names it in a refusal. */
export function maturityDayOf(
  tenor: string,
  { valuationDate, roll }: { valuationDate: IsoDate; roll: Roll },
  subject: string,
  field: string,
): number {
  const refusal = (fault: string) => new Refusal(`${subject} (${field}) ${fault}.`, field);
  const today = dayNumber(valuationDate);
  if (isIsoDate(tenor)) {
    const day = dayNumber(tenor);
    if (day > today && day - today <= 365 * MAX_YEARS) return day;
    throw refusal(`must fall after the valuation date, ${valuationDate}, and within ${MAX_YEARS} years`);
  }
  const quarters = monthsOf(tenor) / 3;
  if (!Number.isInteger(quarters) || quarters < 1) {
    throw refusal(
      `must be a whole number of quarters, such as 3M, 18M or 5Y, or a date such as 2029-06-20, not "${tenor}"`,
    );
  }
  const day = quarters < 4 * MAX_YEARS ? standardMaturity(today, quarters, roll) : Infinity;
  if (day - today > 365 * MAX_YEARS) throw refusal(`must mature within ${MAX_YEARS} years`);
  if (day > today) return day;
  throw refusal(`is ${tenor}, which matured on ${fromDayNumber(day)}. Use a longer tenor`);
}

const FIRST_SEMI_ANNUAL_ROLL = '2015-12-20';

/** For tenors on a date before the semi-annual roll began, where the roll changes their maturities. */
export function warnOfEarlyRoll(
  tenors: string[],
  { valuationDate, roll }: { valuationDate: IsoDate; roll: Roll },
  context: JobContext,
): void {
  if (valuationDate >= FIRST_SEMI_ANNUAL_ROLL || tenors.every(isIsoDate)) return;
  const today = dayNumber(valuationDate);
  if (standardMaturity(today, 4, roll) === standardMaturity(today, 4, 'quarterly')) return;
  context.warn({
    code: 'early-roll',
    about: 'roll',
    message:
      'Before December 2015 tenors rolled every quarter, so these matured three months later than shown.',
    remedy: 'Set Maturity roll (roll) to quarterly.',
    fix: { label: 'Roll every quarter', set: { roll: 'quarterly' } },
  });
}

/** Why a quote cannot be matched, and the nearest that can. It continues a sentence whose subject is the quote. */
export function whyUnreachable(
  { contract, coupon }: Pillar,
  { quoteIs, nearest }: Unreachable,
  quotedAs: 'spread' | 'upfront',
  recovery: number,
): string {
  // Rounded towards the quotes that work, to a hundredth of a basis point.
  const inwards = (value: number) =>
    (quoteIs === 'low' ? Math.ceil(value * 1e6) : Math.floor(value * 1e6)) / 1e6;
  const limit =
    quotedAs === 'spread'
      ? inWords(inwards(contract.parSpread(nearest, recovery)), 'bp', 10)
      : inWords(inwards(contract.upfront(nearest, coupon, recovery)), 'percent', 10);
  return quoteIs === 'low'
    ? `needs a negative hazard rate. The lowest ${quotedAs} that works is ${limit}.`
    : `is more than any hazard rate gives at a recovery of ${inWords(recovery, 'percent')}. ` +
        `The highest ${quotedAs} that works is ${limit}${recovery > 0 ? '; a lower recovery allows more' : ''}.`;
}

/** A spread above 100% a year is rare enough to ask whether basis points were typed as a decimal. */
export function warnOfUnit(spread: number, context: JobContext): void {
  if (spread <= 1) return;
  context.warn({
    code: 'spread-unit',
    message: `A spread of ${inWords(spread, 'bp')} is over 100% a year.`,
    remedy: 'Check its unit: in a job file, 100 bp is 0.01.',
  });
}

/** What is left of a root after rounding, as a share of notional or as a spread. */
export const CDS_ACCURACY = 5e-11;
