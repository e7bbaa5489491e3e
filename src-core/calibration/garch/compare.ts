/** Every model on the same returns: how well each fits them, and how well each forecasts returns that it has not seen. */
import { mean, sum } from '../../numerics/statistics.ts';
import { varianceForecast, type VarianceModel } from '../../volatility/process.ts';
import { residualTests } from './diagnose.ts';
import { autocorrelations, coverageTests } from './diagnostics.ts';
import { farLongRun, informationCriteria, type PeakChoice } from './fit.ts';
import { FEWEST_RETURNS, fitReturns, type FitOptions } from './fit-history.ts';
import { dynamicsOf, type Shocks } from './model.ts';
import { lossThresholds, rollingRefit, type Stretch } from './rolling.ts';

export interface Candidate {
  model: VarianceModel;
  shocks: Shocks;
}

export const CANDIDATES = (['heston-nandi', 'garch', 'gjr', 'egarch'] as const).flatMap((model) =>
  (['normal', 'student'] as const).map((shocks): Candidate => ({ model, shocks })),
);

/** The last third of the history is forecast, by this many fits to the two thirds before. */
const REFITS = 4;
/** In steps: a month of daily prices. */
export const LONG_HORIZON = 21;
export const TAIL = 0.01;

export interface OutOfSample {
  /** QLIKE, the mean of ln h + R²/h, for one step and for `LONG_HORIZON` steps together. Only differences mean anything. */
  loss: number;
  longLoss: number;
  /** Diebold and Mariano's t of the one-step loss over the lowest. Below 2, the difference may be chance. */
  behindBest: number;
  /** Of the one-step 99% value at risk, with Kupiec's p-value. */
  breaches: number;
  coverage: number;
}

export interface Standing extends Candidate {
  logLikelihood: number;
  freeParameters: number;
  aic: number;
  bic: number;
  /** Whether its long-run volatility, to which long forecasts tend, is far from the history's own. */
  extrapolates: boolean;
  /** p-values. */
  tests: Record<'ljungBoxSquares' | 'archLm' | 'signBias' | 'jarqueBera', number | null>;
  /** Null when the history is too short, or the first fit to a part of it does not converge. */
  outOfSample: OutOfSample | null;
}

export interface ModelComparison {
  /** Best first, by BIC. */
  models: Standing[];
  /** Those whose fit did not converge. */
  failed: Candidate[];
  /** How many returns were forecast. */
  forecasts: number;
}

const qlike = (variance: number, square: number) => Math.log(variance) + square / variance;

function scores(stretch: Stretch) {
  const { fits, start, from, returns, variances } = stretch;
  const first = from - start;
  const longLosses: number[] = [];
  for (let t = first; t + LONG_HORIZON <= returns.length; t += LONG_HORIZON) {
    const expected = varianceForecast({ ...dynamicsOf(fits.own), variance: variances[t] }, LONG_HORIZON);
    longLosses.push(
      qlike(sum(expected), sum(returns.subarray(t, t + LONG_HORIZON).map((value) => value * value))),
    );
  }
  return {
    losses: Array.from(returns.subarray(first), (value, k) => qlike(variances[first + k], value * value)),
    longLosses,
    breached: lossThresholds(stretch, TAIL, 'model').map((threshold, k) => returns[first + k] < threshold),
  };
}

function tryOutOfSample(own: Float64Array, options: FitOptions, forecasts: number) {
  const terms = { window: own.length - forecasts, every: Math.ceil(forecasts / REFITS), progress() {} };
  const { stretches } = rollingRefit({ own }, { ...options, ...terms }, scores);
  const [losses, longLosses] = [stretches.flatMap((s) => s.losses), stretches.flatMap((s) => s.longLosses)];
  if (losses.length < forecasts || !Number.isFinite(sum(losses) + sum(longLosses))) return null;
  return { losses, longLosses, breached: stretches.flatMap((s) => s.breached) };
}

/** The t of a mean, with Newey and West's allowance for autocorrelation. */
export function meanOverError(values: Float64Array): number {
  const centre = mean(values);
  const lags = Math.floor(Math.cbrt(values.length));
  const inflation =
    1 + 2 * sum(autocorrelations(values, lags).map((value, k) => value * (1 - (k + 1) / (lags + 1))));
  const spread = mean(values.map((value) => (value - centre) ** 2));
  return spread > 0 ? centre / Math.sqrt((spread * inflation) / values.length) : 0;
}

export function compareModels(
  own: Float64Array,
  { peak, lags, progress }: { peak?: PeakChoice; lags: number; progress(fraction: number): void },
): ModelComparison {
  const forecasts = own.length >= 3 * FEWEST_RETURNS ? Math.floor(own.length / 3) : 0;
  const tried = CANDIDATES.map((candidate, i) => {
    progress(i / CANDIDATES.length);
    const options = { ...candidate, fixed: {}, peak };
    const fit = fitReturns({ own }, options).own;
    return {
      candidate,
      fit,
      trial: fit.converged && forecasts > 0 ? tryOutOfSample(own, options, forecasts) : null,
    };
  });
  const [lowest] = tried
    .flatMap(({ trial }) => (trial ? [trial.losses] : []))
    .sort((a, b) => sum(a) - sum(b));
  const models = tried
    .filter(({ fit }) => fit.converged)
    .map(({ candidate, fit, trial }): Standing => {
      const { ljungBoxSquares, archLm, signBias, jarqueBera } = residualTests(fit, lags);
      return {
        ...candidate,
        logLikelihood: fit.logLikelihood,
        freeParameters: fit.freeParameters,
        ...informationCriteria(fit),
        extrapolates: farLongRun(fit) !== null,
        tests: {
          ljungBoxSquares: ljungBoxSquares.pValue,
          archLm: archLm?.pValue ?? null,
          signBias: signBias?.pValue ?? null,
          jarqueBera: jarqueBera.pValue,
        },
        outOfSample: trial && {
          loss: mean(trial.losses),
          longLoss: mean(trial.longLosses),
          behindBest: meanOverError(Float64Array.from(trial.losses, (loss, t) => loss - lowest[t])),
          breaches: trial.breached.filter(Boolean).length,
          coverage: coverageTests(trial.breached, TAIL).kupiec.pValue,
        },
      };
    });
  return {
    models: models.sort((a, b) => a.bic - b.bic),
    failed: tried.filter(({ fit }) => !fit.converged).map(({ candidate }) => candidate),
    forecasts,
  };
}
