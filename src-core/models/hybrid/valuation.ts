/** Everything that is reported of one option under Liang and Wang's equations 2.5 and 2.9, by either engine. */
import { blackVega, intrinsicValue } from '../../contracts/black.ts';
import { familyOf, type OptionType } from '../../contracts/contract.ts';
import { DeviationTracker } from './deviation-tracker.ts';
import { evenlySpaced } from '../../numerics/grids.ts';
import type { Monitor } from '../../numerics/monitor.ts';
import { indexVariance } from '../../volatility/heston-nandi/index-process.ts';
import {
  forwardOf,
  type Adjusted,
  type HybridModel,
  type HybridType,
  type HybridValues,
  type Ladder,
  type MarketLoading,
} from './model.ts';
import { sensitivities, type HybridSensitivity } from './sensitivities.ts';
import { priceBySeries, type SeriesValues } from './series.ts';
import { priceBySimulation, type HybridStandardErrors, type SimulatedValues } from './simulation.ts';
import { loadedVariance } from './tails.ts';

/** One figure without default, in the hybrid model and in the reduced-form model. */
export interface ByModel<Value = number> {
  defaultFree: Value;
  hybrid: Value;
  reducedForm: Value;
}

export interface HybridResult extends ByModel {
  hybridAdjustment: number;
  reducedFormAdjustment: number;
  /** Loss given default × default probability × default-free price, all on the model's own credit curve. */
  standardCva: number;
  /** The expected share of a sure payment that is lost, given a default. Null when default is too rare to tell. */
  lossGivenDefault: number | null;
  /** The hybrid adjustment less `standardCva`, in which payoff and loss are independent. Negative is right-way. */
  wrongWayAdjustment: number;
  /** The hybrid adjustment less what it would be with no jumps, and its error. Null with none, and in a brief result. */
  crash: { adjustment: number; error: number } | null;
  triggerProbability: number;
  defaultProbability: number;
  /** Null for a digital, where no volatility gives the price, or where the price is too small to tell. */
  impliedVolatility: ByModel<number | null>;
  delta: ByModel;
  /** Null by simulation. */
  gamma: ByModel | null;
  /** Of the hybrid price, in money: an error bound by series, one standard error by simulation. */
  errorEstimate: number;
  /** By series. */
  errors: SeriesValues['errors'] | null;
  /** By simulation. */
  standardErrors: HybridStandardErrors | null;
  steps: number;
  /** The maturity after rounding to whole steps. */
  years: number;
  forward: number;
  /** Annual, at the next step and jumps included, and the correlation of the two returns. */
  stockVolatility: number;
  assetVolatility: number;
  correlation: number;
  ladder: (ByModel & { strike: number; impliedVolatility: ByModel<number | null> })[];
  /** Cumulative, by the time of the trigger. */
  profile: {
    years: number;
    triggerProbability: number;
    defaultProbability: number;
    hybridAdjustment: number;
  }[];
  sensitivities: HybridSensitivity[];
}

export interface HybridEngine {
  engine: 'series' | 'simulation';
  accuracy: number;
  sensitivities: boolean;
  paths: number;
  seed: number;
}

const LADDER_STRIKES = 41;
/** How many standard deviations the ladder reaches to each side of the forward. */
const LADDER_REACH = 1.75;
const PROFILE_POINTS = 60;
/** An implied volatility is given only when the price's error moves it by less than this. */
const VOLATILITY_RESOLUTION = 5e-5;

const byModel = ({ defaultFree, hybridAdjustment, reducedFormAdjustment }: Adjusted): ByModel => ({
  defaultFree,
  hybrid: defaultFree - hybridAdjustment,
  reducedForm: defaultFree - reducedFormAdjustment,
});

/** The annual volatility of the next step's return. */
export function nextVolatility({ market, stepsPerYear }: HybridModel, loading: MarketLoading): number {
  return Math.sqrt(loadedVariance(market, loading, 1) * stepsPerYear);
}

function strikeLadder(model: HybridModel, steps: number): number[] {
  const reach = LADDER_REACH * Math.min(Math.sqrt(loadedVariance(model.market, model.stock, steps)), 0.7);
  const forward = forwardOf(model, steps);
  return evenlySpaced(forward * Math.exp(-reach), forward * Math.exp(reach), LADDER_STRIKES);
}

function profileOf(
  byStep: ReturnType<HybridValues['byStep']>,
  stepsPerYear: number,
): HybridResult['profile'] {
  const steps = byStep.trigger.length;
  let [done, triggerProbability, defaultProbability, hybridAdjustment] = [0, 0, 0, 0];
  return evenlySpaced(0, steps, Math.min(steps, PROFILE_POINTS) + 1).map((point) => {
    for (; done < Math.round(point); done++) {
      triggerProbability += byStep.trigger[done];
      defaultProbability = Math.max(defaultProbability + byStep.default[done], 0);
      hybridAdjustment = Math.max(hybridAdjustment + byStep.adjustment[done], 0);
    }
    return { years: done / stepsPerYear, triggerProbability, defaultProbability, hybridAdjustment };
  });
}

/** A simulated price implies its volatility as it stands; its standard error is reported beside it. */
function rungsOf(
  model: HybridModel,
  { type, strikes, steps }: Ladder,
  values: HybridValues,
  errors: HybridResult['errors'],
) {
  const years = steps / model.stepsPerYear;
  const [forward, discount] = [forwardOf(model, steps), model.curve.discount(years)];
  const guess = Math.sqrt(loadedVariance(model.market, model.stock, steps));
  const implied = (tracker: DeviationTracker, strike: number, price: number, error: number) => {
    if (familyOf(type) !== 'vanilla') return null;
    const deviation = tracker.deviationAt(
      (price / discount - intrinsicValue(type as OptionType, forward, strike)) / forward,
    );
    if (!(deviation > 0)) return null;
    const uncertainty = error / (discount * blackVega(forward, strike, deviation) * Math.sqrt(years));
    return uncertainty < VOLATILITY_RESOLUTION ? deviation / Math.sqrt(years) : null;
  };
  const { defaultFree: freeError = 0, adjustment = 0 } = errors ?? {};
  return strikes.map((strike, index) => {
    const { defaultFree, hybrid, reducedForm } = byModel(values.prices[index]);
    const tracker = new DeviationTracker(Math.log(strike / forward), guess);
    const impliedVolatility = {
      defaultFree: implied(tracker, strike, defaultFree, freeError),
      hybrid: implied(tracker, strike, hybrid, freeError + Math.min(adjustment, defaultFree)),
      reducedForm: implied(tracker, strike, reducedForm, freeError),
    };
    return { strike, defaultFree, hybrid, reducedForm, impliedVolatility };
  });
}

function crashBySeries(model: HybridModel, ladder: Ladder, values: SeriesValues, accuracy: number) {
  const { jumps, ...market } = model.market;
  if (!jumps) return null;
  const calm = priceBySeries(
    { ...model, market },
    { ...ladder, strikes: ladder.strikes.slice(0, 1) },
    accuracy,
  );
  return {
    adjustment: values.prices[0].hybridAdjustment - calm.prices[0].hybridAdjustment,
    error: values.errors.adjustment + calm.errors.adjustment,
  };
}

/** `reached` is the accuracy that the series reached, and 0 by simulation. */
export function valueOption(
  model: HybridModel,
  { type, strike, steps }: { type: HybridType; strike: number; steps: number },
  settings: HybridEngine,
  { brief, progress }: Monitor,
): { result: HybridResult; reached: number } {
  const { stock, counterparty, stepsPerYear } = model;
  const ladder: Ladder = { type, steps, strikes: [strike, ...(brief ? [] : strikeLadder(model, steps))] };
  const values: SeriesValues | SimulatedValues =
    settings.engine === 'series'
      ? priceBySeries(model, ladder, settings.accuracy, (done) => progress(done, 'Summing default dates'))
      : priceBySimulation(model, ladder, settings, (done) => progress(done, 'Simulating'));
  const bySeries = 'errors' in values;
  const errors = bySeries ? values.errors : null;
  const [{ defaultFree, hybrid, reducedForm, impliedVolatility }, ...rungs] = rungsOf(
    model,
    ladder,
    values,
    errors,
  );
  const { hybridAdjustment, reducedFormAdjustment } = values.prices[0];
  const { expectedLossRate, triggerProbability, defaultProbability } = values;
  const [stockVolatility, assetVolatility] = [
    nextVolatility(model, stock),
    nextVolatility(model, counterparty),
  ];
  const covariance =
    stock.marketBeta * counterparty.marketBeta * indexVariance(model.market, 1) * stepsPerYear;
  const result: HybridResult = {
    defaultFree,
    hybrid,
    reducedForm,
    impliedVolatility,
    hybridAdjustment,
    reducedFormAdjustment,
    standardCva: defaultFree * expectedLossRate,
    lossGivenDefault:
      defaultProbability > 200 * (errors?.probability ?? 0)
        ? Math.min(expectedLossRate / defaultProbability, 1)
        : null,
    wrongWayAdjustment: hybridAdjustment - defaultFree * expectedLossRate,
    crash: brief ? null : bySeries ? crashBySeries(model, ladder, values, settings.accuracy) : values.crash,
    triggerProbability,
    defaultProbability,
    delta: byModel(values.delta),
    gamma: values.gamma && byModel(values.gamma),
    errorEstimate: bySeries
      ? values.errors.defaultFree + values.errors.adjustment
      : values.standardErrors.hybrid,
    errors,
    standardErrors: bySeries ? null : values.standardErrors,
    steps,
    years: steps / stepsPerYear,
    forward: forwardOf(model, steps),
    stockVolatility,
    assetVolatility,
    correlation: covariance / (stockVolatility * assetVolatility),
    ladder: rungs,
    profile: brief ? [] : profileOf(values.byStep(), stepsPerYear),
    sensitivities:
      bySeries && settings.sensitivities && !brief
        ? sensitivities(model, ladder, settings.accuracy, (done) => progress(done, 'Sensitivities'))
        : [],
  };
  return { result, reached: bySeries ? values.reached : 0 };
}
