import { Refusal } from '../../../errors.ts';
import { DiscountCurve } from '../../../market/discount-curve.ts';
import { blackVega, impliedDeviation } from '../../../contracts/black.ts';
import {
  forwardOf,
  type Adjusted,
  type Exposure,
  type HybridModel,
  type HybridValues,
  type Ladder,
} from '../../../models/hybrid/model.ts';
import { sensitivities } from '../../../models/hybrid/sensitivities.ts';
import { priceBySeries } from '../../../models/hybrid/series.ts';
import { priceBySimulation } from '../../../models/hybrid/simulation.ts';
import { totalVariance } from '../../../models/hybrid/tails.ts';
import { clamp, evenlySpaced } from '../../../numerics/grids.ts';
import { sum } from '../../../numerics/statistics.ts';
import { inWords } from '../../../report/format.ts';
import { yearsTo } from '../../fields/common.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import type { ByModel, HybridResult } from './result.ts';
import type { HybridInput } from './schema.ts';

const MAX_STEPS = 12_600;
const MAX_PATH_STEPS = 5e9;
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

function stepsOf(input: HybridInput, context: JobContext): number {
  const years = yearsTo(input.option.maturity, input.valuationDate, 'option.maturity');
  const steps = Math.max(Math.round(years * input.stepsPerYear), 1);
  if (steps > MAX_STEPS) {
    const longest = inWords(MAX_STEPS / input.stepsPerYear, 'years');
    throw new Refusal(
      `Maturity (option.maturity) can be at most ${MAX_STEPS} steps, which is ${longest}.`,
      'option.maturity',
    );
  }
  if (input.engine === 'simulation' && input.paths * steps > MAX_PATH_STEPS) {
    const most = inWords(Math.floor(MAX_PATH_STEPS / steps), 'integer');
    throw new Refusal(`Paths (paths) can be at most ${most} at this maturity.`, 'paths');
  }
  if (Math.abs(steps / input.stepsPerYear / years - 1) > 0.1) {
    context.warn(
      `The maturity is rounded to ${inWords(steps, 'steps')}, or ${inWords(steps / input.stepsPerYear, 'years')}.`,
    );
  }
  return steps;
}

/** The annual volatility of the next step's return. */
function volatilityOf(model: HybridModel, name: 'stock' | 'counterparty', context: JobContext): number {
  const exposure: Exposure = model[name];
  const volatility = Math.sqrt(totalVariance(model.market, exposure, 1) * model.stepsPerYear);
  const field = `${name}.garch.variance`;
  if (volatility < 1e-4) {
    throw new Refusal(`The ${name} has almost no variance. Raise ${field}, or give it a market beta.`, field);
  }
  if (volatility > 2.5) {
    context.warn(
      `The ${name}’s volatility comes to ${inWords(volatility, 'percent')} a year. Variances are per step: ` +
        `if one was given as annual, divide it by ${model.stepsPerYear}.`,
    );
  }
  return volatility;
}

function strikeLadder(model: HybridModel, steps: number): number[] {
  const reach = LADDER_REACH * Math.min(Math.sqrt(totalVariance(model.market, model.stock, steps)), 0.7);
  const forward = forwardOf(model, steps);
  return evenlySpaced(forward * Math.exp(-reach), forward * Math.exp(reach), LADDER_STRIKES);
}

function profileOf({ byStep }: HybridValues, stepsPerYear: number): HybridResult['profile'] {
  const steps = byStep.trigger.length;
  const running = { triggerProbability: 0, defaultProbability: 0, hybridAdjustment: 0 };
  let done = 0;
  return evenlySpaced(0, steps, Math.min(steps, PROFILE_POINTS) + 1).map((point) => {
    for (; done < Math.round(point); done++) {
      running.triggerProbability += byStep.trigger[done];
      running.defaultProbability = Math.max(running.defaultProbability + byStep.default[done], 0);
      running.hybridAdjustment = Math.max(running.hybridAdjustment + byStep.adjustment[done], 0);
    }
    return { years: done / stepsPerYear, ...running };
  });
}

function value(model: HybridModel, ladder: Ladder, input: HybridInput, context: JobContext) {
  if (input.engine === 'simulation') {
    const values = priceBySimulation(model, ladder, input, (done) => context.progress(done, 'Simulating'));
    return { ...values, errors: null, errorEstimate: values.standardErrors.hybrid };
  }
  const values = priceBySeries(model, ladder, input.accuracy, (done) =>
    context.progress(done, 'Summing default dates'),
  );
  const errorEstimate = values.errors.defaultFree + values.errors.adjustment;
  const reached = errorEstimate / Math.max(model.stock.spot, values.prices[0].defaultFree);
  if (reached > 2 * input.accuracy) {
    throw new Refusal(
      `The series reached an accuracy of only ${inWords(reached, 'number', 1)} of spot. ` +
        'Set Accuracy (accuracy) above that, or use the simulation engine.',
      'accuracy',
    );
  }
  return { ...values, standardErrors: null, errorEstimate };
}

export function run(input: HybridInput, context: JobContext): HybridResult {
  const { option, stock, counterparty, stepsPerYear } = input;
  const model: HybridModel = {
    market: input.market.garch,
    stock,
    counterparty,
    stepsPerYear,
    curve: new DiscountCurve(input.rate),
  };
  const steps = stepsOf(input, context);
  const stockVolatility = volatilityOf(model, 'stock', context);
  const assetVolatility = volatilityOf(model, 'counterparty', context);
  const strikes = [option.strike, ...(context.brief ? [] : strikeLadder(model, steps))];
  const ladder: Ladder = { type: option.type, strikes, steps };
  const values = value(model, ladder, input, context);

  const years = steps / stepsPerYear;
  const forward = forwardOf(model, steps);
  const discount = model.curve.discount(years);
  const implied = (strike: number, price: number, error: number) => {
    const deviation = impliedDeviation(option.type, forward, strike, price / discount);
    if (deviation === null) return null;
    const uncertainty = error / (discount * blackVega(forward, strike, deviation) * Math.sqrt(years));
    return uncertainty < VOLATILITY_RESOLUTION ? deviation / Math.sqrt(years) : null;
  };
  const [contract, ...rungs] = strikes.map((strike, index) => {
    const prices = byModel(values.prices[index]);
    // A simulated price implies its volatility as it stands; its standard error is reported beside it.
    const { defaultFree: freeError = 0, adjustment = 0 } = values.errors ?? {};
    const adjustmentError = Math.min(adjustment, prices.defaultFree);
    const impliedVolatility = {
      defaultFree: implied(strike, prices.defaultFree, freeError),
      hybrid: implied(strike, prices.hybrid, freeError + adjustmentError),
      reducedForm: implied(strike, prices.reducedForm, freeError),
    };
    return { strike, ...prices, impliedVolatility };
  });

  const { strike, ...prices } = contract;
  const { hybridAdjustment, reducedFormAdjustment } = values.prices[0];
  const triggerProbability = Math.min(sum(values.byStep.trigger), 1);
  const wantsSensitivities = input.sensitivities && input.engine === 'series' && !context.brief;
  const sharedVariance = stock.marketBeta * counterparty.marketBeta * model.market.variance * stepsPerYear;
  if (Math.abs(Math.log(strike / stock.spot)) > Math.log(5)) {
    context.warn(
      `The strike is ${inWords(strike / stock.spot, 'percent', 3)} of spot. Check that both are in the same units.`,
    );
  }
  return {
    ...prices,
    hybridAdjustment,
    reducedFormAdjustment,
    wrongWayAdjustment: hybridAdjustment - prices.defaultFree * values.expectedLossRate,
    triggerProbability,
    defaultProbability: clamp(sum(values.byStep.default), 0, triggerProbability),
    delta: byModel(values.delta),
    gamma: values.gamma && byModel(values.gamma),
    errorEstimate: values.errorEstimate,
    errors: values.errors,
    standardErrors: values.standardErrors,
    steps,
    years,
    forward,
    stockVolatility,
    assetVolatility,
    correlation: sharedVariance / (stockVolatility * assetVolatility),
    ladder: rungs,
    profile: context.brief ? [] : profileOf(values, stepsPerYear),
    sensitivities: wantsSensitivities
      ? sensitivities(model, ladder, input.accuracy, (done) => context.progress(done, 'Sensitivities'))
      : [],
  };
}
