import type { z } from 'zod';
import { rateField } from '../../fields/common.ts';
import { recoveryField } from '../../fields/credit.ts';
import { defaultRatesField, measureField, spreadHistoryFields } from '../credit-curve.ts';
import {
  debtField,
  horizonField,
  lookbackField,
  sharePricesField,
  sharesField,
  stockField,
} from '../firm.ts';
import { historyStepsField } from '../history-steps.ts';
import { choice, data, group, number, text, toggle } from '../../framework/fields.ts';

export const COUNTERPARTY_LOOKBACK = 5;

const forDefault = { field: 'target', is: ['default'] };

export const schema = group(
  { label: 'Counterparty', role: 'credit' },
  {
    name: text({ label: 'Name', help: 'Left empty, it is the name of the share prices.' }).optional(),
    prices: sharePricesField(),
    shares: sharesField(),
    debt: debtField,
    market: data(
      {
        label: 'Market index',
        role: 'volatility',
        help: 'The index that the option’s stock is fitted against.',
      },
      'prices',
    ),
    defaultRates: defaultRatesField.optional(),
    measure: measureField.default('real-world'),
    spreadHistory: group(
      {
        label: 'Spread history',
        sameName: true,
        help: 'Daily CDS spreads. They give the intensity’s volatility and, without default rates, their latest quote is the credit curve.',
      },
      { spreads: spreadHistoryFields.spreads, tenor: spreadHistoryFields.tenor },
    ).optional(),
    recovery: recoveryField,
    rate: rateField.default(0.03),
    stock: stockField(),
    target: choice(
      {
        label: 'Match the curve with',
        help: 'A trigger is a default only if assets are then below debt. Matching the trigger alone, as Liang and Wang do, understates default.',
      },
      { default: 'True default', trigger: 'The trigger' },
    ).default('default'),
    fitDebt: toggle({
      label: 'Fit the default point',
      when: forDefault,
      help: 'Sound firms have assets too far above debt to default as often as their curve says. This raises the level at which they default to today’s assets, or higher if the curve needs it.',
    }).default(true),
    longestMaturity: number({
      label: 'Longest maturity',
      role: 'time',
      unit: 'years',
      plausible: [1, 30],
      advanced: true,
      help: 'The credit curve is matched up to here. Cover your longest trade, and little more.',
    })
      .min(1)
      .max(30)
      .default(5),
    tolerance: number({
      label: 'Tolerance',
      role: 'numerical',
      unit: 'percent',
      plausible: [0.005, 0.5],
      advanced: true,
      when: forDefault,
      help: 'The largest relative error allowed in each PD, beyond the error of the best smooth intensity.',
    })
      .min(0.001)
      .max(0.5)
      .default(0.05),
    horizon: horizonField({ advanced: true }),
    lookback: lookbackField(COUNTERPARTY_LOOKBACK),
    stepsPerYear: historyStepsField,
  },
);

export type FitCounterpartyInput = z.infer<typeof schema>;
