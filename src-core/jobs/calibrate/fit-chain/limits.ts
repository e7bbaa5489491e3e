/** What a fit warns of. */
import { mean } from '../../../numerics/statistics.ts';
import { inWords } from '../../../report/format.ts';
import { persistence, type Garch } from '../../../volatility/heston-nandi/garch.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { parameterInWords, type FitChainResult } from './result.ts';
import type { FitChainInput } from './schema.ts';

/** A root mean square error above this share of the mean volatility is a poor fit. */
const POOR_FIT = 0.2;
/** A long-run volatility this many times the quotes' is an extrapolation. */
const RUNAWAY = 2.5;
/** An error on unseen quotes this many times that of the whole fit, and above half a point, is overfitting. */
const OVERFITTED = { ratio: 2, error: 0.005 };

const points = (error: number) => inWords(100 * error, 'number', 2);
const AT_LONG_RUN = { label: 'Start at the long-run variance', set: { startAtLongRun: true } };

const levelOf = ({ expiries }: FitChainResult) =>
  mean(expiries.flatMap(({ smile }) => smile.map((quote) => quote.marketVolatility)));

function warnOfBounds(result: FitChainResult, input: FitChainInput, context: JobContext): void {
  const { expiries, activeBounds, garch, secondGarch, longRunVolatility } = result;
  const isAtLimit = (bound: string, process?: Garch) =>
    process && activeBounds.includes(bound) && persistence(process) > 0.5;
  if (
    isAtLimit('persistence', garch) ||
    isAtLimit('secondGarch.persistence', secondGarch) ||
    longRunVolatility > RUNAWAY * levelOf(result)
  ) {
    context.warn({
      code: 'no-long-run',
      about: 'chain',
      message: `The variance is all but explosive: it heads for a volatility of ${inWords(longRunVolatility, 'percent', 2)}, which these quotes do not pin down.`,
      remedy: 'Do not price far beyond the last expiry.',
      ...(!input.startAtLongRun && { fix: AT_LONG_RUN }),
    });
  }
  if (expiries.length === 1) {
    return context.warn({
      code: 'one-expiry',
      about: 'chain',
      message:
        'One expiry cannot tell how volatility changes with maturity, so trust these parameters only near it.',
      ...(!input.startAtLongRun && {
        remedy: 'For a steadier fit, start at the long-run variance (startAtLongRun).',
        fix: AT_LONG_RUN,
      }),
    });
  }
  if (activeBounds.includes('variance') && (!secondGarch || activeBounds.includes('secondGarch.variance'))) {
    context.warn({
      code: 'variance-on-bound',
      about: 'chain',
      message: 'Today’s variance is at its limit, so the first steps’ volatility is not credible.',
      remedy: 'Add shorter expiries, or start at the long-run variance (startAtLongRun).',
      fix: AT_LONG_RUN,
    });
  }
}

function warnOfMisses(
  result: FitChainResult,
  { jumps, factors, market }: FitChainInput,
  context: JobContext,
): void {
  if (result.impliedVolRmse > POOR_FIT * levelOf(result)) {
    const lacksJumps = !jumps && !market;
    context.warn({
      code: 'poor-fit',
      about: 'chain',
      message: `The fit is poor: it misses by ${points(result.impliedVolRmse)} volatility points.`,
      remedy: `${lacksJumps ? 'Fit jumps (jumps), or raise' : 'Raise'} the shortest expiry or narrow the strike range, and look for stale quotes.`,
      ...(lacksJumps && { fix: { label: 'Fit jumps', set: { jumps: true } } }),
    });
  }
  for (const [name, test] of Object.entries(result.heldOut ?? {})) {
    if (!test || test.impliedVolRmse < Math.max(OVERFITTED.ratio * test.inSampleRmse, OVERFITTED.error))
      continue;
    context.warn({
      code: 'overfitted',
      about: 'chain',
      message: `Fitted without every other of its ${name}, the model misses those by ${points(test.impliedVolRmse)} volatility points, against ${points(test.inSampleRmse)} with them.`,
      remedy: `Trust it only near the quoted ${name}${jumps || factors === 2 ? ', or fit a simpler model' : ''}.`,
    });
  }
}

export function warnOfLimits(result: FitChainResult, input: FitChainInput, context: JobContext): void {
  const { expiries, loose = [] } = result;
  if (result.exercise === 'american') {
    context.warn({
      code: 'american-quotes',
      about: 'chain',
      message:
        'These options are American. Their early-exercise premium was taken out before the fit, with dividends as a steady yield.',
      remedy: 'That understates the premium of calls before a large dividend.',
    });
  }
  if (!result.converged) {
    context.warn({
      code: 'not-converged',
      about: 'chain',
      message: 'The search did not converge: these are the best parameters it found.',
      remedy: 'Try more expiries, a narrower strike range or a simpler model.',
    });
  }
  if (
    input.weights === 'spread' &&
    expiries.every(({ smile }) => smile.every(({ bid, ask }) => bid === ask))
  ) {
    context.warn({
      code: 'no-spreads',
      about: 'weights',
      message: 'The quotes have no bid-ask spreads, so all have the same weight.',
    });
  }
  warnOfBounds(result, input, context);
  const sides = new Set(
    expiries.flatMap(({ smile, forward }) => smile.map(({ strike }) => strike >= forward)),
  );
  if (sides.size === 1) {
    context.warn({
      code: 'one-sided-smile',
      about: 'chain',
      message: `Every fitted strike is ${sides.has(true) ? 'above' : 'below'} the forward, so the other side of the smile is a guess.`,
      ...(!input.selection.inTheMoney && {
        remedy: 'To fit it too, fill gaps with in-the-money quotes (selection.inTheMoney).',
        fix: { label: 'Use in-the-money quotes', set: { 'selection.inTheMoney': true } },
      }),
    });
  }
  warnOfMisses(result, input, context);
  if (loose.length > 0) {
    context.warn({
      code: 'loose-parameters',
      about: 'chain',
      message: `These quotes leave ${loose.map(parameterInWords).join(', ')} loose: very different values fit almost as well.`,
      remedy: `Prices like those quoted hold, but other maturities and strikes may not.${loose.includes('marketBeta') ? ' Give Market beta (marketBeta) from a fit to price history.' : ''}`,
    });
  }
}
