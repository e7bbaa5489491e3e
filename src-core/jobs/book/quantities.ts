/** How a book's numbers are shown: each as far as the first digit of its error. */
import { dayNumber, fromDayNumber } from '../../market/dates.ts';
import { groupBy } from '../../numerics/grouping.ts';
import type { Estimate } from '../../numerics/statistics.ts';
import { inWords } from '../../report/format.ts';
import type { Axis, Figure, Quantity } from '../../report/presentation.ts';
import { counted, nameKey } from './names.ts';
import type { BookResult, CounterpartyResult, Totals } from './result.ts';
import { usesGarch, type BookInput } from './schema.ts';

type Measured = Quantity & Pick<Figure, 'standardError'>;

export const money = (value: number | null, typicalError = 0): Quantity => ({
  value,
  unit: 'money',
  typicalError,
});

export function estimated(estimate: Estimate | null | undefined, error = 0): Measured {
  if (!estimate) return money(null);
  const { value, standardError } = estimate;
  return standardError > error ? { ...money(value, standardError), standardError } : money(value, error);
}

/** Only a GARCH model's values have a numerical error. In the others that belongs to the bounds. */
export const valueError = ({ error }: Pick<Totals, 'error'>, input: BookInput) =>
  usesGarch(input) ? error : 0;

export function adjustmentOf(
  row: Pick<Totals, 'adjustment' | 'standardError' | 'error'>,
  input: BookInput,
): Measured {
  return estimated({ value: row.adjustment, standardError: row.standardError }, valueError(row, input));
}

export const NO_BAND_ERROR = { lower: 0, upper: 0 };

export function boundOf(
  row: Pick<Totals, 'lower' | 'upper' | 'bandError' | 'error'>,
  key: 'lower' | 'upper',
): Measured {
  const value = row[key];
  return value === null ? money(null) : estimated({ value, standardError: row.bandError[key] }, row.error);
}

/** The highest point of a profile. An index of −1 is today. */
export function peak({ profile, currentExposure }: Totals, key: 'expected' | 'potential') {
  return (profile?.[key] ?? []).reduce(
    (highest, value, index) => (value > highest.value ? { value, index } : highest),
    { value: currentExposure, index: -1 },
  );
}

/** The error of a high quantile is a few times that of the mean, and stays where antithetic paths cancel the mean's. */
export const profileAccuracy = (value: number, standardError: number, key: 'expected' | 'potential') =>
  key === 'potential' ? Math.max(4 * standardError, value / 200) : standardError;

export function peakOf(totals: Totals, key: 'expected' | 'potential'): Quantity {
  if (!totals.profile) return money(null);
  const { value, index } = peak(totals, key);
  return money(value, profileAccuracy(value, totals.profile.standardError[index] ?? 0, key));
}

/** A mean over the first year is at least as well known as the profile at that year's end. */
export function epeOf(totals: Totals, key: 'epe' | 'effectiveEpe', times: number[]): Quantity {
  const errors = totals.profile?.standardError.filter((_, index) => index === 0 || times[index] <= 1) ?? [];
  return money(totals[key], Math.max(0, ...errors));
}

export const ranked = ({ counterparties }: BookResult): CounterpartyResult[] =>
  counterparties.filter((party) => party.tradeCount > 0).toSorted((a, b) => b.adjustment - a.adjustment);

/** A time in years as a date, where the book has a valuation date. */
export const whenIn = ({ valuationDate }: BookInput, years: number): number | string =>
  valuationDate ? fromDayNumber(dayNumber(valuationDate) + Math.round(365 * years)) : years;

export function whenInWords(input: BookInput, years: number): string {
  const when = whenIn(input, years);
  return years === 0 ? 'Today' : typeof when === 'string' ? when : `In ${inWords(years, 'years', 2)}`;
}

export const exposureAxes = ({ valuationDate }: BookInput): { x: Axis; y: Axis } => ({
  x: valuationDate ? { label: 'Date', unit: 'date' } : { label: 'Horizon', unit: 'years', fromZero: true },
  y: { label: 'Exposure', unit: 'money', fromZero: true },
});

export const pfeName = ({ simulation }: BookInput) => `PFE (${inWords(simulation.quantile, 'percent')})`;

/** A note, after the words that every total carries when trades were set aside. */
export function noted({ setAside }: BookResult, note?: string): string | undefined {
  if (setAside.length === 0) return note;
  return `Partial: ${counted(setAside.length, 'trade')} set aside${note ? `. ${note}` : ''}`;
}

/** Fills in what results of earlier releases lack. */
export function upToDate(saved: BookResult, input: BookInput): BookResult {
  if (saved.setAside) return saved;
  const added = {
    bandError: NO_BAND_ERROR,
    epe: null,
    effectiveEpe: null,
    peakExposure: null,
    bilateral: null,
    standardCva: null,
  };
  const key = (...names: (string | undefined)[]) => JSON.stringify(names.map((name = '') => nameKey(name)));
  const members = groupBy(input.trades.keys(), (at) =>
    key(input.trades[at].counterparty, input.trades[at].nettingSet),
  );
  return {
    ...saved,
    ...added,
    setAside: [],
    partial: false,
    currency: null,
    revaluation: null,
    underlyings: [],
    currencies: [],
    counterparties: saved.counterparties.map((party) => ({
      ...party,
      ...added,
      spread: null,
      marketPrice: null,
      limit: null,
      cvaSpread01: null,
      spreadRisk: null,
    })),
    nettingSets: saved.nettingSets.map((set) => ({
      ...set,
      ...added,
      trades: members.get(key(set.counterparty, set.name)) ?? [],
    })),
    trades: saved.trades.map((trade, at) => ({ ...trade, id: null, row: at + 1, profile: null })),
    stress: saved.stress && {
      ...saved.stress,
      scenarios: saved.stress.scenarios.map((scenario) => ({ ...scenario, bandError: NO_BAND_ERROR })),
    },
  };
}
