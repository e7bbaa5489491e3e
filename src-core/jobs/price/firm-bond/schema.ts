import type { z } from 'zod';
import { spreadField } from '../../fields/cds.ts';
import {
  amountField,
  correlationField,
  maturityField,
  MAX_YEARS,
  rateField,
  valuationDateField,
} from '../../fields/common.ts';
import { deadweightCostField, firmFields } from '../../fields/counterparty.ts';
import { driftField, tradedAssetField, volatilityField } from '../../fields/stock.ts';
import { group, number, table } from '../../framework/fields.ts';
import { simulationField } from '../hedge-simulator.ts';

export const schema = group(
  { label: 'Bond of a firm' },
  {
    bond: group(
      { label: 'Zero-coupon bond', role: 'contract' },
      { face: amountField({ label: 'Face' }), maturity: maturityField },
    ),
    rate: rateField,
    valuationDate: valuationDateField,
    firm: group(
      { label: 'Firm', role: 'credit', slots: ['firm'] },
      {
        assets: amountField({ label: 'Assets', symbol: 'v' }),
        debt: amountField({
          label: 'Total debt',
          symbol: 'D',
          help: 'All of it is taken to fall due with the bond and to rank with it. Left empty, the bond is the whole debt.',
        }).optional(),
        volatility: volatilityField({ label: 'Volatility', symbol: 'σ₁' }),
        drift: driftField({
          symbol: 'μ₁',
          help: 'Of the assets, in the real world. A firm fitted to an equity history brings one; any other needs it typed.',
        }),
        deadweightCost: deadweightCostField({
          advanced: true,
          help: 'A linked firm may bring one. This model has no cost of bankruptcy, and leaves it out.',
        }).optional(),
        matchedAt: firmFields.matchedAt,
      },
    ),
    proxy: tradedAssetField(
      {
        label: 'Proxy asset',
        help: 'The traded asset, such as an index, that stands in for the firm’s assets.',
      },
      { drift: 'μ₂', volatility: 'σ₂' },
    ),
    correlation: correlationField({
      label: 'Correlation',
      symbol: 'ρ',
      slots: ['asset-correlation'],
      correlates: { stock: 'proxy' },
      help: 'Of the firm’s assets with the proxy. At ±1 the hedge is perfect.',
    }),
    riskAversion: number({
      label: 'Risk aversion',
      role: 'preference',
      symbol: 'κ',
      unit: 'number',
      help: 'The market’s dislike of risk that cannot be hedged. Leave it empty to price at the value that observed spreads imply.',
    })
      .min(0)
      .max(1e12)
      .optional(),
    observedSpreads: table(
      {
        label: 'Observed spreads',
        role: 'credit',
        help: 'Continuously compounded zero-coupon spreads of this firm’s bonds. Each implies a risk aversion.',
      },
      {
        maturity: number({ label: 'Maturity', unit: 'years' }).min(0.001).max(MAX_YEARS),
        spread: spreadField({ label: 'Spread' }),
      },
    )
      .max(200)
      .optional(),
    simulation: simulationField,
  },
);

export type FirmBondInput = z.infer<typeof schema>;
