import { fitSmiles, PRICE_FLOOR } from '../../../calibration/chain/fit-smiles.ts';
import { Refusal } from '../../../errors.ts';
import { intrinsicValue } from '../../../contracts/black.ts';
import { longRunVariance, persistence } from '../../../volatility/heston-nandi/garch.ts';
import { mean } from '../../../numerics/statistics.ts';
import { inWords } from '../../../report/format.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { readMarket, type MarketSmile } from './market.ts';
import type { FitQuality, FittedQuote, Result } from './result.ts';
import type { Input } from './schema.ts';

/** A root mean square error above this share of the mean volatility is a poor fit. */
const POOR_FIT = 0.2;

function qualityOf(quotes: FittedQuote[], errors: number[]): FitQuality {
  return {
    quotes: quotes.length,
    impliedVolRmse: Math.sqrt(mean(errors.map((error) => error * error))),
    meanError: mean(errors),
    largestError: errors.reduce((largest, error) => Math.max(largest, Math.abs(error)), 0),
    shareInsideSpread: mean(
      quotes.map(({ bid, ask, modelPrice }) => Number(bid <= modelPrice && modelPrice <= ask)),
    ),
  };
}

function warnOfLimits(
  result: Result,
  smiles: MarketSmile[],
  { selection, startAtLongRun }: Input,
  context: JobContext,
): void {
  if (result.exercise === 'american') {
    context.warn(
      'These options are American. Their early-exercise premium was taken out before the fit, with dividends as a steady yield.',
    );
  }
  if (!result.converged) {
    context.warn(
      'The search did not converge: these are the best parameters it found. Try more expiries or a narrower strike range.',
    );
  }
  if (smiles.length === 1) {
    context.warn(
      'One expiry cannot tell how volatility changes with maturity, so trust these parameters only near it.' +
        (startAtLongRun ? '' : ' For a steadier fit, start at the long-run variance (startAtLongRun).'),
    );
  } else if (result.activeBounds.includes('persistence') && result.persistence > 0.5) {
    context.warn(
      'Persistence is at its upper limit, so these quotes set no long-run volatility. Do not price far beyond the last expiry.',
    );
  }
  if (smiles.length > 1 && result.activeBounds.includes('variance')) {
    context.warn(
      'Today’s variance is at its limit, so the first steps’ volatility is not credible. ' +
        'Add shorter expiries, or start at the long-run variance (startAtLongRun).',
    );
  }
  const sides = new Set(
    smiles.flatMap(({ quotes, forward }) => quotes.map(({ strike }) => strike >= forward)),
  );
  if (sides.size === 1) {
    context.warn(
      `Every fitted strike is ${sides.has(true) ? 'above' : 'below'} the forward, so the other side of the smile is a guess.` +
        (selection.inTheMoney
          ? ''
          : ' To fit it too, fill gaps with in-the-money quotes (selection.inTheMoney).'),
    );
  }
  const level = mean(smiles.flatMap(({ quotes }) => quotes.map((quote) => quote.volatility)));
  if (result.impliedVolRmse > POOR_FIT * level) {
    context.warn(
      `The fit is poor: it misses by ${inWords(100 * result.impliedVolRmse, 'number', 2)} volatility points. ` +
        'The model has no jumps, so raise the shortest expiry or narrow the strike range, and look for stale quotes.',
    );
  }
}

export function run(input: Input, context: JobContext): Result {
  const chain = context.data(input.chain, 'chain');
  const { smiles, ...market } = readMarket(input, chain, context);
  const targets = smiles.map(({ years, forward, quotes }) => ({
    years,
    steps: Math.max(Math.round(years * input.stepsPerYear), 1),
    kinks: quotes.map(({ strike }) => Math.log(strike / forward)),
    volatilities: quotes.map((quote) => quote.volatility),
  }));
  const fit = fitSmiles(targets, {
    startAtLongRun: input.startAtLongRun,
    progress: (done) => context.progress(done, 'Fitting the smiles'),
  });
  if (!fit) {
    throw new Refusal(
      'The model cannot price options at these volatilities. Check the quote date, and that strikes and prices are in the same units.',
      'chain',
    );
  }

  const errors = targets.map(({ volatilities }, index) =>
    volatilities.map((volatility, quote) => fit.volatilities[index][quote] - volatility),
  );
  const expiries = smiles.map(({ expiry, days, forward, forwardSource, rate, discount, quotes }, index) => {
    const smile = quotes.map(({ strike, type, bid, ask, volatility, earlyExercise }, quote) => {
      const timeValue = Math.max(fit.prices[index][quote], 0);
      const modelPrice =
        discount * (forward * timeValue + intrinsicValue(type, forward, strike)) + earlyExercise;
      const modelVolatility = timeValue > 30 * PRICE_FLOOR ? fit.volatilities[index][quote] : null;
      return {
        strike,
        type,
        bid,
        ask,
        modelPrice,
        marketVolatility: volatility,
        modelVolatility,
        ...(earlyExercise > 0 && { earlyExercise }),
      };
    });
    const { steps } = targets[index];
    return { expiry, days, steps, forward, forwardSource, rate, ...qualityOf(smile, errors[index]), smile };
  });
  const { garch, converged, activeBounds } = fit;
  const result: Result = {
    ...qualityOf(
      expiries.flatMap(({ smile }) => smile),
      errors.flat(),
    ),
    garch,
    persistence: persistence(garch),
    currentVolatility: Math.sqrt(garch.variance * input.stepsPerYear),
    longRunVolatility: Math.sqrt(longRunVariance(garch) * input.stepsPerYear),
    halfLife: -Math.LN2 / Math.log(persistence(garch)),
    converged,
    activeBounds,
    underlying: chain.underlying ?? context.dataName(input.chain),
    ...market,
    expiries,
  };
  warnOfLimits(result, smiles, input, context);
  return result;
}
