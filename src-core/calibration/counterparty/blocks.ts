/**
 * From a firm's assets and its credit curve to the hybrid and the structural model's counterparty. The hybrid one is
 * Liang and Wang's equations 2.3 and 2.4.
 */
import { assetsAtRisk, riskyDebt } from '../../credit/merton.ts';
import { shareForRecovery } from '../../credit/recovery.ts';
import type { SurvivalCurve } from '../../credit/survival-curve.ts';
import { triggerLogSurvival } from '../../credit/trigger.ts';
import type { DefaultRate } from '../../market/data-set.ts';
import { DiscountCurve } from '../../market/discount-curve.ts';
import { defaultProbabilities } from '../../models/hybrid/default-probability.ts';
import type { CreditModel } from '../../models/hybrid/model.ts';
import type { Monitor } from '../../numerics/monitor.ts';
import type { Debt } from '../firm/assets.ts';
import type { GarchFit } from '../garch/fit.ts';
import { atYears, fitTrigger, stepsToCover, type TriggerFit } from '../intensity/fit-trigger.ts';
import type { SpreadMoves } from '../intensity/spread-history.ts';
import { DefaultPointSearch, PROBABILITY_TOLERANCE } from './default-point.ts';
import { meanCover } from './recovery.ts';

export interface CounterpartyTerms extends Debt {
  /** Of face value. */
  recovery: number;
  stepsPerYear: number;
  /** Which event is matched to the curve. */
  target: 'default' | 'trigger';
  /** Whether the default point may leave the debt. */
  fitDebt: boolean;
  tolerance: number;
}

export interface HybridMatch {
  /** Its counterparty's `debt` is the default point, and its recovery a share of assets over that point. */
  model: CreditModel;
  fit: Pick<TriggerFit, 'trigger' | 'sources' | 'converged' | 'activeBounds'>;
  reachedAtDebt: boolean;
  reached: boolean;
  /** By step, the most default that any trigger gives at the debt as typed. */
  ceiling: Float64Array | null;
}

interface Targets {
  rates: DefaultRate[];
  moves: SpreadMoves | undefined;
}

const NO_TRIGGER = { initial: 0, omega: 0, persistence: 0, marketLoading: 0, ownLoading: 0 };

const stepsFor = (rates: DefaultRate[], stepsPerYear: number) =>
  stepsToCover(Math.max(rates[rates.length - 1].maturity, 1), stepsPerYear);

function matchDefaults(model: CreditModel, rates: DefaultRate[], terms: CounterpartyTerms, monitor: Monitor) {
  const search = new DefaultPointSearch(model, rates, terms.tolerance);
  const atDebt = search.attempt(terms.debt, !terms.fitDebt);
  const { fit, defaultPoint, reached } =
    atDebt.reached || !terms.fitDebt
      ? atDebt
      : search.climb((done) => monitor.progress(0.3 + 0.6 * done, 'Finding the default point'));
  if (!fit)
    monitor.warn({
      code: 'trigger-matched',
      message: 'No trigger comes near the credit curve in defaults, so the trigger itself is matched to it.',
    });
  return {
    fit: fit ?? search.alone,
    defaultPoint,
    reachedAtDebt: atDebt.reached,
    reached,
    ceiling: atDebt.ceiling,
  };
}

export function matchHybrid(
  assets: number,
  { own, market }: { own: GarchFit; market: GarchFit },
  { rates, moves }: Targets,
  terms: CounterpartyTerms,
  monitor: Monitor,
): HybridMatch {
  const { debt, recovery, stepsPerYear } = terms;
  const firm = {
    assets,
    debt,
    recovery,
    marketBeta: own.parameters.marketBeta,
    garch: own.pricing,
    intensity: NO_TRIGGER,
  };
  const untriggered = {
    market: market.pricing,
    curve: new DiscountCurve(terms.rate),
    stepsPerYear,
    counterparty: firm,
  };
  const { defaultPoint, ...match } =
    terms.target === 'default'
      ? matchDefaults(untriggered, rates, terms, monitor)
      : {
          fit: fitTrigger(rates, { stepsPerYear, moves }),
          defaultPoint: debt,
          reachedAtDebt: true,
          reached: true,
          ceiling: null,
        };
  const counterparty = { ...firm, debt: defaultPoint, intensity: match.fit.trigger };
  const cover = match.fit.converged
    ? meanCover({ ...untriggered, counterparty }, stepsFor(rates, stepsPerYear))
    : null;
  return {
    ...match,
    model: { ...untriggered, counterparty: { ...counterparty, recovery: shareForRecovery(recovery, cover) } },
  };
}

/** The chances of default and of a trigger by a time in years, up to the last of the rates and a year at least. */
export function hybridCurves(model: CreditModel, rates: DefaultRate[]) {
  const { stepsPerYear, counterparty } = model;
  const steps = stepsFor(rates, stepsPerYear);
  const [defaults, logs] = [
    defaultProbabilities(model, steps, PROBABILITY_TOLERANCE),
    triggerLogSurvival(counterparty.intensity, steps),
  ];
  return {
    defaultAt: (years: number) => atYears(defaults, years, stepsPerYear),
    triggerAt: (years: number) => 0 - Math.expm1(atYears(logs, years, stepsPerYear)),
  };
}

/** A lognormal firm has no trigger, so its default point alone matches the curve, and only at the debt's horizon. */
export function matchLognormal(
  firm: { assets: number; volatility: number; drift: number },
  credit: SurvivalCurve,
  terms: CounterpartyTerms,
) {
  const { assets, volatility, drift } = firm;
  const { horizon } = terms;
  const deviation = volatility * Math.sqrt(horizon);
  const growth = credit.measure === 'real-world' ? drift : new DiscountCurve(terms.rate).zeroRate(horizon);
  const forward = assets * Math.exp(growth * horizon);
  const chance = credit.defaultProbability(horizon);
  const matched = terms.target === 'default' && terms.fitDebt && chance > 0 && chance < 1;
  const debt = matched ? forward / assetsAtRisk(chance, deviation) : terms.debt;
  const deadweightCost = 1 - shareForRecovery(terms.recovery, riskyDebt(forward / debt, deviation).recovery);
  return { assets, debt, volatility, drift, deadweightCost, ...(matched && { matchedAt: horizon }) };
}
