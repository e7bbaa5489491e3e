import type { z } from 'zod';
import { FEWEST_RETURNS, MOST_RETURNS } from '../../../calibration/garch/fit-history.ts';
import { spotField } from '../../fields/stock.ts';
import { choice, data, group, number, toggle } from '../../framework/fields.ts';
import { MODEL_NAMES } from '../garch-summary.ts';
import { historyStepsField } from '../history-steps.ts';
import { fixedField } from './fixed.ts';

const FOR_HESTON_NANDI = { field: 'model', is: ['heston-nandi'] };

const rolling = group(
  { label: 'Backtest', role: 'numerical', when: { field: 'rollingRefit', is: [true] } },
  {
    window: number({
      label: 'Window',
      unit: 'integer',
      plausible: [200, 10_000],
      help: 'The number of returns in each fit.',
    })
      .min(FEWEST_RETURNS)
      .max(MOST_RETURNS)
      .default(1000),
    every: number({
      label: 'Refit every',
      plausible: [1, 1260],
      unit: 'integer',
      help: 'The number of returns between fits: 63 is a quarter.',
    })
      .min(1)
      .max(MOST_RETURNS)
      .default(63),
    confidence: number({
      label: 'Confidence',
      unit: 'percent',
      plausible: [0.9, 0.999],
      help: 'Of the one-step value at risk.',
    })
      .min(0.8)
      .max(0.9999)
      .default(0.99),
    shocks: choice(
      {
        label: 'Shocks',
        help: 'The tail of the shocks: the model’s own, or the normal one. Empirical takes the tail from each window’s residuals, and so tests the volatility alone.',
      },
      { model: 'The model’s', normal: 'Normal', empirical: 'Empirical' },
    ).default('model'),
  },
);

export const schema = group(
  { label: 'GARCH volatility' },
  {
    prices: data(
      {
        label: 'Prices',
        role: 'spot',
        help: 'Daily closes of an index or a stock, adjusted for splits and dividends.',
      },
      'prices',
    ).optional(),
    returns: data(
      {
        label: 'Returns',
        role: 'spot',
        help: 'In place of prices: a return for each step, oldest first, with or without dates.',
      },
      'returns',
    ).optional(),
    model: choice(
      {
        label: 'Model',
        role: 'volatility',
        help: 'Heston-Nandi with normal shocks is the one that the hybrid pricer takes. The others usually fit better, and feed the lognormal pricers with their forecast.',
      },
      MODEL_NAMES,
    ).default('heston-nandi'),
    shocks: choice(
      {
        label: 'Shocks',
        role: 'volatility',
        help: 'Student’s t has fatter tails. Its degrees of freedom are fitted too.',
      },
      { normal: 'Normal', student: 'Student' },
    ).default('normal'),
    market: data(
      {
        label: 'Market index',
        role: 'spot',
        when: FOR_HESTON_NANDI,
        help: 'For a stock: the index is fitted first, then the stock’s beta and its own variance. Leave it empty to fit the prices alone.',
      },
      'prices',
    ).optional(),
    rate: number({
      label: 'Interest rate',
      symbol: 'r',
      role: 'rate',
      plausible: [-0.02, 0.2],
      when: FOR_HESTON_NANDI,
      unit: 'percent',
      help: 'The average over the history, annual and continuously compounded. It mainly moves the price of risk.',
    })
      .min(-0.2)
      .max(1)
      .default(0),
    peak: choice(
      {
        label: 'Likelihood peak',
        role: 'numerical',
        start: 'sound',
        when: FOR_HESTON_NANDI,
        help: 'The likelihood of a single stock often has several peaks. A sound one is neither fragile (β near 0 with a very large γ) nor explosive under the pricing measure.',
      },
      { sound: 'Highest sound peak', highest: 'Highest peak' },
    ).default('highest'),
    compare: toggle({
      label: 'Compare all models',
      role: 'numerical',
      help: 'Fits all four models with both kinds of shock, tests their forecasts on the last third of the history, and says which to use for what.',
    }).default(false),
    rollingRefit: toggle({
      role: 'numerical',
      label: 'Rolling refit',
      help: 'Refits on a moving window, to chart how the parameters drift and to backtest value at risk out of sample.',
    }).default(false),
    rolling: rolling.prefault({}),
    fixed: fixedField.optional(),
    simpleReturns: toggle({
      label: 'Simple returns',
      role: 'spot',
      advanced: true,
      help: 'The returns are proportional changes of the price, and not of its logarithm.',
    }).default(false),
    spot: spotField({
      label: 'Last price',
      advanced: true,
      help: 'Needed with returns, to use the fit in a pricer.',
    }).optional(),
    horizon: number({
      label: 'Forecast horizon',
      plausible: [1, 7560],
      role: 'time',
      unit: 'integer',
      advanced: true,
      help: 'In steps: 252 is a year of daily prices.',
    })
      .min(1)
      .max(36_600)
      .default(252),
    lags: number({
      label: 'Lags to test',
      role: 'numerical',
      unit: 'integer',
      advanced: true,
      help: 'For the Ljung-Box and ARCH-LM tests.',
    })
      .min(1)
      .max(40)
      .default(10),
    stepsPerYear: historyStepsField,
  },
);

export type GivenInput = z.infer<typeof schema>;
/** With the steps per year settled. */
export type FitGarchInput = GivenInput & { stepsPerYear: number };
