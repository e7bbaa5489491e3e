/** What the buyer of Bielecki, Jeanblanc and Rutkowski's example 4.8 and proposition 4.3 would pay and then hold. */
import { evenlySpaced } from '../../numerics/grids.ts';
import type { BuyersPlan, BuyersStrategy, MeanVarianceBondResult } from './buyer-result.ts';
import { estimateMoments, type HedgeProblem, type HedgeSimulation } from './hedge-simulation.ts';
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
} from './mean-variance.ts';
import { sharpeRatio } from './traded-asset.ts';

const CHART_POINTS = 120;

/** Runs a hedge along paths, and shows each to `observe`. */
type Simulator = (
  problem: HedgeProblem<MeanVariancePath>,
  observe: (outcome: MeanVariancePath, path: number) => void,
) => HedgeSimulation;

export interface Buyer {
  wealth: number;
  /** The target less wealth, in today's money. */
  gain: number;
  discount: number;
  /** θ / σ today. */
  leverage: number;
  spot?: number;
}

export function buyerOf(
  { stock, curve, years }: MeanVarianceModel,
  { wealth, targetWealth }: { wealth: number; targetWealth: number },
  spot?: number,
): Buyer {
  const discount = curve.discount(years);
  const leverage = sharpeRatio(stock, curve, 0) / stock.volatility;
  return { wealth, gain: targetWealth * discount - wealth, discount, leverage, spot };
}

/** On each simulated path: the share of the shortfall left, and the bond's payoff less its mean, net of any hedge. */
interface Paths {
  shortfallLeft: Float64Array;
  surprise: Float64Array;
}

function planOf(risk: BondRisk, price: number, investor: Buyer, paths?: Paths): BuyersPlan {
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

function strategyOf(risk: BondRisk, floor: number, investor: Buyer, paths?: Paths): BuyersStrategy {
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

function simulate(model: MeanVarianceModel, price: number, settings: { paths: number; run: Simulator }) {
  const problem = meanVarianceHedge(model, price);
  const [shortfallLeft, hedged, unhedged] = [0, 1, 2].map(() => new Float64Array(settings.paths));
  const record = (outcome: MeanVariancePath, path: number) => {
    shortfallLeft[path] = outcome.shortfallLeft;
    hedged[path] = outcome.hedged - problem.theory.hedged.mean;
    unhedged[path] = outcome.unhedged - problem.theory.hedged.mean;
  };
  return {
    summary: settings.run(problem, record),
    blind: { shortfallLeft, surprise: unhedged },
    watching: { shortfallLeft, surprise: hedged },
    withoutBond: { shortfallLeft, surprise: new Float64Array(settings.paths) },
  };
}

function pricesByTarget(
  { blind, watching }: ReturnType<typeof bondRisks>,
  { wealth, gain, discount }: Buyer,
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

export function buyersAnswer(
  model: MeanVarianceModel,
  investor: Buyer,
  brief: boolean,
  simulation?: { paths: number; run: Simulator },
): MeanVarianceBondResult {
  const { years, face, recovery, hazard, stock, curve } = model;
  const risks = bondRisks(model);
  const { blind, watching } = risks;
  const [price, priceWatchingDefault] = [blind, watching].map((risk) =>
    buyersPrice(risk, investor.wealth, investor.gain),
  );
  const simulated = simulation && simulate(model, priceWatchingDefault ?? blind.expectedPayoff, simulation);
  const noArbitrage = { lower: recovery * face, upper: face };
  return {
    price,
    priceWatchingDefault,
    expectedPayoff: blind.expectedPayoff,
    noArbitrage,
    defaultProbability: hazard.defaultProbability(years),
    years,
    sharpeRatio: sharpeRatio(stock, curve, 0),
    blind: strategyOf(blind, noArbitrage.lower, investor, simulated?.blind),
    watching: strategyOf(watching, noArbitrage.lower, investor, simulated?.watching),
    withoutBond: planOf({ ...blind, expectedPayoff: 0, variance: 0 }, 0, investor, simulated?.withoutBond),
    byTarget: brief ? [] : pricesByTarget(risks, investor),
    onDefault: brief ? [] : purchasesOnDefault(model),
    simulation: simulated?.summary ?? null,
  };
}
