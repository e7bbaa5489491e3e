import { backtestRisk } from '../../../calibration/garch/backtest.ts';
import { blockResample, historyDraws, lognormalFit } from '../../../calibration/garch/bootstrap.ts';
import { compareModels } from '../../../calibration/garch/compare.ts';
import * as curves from '../../../calibration/garch/curves.ts';
import { diagnose } from '../../../calibration/garch/diagnose.ts';
import { fitReturns, type Fits } from '../../../calibration/garch/fit-history.ts';
import { summariseFit, totalVolatility } from '../../../calibration/garch/summary.ts';
import { caveatText } from '../../../errors.ts';
import { asStepped } from '../../../volatility/volatility.ts';
import type { JobContext, Redraw } from '../../framework/job-kind.ts';
import { required } from '../../framework/validate.ts';
import { warnAbout } from '../firm.ts';
import { garchWarnings, requireConverged } from '../garch-summary.ts';
import { checkFixed } from './fixed.ts';
import type { FitResult } from './result.ts';
import type { GivenInput } from './schema.ts';
import { sourceOf, type ReturnSource } from './source.ts';

const optionsOf = ({ model, shocks, fixed = {}, peak }: GivenInput) => ({ model, shocks, fixed, peak });

function summarise(fits: Fits, source: ReturnSource): FitResult {
  const { stamps, spot, stepsPerYear, rate, index } = source;
  const { own, market } = fits;
  const result: FitResult = {
    name: source.own.name,
    firstDate: stamps[0],
    lastDate: stamps[stamps.length - 1],
    stepsPerYear,
    ...(spot !== undefined && { spot }),
    ...summariseFit(own, stepsPerYear),
    lognormal: lognormalFit(own.sample.excess, rate, stepsPerYear),
    ...(!curves.isExplosive(fits) && {
      termStructure: asStepped(curves.volatilityOf(fits, stepsPerYear, true)),
    }),
  };
  if (!index || !market) return result;
  const { marketBeta = 0 } = own.parameters;
  const ofIndex = summariseFit(market, stepsPerYear);
  const total = totalVolatility(result, ofIndex, marketBeta);
  return { ...result, marketBeta, market: { name: index.name, ...ofIndex }, total };
}

export function run(input: GivenInput, context: JobContext): FitResult {
  checkFixed(input);
  if (input.fixed?.marketBeta !== undefined)
    required(input.market, 'market', 'Market index', 'when fixed.marketBeta is set');
  const source = sourceOf(input, context);
  const { returns, stepsPerYear } = source;
  const fits = fitReturns(returns, optionsOf(input));
  const { own } = fits;
  for (const [history, fit] of [
    [source.index, fits.market],
    [source.own, own],
  ] as const) {
    if (!history || !fit) continue;
    const { name, field, faults } = history;
    requireConverged(fit, name, field, faults.map(caveatText));
    warnAbout(name, faults, context);
    for (const caveat of garchWarnings(fit, name, input.peak === 'highest')) context.warn(caveat);
  }

  const result = summarise(fits, source);
  if (context.brief) return result;
  const stamps = source.stamps.slice(-returns.own.length);
  const rolling = { ...input.rolling, stepRate: source.rate / stepsPerYear, stepsPerYear };
  const progress = (fraction: number) => context.progress(fraction, 'Comparing models');
  return {
    ...result,
    otherPeaks: own.otherPeaks.map(({ longRunVariance, ...peak }) => ({
      ...peak,
      longRunVolatility: Math.sqrt(stepsPerYear * longRunVariance),
    })),
    path: curves.volatilityPath(fits, source.stamps, stepsPerYear),
    forecast: curves.forecast(fits, input.horizon, stepsPerYear),
    newsImpact: curves.newsImpact(own, stepsPerYear),
    quantilePlot: curves.quantilePlot(own),
    diagnostics: diagnose(own, stamps, input.lags),
    ...(input.rollingRefit && {
      backtest: backtestRisk({ returns, stamps }, optionsOf(input), rolling, context),
    }),
    ...(input.compare && {
      comparison: compareModels(returns.own, { peak: input.peak, lags: input.lags, progress }),
    }),
  };
}

export function redraw(_result: FitResult, input: GivenInput, context: JobContext): Redraw<FitResult> {
  const source = sourceOf(input, { ...context, warn() {} });
  const draws = historyDraws(fitReturns(source.returns, optionsOf(input)));
  return {
    method:
      'Histories simulated from the fit and fitted again; runs of the real returns for a constant volatility or drift',
    draw(random) {
      const fits = draws(random);
      const resampled = blockResample(source.returns.own, random);
      return (
        fits && {
          ...summarise(fits, source),
          lognormal: lognormalFit(resampled, source.rate, source.stepsPerYear),
        }
      );
    },
  };
}
