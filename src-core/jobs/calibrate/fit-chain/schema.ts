import type { z } from 'zod';
import { rateField, stepsPerYearField } from '../../fields/common.ts';
import { indexField, marketBetaField } from '../../fields/garch.ts';
import { spotField } from '../../fields/stock.ts';
import { choice, data, date, group, number, toggle } from '../../framework/fields.ts';

export const WEIGHTS = { equal: 'Equal', vega: 'By vega', spread: 'By bid-ask spread' };
export const EXERCISES = { european: 'European', american: 'American' };

const days = (label: string) =>
  number({ label, unit: 'days', plausible: [1, 1830] })
    .int()
    .min(1)
    .max(3660);

export const schema = group(
  { label: 'Option chain fit', role: 'volatility' },
  {
    chain: data(
      {
        label: 'Option chain',
        help: 'Bids and asks on one underlying on one day, from any supported download.',
      },
      'chain',
    ),
    jumps: toggle({
      label: 'Jumps',
      help: 'Poisson jumps, which give short expiries their steep wings.',
    }).default(false),
    factors: number({
      label: 'Variance factors',
      unit: 'integer',
      help: '1 or 2. A second lets short and long expiries move apart.',
    })
      .min(1)
      .max(2)
      .default(1),
    weights: choice(
      {
        label: 'Weights',
        role: 'numerical',
        help: 'Vega weights favour at-the-money quotes, and spread weights favour tight ones.',
      },
      WEIGHTS,
    ).default('equal'),
    rate: rateField.optional(),
    quoteDate: date({
      label: 'Quote date',
      role: 'time',
      help: 'Needed only when the file does not give it.',
    }).optional(),
    spot: spotField({
      advanced: true,
      help: 'Used where put-call parity gives no forward, and for early exercise. By default the file’s.',
    }).optional(),
    dividendYield: number({
      label: 'Dividend yield',
      role: 'dividend',
      plausible: [-0.02, 0.15],
      unit: 'percent',
      advanced: true,
      help: 'Used only where put-call parity gives no forward. By default the file’s, or zero.',
    })
      .min(-0.5)
      .max(1)
      .optional(),
    exercise: choice(
      {
        label: 'Exercise',
        advanced: true,
        help: 'By default what the file says, or else European. Options on single stocks and funds are usually American.',
      },
      EXERCISES,
    ).optional(),
    premiumMultiplier: number({
      label: 'Premium multiplier',
      plausible: [1e-4, 1e6],
      unit: 'number',
      advanced: true,
      help: 'Turns bids and asks into the units of the strikes: 0.01 for cents. By default it is found from the quotes.',
    })
      .min(1e-12)
      .max(1e12)
      .optional(),
    selection: group(
      {
        label: 'Quotes to fit',
        role: 'numerical',
        help: 'Out-of-the-money mids, at strikes where every bid is above zero.',
      },
      {
        minDays: days('Shortest expiry').default(7),
        maxDays: days('Longest expiry').default(365),
        strikeRange: number({
          label: 'Strike range',
          plausible: [0.02, 2],
          unit: 'percent',
          help: 'How far a strike may lie from its expiry’s forward.',
        })
          .min(0.001)
          .max(2)
          .default(0.2),
        inTheMoney: toggle({
          label: 'Fill gaps with in-the-money quotes',
          help: 'For files of calls alone or puts alone. Such quotes are wide, and sensitive to the forward.',
        }).default(false),
      },
    )
      .refine(({ minDays, maxDays }) => minDays <= maxDays, 'must not have minDays above maxDays')
      .prefault({}),
    startAtLongRun: toggle({
      label: 'Start at the long-run variance',
      help: 'Ties today’s variance to its long-run level, for chains with too few expiries to tell them apart.',
    }).default(false),
    market: indexField({
      advanced: true,
      help: 'For a stock’s chain: link the index’s fit, and only the stock’s own variance and its beta are fitted.',
    }).optional(),
    marketBeta: marketBetaField({
      advanced: true,
      help: 'With an index. By default it is fitted, but a chain says little about it: prefer the beta of a price history.',
    }).optional(),
    stepsPerYear: stepsPerYearField,
  },
);

export type FitChainInput = z.infer<typeof schema>;
