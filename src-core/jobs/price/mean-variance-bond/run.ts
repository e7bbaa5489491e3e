import { Refusal } from '../../../errors.ts';
import { DiscountCurve } from '../../../market/discount-curve.ts';
import { estimateMoments } from '../../../models/bonds/hedge-simulation.ts';
import {
  bondRisks,
  buyersPrice,
  indifferencePrice,
  leastGain,
  lossOnDefault,
  meanVarianceHedge,
  planAfterBuying,
  type BondRisk,
  type MeanVarianceModel,
  type MeanVariancePath,
} from '../../../models/bonds/mean-variance.ts';
import { sharpeRatio } from '../../../models/bonds/traded-asset.ts';
import { evenlySpaced } from '../../../numerics/grids.ts';
import { inWords } from '../../../report/format.ts';
import { checkSharpe, hazardOf } from '../../fields/bond-market.ts';
import { yearsTo } from '../../fields/common.ts';
import { runSimulation } from '../hedge-simulator.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import type { MeanVarianceBondResult, Plan, Strategy } from './result.ts';
import type { MeanVarianceBondInput } from './schema.ts';
import { warningFor } from './words.ts';

const CHART_POINTS = 120;
/** Below this squared Sharpe ratio to maturity, the stock earns the interest rate but for rounding. */
const LEAST_REWARD = 1e-20;

interface Investor {
  wealth: number;
  /** The target less wealth, in today's money. */
  gain: number;
  discount: number;
  /** θ / σ today. */
  leverage: number;
  spot?: number;
}

/** On each simulated path: the share of the shortfall left, and the bond's payoff less its mean, net of any hedge. */
interface Paths {
  shortfallLeft: Float64Array;
  surprise: Float64Array;
}

function planOf(risk: BondRisk, price: number, investor: Investor, paths?: Paths): Plan {
  const { wealth, discount, spot } = investor;
  const { shortfall, expectedGain, deviation } = planAfterBuying(risk, investor.gain, price);
  const stockAmount = investor.leverage * shortfall;
  const aim = wealth - price + risk.expectedPayoff + shortfall;
  const finalWealth = paths?.shortfallLeft.map(
    (left, i) => (aim - shortfall * left + paths.surprise[i]) / discount,
  );
  return {
    stockAmount,
    stockShares: spot === undefined ? null : stockAmount / spot,
    cash: wealth - price - stockAmount,
    expectedWealth: (wealth + expectedGain) / discount,
    wealthDeviation: deviation / discount,
    simulatedWealth: finalWealth ? estimateMoments(finalWealth) : null,
  };
}

function strategyOf(risk: BondRisk, floor: number, investor: Investor, paths?: Paths): Strategy {
  const { wealth, gain, discount } = investor;
  const price = buyersPrice(risk, wealth, gain);
  const targetFor = (least: number) => {
    const needed = least <= wealth ? leastGain(risk, least) : null;
    return needed === null ? null : (wealth + needed) / discount;
  };
  return {
    bondRisk: Math.sqrt(risk.variance),
    indifferencePrice: indifferencePrice(risk, gain),
    leastTarget: targetFor(0),
    leastTargetInInterval: targetFor(floor),
    plan: price === null ? null : planOf(risk, price, investor, paths),
  };
}

function investorOf(
  { investor, stock }: MeanVarianceBondInput,
  { curve, years }: MeanVarianceModel,
): Investor {
  const discount = curve.discount(years);
  const gain = investor.targetWealth * discount - investor.wealth;
  if (gain <= 0) {
    throw new Refusal(
      `Target wealth (investor.targetWealth) must be above ${inWords(investor.wealth / discount, 'money')}, which cash alone reaches with no risk. ` +
        'An investor who wants no more than that takes on no risk at any price, so the bond has none for her.',
      'investor.targetWealth',
    );
  }
  const leverage = sharpeRatio(stock, curve, 0) / stock.volatility;
  return { wealth: investor.wealth, gain, discount, leverage, spot: stock.spot };
}

function simulate(
  model: MeanVarianceModel,
  price: number,
  settings: NonNullable<MeanVarianceBondInput['simulation']>,
  context: JobContext,
) {
  const problem = meanVarianceHedge(model, price);
  const [shortfallLeft, hedged, unhedged] = [0, 1, 2].map(() => new Float64Array(settings.paths));
  const record = (outcome: MeanVariancePath, path: number) => {
    shortfallLeft[path] = outcome.shortfallLeft;
    hedged[path] = outcome.hedged - problem.theory.hedged.mean;
    unhedged[path] = outcome.unhedged - problem.theory.hedged.mean;
  };
  return {
    summary: runSimulation(problem, settings, 1 - model.hazard.discount(model.years), context, record),
    blind: { shortfallLeft, surprise: unhedged },
    watching: { shortfallLeft, surprise: hedged },
    withoutBond: { shortfallLeft, surprise: new Float64Array(settings.paths) },
  };
}

function pricesByTarget(
  { blind, watching }: ReturnType<typeof bondRisks>,
  { wealth, gain, discount }: Investor,
) {
  const thresholds = [blind, watching].map((risk) => (leastGain(risk) ?? 0) * (1 + 1e-12));
  const reach = Math.max(2 * gain, 3 * thresholds[0]);
  return [
    ...evenlySpaced(reach / CHART_POINTS, reach, CHART_POINTS),
    ...thresholds.filter((least) => least > 0),
  ]
    .sort((a, b) => a - b)
    .map((aim) => ({
      targetWealth: (wealth + aim) / discount,
      price: buyersPrice(blind, wealth, aim),
      priceWatchingDefault: buyersPrice(watching, wealth, aim),
    }));
}

function purchasesOnDefault(model: MeanVarianceModel) {
  const { stock, curve } = model;
  return evenlySpaced(0, model.years, CHART_POINTS + 1).map((time) => ({
    time,
    stockBought:
      ((sharpeRatio(stock, curve, time) / stock.volatility) * lossOnDefault(model, time)) /
      curve.discount(time),
  }));
}

export function run(input: MeanVarianceBondInput, context: JobContext): MeanVarianceBondResult {
  const { bond, stock } = input;
  const years = yearsTo(bond.maturity, input.valuationDate, 'bond.maturity');
  const curve = new DiscountCurve(input.rate);
  const hazard = hazardOf(input.counterparty.intensity, years, 'real-world', context);
  checkSharpe(stock, curve, years, 'stock');
  const face = bond.face * curve.discount(years);
  const model: MeanVarianceModel = { years, face, recovery: bond.recovery, hazard, stock, curve };
  const investor = investorOf(input, model);
  const risks = bondRisks(model);
  const { blind, watching } = risks;
  if (blind.reward < LEAST_REWARD) {
    throw new Refusal(
      'Expected return (stock.drift) equals the interest rate, so no strategy reaches the target and there is nothing to weigh the bond against. ' +
        'Give the stock a risk premium. As it shrinks, the price tends to the expected payoff.',
      'stock.drift',
    );
  }
  const [price, priceWatchingDefault] = [blind, watching].map((risk) =>
    buyersPrice(risk, investor.wealth, investor.gain),
  );
  const simulated =
    input.simulation && !context.brief
      ? simulate(model, priceWatchingDefault ?? blind.expectedPayoff, input.simulation, context)
      : undefined;
  const noArbitrage = { lower: bond.recovery * face, upper: face };
  const result: MeanVarianceBondResult = {
    price,
    priceWatchingDefault,
    expectedPayoff: blind.expectedPayoff,
    noArbitrage,
    defaultProbability: Math.abs(Math.expm1(-hazard.integral(years))),
    years,
    sharpeRatio: sharpeRatio(stock, curve, 0),
    blind: strategyOf(blind, noArbitrage.lower, investor, simulated?.blind),
    watching: strategyOf(watching, noArbitrage.lower, investor, simulated?.watching),
    withoutBond: planOf({ ...blind, expectedPayoff: 0, variance: 0 }, 0, investor, simulated?.withoutBond),
    byTarget: context.brief ? [] : pricesByTarget(risks, investor),
    onDefault: context.brief ? [] : purchasesOnDefault(model),
    simulation: simulated?.summary ?? null,
  };
  for (const strategy of ['blind', 'watching'] as const) {
    const warning = warningFor(strategy, result, investor.wealth);
    if (warning) context.warn(warning);
  }
  return result;
}
