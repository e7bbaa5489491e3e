/** What every job that fits GARCH to a history checks and reports. */
import {
  farLongRun,
  halfLifeOf,
  isFragile,
  isPriceable,
  type VarianceFit,
} from '../../calibration/garch/fit.ts';
import type { Specification } from '../../calibration/garch/model.ts';
import { DEGREES } from '../../calibration/garch/problem.ts';
import type { Bound } from '../../calibration/garch/processes/process.ts';
import type { Parameter } from '../../calibration/garch/standard-errors.ts';
import { Refusal, type Caveat, type Fix } from '../../errors.ts';
import { inWords } from '../../report/format.ts';
import type { Figure } from '../../report/presentation.ts';
import { persistence, type Garch } from '../../volatility/heston-nandi/garch.ts';
import type { VarianceModel } from '../../volatility/process.ts';

const RELIABLE_RETURNS = 500;
/** A history must span this many half-lives to show the long-run variance. */
const FEWEST_HALF_LIVES = 5;

export const MODEL_NAMES: Record<VarianceModel, string> = {
  'heston-nandi': 'Heston-Nandi',
  garch: 'GARCH',
  gjr: 'GJR',
  egarch: 'EGARCH',
};

export function modelName({ model, shocks }: Omit<Specification, 'fixed'>, short = false): string {
  const distribution = shocks === 'student' ? 'Student' : 'normal';
  return short
    ? `${MODEL_NAMES[model]}, ${distribution}`
    : `${MODEL_NAMES[model]} with ${distribution} shocks`;
}

export const PARAMETER_NAMES: Record<Parameter, { label: string; symbol: string }> = {
  omega: { label: 'Constant', symbol: 'ω' },
  alpha: { label: 'ARCH term', symbol: 'α' },
  beta: { label: 'GARCH term', symbol: 'β' },
  gamma: { label: 'Leverage', symbol: 'γ' },
  lambda: { label: 'Price of risk', symbol: 'λ' },
  marketBeta: { label: 'Market beta', symbol: 'b' },
  mean: { label: 'Mean return', symbol: 'μ' },
  degreesOfFreedom: { label: 'Degrees of freedom', symbol: 'ν' },
};

export const BOUND_NAMES: Record<Bound, string> = {
  omega: 'ω at 0',
  alpha: 'α at its floor',
  beta: 'β at 0',
  gamma: 'γ at its limit',
  fall: 'α + γ at 0',
  persistence: 'persistence at its cap',
  longRunVariance: 'long-run variance at its limit',
  lambda: 'λ at its limit',
  marketBeta: 'market beta at its limit',
  mean: 'mean at its limit',
  degreesOfFreedom: `ν at ${DEGREES.most}, as good as normal`,
  tails: `ν at its floor of ${DEGREES.least}`,
};

/** Refuses a fit that did not converge. `faults` are the warnings about its data, which usually say why. */
export function requireConverged(fit: VarianceFit, name: string, field: string, faults: string[] = []): void {
  if (fit.converged) return;
  const advice = faults.length > 0 ? faults.join(' ') : 'Try a longer history, or hold a parameter fixed.';
  const message = `The fit to ${name} (${field}) did not converge to a peak of the likelihood. ${advice}`;
  throw Refusal.of({ code: 'not-converged', field, message });
}

const listed = (items: string[]) =>
  [items.slice(0, -1).join(', '), ...items.slice(-1)].filter(Boolean).join(' and ');

/** What a user should know before relying on a fit to the series `name`. With `canChoosePeak`, the job has a `peak` to set. */
export function garchWarnings(fit: VarianceFit, name: string, canChoosePeak = false): Caveat[] {
  const { parameters, activeBounds, residuals } = fit;
  const caveats: Caveat[] = [];
  const warn = (code: string, message: string, remedy: string, fix?: Fix) =>
    caveats.push({ code, about: name, message: `${name}: ${message}`, remedy, ...(fix && { fix }) });
  const soundPeak = canChoosePeak ? { label: 'Take the sound peak', set: { peak: 'sound' } } : undefined;
  if (residuals.length < RELIABLE_RETURNS) {
    warn(
      'short-history',
      `${residuals.length} returns are too short a history for a reliable fit.`,
      `Use at least ${RELIABLE_RETURNS}, about two years of daily prices.`,
    );
  }
  if (isFragile(fit)) {
    warn(
      'fragile-peak',
      `the highest peak of the likelihood has β at or near 0 and γ at ${inWords(parameters.gamma, 'number', 3)}, so the variance follows the direction of returns and hardly their size. Such a fit is fragile and gives an extreme skew.`,
      'Take the sound peak (peak: "sound"), or compare it with another window.',
      soundPeak,
    );
  }
  if (fit.madeSymmetric) {
    warn(
      'no-sound-peak',
      'every peak of the likelihood is fragile or explosive under the pricing measure, so the fit has no leverage (γ = 0) and no price of risk, and gives no skew of its own.',
      'Try a longer history, or take the skew from an option chain.',
    );
  }
  if (FEWEST_HALF_LIVES * halfLifeOf(fit) > residuals.length || activeBounds.includes('longRunVariance')) {
    warn(
      'no-mean-reversion',
      `the variance hardly reverts within this history (a half-life of ${inWords(halfLifeOf(fit), 'steps', 2)}), so the long-run volatility ${fit.model === 'heston-nandi' ? 'is little more than the level that it started from' : 'and forecasts beyond a few months mean little'}.`,
      `Try a window without a lasting change in volatility, or ${fit.model === 'heston-nandi' ? 'fix λ at 0' : 'another model'}.`,
    );
  }
  const longRunRatio = farLongRun(fit);
  if (longRunRatio && !isPriceable(fit)) {
    warn(
      'long-run-differs',
      `the long-run volatility is ${inWords(longRunRatio, 'number', 2)} times the history’s own, and long forecasts tend to it.`,
      'For long maturities, compare it with another model.',
    );
  }
  if (fit.rough) {
    warn(
      'rough-likelihood',
      'the likelihood rises above this fit in places too rough for the search to settle, so this is the highest peak that could be confirmed.',
      'Look for stale prices or one extreme move, or use a longer history.',
    );
  }
  const loose = listed(fit.loose.map((key) => PARAMETER_NAMES[key].symbol));
  if (!fit.identified) {
    warn(
      'not-identified',
      `standard errors cannot be had, as the likelihood is flat in ${loose || 'some direction'}.`,
      'The returns may show no volatility clustering; try a longer history.',
    );
  } else if (loose) {
    warn(
      'loose-parameters',
      `the returns show no clear volatility clustering, so they cannot tell ${loose} apart.`,
      'A constant volatility would serve about as well; or try a longer history.',
    );
  }
  if (activeBounds.includes('tails')) {
    warn(
      'infinite-variance',
      `the shocks’ tails are too fat for a finite variance (ν is at its floor of ${DEGREES.least}), so the volatilities mean little.`,
      'Look for stale prices or bad ticks, or use normal shocks with their robust errors.',
    );
  }
  if (isPriceable(fit) && fit.pricingPersistence >= 1) {
    warn(
      'explosive-variance',
      `under the pricing measure, where γ becomes γ + λ + ½, the variance is explosive (persistence ${inWords(fit.pricingPersistence, 'number', 6)}), and pricers will refuse it.`,
      'Take the sound peak (peak: "sound"), or fix λ at −0.5, which makes the two measures agree.',
      soundPeak,
    );
  }
  return caveats;
}

export const GARCH_NAMES: Record<keyof Garch, { label: string; symbol: string }> = {
  variance: { label: 'Next variance', symbol: 'h(1)' },
  omega: PARAMETER_NAMES.omega,
  alpha: PARAMETER_NAMES.alpha,
  beta: PARAMETER_NAMES.beta,
  gamma: PARAMETER_NAMES.gamma,
};

/** A variance process as a pricer takes it. `path` is its place in the result. */
export const pricingFigures = (garch: Garch, path: string): Figure[] => [
  ...Object.entries(GARCH_NAMES).map(([key, names]): Figure => ({
    key: `${path}.${key}`,
    ...names,
    value: garch[key as keyof Garch],
    unit: 'perStep',
  })),
  { key: `${path}Persistence`, label: 'Persistence', value: persistence(garch), digits: 6 },
];
