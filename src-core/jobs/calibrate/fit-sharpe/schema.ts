import type { z } from 'zod';
import { MAX_YEARS, rateField } from '../../fields/common.ts';
import { peersField, quotesDateField, recoveryField, transitionsField } from '../../fields/credit.ts';
import { intensityField } from '../../fields/counterparty.ts';
import { choice, declare, describe, group, number } from '../../framework/fields.ts';
import type { FieldNotes } from '../../framework/form.ts';

const forName = { when: { field: 'source', is: ['name'] }, needed: true };
const forPanel = { when: { field: 'source', is: ['panel'] } };

/** A shared field under notes of its own. */
function renamed<Schema extends z.ZodType>(field: Schema, notes: Partial<FieldNotes>): Schema {
  return declare(field.clone(), { ...describe(field), ...notes });
}

export const schema = group(
  { label: 'Sharpe bound' },
  {
    source: choice(
      {
        label: 'Read from',
        role: 'credit',
        help: 'One name that has both curves, or a panel of rated names with CDS. The panel gives a bound for names that have none.',
      },
      { name: 'One name', panel: 'A panel' },
    ).default('name'),
    realWorld: renamed(intensityField, {
      label: 'Real-world intensity',
      help: 'From default history, such as the name’s rating curve.',
      ...forName,
    }).optional(),
    market: renamed(intensityField, {
      label: 'Market intensity',
      symbol: 'λ*',
      help: 'From the name’s CDS or bonds.',
      ...forName,
    }).optional(),
    peers: peersField({ ...forPanel, needed: true }).optional(),
    transitions: transitionsField({ ...forPanel, needed: true }).optional(),
    rate: renamed(rateField, { ...forPanel, needed: true }).optional(),
    valuationDate: quotesDateField(forPanel),
    recovery: renamed(recoveryField.unwrap(), forPanel).default(recoveryField.def.defaultValue),
    coverage: number({
      label: 'Coverage',
      role: 'preference',
      unit: 'percent',
      plausible: [0.25, 1],
      help: 'The bound is the smallest that admits the CDS prices of this share of the names.',
      ...forPanel,
    })
      .positive()
      .max(1)
      .default(0.75),
    horizon: number({
      label: 'Horizon',
      role: 'time',
      unit: 'years',
      plausible: [0.1, 30],
      help: 'Cover your longest trade.',
    })
      .min(0.01)
      .max(MAX_YEARS)
      .default(5),
    stockSharpe: number({
      label: 'Stock’s Sharpe ratio',
      symbol: 'h',
      role: 'drift',
      unit: 'number',
      plausible: [-1.5, 1.5],
      help: 'Of the option’s underlying: (expected return − rate) / volatility. Only the whole bound C needs it.',
    })
      .min(-10)
      .max(10)
      .default(0),
    floor: number({
      label: 'Intensity floor',
      role: 'credit',
      unit: 'bp',
      plausible: [0, 0.005],
      advanced: true,
      help: 'A year. The best ratings show no default in their first year, which no finite bound can price.',
    })
      .min(0)
      .max(1)
      .default(0),
  },
);

export type FitSharpeInput = z.infer<typeof schema>;
