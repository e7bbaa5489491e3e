/** What every job that fits GARCH to a history checks and reports. */
import type { Bound } from '../../calibration/garch/coordinates.ts';
import { isFragile, type GarchFit } from '../../calibration/garch/fit.ts';
import type { GarchParameters } from '../../calibration/garch/likelihood.ts';
import { Refusal, type Caveat } from '../../errors.ts';
import { persistence, type Garch } from '../../volatility/heston-nandi/garch.ts';
import { inWords } from '../../report/format.ts';
import type { Figure } from '../../report/presentation.ts';

/** A fit as a run stores it. Volatilities are annual, and the rest is per step. */
export interface GarchSummary {
  observations: number;
  logLikelihood: number;
  /** Akaike's and Schwarz's criteria, which count the parameters that were not fixed. Lower is better. */
  aic?: number;
  bic?: number;
  /** Under the real-world measure. */
  parameters: GarchParameters;
  standardErrors: GarchFit['standardErrors'];
  persistence: number;
  /** The steps in which a shock to the variance fades by half. */
  halfLife: number;
  longRunVolatility: number;
  /** That of the step after the last price. */
  currentVolatility: number;
  converged: boolean;
  activeBounds: Bound[];
  /** Under the pricing measure. */
  pricing: Garch;
  pricingPersistence: number;
}

const RELIABLE_RETURNS = 500;
/** A history must span this many half-lives to show the long-run variance. */
const FEWEST_HALF_LIVES = 5;

export const PARAMETER_NAMES: Record<keyof GarchParameters, { label: string; symbol: string }> = {
  omega: { label: 'Constant', symbol: 'ω' },
  alpha: { label: 'Shock weight', symbol: 'α' },
  beta: { label: 'Carry-over', symbol: 'β' },
  gamma: { label: 'Leverage', symbol: 'γ' },
  lambda: { label: 'Price of risk', symbol: 'λ' },
  marketBeta: { label: 'Market beta', symbol: 'b' },
};

export const BOUND_NAMES: Record<Bound, string> = {
  omega: 'ω at 0',
  alpha: 'α at its floor',
  beta: 'β at 0',
  persistence: 'persistence at its cap',
  longRunVariance: 'long-run variance at its limit',
  lambda: 'λ at its limit',
  marketBeta: 'market beta at its limit',
};

const halfLifeOf = (fit: GarchFit) => (fit.persistence > 0 ? -Math.LN2 / Math.log(fit.persistence) : 0);

export function summariseGarch(fit: GarchFit, stepsPerYear: number): GarchSummary {
  const { logLikelihood, parameters, standardErrors, converged, activeBounds, pricing } = fit;
  return {
    observations: fit.residuals.length,
    logLikelihood,
    aic: 2 * fit.freeParameters - 2 * logLikelihood,
    bic: Math.log(fit.residuals.length) * fit.freeParameters - 2 * logLikelihood,
    parameters,
    standardErrors,
    persistence: fit.persistence,
    halfLife: halfLifeOf(fit),
    longRunVolatility: Math.sqrt(stepsPerYear * fit.longRunVariance),
    currentVolatility: Math.sqrt(stepsPerYear * pricing.variance),
    converged,
    activeBounds,
    pricing,
    pricingPersistence: fit.pricingPersistence,
  };
}

/** Refuses a fit that did not converge. `faults` are the warnings about its data, which usually say why. */
export function requireConverged(fit: GarchFit, name: string, field: string, faults: string[] = []): void {
  if (fit.converged) return;
  const advice = faults.length > 0 ? faults.join(' ') : 'Try a longer history, or hold a parameter fixed.';
  throw new Refusal(
    `The fit to ${name} (${field}) did not converge to a peak of the likelihood. ${advice}`,
    field,
  );
}

/** What a user should know before relying on a fit to the series `name`. */
export function garchWarnings(fit: GarchFit, name: string): Caveat[] {
  const { parameters, activeBounds, residuals } = fit;
  const caveats: Caveat[] = [];
  const warn = (code: string, message: string, remedy: string) =>
    caveats.push({ code, about: name, message: `${name}: ${message}`, remedy });
  if (residuals.length < RELIABLE_RETURNS) {
    warn(
      'short-history',
      `${residuals.length} returns are too short a history for a reliable fit.`,
      `Use at least ${RELIABLE_RETURNS}, about two years of daily prices.`,
    );
  }
  if (isFragile(parameters)) {
    warn(
      'fragile-peak',
      `the highest peak of the likelihood has β at or near 0 and γ at ${inWords(parameters.gamma, 'number', 3)}, so the variance follows the direction of returns and hardly their size. Such a fit is fragile and gives an extreme skew.`,
      'Take the sound peak (peak: "sound"), or compare it with another window.',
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
      `the variance hardly reverts within this history (a half-life of ${inWords(halfLifeOf(fit), 'steps', 2)}), so the long-run volatility is little more than the level that it started from.`,
      'Try a window without a lasting change in volatility, or fix λ at 0.',
    );
  }
  if (fit.rough) {
    warn(
      'rough-likelihood',
      'the likelihood rises above this fit in places too rough for the search to settle, so this is the highest peak that could be confirmed.',
      'Look for stale prices or one extreme move, or use a longer history.',
    );
  }
  if (!fit.identified) {
    warn(
      'not-identified',
      'standard errors cannot be had, as the likelihood is flat in some direction.',
      'The returns may show no volatility clustering; try a longer history.',
    );
  }
  if (fit.pricingPersistence >= 1) {
    warn(
      'explosive-variance',
      `under the pricing measure, where γ becomes γ + λ + ½, the variance is explosive (persistence ${inWords(fit.pricingPersistence, 'number', 6)}), and pricers will refuse it.`,
      'Take the sound peak (peak: "sound"), or fix λ at −0.5, which makes the two measures agree.',
    );
  }
  return caveats;
}

/** A variance process as a pricer takes it. */
export function pricingFigures(garch: Garch): Figure[] {
  return [
    { label: 'Next variance', symbol: 'h(1)', value: garch.variance, unit: 'perStep' },
    ...(['omega', 'alpha', 'beta', 'gamma'] as const).map((key): Figure => ({
      ...PARAMETER_NAMES[key],
      value: garch[key],
      unit: 'perStep',
    })),
    { label: 'Persistence', value: persistence(garch), digits: 6 },
  ];
}
