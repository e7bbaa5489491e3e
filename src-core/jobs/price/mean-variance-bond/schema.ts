import type { z } from 'zod';
import { amountField, maturityField, rateField, valuationDateField } from '../../fields/common.ts';
import { hazardField, recoveryShareField } from '../../fields/counterparty.ts';
import { tradedAssetField } from '../../fields/stock.ts';
import { group } from '../../framework/fields.ts';
import { simulationField } from '../hedge-simulator.ts';

export const schema = group(
  { label: 'Mean-variance price of a bond' },
  {
    bond: group(
      { label: 'Zero-coupon bond', role: 'contract' },
      {
        face: amountField({ label: 'Face', symbol: 'L' }),
        recovery: recoveryShareField({
          symbol: 'δ',
          plausible: [0.05, 0.95],
          help: 'The share of face that is paid, at maturity, after a default.',
        }),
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
