import { USUAL_VOLATILITY } from '../../../calibration/intensity/fit-cir.ts';
import { fitIntensityModel, hazardsAt, type IntensityFit } from '../../../calibration/intensity/fit-model.ts';
import {
  compareRates,
  fitsPoorly,
  worstRate,
  type FittedRate,
} from '../../../calibration/intensity/fitted-rates.ts';
import type { SpreadMoves } from '../../../calibration/intensity/spread-history.ts';
import { ratesUpTo, USUAL_REVERSION } from '../../../calibration/intensity/term-structure.ts';
import { rootMeanSquare } from '../../../calibration/misses.ts';
import { meetsFeller } from '../../../credit/cir.ts';
import type { ProbabilityMeasure } from '../../../credit/survival-curve.ts';
import { Refusal } from '../../../errors.ts';
import { evenlySpaced } from '../../../numerics/grids.ts';
import { inWords } from '../../../report/format.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { readCreditCurve, unconverged, type SpreadsUsed } from '../credit-curve.ts';
import type { FitIntensityInput } from './schema.ts';

export interface FitIntensityResult extends IntensityFit {
  /** Runs saved without it have their input's. */
  measure?: ProbabilityMeasure;
  /** Years. */
  halfLife: number;
  /** Whether a CIR intensity stays above zero. */
  feller: boolean | null;
  /** In probability. */
  largestError: number;
  rootMeanSquareError: number;
  points: FittedRate[];
  history: SpreadMoves | null;
  used?: { spreads: SpreadsUsed | null };
  /** Each hazard rate is the average over the stretch that ends at its time. */
  curve: { times: number[]; probabilities: number[]; hazards: number[] };
}

/** A short rate can be missed by much of itself and still hardly count beside the long ones. */
const isFarOff = ({ error, target }: FittedRate) => Math.abs(error) > Math.max(target / 4, 5e-4);

function warnOf(
  fit: IntensityFit,
  points: FittedRate[],
  input: FitIntensityInput,
  context: JobContext,
): void {
  const { sources, volatilityMatched } = fit;
  const warn = (code: string, about: string, message: string, remedy: string) =>
    context.warn({ code, about, message, remedy });
  if ((sources.meanReversion ?? sources.persistence) === 'assumed') {
    warn(
      'assumed-reversion',
      'meanReversion',
      `${points.length === 1 ? 'One default rate gives a flat intensity and' : 'Two default rates'} cannot tell the mean reversion, so it is taken as ${USUAL_REVERSION} a year.`,
      'Give three maturities or more to fit it, or fix it yourself.',
    );
  }
  if (sources.volatility === 'assumed') {
    warn(
      'assumed-volatility',
      'volatility',
      `Default rates cannot tell the volatility, so it is taken as ${USUAL_VOLATILITY}.`,
      'Type one, or add a spread history to estimate it.',
    );
  }
  if (input.spreadHistory && input.defaultRates && volatilityMatched === null) {
    const typed = fit.cir ? 'the volatility' : 'a loading';
    warn(
      'unused-history',
      'spreadHistory',
      `The spread history is not used, because ${typed} is typed.`,
      'Clear it to have it estimated.',
    );
  }
  if (volatilityMatched !== null && volatilityMatched < 0.999) {
    const share = `only ${inWords(volatilityMatched, 'percent', 2)} of the spread's volatility`;
    const [message, remedy] = fit.cir
      ? [
          `At its highest volatility the model gives ${share}.`,
          'Fix a slower mean reversion, or use a calmer period.',
        ]
      : [
          `The trigger can give ${share}: its shocks only raise the intensity, so larger loadings would overshoot the default rates. The loadings are the largest that fit.`,
          'Use the CIR model where spread volatility matters.',
        ];
    warn('volatility-out-of-reach', 'spreadHistory', message, remedy);
  }
  const worst = fitsPoorly(points) ? worstRate(points) : points.find(isFarOff);
  if (worst) {
    const byLoadings =
      fit.trigger &&
      fit.activeBounds.includes('omega') &&
      worst.error > 0 &&
      (input.marketLoading || input.ownLoading);
    warn(
      'poor-fit',
      'defaultRates',
      `The fit gives ${inWords(worst.fitted, 'percent')} at ${inWords(worst.maturity, 'years')} against a target of ${inWords(worst.target, 'percent')}.`,
      byLoadings
        ? 'The loadings alone give too much default: lower them.'
        : 'One mean-reverting intensity cannot follow this curve: set the longest maturity to what your trade needs.',
    );
  }
}

export function run(input: FitIntensityInput, context: JobContext): FitIntensityResult {
  const { rates: all, measure, moves, quote } = readCreditCurve(input, context);
  const rates = ratesUpTo(all, input.longestMaturity ?? Infinity);
  if (!rates.some((rate) => rate.probability > 0)) {
    const first = all.find((rate) => rate.probability > 0) ?? all[0];
    throw new Refusal(
      `Longest maturity (longestMaturity) must reach the first default rate above zero, at ${inWords(first.maturity, 'years')}.`,
      'longestMaturity',
    );
  }
  const { logSurvival, ...fit } = fitIntensityModel(rates, input, moves);
  if (!fit.converged) throw unconverged('Fix the mean reversion');
  const probabilityAt = (years: number) => 0 - Math.expm1(logSurvival(years));
  const points = compareRates(rates, probabilityAt);
  warnOf(fit, points, input, context);
  const times = context.brief ? [] : evenlySpaced(0, rates[rates.length - 1].maturity, 121);
  const hazards = hazardsAt(times, fit.initialIntensity, logSurvival);
  return {
    ...fit,
    measure,
    halfLife: Math.LN2 / fit.meanReversion,
    feller: fit.cir && meetsFeller(fit.cir),
    largestError: Math.abs(worstRate(points).error),
    rootMeanSquareError: rootMeanSquare(points.map((point) => point.error)),
    points,
    history: moves ?? null,
    used: { spreads: quote ?? null },
    curve: { times, probabilities: times.map(probabilityAt), hazards },
  };
}
