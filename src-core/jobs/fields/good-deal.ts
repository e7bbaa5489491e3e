/** Fields and checks shared by the jobs that bound a price by a Sharpe ratio. */
import { Refusal } from '../../errors.ts';
import { MEASURE_NAMES, type ProbabilityMeasure } from '../../credit/survival-curve.ts';
import { MAX_SHARPE_BOUND } from '../../models/good-deal/market.ts';
import { LEAST_VOLATILITY, MAX_INTENSITY } from '../../risk/shocks.ts';
import { inWords } from '../../report/format.ts';
import { choice, either, group, number, table } from '../framework/fields.ts';
import type { FieldNotes } from '../framework/form.ts';
import type { JobContext } from '../framework/job-kind.ts';
import { distinct, dividendYieldField, MAX_YEARS } from './common.ts';

export const amountField = (notes: FieldNotes) =>
  number({ ...notes, unit: 'money' })
    .min(1e-9)
    .max(1e18);

export const correlationField = (notes: FieldNotes) =>
  number({ role: 'correlation', ...notes, unit: 'number' })
    .min(-1)
    .max(1);

export const volatilityField = (notes: FieldNotes) =>
  number({ role: 'volatility', plausible: [0.01, 1.5], ...notes, unit: 'percent' })
    .min(LEAST_VOLATILITY)
    .max(3);

export const driftField = (notes: FieldNotes) =>
  number({ role: 'drift', plausible: [-0.5, 0.6], ...notes, unit: 'percent' })
    .min(-2)
    .max(3);

const stepsField = (notes: FieldNotes, value: ReturnType<typeof number>) =>
  table(notes, { until: number({ label: 'Until', unit: 'years' }).positive().max(MAX_YEARS), value })
    .max(200)
    .refine(...distinct('until'));

export const steppedVolatilityField = (symbol: string) =>
  either(
    {
      label: 'Volatility',
      symbol,
      role: 'volatility',
      help: 'Annual: flat, or a term structure in steps. The last step is extended.',
    },
    [
      volatilityField({ label: 'Constant' }),
      stepsField({ label: 'Steps' }, volatilityField({ label: 'Volatility' })),
    ],
  );

/** For a group that takes the `lognormal-stock` slot. */
export const lognormalStockFields = {
  spot: amountField({ label: 'Spot', symbol: 'S', role: 'spot' }),
  volatility: steppedVolatilityField('γ'),
  drift: driftField({
    label: 'Expected return',
    symbol: 'α',
    help: 'Real-world and annual, dividends included. It sets the stock’s own Sharpe ratio.',
  }),
  dividendYield: dividendYieldField,
};

const intensityLevel = (label: string, symbol?: string) =>
  number({ label, symbol, unit: 'perYear', plausible: [0, 1.5] })
    .min(0)
    .max(MAX_INTENSITY);

const measure = choice(
  {
    label: 'Measure',
    advanced: true,
    help: 'Real-world when fitted to default history, risk-neutral when fitted to CDS quotes.',
  },
  MEASURE_NAMES,
).optional();

/** Its value is the data of a `SurvivalCurve`. */
export const intensityField = either(
  {
    label: 'Default intensity',
    symbol: 'λ',
    role: 'credit',
    help: 'The hazard rate, per year: 0.02 is a one-year PD of about 2%.',
  },
  [
    group(
      { label: 'CIR', slots: ['cir-intensity'] },
      {
        initial: intensityLevel('Today', 'λ₀'),
        meanReversion: number({ label: 'Mean reversion', symbol: 'κ', unit: 'perYear' }).min(0).max(100),
        longRun: intensityLevel('Long run', 'θ'),
        volatility: number({
          label: 'Volatility',
          symbol: 'σ',
          unit: 'number',
          help: 'In dλ = κ(θ − λ) dt + σ√λ dW.',
        })
          .min(0)
          .max(5),
        measure,
      },
    ),
    intensityLevel('Constant'),
    group(
      { label: 'Steps', slots: ['step-intensity'] },
      {
        steps: stepsField(
          { label: 'Steps', help: 'The last step is extended.' },
          intensityLevel('Intensity'),
        ),
        measure,
      },
    ),
  ],
);

export const lossGivenDefaultField = number({
  label: 'LGD',
  symbol: 'q',
  role: 'recovery',
  plausible: [0.05, 1],
  unit: 'percent',
  help: 'Loss given default: the share of the claim’s market value that is lost, 1 − recovery.',
})
  .min(0)
  .max(1);

export const sharpeBoundField = number({
  label: 'Sharpe bound',
  slots: ['sharpe-bound'],
  insteadOf: 'creditSharpe',
  symbol: 'C',
  role: 'preference',
  plausible: [0, 5],
  unit: 'number',
  help: 'The highest annual Sharpe ratio that a fair price may offer: it sets the width of the good-deal band. A stock index has about 0.5.',
})
  .min(0)
  .max(MAX_SHARPE_BOUND);

export const creditSharpeField = number({
  label: 'Credit Sharpe ratio',
  slots: ['credit-sharpe'],
  insteadOf: 'sharpeBound',
  symbol: 'y',
  unit: 'number',
  role: 'preference',
  plausible: [0, 5],
  help: 'In place of the Sharpe bound: the part of it that is left for default risk, √(C² − the stocks’ ratio²).',
})
  .min(0)
  .max(MAX_SHARPE_BOUND);

/** A job takes one of the two. */
export const sharpeFields = {
  sharpeBound: sharpeBoundField.optional(),
  creditSharpe: creditSharpeField.optional(),
};

export function refuseTwoBounds({
  sharpeBound,
  creditSharpe,
}: {
  sharpeBound?: number;
  creditSharpe?: number;
}): void {
  if (sharpeBound === undefined || creditSharpe === undefined) return;
  throw Refusal.of({
    code: 'two-sharpe-bounds',
    message: 'Give Sharpe bound (sharpeBound) or Credit Sharpe ratio (creditSharpe), not both.',
    field: 'creditSharpe',
    fix: { label: 'Use the credit Sharpe ratio', set: { sharpeBound: null } },
  });
}

/** Refuses a bound below the Sharpe ratio that the traded stocks already offer. */
export function requireSharpeBound(sharpeBound: number, sharpe: number, stocks: number): void {
  if (sharpeBound >= sharpe * (1 - 1e-12)) return;
  const least = Math.ceil(sharpe * 1e4 - 1e-9) / 1e4;
  const shown = inWords(least, 'number', 12);
  const offer = stocks > 1 ? 'the stocks together already offer' : 'the stock already offers';
  const remedy =
    sharpe > MAX_SHARPE_BOUND
      ? ` That is above the largest bound, ${MAX_SHARPE_BOUND}, so bring the expected return nearer the interest rate.`
      : '';
  throw Refusal.of({
    code: 'sharpe-bound-too-low',
    message: `Sharpe bound (sharpeBound) must be at least ${shown}, the ratio that ${offer}, not ${sharpeBound}.${remedy}`,
    field: 'sharpeBound',
    fix: remedy ? undefined : { label: `Raise it to ${shown}`, set: { sharpeBound: least } },
  });
}

/** Good-deal bounds add a premium to a real-world intensity. `owner` starts the sentence: "The intensity". */
export function warnIfRiskNeutral(
  intensity: number | { measure?: ProbabilityMeasure },
  owner: string,
  context: JobContext,
): void {
  if (typeof intensity === 'number' || intensity.measure !== 'risk-neutral') return;
  context.warn({
    code: 'measure-mismatch',
    about: owner,
    message:
      `${owner} is risk-neutral, but the bounds start from a real-world one and add their own premium for ` +
      'default risk. That premium is counted twice, so the prices are too low.',
    remedy: 'Fit the intensity to historical default rates.',
  });
}

export const matchedAtField = number({
  label: 'Matched at',
  unit: 'years',
  advanced: true,
  help: 'A record from a fitted counterparty, whose debt meets its credit curve at this maturity alone.',
})
  .positive()
  .max(MAX_YEARS)
  .optional();

/** A maturity within this factor of the matched one counts as the same. */
const NEAR_MATURITY = 1.2;

/** A structural firm's default risk varies with maturity far more than a credit curve does. `owner` starts the sentence. */
export function warnIfMatchedElsewhere(
  { matchedAt }: { matchedAt?: number },
  maturities: number[],
  owner: string,
  context: JobContext,
): void {
  if (
    !matchedAt ||
    maturities.every((years) => Math.abs(Math.log(years / matchedAt)) <= Math.log(NEAR_MATURITY))
  )
    return;
  context.warn({
    code: 'matched-elsewhere',
    about: owner,
    message: `${owner} meets its credit curve at ${inWords(matchedAt, 'years')} only. At other maturities its default risk can be many times too low or too high.`,
    remedy: 'Refit it with the maturity as its debt horizon.',
  });
}
