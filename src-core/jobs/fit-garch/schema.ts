import type { z } from 'zod';
import { stepsPerYearField } from '../blocks/common.ts';
import { data, group, number } from '../framework/fields.ts';

export const schema = group(
  { label: 'GARCH volatility' },
  {
    prices: data(
      { label: 'Prices', help: 'Daily closes of an index or a stock, adjusted for splits and dividends.' },
      'prices',
    ),
    market: data(
      {
        label: 'Market index',
        help: 'For a stock: the index is fitted first, then the stock’s beta and its own variance. Leave it empty to fit the prices alone.',
      },
      'prices',
    ).optional(),
    rate: number({
      label: 'Interest rate',
      symbol: 'r',
      unit: 'percent',
      help: 'The average over the history, annual and continuously compounded. It mainly moves the price of risk.',
    })
      .min(-0.2)
      .max(1)
      .default(0),
    stepsPerYear: stepsPerYearField,
  },
);

export type Input = z.infer<typeof schema>;
