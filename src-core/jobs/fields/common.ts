/** Fields that many kinds of job share. */
import { Refusal } from '../../errors.ts';
import { yearsBetween, type IsoDate } from '../../market/dates.ts';
import { date, either, number, table } from '../framework/fields.ts';
import type { FieldNotes } from '../framework/form.ts';
import { required } from '../framework/validate.ts';

export const MAX_YEARS = 100;

/** A zod check that no two rows share a value in `column`. */
export function distinct<Column extends string>(column: Column) {
  return [
    (rows: Record<Column, unknown>[]) => new Set(rows.map((row) => row[column])).size === rows.length,
    `must not repeat a value of ${column}`,
  ] as const;
}

export const amountField = (notes: FieldNotes) =>
  number({ ...notes, unit: 'money' })
    .min(1e-9)
    .max(1e18);

export const correlationField = (notes: FieldNotes) =>
  number({ role: 'correlation', ...notes, unit: 'number' })
    .min(-1)
    .max(1);

export const stepsField = (notes: FieldNotes, value: ReturnType<typeof number>) =>
  table(notes, { until: number({ label: 'Until', unit: 'years' }).positive().max(MAX_YEARS), value })
    .max(200)
    .refine(...distinct('until'));

const interest = (label: string) =>
  number({ label, unit: 'percent', plausible: [-0.03, 0.3] })
    .min(-0.2)
    .max(1);

export const rateField = either(
  {
    label: 'Interest rate',
    symbol: 'r',
    role: 'rate',
    help: 'Annual and continuously compounded: one flat rate, or zero rates.',
  },
  [
    interest('Flat'),
    table(
      { label: 'Curve', data: 'curve' },
      {
        maturity: number({ label: 'Maturity', unit: 'years' }).positive().max(MAX_YEARS),
        rate: interest('Zero rate'),
      },
    )
      .max(1000)
      .refine(...distinct('maturity')),
  ],
);

export const maturityField = either(
  {
    label: 'Maturity',
    symbol: 'T',
    role: 'contract',
    help: 'In years, or a date when a valuation date is given (calendar days / 365).',
  },
  [
    number({ label: 'Years', unit: 'years', plausible: [0, 50] })
      .positive()
      .max(MAX_YEARS),
    date({ label: 'Date' }),
  ],
);

export const valuationDateField = date({
  label: 'Valuation date',
  role: 'time',
  help: 'Needed only when a maturity is a date.',
}).optional();

/** The years to the maturity held by `field`. */
export function yearsTo(
  maturity: number | IsoDate,
  valuationDate: IsoDate | undefined,
  field: string,
): number {
  if (typeof maturity === 'number') return maturity;
  const today = required(valuationDate, 'valuationDate', 'Valuation date', `when ${field} is a date`);
  const years = yearsBetween(today, maturity);
  if (years > 0 && years <= MAX_YEARS) return years;
  throw new Refusal(
    `Maturity (${field}) must fall after the valuation date, ${today}, and within ${MAX_YEARS} years.`,
    field,
  );
}

export const dividendYieldField = number({
  label: 'Dividend yield',
  role: 'dividend',
  plausible: [-0.05, 0.25],
  unit: 'percent',
  help: 'Annual and continuously compounded.',
})
  .min(-0.5)
  .max(1)
  .default(0);

export const stepsPerYearField = number({
  label: 'Steps per year',
  role: 'numerical',
  unit: 'integer',
  advanced: true,
  help: 'GARCH and trigger parameters are per step. Daily prices have about 252.',
})
  .min(1)
  .max(366)
  .default(252);

export const pathsField = (most: number, usual: number, notes?: Partial<FieldNotes>) =>
  number({ label: 'Paths', role: 'numerical', ...notes, unit: 'integer' })
    .min(100)
    .max(most)
    .default(usual);

/** Runs record a top-level `seed`. */
export function seedField(when?: FieldNotes['when']) {
  return number({
    label: 'Seed',
    role: 'numerical',
    unit: 'integer',
    when,
    help: 'The same seed gives the same numbers.',
  })
    .min(0)
    .max(2 ** 31 - 1)
    .default(1);
}
