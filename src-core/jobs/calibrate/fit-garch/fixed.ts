/** Parameters held while the rest are fitted, and what each model allows of them. */
import type { FitParameters, Specification } from '../../../calibration/garch/model.ts';
import { DEGREES } from '../../../calibration/garch/problem.ts';
import { MAX_NEWS } from '../../../calibration/garch/processes/egarch.ts';
import { MAX_PERSISTENCE } from '../../../calibration/garch/processes/process.ts';
import { Refusal } from '../../../errors.ts';
import { inWords } from '../../../report/format.ts';
import { persistenceOf, type VarianceModel } from '../../../volatility/process.ts';
import { group, number } from '../../framework/fields.ts';
import { MODEL_NAMES, PARAMETER_NAMES } from '../garch-summary.ts';

type Key = keyof FitParameters;

/** Wide enough for every model: γ is about −0.1 in EGARCH, and in the hundreds in Heston-Nandi. */
const PLAUSIBLE: Record<Key, [number, number]> = {
  omega: [-5, 0.5],
  alpha: [-0.5, 1],
  beta: [0, 1],
  gamma: [-2000, 5000],
  lambda: [-20, 50],
  marketBeta: [-1, 4],
  mean: [-0.02, 0.02],
  degreesOfFreedom: [2.5, DEGREES.most],
};

const held = (key: Key, least: number, most: number, help?: string) =>
  number({
    ...PARAMETER_NAMES[key],
    unit: key === 'marketBeta' || key === 'degreesOfFreedom' ? 'number' : 'perStep',
    plausible: PLAUSIBLE[key],
    help,
  })
    .min(least)
    .max(most)
    .optional();

export const fixedField = group(
  {
    label: 'Fixed parameters',
    role: 'volatility',
    advanced: true,
    help: 'Real-world values to hold while the rest are fitted. With an index, they are the stock’s.',
  },
  {
    omega: held('omega', -50, 1),
    alpha: held('alpha', -MAX_NEWS, MAX_NEWS),
    beta: held('beta', 0, 1),
    gamma: held('gamma', -1e7, 1e7, 'At 0, falls and rises move the variance alike.'),
    lambda: held('lambda', -1e4, 1e4, 'Heston-Nandi only. At −0.5 the expected return is the interest rate.'),
    marketBeta: held('marketBeta', -10, 10, 'Only with a market index.'),
    mean: held('mean', -1, 1, 'The log return a step, for GARCH, GJR and EGARCH.'),
    degreesOfFreedom: held('degreesOfFreedom', DEGREES.least, DEGREES.most, 'Only with Student shocks.'),
  },
);

/** In the order of a table of estimates. */
export function parametersOf({ model, shocks }: Omit<Specification, 'fixed'>, hasIndex: boolean): Key[] {
  const has: Partial<Record<Key, boolean>> = {
    gamma: model !== 'garch',
    lambda: model === 'heston-nandi',
    marketBeta: model === 'heston-nandi' && hasIndex,
    mean: model !== 'heston-nandi',
    degreesOfFreedom: shocks === 'student',
  };
  return (Object.keys(PARAMETER_NAMES) as Key[]).filter((key) => has[key] ?? true);
}

const PERSISTENCE: Record<VarianceModel, string> = {
  'heston-nandi': 'beta + alpha × gamma²',
  garch: 'alpha + beta',
  gjr: 'alpha + gamma / 2 + beta',
  egarch: 'beta',
};

export function checkFixed(input: Omit<Specification, 'fixed'> & { fixed?: Partial<FitParameters> }): void {
  const { model, shocks, fixed = {} } = input;
  const refuse = (complaint: string, key?: Key) => {
    const field = key ? `fixed.${key}` : 'fixed';
    throw new Refusal(
      `${key ? PARAMETER_NAMES[key].label : 'Fixed parameters'} (${field}) ${complaint}.`,
      field,
    );
  };
  const known = parametersOf(input, true);
  for (const key of Object.keys(PARAMETER_NAMES) as Key[]) {
    if (fixed[key] !== undefined && !known.includes(key))
      refuse(`is no parameter of ${MODEL_NAMES[model]} with ${shocks} shocks`, key);
  }
  const { omega, beta = 0 } = fixed;
  if (model === 'egarch' && Math.abs(fixed.gamma ?? 0) > MAX_NEWS)
    refuse(`must lie within ±${MAX_NEWS}`, 'gamma');
  if (model !== 'egarch') {
    for (const key of ['omega', 'alpha'] as const)
      if ((fixed[key] ?? 0) < 0) refuse('must be at least 0', key);
  }
  if (model === 'heston-nandi' && omega === 0 && fixed.alpha === 0)
    refuse('leave no variance: omega and alpha cannot both be 0');
  if (model === 'heston-nandi' && (fixed.alpha ?? 0) > 1) refuse('must be at most 1', 'alpha');
  if ((model === 'garch' || model === 'gjr') && omega === 0)
    refuse('must be above 0, or the variance dies away', 'omega');

  // In GJR, α + γ ≥ 0 lets each of the two take up the other's slack.
  const alpha = fixed.alpha ?? (model === 'gjr' ? Math.max(-(fixed.gamma ?? 0), 0) : 0);
  const gamma = fixed.gamma ?? (model === 'gjr' ? -alpha : 0);
  if (model === 'gjr' && alpha + gamma < 0)
    refuse('let a fall lower the variance: alpha + gamma must be at least 0');
  const least = persistenceOf({ model, omega: 0, alpha, beta, gamma });
  // A parameter that is still to be fitted needs room below the cap on persistence.
  const isOpen = known.some((key) => ['alpha', 'beta', 'gamma'].includes(key) && fixed[key] === undefined);
  const limit = isOpen || model === 'egarch' ? MAX_PERSISTENCE : 1;
  if (least >= limit)
    refuse(
      `are not stationary: ${PERSISTENCE[model]} is at least ${inWords(least, 'number', 6)} and must be below ${limit}`,
    );
}
