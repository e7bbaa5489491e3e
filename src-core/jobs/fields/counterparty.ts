/** The one form of each thing that describes a counterparty: its recovery, its intensity and its balance sheet. */
import type { z } from 'zod';
import { MEASURE_NAMES, SurvivalCurve, type ProbabilityMeasure } from '../../credit/survival-curve.ts';
import { Refusal } from '../../errors.ts';
import { inWords } from '../../report/format.ts';
import { MAX_INTENSITY } from '../../risk/shocks.ts';
import { choice, either, group, number } from '../framework/fields.ts';
import type { FieldNotes } from '../framework/form.ts';
import type { JobContext } from '../framework/job-kind.ts';
import { amountField, MAX_YEARS, stepsField } from './common.ts';
import { driftField, volatilityField } from './stock.ts';

/** What is recovered on default, or what is lost: any of the three `RecoveryTerms`. `help` says of what it is a share. */
export const recoveryShareField = (notes: Partial<FieldNotes>, most = 1) =>
  number({ label: 'Recovery', symbol: 'R', role: 'recovery', ...notes, unit: 'percent' })
    .min(0)
    .max(most);

export const lossGivenDefaultField = recoveryShareField({
  label: 'LGD',
  symbol: 'q',
  plausible: [0.05, 1],
  help: 'Loss given default: the share of the claim’s market value that is lost, 1 − recovery.',
});

export const deadweightCostField = (notes?: Partial<FieldNotes>) =>
  recoveryShareField({
    label: 'Bankruptcy cost',
    symbol: 'β',
    plausible: [0.02, 1],
    help: 'The share of assets lost in bankruptcy. The holder then gets (1 − β) × assets / debt of the payoff.',
    ...notes,
  });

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
        meanReversion: number({ label: 'Mean reversion', symbol: 'κ', unit: 'perYear', plausible: [0, 10] })
          .min(0)
          .max(100),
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

/** The forms of an intensity that are known in advance. */
export function hazardField(help: string) {
  const [, constant, steps] = intensityField.options;
  return either({ label: 'Default intensity', symbol: 'λ', role: 'credit', help }, [constant, steps]);
}

/** Beyond this ∫λ, survival is too small a number to work with. */
const MAX_CUMULATIVE_HAZARD = 100;

const MISMATCH: Record<ProbabilityMeasure, string> = {
  'real-world':
    'The intensity is risk-neutral, as from CDS quotes, but this model needs a real-world one. It will overstate default and understate the price.',
  'risk-neutral':
    'The intensity is real-world, but replication needs the one implied by market prices. Use a curve fitted to CDS quotes.',
};

/** The hazard given at `counterparty.intensity`, for a model that needs it under the measure `needed`. */
export function hazardOf(
  given: z.infer<ReturnType<typeof hazardField>>,
  years: number,
  needed: ProbabilityMeasure,
  context: JobContext,
): SurvivalCurve {
  const hazard = new SurvivalCurve(given);
  if (hazard.measure && hazard.measure !== needed)
    context.warn({ code: 'measure-mismatch', about: 'counterparty.intensity', message: MISMATCH[needed] });
  if (hazard.cumulativeHazard(years) <= MAX_CUMULATIVE_HAZARD) return hazard;
  throw new Refusal(
    'Default intensity (counterparty.intensity) leaves no chance of survival to maturity. ' +
      `Over ${inWords(years, 'years')} it can average at most ${inWords(MAX_CUMULATIVE_HAZARD / years)} a year.`,
    'counterparty.intensity',
  );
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
      'default risk. That premium is counted twice, so the lower bound is cautious. The model’s price is not affected.',
    remedy: 'Fit the intensity to historical default rates.',
  });
}

/** For a group that takes the `firm` slot. */
export const firmFields = {
  assets: amountField({ label: 'Assets', symbol: 'Y', help: 'Only the ratio of assets to debt matters.' }),
  debt: amountField({ label: 'Debt', symbol: 'D', help: 'It defaults if assets end below this.' }),
  volatility: volatilityField({ label: 'Asset volatility', symbol: 'σ' }),
  drift: driftField({ symbol: 'μ', help: 'On the assets: real-world and annual.' }),
  deadweightCost: deadweightCostField(),
  matchedAt: number({
    label: 'Matched at',
    unit: 'years',
    advanced: true,
    help: 'A record from a fitted counterparty, whose debt meets its credit curve at this maturity alone.',
  })
    .positive()
    .max(MAX_YEARS)
    .optional(),
};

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
