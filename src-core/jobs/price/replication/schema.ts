import type { z } from 'zod';
import { amountField, maturityField, rateField, valuationDateField } from '../../fields/common.ts';
import { anyOptionField } from '../../fields/contract.ts';
import { hazardField, recoveryShareField } from '../../fields/counterparty.ts';
import {
  driftField,
  lognormalStockFields,
  secondStockField,
  steppedVolatilityField,
} from '../../fields/stock.ts';
import { choice, group, number, toggle } from '../../framework/fields.ts';
import { simulationField } from '../hedge-simulator.ts';

const forOption = { field: 'claim', is: ['option'] };
const drift = driftField({
  symbol: 'μ',
  help: 'It moves only the simulated paths, never the price. Left empty, the stock earns the interest rate.',
}).optional();

export const schema = group(
  { label: 'Replication' },
  {
    claim: choice({ label: 'Claim', role: 'contract' }, { option: 'Option', bond: 'Bond' }).default('option'),
    option: anyOptionField({ label: 'Option', when: forOption, needed: true }).optional(),
    bond: group(
      { label: 'Bond', role: 'contract', when: { field: 'claim', is: ['bond'] }, needed: true },
      {
        face: amountField({ label: 'Face' }).default(100),
        maturity: maturityField,
        coupon: number({
          label: 'Coupon',
          unit: 'percent',
          plausible: [0, 0.25],
          help: 'A year’s coupons as a share of face.',
        })
          .min(0)
          .max(1)
          .default(0),
        couponsPerYear: number({
          label: 'Coupons per year',
          unit: 'integer',
          help: 'They are counted back from maturity: by calendar months when that is a date.',
        })
          .min(1)
          .max(12)
          .default(2),
      },
    ).optional(),
    rate: rateField,
    valuationDate: valuationDateField,
    stock: group(
      { label: 'Stock', slots: ['lognormal-stock', 'stepped-stock'], when: forOption, needed: true },
      { ...lognormalStockFields, volatility: steppedVolatilityField('σ'), drift },
    ).optional(),
    secondStock: secondStockField({ drift }, { when: forOption }),
    stockDefaults: toggle({
      label: 'Stock defaults too',
      role: 'credit',
      when: forOption,
      help: 'The stock falls to zero when the writer defaults, as when a firm writes options on its own shares.',
    }).default(false),
    counterparty: group(
      { label: 'Counterparty', role: 'credit', slots: ['hazard-counterparty'] },
      {
        intensity: hazardField('Risk-neutral, per year: flat, or the steps of a curve fitted to CDS quotes.'),
        recovery: recoveryShareField({
          plausible: [0.05, 0.95],
          help: 'Paid at default: a share of a bond’s face, or of an option’s default-free value.',
        }).default(0),
      },
    ),
    simulation: simulationField,
  },
);

export type ReplicationInput = z.infer<typeof schema>;
