import { PROBABILITY_TOLERANCE } from '../../../calibration/counterparty/default-point.ts';
import { meanCover } from '../../../calibration/counterparty/recovery.ts';
import { targetsUpTo } from '../../../calibration/counterparty/targets.ts';
import { fitCir } from '../../../calibration/intensity/fit-cir.ts';
import { atYears, stepsToCover } from '../../../calibration/intensity/fit-trigger.ts';
import { Refusal } from '../../../errors.ts';
import type { DefaultRate } from '../../../market/data-set.ts';
import { yearsBetween } from '../../../market/dates.ts';
import { DiscountCurve } from '../../../market/discount-curve.ts';
import { shareForRecovery } from '../../../credit/recovery.ts';
import { SurvivalCurve, type ProbabilityMeasure } from '../../../credit/survival-curve.ts';
import { cirLogSurvival } from '../../../credit/cir.ts';
import { defaultProbabilities } from '../../../models/hybrid/default-probability.ts';
import type { CreditModel } from '../../../models/hybrid/model.ts';
import { triggerLogSurvival } from '../../../credit/trigger.ts';
import { assetsAtRisk, riskyDebt } from '../../../credit/merton.ts';
import { evenlySpaced } from '../../../numerics/grids.ts';
import { inWords } from '../../../report/format.ts';
import { moveRate } from '../../../risk/shocks.ts';
import { readCreditCurve, unconverged, worstRate } from '../credit-curve.ts';
import { correlateWith, thinned, type AssetHistory } from '../firm.ts';
import { summariseGarch } from '../garch-summary.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { STALE_YEARS } from '../../link-warnings.ts';
import { fitAssets } from './assets.ts';
import type { CounterpartyResult } from './result.ts';
import type { CounterpartyInput } from './schema.ts';
import { matchTrigger } from './trigger.ts';
import { warningsOf } from './warnings.ts';

const CURVE_POINTS = 101;
const ONE_POINT = 0.01;
const NO_TRIGGER = { initial: 0, omega: 0, persistence: 0, marketLoading: 0, ownLoading: 0 };

function readTargets(input: CounterpartyInput, context: JobContext) {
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
  return { ...credit, targets };
}

/** A lognormal firm has no trigger, so its default point alone matches the curve, and only at the debt's horizon. */
function lognormalFirm(
  history: AssetHistory,
  assets: number,
  { rates, measure }: { rates: DefaultRate[]; measure: ProbabilityMeasure },
  input: CounterpartyInput,
) {
  const { volatility, drift } = history;
  const deviation = volatility * Math.sqrt(input.horizon);
  const growth = measure === 'real-world' ? drift : new DiscountCurve(input.rate).zeroRate(input.horizon);
  const forward = assets * Math.exp(growth * input.horizon);
  const chance = SurvivalCurve.through(rates).defaultProbability(input.horizon);
  const matched = input.target === 'default' && input.fitDebt && chance > 0 && chance < 1;
  const debt = matched ? forward / assetsAtRisk(chance, deviation) : input.debt;
  const { recovery: cover } = riskyDebt(forward / debt, deviation);
  const deadweightCost = 1 - shareForRecovery(input.recovery, cover);
  return { assets, debt, volatility, drift, deadweightCost, ...(matched && { matchedAt: input.horizon }) };
}

function calibrate(input: CounterpartyInput, context: JobContext): CounterpartyResult {
  const { stepsPerYear } = input;
  const { rates, targets, moves, measure } = readTargets(input, context);
  context.progress(0, 'Inferring the assets');
  const { firm, own, market } = fitAssets(input, context);
  const { dates, values } = firm.assets;
  const [lastDate, assets] = [dates[dates.length - 1], values[values.length - 1]];
  if (moves && !input.defaultRates && Math.abs(yearsBetween(lastDate, moves.lastDate)) > STALE_YEARS) {
    context.warn(
      `The CDS quote is of ${moves.lastDate} and the last share price of ${lastDate}. To bring them together, give the ${moves.lastDate > lastDate ? `spreads a To date of ${lastDate}` : `share prices a To date of ${moves.lastDate}`}.`,
    );
  }

  const untriggered: CreditModel = {
    market: market.pricing,
    curve: new DiscountCurve(input.rate),
    stepsPerYear,
    counterparty: {
      assets,
      debt: input.debt,
      recovery: input.recovery,
      marketBeta: own.parameters.marketBeta,
      garch: own.pricing,
      intensity: NO_TRIGGER,
    },
  };
  const { fit, defaultPoint, ceiling, ...verdict } = matchTrigger(
    untriggered,
    { rates: targets, moves },
    input,
    context,
  );
  const model = {
    ...untriggered,
    counterparty: { ...untriggered.counterparty, debt: defaultPoint, intensity: fit.trigger },
  };
  const quoted = targets.filter((target) => target.quoted);
  const intensity = fitCir(quoted.some((rate) => rate.probability > 0) ? quoted : targets, { moves });
  if (!intensity.converged) throw unconverged('Shorten the longest maturity');

  context.progress(0.9, 'Checking the default probabilities');
  const longest = targets[targets.length - 1].maturity;
  const steps = stepsToCover(Math.max(longest, 1), stepsPerYear);
  const defaults = defaultProbabilities(model, steps, PROBABILITY_TOLERANCE);
  const logs = triggerLogSurvival(fit.trigger, steps);
  const read = (byStep: Float64Array) => (years: number) => atYears(byStep, years, stepsPerYear);
  const [defaultAt, mostAt] = [read(defaults), ceiling && read(ceiling)];
  const triggerAt = (years: number) => 0 - Math.expm1(read(logs)(years));
  const cirAt = (years: number) => 0 - Math.expm1(cirLogSurvival(intensity.cir, years));
  const points = targets.map(({ maturity, probability, quoted }) => {
    const fitted = (input.target === 'default' ? defaultAt : triggerAt)(maturity);
    return {
      maturity,
      target: probability,
      fitted,
      error: fitted - probability,
      quoted,
      defaultProbability: defaultAt(maturity),
      triggerProbability: triggerAt(maturity),
      cir: cirAt(maturity),
      mostAtDebt: mostAt && mostAt(maturity),
    };
  });
  const atHigherRate = { ...model, curve: new DiscountCurve(moveRate(input.rate, ONE_POINT).state) };
  const bounds = { trigger: fit, cir: intensity, own, market };
  const times = evenlySpaced(0, longest, CURVE_POINTS);
  return {
    name: input.name ?? context.dataName(input.prices),
    firstDate: dates[0],
    lastDate,
    measure,
    equity: firm.equity[firm.equity.length - 1],
    assets,
    defaultProbability: defaults[stepsPerYear],
    triggerProbability: triggerAt(1),
    defaultProbabilityAtHigherRate: defaultProbabilities(atHigherRate, stepsPerYear, PROBABILITY_TOLERANCE)[
      stepsPerYear
    ],
    ...verdict,
    largestError: Math.abs(worstRate(points).error),
    points,
    hybrid: { ...model.counterparty, recovery: shareForRecovery(input.recovery, meanCover(model, steps)) },
    firm: lognormalFirm(firm, assets, { rates, measure }, input),
    cir: intensity.cir,
    sources: { trigger: fit.sources, cir: intensity.sources },
    standardErrors: { volatility: firm.standardErrors.volatility, drift: firm.standardErrors.drift },
    own: summariseGarch(own, stepsPerYear),
    market: { name: context.dataName(input.market), ...summariseGarch(market, stepsPerYear) },
    correlation: correlateWith(firm.assets, input.stock, context),
    converged: true,
    activeBounds: Object.entries(bounds).flatMap(([block, { activeBounds }]) =>
      activeBounds.map((name) => `${block}.${name}`),
    ),
    path: context.brief ? null : thinned(firm.assets),
    curve: context.brief
      ? null
      : {
          times,
          defaultProbability: times.map(defaultAt),
          triggerProbability: times.map(triggerAt),
          cir: times.map(cirAt),
          mostAtDebt: mostAt && times.map(mostAt),
        },
  };
}

export function run(input: CounterpartyInput, context: JobContext): CounterpartyResult {
  try {
    const result = calibrate(input, context);
    for (const warning of warningsOf(result, input)) context.warn(warning);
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
