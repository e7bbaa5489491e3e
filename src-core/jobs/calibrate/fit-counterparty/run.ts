import { hybridCurves, matchHybrid, matchLognormal } from '../../../calibration/counterparty/blocks.ts';
import { defaultOutlook } from '../../../calibration/counterparty/outlook.ts';
import { targetsUpTo } from '../../../calibration/counterparty/targets.ts';
import { summariseGarch } from '../../../calibration/garch/summary.ts';
import { fitCir } from '../../../calibration/intensity/fit-cir.ts';
import { worstRate } from '../../../calibration/intensity/fitted-rates.ts';
import { SurvivalCurve } from '../../../credit/survival-curve.ts';
import { Refusal } from '../../../errors.ts';
import { yearsBetween, type IsoDate } from '../../../market/dates.ts';
import { DiscountCurve } from '../../../market/discount-curve.ts';
import { thinned } from '../../../market/series.ts';
import { inWords } from '../../../report/format.ts';
import { moveRate } from '../../../risk/shocks.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { STALE_YEARS } from '../../link-warnings.ts';
import { readCreditCurve, unconverged } from '../credit-curve.ts';
import { correlateWith } from '../firm.ts';
import { fitAssets } from './assets.ts';
import type { FitCounterpartyResult } from './result.ts';
import type { FitCounterpartyInput } from './schema.ts';
import { counterpartyCaveats } from './warnings.ts';

const ONE_POINT = 0.01;

export function readTargets(input: FitCounterpartyInput, context: JobContext) {
  const { spreadHistory, recovery, longestMaturity } = input;
  const credit = readCreditCurve(
    { ...input, spreadHistory: spreadHistory && { ...spreadHistory, recovery } },
    context,
  );
  const targets = targetsUpTo(credit.rates, longestMaturity);
  if (targets[targets.length - 1].probability < 1e-12) {
    throw new Refusal(
      `Every default rate up to ${inWords(longestMaturity, 'years')} is zero. Raise the longest maturity (longestMaturity).`,
      'longestMaturity',
    );
  }
  const quoted = targets.filter((target) => target.quoted);
  const forCir = quoted.some((rate) => rate.probability > 0) ? quoted : targets;
  return { ...credit, targets, forCir, curve: SurvivalCurve.through(credit.rates, credit.measure) };
}

function warnOfDates(quoted: IsoDate, priced: IsoDate, context: JobContext): void {
  if (Math.abs(yearsBetween(priced, quoted)) <= STALE_YEARS) return;
  const [what, field, day] =
    quoted > priced ? ['spreads', 'spreadHistory.spreads', priced] : ['share prices', 'prices', quoted];
  context.warn({
    code: 'dates-differ',
    about: field,
    message: `The CDS quote is of ${quoted} and the last share price of ${priced}.`,
    remedy: `To bring them together, give the ${what} a To date of ${day}.`,
    fix: { label: `End the ${what} on ${day}`, set: { [`${field}.to`]: day } },
  });
}

function calibrate(input: FitCounterpartyInput, context: JobContext): FitCounterpartyResult {
  const { targets, forCir, curve, moves, measure, quote } = readTargets(input, context);
  context.progress(0, 'Inferring the assets');
  const { firm, variances, stepsPerYear, used } = fitAssets(input, context);
  const { own, market } = variances;
  const { firstDate, lastDate } = used.prices;
  const assets = firm.assets.values[firm.assets.values.length - 1];
  if (quote && !input.defaultRates) warnOfDates(quote.lastDate, lastDate, context);

  const terms = { ...input, stepsPerYear };
  const hybrid = matchHybrid(assets, variances, { rates: targets, moves }, terms, context);
  const { model, fit, reached, reachedAtDebt } = hybrid;
  const intensity = fitCir(forCir, { moves });
  if (!fit.converged || !intensity.converged) throw unconverged('Shorten the longest maturity');

  context.progress(0.9, 'Checking the default probabilities');
  const { defaultAt, triggerAt, points, curves } = defaultOutlook(hybrid, intensity.cir, targets, terms);
  const atHigherRate = { ...model, curve: new DiscountCurve(moveRate(input.rate, ONE_POINT).state) };
  const bounds = { trigger: fit, cir: intensity, own, market };
  return {
    name: input.name ?? used.prices.name,
    firstDate,
    lastDate,
    stepsPerYear,
    used: { ...used, spreads: quote ?? null },
    measure,
    equity: firm.equity[firm.equity.length - 1],
    assets,
    defaultProbability: defaultAt(1),
    triggerProbability: triggerAt(1),
    defaultProbabilityAtHigherRate: hybridCurves(atHigherRate, curve.defaultRates([1])).defaultAt(1),
    reachedAtDebt,
    reached,
    largestError: Math.abs(worstRate(points).error),
    points,
    hybrid: model.counterparty,
    firm: matchLognormal({ ...firm, assets }, curve, terms),
    cir: intensity.cir,
    sources: { trigger: fit.sources, cir: intensity.sources },
    standardErrors: firm.standardErrors,
    own: summariseGarch(own, stepsPerYear),
    market: { name: used.market.name, ...summariseGarch(market, stepsPerYear) },
    correlation: correlateWith(firm.assets, input.stock, context),
    converged: true,
    activeBounds: Object.entries(bounds).flatMap(([block, { activeBounds }]) =>
      activeBounds.map((name) => `${block}.${name}`),
    ),
    path: context.brief ? null : thinned(firm.assets),
    curve: context.brief ? null : curves(),
  };
}

export function run(input: FitCounterpartyInput, context: JobContext): FitCounterpartyResult {
  try {
    const result = calibrate(input, context);
    for (const caveat of counterpartyCaveats(result, input)) context.warn(caveat);
    return result;
  } catch (error) {
    // The hybrid series points at a pricer's choice of engine, which this job does not have.
    if (!(error instanceof Refusal && error.field === 'engine')) throw error;
    throw new Refusal(
      'The fitted variance processes have tails too heavy for default probabilities this far out. Shorten the longest maturity (longestMaturity), or use other dates.',
      'longestMaturity',
    );
  }
}
