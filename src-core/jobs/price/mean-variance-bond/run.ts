import { Refusal } from '../../../errors.ts';
import { DiscountCurve } from '../../../market/discount-curve.ts';
import type { MeanVarianceBondResult } from '../../../models/bonds/buyer-result.ts';
import { buyerOf, buyersAnswer, type Buyer } from '../../../models/bonds/buyer.ts';
import { bondRisks, type MeanVarianceModel } from '../../../models/bonds/mean-variance.ts';
import { inWords } from '../../../report/format.ts';
import { yearsTo } from '../../fields/common.ts';
import { hazardOf } from '../../fields/counterparty.ts';
import { checkSharpe } from '../../fields/good-deal.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import { runSimulation } from '../hedge-simulator.ts';
import type { MeanVarianceBondInput } from './schema.ts';
import { warningFor } from './words.ts';

/** Below this squared Sharpe ratio to maturity, the stock earns the interest rate but for rounding. */
const LEAST_REWARD = 1e-20;

function checkTarget({ wealth, gain, discount }: Buyer): void {
  if (gain <= 0) {
    throw new Refusal(
      `Target wealth (investor.targetWealth) must be above ${inWords(wealth / discount, 'money')}, which cash alone reaches with no risk. ` +
        'An investor who wants no more than that takes on no risk at any price, so the bond has none for her.',
      'investor.targetWealth',
    );
  }
}

export function run(input: MeanVarianceBondInput, context: JobContext): MeanVarianceBondResult {
  const { bond, stock } = input;
  const years = yearsTo(bond.maturity, input.valuationDate, 'bond.maturity');
  const curve = new DiscountCurve(input.rate);
  const hazard = hazardOf(input.counterparty.intensity, years, 'real-world', context);
  checkSharpe(stock, curve, years, 'stock');
  const face = bond.face * curve.discount(years);
  const model: MeanVarianceModel = { years, face, recovery: bond.recovery, hazard, stock, curve };
  const investor = buyerOf(model, input.investor, stock.spot);
  checkTarget(investor);
  if (bondRisks(model).blind.reward < LEAST_REWARD) {
    throw new Refusal(
      'Expected return (stock.drift) equals the interest rate, so no strategy reaches the target and there is nothing to weigh the bond against. ' +
        'Give the stock a risk premium. As it shrinks, the price tends to the expected payoff.',
      'stock.drift',
    );
  }
  const settings = context.brief ? undefined : input.simulation;
  const result = buyersAnswer(
    model,
    investor,
    context.brief,
    settings && {
      paths: settings.paths,
      run: (problem, observe) =>
        runSimulation(problem, settings, hazard.defaultProbability(years), context, observe),
    },
  );
  for (const strategy of ['blind', 'watching'] as const) {
    const message = warningFor(strategy, result, investor.wealth);
    if (message) context.warn({ code: 'no-fair-price', about: 'investor.targetWealth', message });
  }
  return result;
}
