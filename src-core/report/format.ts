import type { Figure, Quantity, Unit } from './presentation.ts';

type Estimate = Quantity & Pick<Figure, 'standardError'>;

interface UnitStyle {
  /** The power of ten by which a value is multiplied for display. */
  exponent: number;
  /** Follows a formatted value. */
  suffix: string;
  /** Names the unit beside a field, a column or an axis. */
  name: string;
  digits: number;
}

export const UNITS: Record<Unit, UnitStyle> = {
  number: { exponent: 0, suffix: '', name: '', digits: 5 },
  integer: { exponent: 0, suffix: '', name: '', digits: 15 },
  money: { exponent: 0, suffix: '', name: 'ccy', digits: 6 },
  percent: { exponent: 2, suffix: '%', name: '%', digits: 4 },
  bp: { exponent: 4, suffix: ' bp', name: 'bp', digits: 4 },
  years: { exponent: 0, suffix: ' years', name: 'years', digits: 4 },
  days: { exponent: 0, suffix: ' days', name: 'days', digits: 3 },
  steps: { exponent: 0, suffix: ' steps', name: 'steps', digits: 3 },
  perStep: { exponent: 0, suffix: '', name: '/step', digits: 5 },
  perYear: { exponent: 0, suffix: '', name: '/year', digits: 5 },
};

export const MISSING = '–';

/** value × 10^exponent, by moving the decimal point, so that 0.07 becomes exactly 7. */
export function shiftPoint(value: number, exponent: number): number {
  const [mantissa, power] = value.toExponential().split('e');
  return Number(`${mantissa}e${Number(power) + exponent}`);
}

const magnitude = (value: number) => Number(value.toExponential().split('e')[1]);

function groupThousands(text: string): string {
  return text.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

/** `digits` significant digits, but never fewer than the whole part, and none finer than `accuracy`. */
export function formatNumber(value: number, digits = 5, accuracy = 0): string {
  if (!Number.isFinite(value)) return MISSING;
  if (value === 0) return '0';
  // A digit is kept when the error is at most half a unit of it.
  const finest = accuracy > 0 ? Math.ceil(Math.log10(2 * accuracy) - 1e-9) : -Infinity;
  if (Math.abs(value) < 10 ** finest / 2)
    return finest < -6 ? `<1e${finest}` : `<${groupThousands((10 ** finest).toFixed(Math.max(-finest, 0)))}`;
  const size = magnitude(Number(value.toPrecision(digits)));
  const last = Math.max(Math.min(size - digits + 1, 0), finest);
  if (size < -4 || size >= 15) {
    return value.toExponential(Math.max(Math.min(size - last, digits - 1), 0)).replace('e+', 'e');
  }
  return groupThousands(
    last > 0 ? (Math.round(value / 10 ** last) * 10 ** last).toFixed(0) : value.toFixed(-last),
  );
}

const withoutTrailingZeros = (text: string) =>
  text.replace(/(\.\d*?)0+(?=e|$)/, '$1').replace(/\.(?=e|$)/, '');

/** An estimate is shown as far as the first digit of its typical error, or the second of its standard error. */
export function accuracyOf({ accuracy, typicalError, standardError }: Estimate): number | undefined {
  const error = typicalError || (standardError ?? 0) / 10;
  return error > 0 && Number.isFinite(error) ? Math.max(accuracy ?? 0, 10 ** magnitude(error) / 2) : accuracy;
}

/** The number in its display unit, without the unit's name. */
export function formatBare(quantity: Estimate): string {
  const { value, unit = 'number', digits, trimmed, rounded } = quantity;
  const accuracy = accuracyOf(quantity) ?? 0;
  if (typeof value === 'string') return value;
  if (value === null || !Number.isFinite(value)) return MISSING;
  if (unit === 'integer') return groupThousands(value.toFixed(0));
  const { exponent, digits: usual } = UNITS[unit];
  const scaled = shiftPoint(value, exponent);
  const kept = rounded ? Number(scaled.toPrecision(digits ?? usual)) : scaled;
  const shown = formatNumber(kept, digits ?? usual, accuracy * 10 ** exponent);
  return trimmed ? withoutTrailingZeros(shown) : shown;
}

export function formatQuantity(quantity: Quantity): string {
  const shown = formatBare(quantity);
  if (typeof quantity.value !== 'number' || shown === MISSING) return shown;
  const { suffix } = UNITS[quantity.unit ?? 'number'];
  return shown + (shown === '1' ? suffix.replace(/s$/, '') : suffix);
}

/** A number for a sentence: rounded to `digits`, with its unit and no trailing zeros. */
export function inWords(value: number, unit: Unit = 'number', digits = UNITS[unit].digits): string {
  return formatQuantity({ value, unit, digits, trimmed: true });
}

/** "Maturity (years)". */
export function labelWithUnit(label: string, unit?: Unit): string {
  const name = unit && unit !== 'money' ? UNITS[unit].name : '';
  return name ? `${label} (${name.replace('/', 'per ')})` : label;
}
