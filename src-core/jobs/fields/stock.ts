/** The one form of a lognormal stock. A job whose released input differs picks from these fields. */
import type { z } from 'zod';
import { LEAST_VOLATILITY } from '../../risk/shocks.ts';
import { either, group, number } from '../framework/fields.ts';
import type { FieldNotes } from '../framework/form.ts';
import { amountField, dividendYieldField, stepsField } from './common.ts';

export const spotField = (notes?: Partial<FieldNotes>) =>
  amountField({ label: 'Spot', symbol: 'S', role: 'spot', ...notes });

export const volatilityField = (notes: FieldNotes) =>
  number({ role: 'volatility', plausible: [0.01, 1.5], ...notes, unit: 'percent' })
    .min(LEAST_VOLATILITY)
    .max(3);

export const driftField = (notes?: Partial<FieldNotes>) =>
  number({
    label: 'Expected return',
    role: 'drift',
    plausible: [-0.5, 0.6],
    help: 'Real-world and annual, dividends included.',
    ...notes,
    unit: 'percent',
  })
    .min(-2)
    .max(3);

export const steppedVolatilityField = (symbol: string) =>
  either(
    {
      label: 'Volatility',
      symbol,
      role: 'volatility',
      help: 'Annual: flat, or a term structure in steps. The last step is extended.',
    },
    [
      volatilityField({ label: 'Constant' }),
      stepsField({ label: 'Steps' }, volatilityField({ label: 'Volatility' })),
    ],
  );

/** For a group that takes the `stepped-stock` and `lognormal-stock` slots. */
export const lognormalStockFields = {
  spot: spotField(),
  volatility: steppedVolatilityField('γ'),
  drift: driftField({
    symbol: 'α',
    help: 'Real-world and annual, dividends included. It sets the stock’s own Sharpe ratio.',
  }),
  dividendYield: dividendYieldField,
};

/** `own` adds to its fields, or replaces some. */
export const secondStockField = <Own extends z.ZodRawShape>(own: Own, notes?: Partial<FieldNotes>) =>
  group(
    {
      label: 'Second stock',
      slots: ['stepped-stock', 'lognormal-stock'],
      help: 'For exchange, best-of, worst-of and custom payoffs.',
      ...notes,
    },
    {
      ...(lognormalStockFields as Omit<typeof lognormalStockFields, keyof Own>),
      stockCorrelation: number({ label: 'Correlation with the stock', role: 'correlation', unit: 'number' })
        .gt(-1)
        .lt(1),
      ...own,
    },
  ).optional();

/** A stock that a hedge trades by amounts of money, so that its price is needed only to count shares. */
export const tradedAssetField = (notes: FieldNotes, symbols: { drift: string; volatility: string }) =>
  group(
    { ...notes, slots: ['lognormal-stock'] },
    {
      drift: driftField({ symbol: symbols.drift }),
      volatility: volatilityField({ label: 'Volatility', symbol: symbols.volatility }),
      spot: spotField({ help: 'Needed only to give the hedge in shares.' }).optional(),
    },
  );
