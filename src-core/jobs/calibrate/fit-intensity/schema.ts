import type { z } from 'zod';
import { HIGHEST_VOLATILITY } from '../../../calibration/intensity/fit-cir.ts';
import { FASTEST_REVERSION, SLOWEST_REVERSION } from '../../../calibration/intensity/term-structure.ts';
import { MAX_YEARS, stepsPerYearField } from '../../fields/common.ts';
import { defaultRatesField, measureField, spreadHistoryFields } from '../credit-curve.ts';
import { choice, group, number } from '../../framework/fields.ts';

const forTrigger = { field: 'model', is: ['hybrid-trigger'] };

const loading = (label: string, symbol: string, shock: string) =>
  number({
    label,
    symbol,
    unit: 'perStep',
    plausible: [0, 1e-4],
    when: forTrigger,
    advanced: true,
    help: `What the square of ${shock} adds to the intensity. Default rates do not identify it. With both left empty, they come from the spread history, or else from Liang and Wang's table.`,
  })
    .min(0)
    .max(0.01)
    .optional();

export const schema = group(
  { label: 'Default intensity', role: 'credit' },
  {
    model: choice(
      {
        label: 'Model',
        help: 'The trigger feeds the hybrid pricer, and CIR the good-deal bounds with an intensity.',
      },
      { 'hybrid-trigger': 'Default trigger', cir: 'CIR intensity' },
    ).default('hybrid-trigger'),
    defaultRates: defaultRatesField.optional(),
    measure: measureField.default('real-world'),
    longestMaturity: number({
      label: 'Longest maturity',
      role: 'time',
      unit: 'years',
      plausible: [0.25, 50],
      help: 'Later rates are left out. Long maturities outweigh short ones, so cover your longest trade and little more.',
    })
      .positive()
      .max(MAX_YEARS)
      .optional(),
    volatility: number({
      label: 'Volatility',
      symbol: 'σ',
      plausible: [0, 1],
      unit: 'number',
      when: { field: 'model', is: ['cir'] },
      help: 'The σ of σ√λ dW. Default rates do not identify it. Left empty, it comes from the spread history, or else is taken as 0.1.',
    })
      .min(0)
      .max(HIGHEST_VOLATILITY)
      .optional(),
    meanReversion: number({
      label: 'Fixed mean reversion',
      symbol: 'κ',
      unit: 'perYear',
      plausible: [0.005, 10],
      advanced: true,
      help: 'Leave it empty to fit it. The persistence of the trigger is exp(−κ / steps per year).',
    })
      .min(SLOWEST_REVERSION)
      .max(FASTEST_REVERSION)
      .optional(),
    marketLoading: loading('Market loading', 'a', "the market's shock"),
    ownLoading: loading('Own loading', 'c', "the counterparty's own shock"),
    stepsPerYear: stepsPerYearField,
    spreadHistory: group(
      {
        label: 'Spread history',
        help: "Daily CDS spreads, from which the CIR volatility or the trigger's loadings are estimated.",
      },
      {
        ...spreadHistoryFields,
        marketShare: number({
          label: 'Market share of moves',
          unit: 'percent',
          plausible: [0, 1],
          advanced: true,
          help: "For the trigger: the part of the estimated loadings that goes to the market's shock.",
        })
          .min(0)
          .max(1)
          .default(0.5),
      },
    ).optional(),
  },
);

export type FitIntensityInput = z.infer<typeof schema>;
