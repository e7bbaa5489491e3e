import type { z } from 'zod';
import { MAX_PERSISTENCE } from '../../../calibration/garch/coordinates.ts';
import { FEWEST_RETURNS, MOST_RETURNS } from '../../../calibration/garch/fit-history.ts';
import type { GarchParameters } from '../../../calibration/garch/likelihood.ts';
import { persistence } from '../../../volatility/heston-nandi/garch.ts';
import { inWords } from '../../../report/format.ts';
import { historyStepsField } from '../history-steps.ts';
import { PARAMETER_NAMES } from '../garch-summary.ts';
import { choice, data, group, number, toggle } from '../../framework/fields.ts';

type Fixed = Partial<GarchParameters>;

const held = (key: keyof Fixed, least: number, most: number, help?: string) =>
  number({ ...PARAMETER_NAMES[key], unit: key === 'marketBeta' ? 'number' : 'perStep', help })
    .min(least)
    .max(most)
    .optional();

const leastPersistence = ({ alpha = 0, beta = 0, gamma = 0 }: Fixed) =>
  persistence({ omega: 0, alpha, beta, gamma });

/** A parameter that is still to be fitted needs room below the cap on persistence. */
const persistenceLimit = ({ alpha, beta, gamma }: Fixed) =>
  [alpha, beta, gamma].includes(undefined) ? MAX_PERSISTENCE : 1;

const fixed = group(
  {
    label: 'Fixed parameters',
    advanced: true,
    help: 'Real-world values to hold while the rest are fitted. With an index, they are the stock’s.',
  },
  {
    omega: held('omega', 0, 1),
    alpha: held('alpha', 0, 1),
    beta: held('beta', 0, 1),
    gamma: held('gamma', -1e7, 1e7, 'At 0, falls and rises move the variance alike.'),
    lambda: held('lambda', -1e4, 1e4, 'At −0.5 the expected return is the interest rate.'),
    marketBeta: held('marketBeta', -10, 10, 'Only with a market index.'),
  },
)
  .refine((values) => leastPersistence(values) < persistenceLimit(values), {
    error: ({ input }) =>
      `are not stationary: beta + alpha × gamma² is at least ${inWords(leastPersistence(input as Fixed), 'number', 6)} ` +
      `and must be below ${persistenceLimit(input as Fixed)}. Lower beta, alpha or the size of gamma`,
  })
  .refine(
    ({ omega, alpha }) => omega !== 0 || alpha !== 0,
    'leave no variance: omega and alpha cannot both be 0',
  );

const rolling = group(
  { label: 'Backtest', when: { field: 'rollingRefit', is: [true] } },
  {
    window: number({ label: 'Window', unit: 'integer', help: 'The number of returns in each fit.' })
      .min(FEWEST_RETURNS)
      .max(MOST_RETURNS)
      .default(1000),
    every: number({
      label: 'Refit every',
      unit: 'integer',
      help: 'The number of returns between fits: 63 is a quarter.',
    })
      .min(1)
      .max(MOST_RETURNS)
      .default(63),
    confidence: number({ label: 'Confidence', unit: 'percent', help: 'Of the one-step value at risk.' })
      .min(0.8)
      .max(0.9999)
      .default(0.99),
    shocks: choice(
      {
        label: 'Shocks',
        help: 'Normal tests the model as the pricers use it. Empirical takes the tail from each window’s residuals, and so tests the volatility alone.',
      },
      { normal: 'Normal', empirical: 'Empirical' },
    ).default('normal'),
  },
);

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
    peak: choice(
      {
        label: 'Peak',
        help: 'The likelihood of a single stock often has several peaks. A sound one is neither fragile (β near 0 with a very large γ) nor explosive under the pricing measure.',
      },
      { sound: 'Highest sound peak', highest: 'Highest peak' },
    ).default('highest'),
    rollingRefit: toggle({
      label: 'Rolling refit',
      help: 'Refits on a moving window, to chart how the parameters drift and to backtest value at risk out of sample.',
    }).default(false),
    rolling: rolling.prefault({}),
    fixed: fixed.optional(),
    horizon: number({
      label: 'Forecast horizon',
      unit: 'integer',
      advanced: true,
      help: 'In steps: 252 is a year of daily prices.',
    })
      .min(1)
      .max(36_600)
      .default(252),
    lags: number({
      label: 'Lags to test',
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
export type Input = GivenInput & { stepsPerYear: number };
