/** From the rows of a list of bonds to those that can be fitted. */
import type { PricedBond } from '../../../calibration/bonds/fit-curve.ts';
import { FixedBond } from '../../../calibration/bonds/fixed-bond.ts';
import { Refusal } from '../../../errors.ts';
import { yearsBetween, type IsoDate } from '../../../market/dates.ts';
import { DiscountCurve } from '../../../market/discount-curve.ts';
import { inWords } from '../../../report/format.ts';
import { firstFew } from '../../../wording.ts';
import { MAX_YEARS } from '../../fields/common.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { required } from '../../framework/validate.ts';
import type { FitBondsInput } from './schema.ts';

export type BondInputRow = FitBondsInput['bonds'][number] & { row: number };

export interface QuotedBond extends PricedBond {
  row: number;
  name: string | null;
  /** Its own, or else its coupon and maturity. */
  id: string;
  maturity: IsoDate;
  coupon: number;
  quotedAs: 'price' | 'yield';
}

const idOf = ({ id, coupon, maturity }: BondInputRow) => id ?? `${inWords(coupon, 'percent', 6)} ${maturity}`;
const isSame = (a: string | undefined, b: string) => a?.trim().toLowerCase() === b.trim().toLowerCase();

/** Those of the issuer and the currency asked for. */
export function rowsOf({ bonds, issuer, currency }: FitBondsInput, context: JobContext): BondInputRow[] {
  const rows = bonds
    .map((bond, row) => ({ ...bond, name: bond.name ?? issuer, row }))
    .filter(({ name }) => !issuer || isSame(name, issuer));
  if (rows.length === 0) {
    const names = firstFew([...new Set(bonds.flatMap((bond) => bond.name ?? []))], 12);
    const message = `Issuer (issuer) must be one of ${names}, not "${issuer}".`;
    throw Refusal.of({ code: 'unknown-issuer', field: 'issuer', message });
  }
  const currencies = [...new Set(rows.flatMap((row) => row.currency?.toUpperCase() ?? []))];
  const kept = rows.filter((row) => !currency || !row.currency || isSame(row.currency, currency));
  if (currency ? kept.length === 0 : currencies.length > 1) {
    throw Refusal.of({
      code: 'several-currencies',
      field: 'currency',
      message: `The bonds are in ${firstFew(currencies)}, and one interest rate serves one currency. Set Currency (currency) to that of the rate.`,
      fix: { label: `Use the ${currencies[0]} bonds`, set: { currency: currencies[0] } },
    });
  }
  if (kept.length < rows.length) {
    const others = rows.filter((row) => row.currency && !isSame(row.currency, currency ?? ''));
    context.warn({
      code: 'other-currency',
      about: 'bonds',
      message: `Bonds that are not in ${currency} are left out: ${firstFew(others.map(idOf))}.`,
    });
  }
  return kept;
}

export function quotedBonds(
  rows: BondInputRow[],
  today: IsoDate,
  input: FitBondsInput,
  context: JobContext,
): QuotedBond[] {
  const live = rows.filter(({ maturity }) => maturity > today);
  if (live.length === 0) {
    const field = `bonds.${rows[0].row}.maturity`;
    throw new Refusal(`Every bond has matured by the valuation date, ${today} (${field}).`, field);
  }
  if (live.length < rows.length) {
    const matured = rows.filter(({ maturity }) => maturity <= today).map(idOf);
    context.warn({
      code: 'matured-bonds',
      about: 'bonds',
      message: `Bonds that have matured by ${today} are left out: ${firstFew(matured)}.`,
    });
  }
  if (live.some((row) => row.price !== undefined && row.yield !== undefined))
    context.warn({
      code: 'price-and-yield',
      about: 'bonds',
      message: 'Where a row has both a price and a yield, the price is used.',
    });
  const discount = new DiscountCurve(input.rate);
  return live.map((given) => {
    const { row, name = null, maturity, coupon, frequency = 2, dayCount = '30/360' } = given;
    if (yearsBetween(today, maturity) > MAX_YEARS) {
      const field = `bonds.${row}.maturity`;
      throw new Refusal(`Maturity in row ${row + 1} (${field}) must fall within ${MAX_YEARS} years.`, field);
    }
    const bond = new FixedBond({ maturity, coupon, frequency, dayCount }, today, discount);
    const quoted = given.yield === undefined ? undefined : bond.priceAtYield(given.yield);
    const price = required(
      given.price ?? quoted,
      `bonds.${row}.price`,
      `Clean price in row ${row + 1}`,
      'unless the row has a yield',
    );
    const quotedAs = given.price === undefined ? 'yield' : 'price';
    return { row, name, id: idOf(given), maturity, coupon, bond, price, quotedAs };
  });
}
