import type { z } from 'zod';
import { rateField } from '../../fields/common.ts';
import {
  debtField,
  horizonField,
  lookbackField,
  sharePricesField,
  sharesField,
  stockField,
} from '../firm.ts';
import { historyStepsField } from '../history-steps.ts';
import { choice, group, number } from '../../framework/fields.ts';

export const FIRM_LOOKBACK = 2;

const fromSnapshot = { when: { field: 'source', is: ['snapshot'] }, needed: true };
const fromHistory = { when: { field: 'source', is: ['history'] } };

export const schema = group(
  { label: 'Firm assets', role: 'credit' },
  {
    source: choice(
      {
        label: 'Fit to',
        help: 'Today’s equity value and volatility, or a history of share prices. A history also gives the assets’ path, drift and correlation.',
      },
      { snapshot: 'Equity value and volatility', history: 'Share prices' },
    ).default('snapshot'),
    equity: number({
      label: 'Equity value',
      symbol: 'E',
      unit: 'money',
      help: 'The market capitalisation.',
      ...fromSnapshot,
    })
      .min(1e-9)
      .max(1e18)
      .optional(),
    equityVolatility: number({
      label: 'Equity volatility',
      symbol: 'σE',
      plausible: [0.05, 2],
      unit: 'percent',
      ...fromSnapshot,
    })
      .min(1e-3)
      .max(5)
      .optional(),
    prices: sharePricesField({ ...fromHistory, needed: true }).optional(),
    shares: sharesField({ ...fromHistory, needed: true }).optional(),
    debt: debtField,
    horizon: horizonField(),
    rate: rateField,
    drift: number({
      label: 'Asset drift',
      symbol: 'μ',
      role: 'drift',
      plausible: [-0.3, 0.4],
      unit: 'percent',
      help: 'The expected return on assets, for the real-world default probability. Left empty, a history estimates it, though roughly.',
    })
      .min(-1)
      .max(1)
      .optional(),
    stock: stockField(fromHistory),
    lookback: lookbackField(FIRM_LOOKBACK, fromHistory),
    stepsPerYear: historyStepsField,
  },
);

export type FitFirmInput = z.infer<typeof schema>;
