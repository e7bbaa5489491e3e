/** Liang and Wang's equations 2.1 to 2.5 and 2.9, simulated. It shares no mathematics with the series. */
import { payoffAt, piecesOf, type Piece } from '../../contracts/contract.ts';
import { Random } from '../../numerics/random.ts';
import { Tally } from '../../numerics/statistics.ts';
import { nextVariance } from '../../volatility/heston-nandi/garch.ts';
import { IndexPath, jumpCompensator } from '../../volatility/heston-nandi/index-process.ts';
import {
  forwardOf,
  logLeverage,
  type Adjusted,
  type HybridModel,
  type HybridValues,
  type Ladder,
} from './model.ts';
import { loadedVariance } from './tails.ts';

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

export type HybridStandardErrors = Record<(typeof REPORTED)[number], number>;

export interface SimulatedValues extends HybridValues {
  /** Of the first strike. */
  standardErrors: HybridStandardErrors;
  /** The part of its hybrid adjustment that the same paths lack without their jumps. Null when there are none. */
  crash: { adjustment: number; error: number } | null;
}

/** A digital's delta counts the paths that end within this share of a standard deviation of its strike. */
const STRIKE_WINDOW = 0.05;

const noValue = (): Adjusted => ({ defaultFree: 0, hybridAdjustment: 0, reducedFormAdjustment: 0 });

/** One path at a time. The trigger is integrated out, so each step has a chance of default. */
class PathSimulator {
  /** On the latest path: the chances of a first trigger, of default and the expected share lost, at each step. */
  readonly trigger: Float64Array;
  readonly default: Float64Array;
  readonly loss: Float64Array;
  /** ln(stock / forward) at maturity. */
  logStock = 0;
  /** That, and the whole expected share lost, had there been no jumps. They feed nothing else. */
  readonly calm = { logStock: 0, lost: 0 };
  private readonly model: HybridModel;
  private readonly index: IndexPath;
  private readonly debts: Float64Array;

  constructor(model: HybridModel, steps: number) {
    this.model = model;
    this.index = new IndexPath(model.market);
    this.debts = Float64Array.from({ length: steps }, (_, step) => logLeverage(model, step + 1));
    [this.trigger, this.default, this.loss] = [0, 1, 2].map(() => new Float64Array(steps));
  }

  draw(random: Random): void {
    const { index, calm, debts } = this;
    const { market, stock, counterparty } = this.model;
    const { intensity: dynamics, recovery } = counterparty;
    const stockCompensator = jumpCompensator(market.jumps, stock.marketBeta);
    const assetCompensator = jumpCompensator(market.jumps, counterparty.marketBeta);
    const lossAt = (cover: number) => (cover < 0 ? 1 - recovery * Math.exp(cover) : 0);
    let stockVariance = stock.garch.variance;
    let assetVariance = counterparty.garch.variance;
    let intensity = dynamics.initial;
    let logStock = 0;
    let logAssets = 0;
    let jumped = 0;
    let survival = 1;
    index.restart();
    calm.lost = 0;
    for (let step = 0; step < debts.length; step++) {
      const marketShock = random.normal();
      const stockShock = random.normal();
      const assetShock = random.normal();
      index.step(marketShock, random);
      logStock +=
        Math.sqrt(stockVariance) * stockShock -
        0.5 * stockVariance +
        index.logReturn(stock.marketBeta, stockCompensator);
      logAssets +=
        Math.sqrt(assetVariance) * assetShock -
        0.5 * assetVariance +
        index.logReturn(counterparty.marketBeta, assetCompensator);

      const triggered = -survival * Math.expm1(-intensity);
      const cover = logAssets - debts[step];
      survival -= triggered;
      this.trigger[step] = triggered;
      this.default[step] = cover < 0 ? triggered : 0;
      this.loss[step] = triggered * lossAt(cover);
      if (market.jumps) {
        jumped += index.jump;
        calm.lost +=
          triggered * lossAt(cover - counterparty.marketBeta * jumped + (step + 1) * assetCompensator);
      }

      stockVariance = nextVariance(stock.garch, stockVariance, stockShock);
      assetVariance = nextVariance(counterparty.garch, assetVariance, assetShock);
      intensity =
        dynamics.omega +
        dynamics.persistence * intensity +
        dynamics.marketLoading * marketShock * marketShock +
        dynamics.ownLoading * assetShock * assetShock;
    }
    this.logStock = logStock;
    calm.logStock = logStock - stock.marketBeta * jumped + debts.length * stockCompensator;
  }
}

/** The derivative in z of a payoff of one piece, with its jump at the strike spread over `window` to either side. */
function slopeAt([{ from, to, constant, slope }]: Piece[], z: number, window: number): number {
  const [edge, sign] = to === Infinity ? [from, 1] : [to, -1];
  if (slope !== 0) return z >= from && z < to ? slope * Math.exp(z) : 0;
  return Math.abs(z - edge) < window ? (sign * constant) / (2 * window) : 0;
}

export function priceBySimulation(
  model: HybridModel,
  { type, strikes, steps }: Ladder,
  { paths, seed }: { paths: number; seed: number },
  progress: (fraction: number) => void = () => {},
): SimulatedValues {
  const logForward = Math.log(forwardOf(model, steps));
  const discount = model.curve.discount(steps / model.stepsPerYear);
  const window =
    STRIKE_WINDOW * Math.sqrt(loadedVariance({ ...model.market, jumps: undefined }, model.stock, steps));
  const contracts = strikes.map((strike) => piecesOf({ type, strike }));
  const simulator = new PathSimulator(model, steps);
  const random = new Random(seed);
  const tallies = Object.fromEntries(REPORTED.map((name) => [name, new Tally()]));
  const [lossRate, crash] = [new Tally(), new Tally()];
  const [prices, deltas] = [strikes.map(noValue), noValue()];
  const byStep = {
    trigger: new Float64Array(steps),
    default: new Float64Array(steps),
    adjustment: new Float64Array(steps),
  };

  for (let path = 0; path < paths; path++) {
    simulator.draw(random);
    const z = logForward + simulator.logStock;
    const paid = (pieces: Piece[], at: number) => discount * Math.max(payoffAt(pieces, at), 0);
    const payoff = paid(contracts[0], z);
    let [triggered, defaulted, lost] = [0, 0, 0];
    for (let step = 0; step < steps; step++) {
      triggered += simulator.trigger[step];
      defaulted += simulator.default[step];
      lost += simulator.loss[step];
      byStep.trigger[step] += simulator.trigger[step] / paths;
      byStep.default[step] += simulator.default[step] / paths;
      byStep.adjustment[step] += (simulator.loss[step] * payoff) / paths;
    }
    const lostAtTrigger = (1 - model.counterparty.recovery) * triggered;
    const add = (total: Adjusted, value: number) => {
      total.defaultFree += value / paths;
      total.hybridAdjustment += (value * lost) / paths;
      total.reducedFormAdjustment += (value * lostAtTrigger) / paths;
    };
    contracts.forEach((pieces, index) => add(prices[index], paid(pieces, z)));
    const delta = (discount * slopeAt(contracts[0], z, window)) / model.stock.spot;
    add(deltas, delta);
    lossRate.add(lost);
    crash.add(payoff * lost - paid(contracts[0], logForward + simulator.calm.logStock) * simulator.calm.lost);
    const drawn: HybridStandardErrors = {
      defaultFree: payoff,
      hybrid: payoff * (1 - lost),
      reducedForm: payoff * (1 - lostAtTrigger),
      hybridAdjustment: payoff * lost,
      reducedFormAdjustment: payoff * lostAtTrigger,
      triggerProbability: triggered,
      defaultProbability: defaulted,
      delta,
    };
    for (const name of REPORTED) tallies[name].add(drawn[name]);
    if (path % 256 === 0) progress(path / paths);
  }
  const standardErrors = Object.fromEntries(REPORTED.map((name) => [name, tallies[name].standardError]));
  const triggerProbability = Math.min(tallies.triggerProbability.mean, 1);
  return {
    prices,
    delta: deltas,
    gamma: null,
    expectedLossRate: lossRate.mean,
    triggerProbability,
    defaultProbability: Math.min(tallies.defaultProbability.mean, triggerProbability),
    byStep: () => byStep,
    standardErrors: standardErrors as HybridStandardErrors,
    crash: model.market.jumps ? { adjustment: crash.mean, error: crash.standardError } : null,
  };
}
