/** How a book's numbers are shown: each no finer than its error. */
import type { Estimate } from '../../portfolio/vectors.ts';
import type { Figure, Quantity } from '../../report/presentation.ts';
import type { BookResult, CounterpartyResult, Totals } from './result.ts';
import type { BookInput } from './schema.ts';

type Measured = Quantity & Pick<Figure, 'standardError'>;

/** A simulated figure is shown to the second digit of its standard error. */
export const SHOWN_SHARE = 1 / 20;

export const money = (value: number | null, accuracy = 0): Quantity => ({ value, unit: 'money', accuracy });

export function estimated(estimate: Estimate | null, error = 0): Measured {
  if (!estimate) return money(null);
  const { value, standardError } = estimate;
  const accuracy = Math.max(standardError * SHOWN_SHARE, error);
  return standardError > error ? { ...money(value, accuracy), standardError } : money(value, error);
}

/** Only the hybrid model's adjustment has a numerical error. In the others that belongs to the bounds. */
export function adjustmentOf(
  { adjustment, standardError, error }: Pick<Totals, 'adjustment' | 'standardError' | 'error'>,
  { model }: BookInput,
): Measured {
  return estimated({ value: adjustment, standardError }, model === 'hybrid' ? error : 0);
}

/** The highest point of a profile. An index of −1 is today. */
export function peak({ profile, currentExposure }: Totals, key: 'expected' | 'potential') {
  return (profile?.[key] ?? []).reduce(
    (highest, value, index) => (value > highest.value ? { value, index } : highest),
    { value: currentExposure, index: -1 },
  );
}

/** The standard error of a high quantile is a few times that of the mean. */
export const profileAccuracy = (standardError: number, key: 'expected' | 'potential') =>
  standardError * SHOWN_SHARE * (key === 'potential' ? 4 : 1);

export function peakOf(totals: Totals, key: 'expected' | 'potential'): Quantity {
  if (!totals.profile) return money(null);
  const { value, index } = peak(totals, key);
  return money(value, profileAccuracy(totals.profile.standardError[index] ?? 0, key));
}

export const ranked = ({ counterparties }: BookResult): CounterpartyResult[] =>
  counterparties.toSorted((a, b) => b.adjustment - a.adjustment);
