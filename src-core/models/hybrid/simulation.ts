import { Random } from '../../numerics/random.ts';
import { Tally } from '../../numerics/statistics.ts';
import { intrinsicValue } from '../../contracts/black.ts';
import { nextVariance } from '../../volatility/heston-nandi/garch.ts';
import {
  forwardOf,
  logLeverage,
  type Adjusted,
  type HybridModel,
  type HybridValues,
  type Ladder,
} from './model.ts';

const REPORTED = [
  'defaultFree',
  'hybrid',
  'reducedForm',
  'hybridAdjustment',
  'reducedFormAdjustment',
  'triggerProbability',
  'defaultProbability',
  'delta',
] as const;

export type StandardErrors = Record<(typeof REPORTED)[number], number>;

export interface SimulatedValues extends HybridValues {
  /** Of the first strike. */
  standardErrors: StandardErrors;
}

const noValue = (): Adjusted => ({ defaultFree: 0, hybridAdjustment: 0, reducedFormAdjustment: 0 });

/** Equations 2.1 to 2.4, one path at a time. The trigger is integrated out, so each step has a chance of default. */
class PathSimulator {
  /** On the latest path: the chances of a first trigger, of default and the expected share lost, at each step. */
  readonly trigger: Float64Array;
  readonly default: Float64Array;
  readonly loss: Float64Array;
  private readonly model: HybridModel;
  private readonly debts: Float64Array;

  constructor(model: HybridModel, steps: number) {
    this.model = model;
    this.debts = Float64Array.from({ length: steps }, (_, step) => logLeverage(model, step + 1));
    [this.trigger, this.default, this.loss] = [0, 1, 2].map(() => new Float64Array(steps));
  }

  /** Returns the stock at maturity over its forward. */
  draw(random: Random): number {
    const { market, stock, counterparty } = this.model;
    const { intensity: dynamics, recovery } = counterparty;
    let marketVariance = market.variance;
    let stockVariance = stock.garch.variance;
    let assetVariance = counterparty.garch.variance;
    let intensity = dynamics.initial;
    let logStock = 0;
    let logAssets = 0;
    let survival = 1;
    for (let step = 0; step < this.debts.length; step++) {
      const marketShock = random.normal();
      const stockShock = random.normal();
      const assetShock = random.normal();
      const marketMove = Math.sqrt(marketVariance) * marketShock;
      logStock +=
        Math.sqrt(stockVariance) * stockShock +
        stock.marketBeta * marketMove -
        0.5 * (stockVariance + stock.marketBeta ** 2 * marketVariance);
      logAssets +=
        Math.sqrt(assetVariance) * assetShock +
        counterparty.marketBeta * marketMove -
        0.5 * (assetVariance + counterparty.marketBeta ** 2 * marketVariance);

      const triggered = -survival * Math.expm1(-intensity);
      const cover = logAssets - this.debts[step];
      survival -= triggered;
      this.trigger[step] = triggered;
      this.default[step] = cover < 0 ? triggered : 0;
      this.loss[step] = cover < 0 ? triggered * (1 - recovery * Math.exp(cover)) : 0;

      marketVariance = nextVariance(market, marketVariance, marketShock);
      stockVariance = nextVariance(stock.garch, stockVariance, stockShock);
      assetVariance = nextVariance(counterparty.garch, assetVariance, assetShock);
      intensity =
        dynamics.omega +
        dynamics.persistence * intensity +
        dynamics.marketLoading * marketShock * marketShock +
        dynamics.ownLoading * assetShock * assetShock;
    }
    return Math.exp(logStock);
  }
}

/** Prices by simulating the defining equations. It shares no mathematics with the series. */
export function priceBySimulation(
  model: HybridModel,
  { type, strikes, steps }: Ladder,
  { paths, seed }: { paths: number; seed: number },
  progress: (fraction: number) => void = () => {},
): SimulatedValues {
  const forward = forwardOf(model, steps);
  const discount = model.curve.discount(steps / model.stepsPerYear);
  const simulator = new PathSimulator(model, steps);
  const random = new Random(seed);
  const tallies = REPORTED.map(() => new Tally());
  const values: HybridValues = {
    prices: strikes.map(noValue),
    delta: noValue(),
    gamma: null,
    expectedLossRate: 0,
    byStep: {
      trigger: new Float64Array(steps),
      default: new Float64Array(steps),
      adjustment: new Float64Array(steps),
    },
  };

  for (let path = 0; path < paths; path++) {
    const price = forward * simulator.draw(random);
    const payoff = discount * intrinsicValue(type, price, strikes[0]);
    let [triggered, defaulted, lost] = [0, 0, 0];
    for (let step = 0; step < steps; step++) {
      triggered += simulator.trigger[step];
      defaulted += simulator.default[step];
      lost += simulator.loss[step];
      values.byStep.trigger[step] += simulator.trigger[step] / paths;
      values.byStep.default[step] += simulator.default[step] / paths;
      values.byStep.adjustment[step] += (simulator.loss[step] * payoff) / paths;
    }
    const lostAtTrigger = (1 - model.counterparty.recovery) * triggered;
    const add = (total: Adjusted, value: number) => {
      total.defaultFree += value / paths;
      total.hybridAdjustment += (value * lost) / paths;
      total.reducedFormAdjustment += (value * lostAtTrigger) / paths;
    };
    strikes.forEach((strike, index) =>
      add(values.prices[index], discount * intrinsicValue(type, price, strike)),
    );
    const delta = payoff > 0 ? ((type === 'call' ? discount : -discount) * price) / model.stock.spot : 0;
    add(values.delta, delta);
    values.expectedLossRate += lost / paths;
    const drawn: StandardErrors = {
      defaultFree: payoff,
      hybrid: payoff * (1 - lost),
      reducedForm: payoff * (1 - lostAtTrigger),
      hybridAdjustment: payoff * lost,
      reducedFormAdjustment: payoff * lostAtTrigger,
      triggerProbability: triggered,
      defaultProbability: defaulted,
      delta,
    };
    REPORTED.forEach((name, index) => tallies[index].add(drawn[name]));
    if (path % 256 === 0) progress(path / paths);
  }
  const standardErrors = Object.fromEntries(
    REPORTED.map((name, index) => [name, tallies[index].standardError]),
  );
  return { ...values, standardErrors: standardErrors as StandardErrors };
}
