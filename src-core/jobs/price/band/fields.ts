/** The fields that both good-deal pricers have. */
import type { z } from 'zod';
import { typesIn } from '../../../contracts/contract.ts';
import { choice, group, number, table, toggle } from '../../framework/fields.ts';
import { distinct, maturityField } from '../../fields/common.ts';
import { amountField, correlationField, lognormalStockFields } from '../../fields/good-deal.ts';

export const ONE_STOCK_TYPES = typesIn(['vanilla', 'digital']);

export const OPTION_TYPES = typesIn(['vanilla', 'digital', 'exchange']);

const onOneStock = { field: 'type', is: Object.keys(ONE_STOCK_TYPES) };

const shares = (label: string) => number({ label, unit: 'number' }).min(-1e9).max(1e9);

export const optionField = group(
  { label: 'Contract' },
  {
    type: choice(
      {
        label: 'Type',
        help: 'European. A digital pays 1. An exchange option gives the stock for the second stock.',
      },
      OPTION_TYPES,
    ),
    strike: amountField({ label: 'Strike', symbol: 'K', when: onOneStock, needed: true }).optional(),
    maturity: maturityField,
    barrier: group(
      { label: 'Barrier', when: onOneStock, help: 'Watched continuously, with no rebate.' },
      {
        type: choice(
          { label: 'Barrier type' },
          {
            'down-and-out': 'Down and out',
            'down-and-in': 'Down and in',
            'up-and-out': 'Up and out',
            'up-and-in': 'Up and in',
          },
        ),
        level: amountField({ label: 'Barrier level', symbol: 'L' }),
      },
    ).optional(),
    pieces: table(
      {
        label: 'Payoff',
        when: { field: 'type', is: ['piecewise-linear'] },
        needed: true,
        help: 'The shares delivered when stock / second stock ends between this row’s ratio and the next. Below the first, none.',
      },
      {
        fromRatio: number({ label: 'From ratio', unit: 'number' }).min(0).max(1e9),
        firstShares: shares('Stock'),
        secondShares: shares('Second stock'),
      },
    )
      .max(100)
      .refine(...distinct('fromRatio'))
      .optional(),
  },
);

export type OptionInput = z.infer<typeof optionField>;

/** `noise` names what drives the counterparty: "assets". */
export const secondStockField = (noise: string) =>
  group(
    {
      label: 'Second stock',
      slots: ['lognormal-stock'],
      help: 'For exchange, best-of, worst-of and custom payoffs.',
    },
    {
      ...lognormalStockFields,
      stockCorrelation: number({ label: 'Correlation with the stock', unit: 'number' }).gt(-1).lt(1),
      counterpartyCorrelation: correlationField({
        label: `Correlation with the ${noise}`,
        ...(noise === 'assets' && { slots: ['asset-correlation'] }),
      }),
    },
  ).optional();

export const analysisFields = {
  quote: number({
    label: 'Dealer’s quote',
    unit: 'money',
    help: 'A price to judge. The result gives the smallest Sharpe bound whose band holds it.',
  })
    .positive()
    .max(1e30)
    .optional(),
  sensitivities: toggle({
    label: 'Slow sensitivities too',
    advanced: true,
    help: 'Adds those that take further solves of a two-dimensional grid. The rest always come with the price.',
  }).default(false),
  accuracy: number({
    label: 'Grid accuracy',
    unit: 'number',
    advanced: true,
    help: 'The error allowed on a two-dimensional grid, as a share of the default-free price or of a higher bound.',
  })
    .min(1e-6)
    .max(0.01)
    .default(1e-3),
};
