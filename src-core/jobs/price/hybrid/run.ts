import { Refusal } from '../../../errors.ts';
import { DiscountCurve } from '../../../market/discount-curve.ts';
import type { HybridModel } from '../../../models/hybrid/model.ts';
import { nextVolatility, valueOption, type HybridResult } from '../../../models/hybrid/valuation.ts';
import { inWords } from '../../../report/format.ts';
import { indexProcess } from '../../../volatility/heston-nandi/index-process.ts';
import { wholeSteps } from '../../../volatility/volatility.ts';
import { yearsTo } from '../../fields/common.ts';
import { warnOfFarStrike } from '../../fields/contract.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import type { HybridInput } from './schema.ts';

const MAX_STEPS = 12_600;
const MAX_PATH_STEPS = 5e9;

export function modelOf({ market, stock, counterparty, stepsPerYear, rate }: HybridInput): HybridModel {
  return {
    market: indexProcess(market, stepsPerYear),
    stock,
    counterparty,
    stepsPerYear,
    curve: new DiscountCurve(rate),
  };
}

/** The maturity as given, in years, and in whole steps. */
export function termOf({ option, valuationDate, stepsPerYear }: HybridInput) {
  const years = yearsTo(option.maturity, valuationDate, 'option.maturity');
  const steps = wholeSteps(years, stepsPerYear);
  if (steps <= MAX_STEPS) return { years, steps };
  const longest = inWords(MAX_STEPS / stepsPerYear, 'years');
  throw new Refusal(
    `Maturity (option.maturity) can be at most ${MAX_STEPS} steps, which is ${longest}.`,
    'option.maturity',
  );
}

function checkedSteps(input: HybridInput, context: JobContext): number {
  const { years, steps } = termOf(input);
  if (input.engine === 'simulation' && input.paths * steps > MAX_PATH_STEPS) {
    const most = inWords(Math.floor(MAX_PATH_STEPS / steps), 'integer');
    throw new Refusal(`Paths (paths) can be at most ${most} at this maturity.`, 'paths');
  }
  if (Math.abs(steps / input.stepsPerYear / years - 1) > 0.1) {
    context.warn({
      code: 'rounded-maturity',
      about: 'option.maturity',
      message: `The maturity is rounded to ${inWords(steps, 'steps')}, or ${inWords(steps / input.stepsPerYear, 'years')}.`,
    });
  }
  return steps;
}

function checkVolatility(model: HybridModel, name: 'stock' | 'counterparty', context: JobContext): void {
  const volatility = nextVolatility({ ...model, market: { ...model.market, jumps: undefined } }, model[name]);
  const field = `${name}.garch.variance`;
  if (volatility < 1e-4) {
    throw new Refusal(`The ${name} has almost no variance. Raise ${field}, or give it a market beta.`, field);
  }
  if (volatility > 2.5) {
    context.warn({
      code: 'high-volatility',
      about: field,
      message: `The ${name}’s volatility comes to ${inWords(volatility, 'percent')} a year.`,
      remedy: `Variances are per step: if one was given as annual, divide it by ${model.stepsPerYear}.`,
    });
  }
}

export function run(input: HybridInput, context: JobContext): HybridResult {
  const model = modelOf(input);
  const { type, strike } = input.option;
  const steps = checkedSteps(input, context);
  checkVolatility(model, 'stock', context);
  checkVolatility(model, 'counterparty', context);
  const { result, reached } = valueOption(model, { type, strike, steps }, input, context);
  if (reached > 2 * input.accuracy) {
    throw new Refusal(
      `The series reached an accuracy of only ${inWords(reached, 'number', 1)}. ` +
        'Set Accuracy (accuracy) above that, or use the simulation engine.',
      'accuracy',
      [],
      'accuracy-not-reached',
    );
  }
  warnOfFarStrike(strike, input.stock.spot, context);
  return result;
}
