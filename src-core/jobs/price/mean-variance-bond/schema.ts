import type { z } from 'zod';
import { hazardField, tradedAssetField } from '../../fields/bond-market.ts';
import { maturityField, rateField, valuationDateField } from '../../fields/common.ts';
import { amountField } from '../../fields/good-deal.ts';
import { simulationField } from '../hedge-simulator.ts';
import { group, number } from '../../framework/fields.ts';

export const schema = group(
  { label: 'Mean-variance price of a bond' },
  {
    bond: group(
      { label: 'Zero-coupon bond', role: 'contract' },
      {
        face: amountField({ label: 'Face', symbol: 'L' }),
        recovery: number({
          label: 'Recovery',
          role: 'recovery',
          symbol: 'δ',
          unit: 'percent',
          help: 'The share of face that is paid, at maturity, after a default.',
        })
          .min(0)
          .max(1),
        maturity: maturityField,
      },
    ),
    rate: rateField.default(0),
    valuationDate: valuationDateField,
    counterparty: group(
      { label: 'Issuer', role: 'credit' },
      { intensity: hazardField('Real-world, per year, and independent of the stock.') },
    ),
    investor: group(
      { label: 'Investor', role: 'preference' },
      {
        wealth: amountField({ label: 'Wealth today', symbol: 'v' }),
        targetWealth: amountField({
          label: 'Target wealth',
          symbol: 'd',
          help: 'The expected wealth wanted at the bond’s maturity. A higher target means more appetite for risk.',
        }),
      },
    ),
    stock: tradedAssetField(
      { label: 'Stock', help: 'The investor’s only other risky investment, such as an index.' },
      { drift: 'ν', volatility: 'σ' },
    ),
    simulation: simulationField,
  },
);

export type MeanVarianceBondInput = z.infer<typeof schema>;
