/** What following a strategy looks like: the fan of wealth, and the rule itself. The method is ours. */
import { evenlySpaced } from '../../numerics/grids.ts';
import type { Estimate } from '../../numerics/statistics.ts';
import { estimateMoments } from '../bonds/hedge-simulation.ts';
import { horizonRisk, type Investor } from './investor.ts';
import type { Strategy } from './plan.ts';
import type { GridProgress } from './refinement.ts';
import type { Fan, PolicyCurve, Simulation } from './result.ts';
import { simulateWealth } from './simulation.ts';

const FAN_LEVELS = { p5: 0.05, p25: 0.25, p50: 0.5, p75: 0.75, p95: 0.95 };
const MOST_DATES = 50;
const CURVE_POINTS = 61;

const levelOf = (sorted: Float64Array, level: number) => sorted[Math.floor(level * sorted.length)];

/** The standard error is half the distance between the levels one binomial deviation either side. */
function estimateLevel(sorted: Float64Array, level: number): Estimate {
  const margin = Math.sqrt((level * (1 - level)) / sorted.length);
  const standardError = (levelOf(sorted, level + margin) - levelOf(sorted, level - margin)) / 2;
  return { value: levelOf(sorted, level), standardError };
}

export function followStrategy(
  investor: Investor,
  strategy: Strategy,
  sample: { paths: number; seed: number },
  threshold: number,
  progress: GridProgress,
): Simulation {
  const { steps, spending } = strategy;
  const stride = Math.ceil(steps / MOST_DATES);
  const years = [0];
  const holdings: number[] = [];
  const fan: Fan = { p5: [], p25: [], p50: [], p75: [], p95: [] };
  const record = (sorted: Float64Array) => {
    for (const key of Object.keys(fan) as (keyof Fan)[]) fan[key].push(levelOf(sorted, FAN_LEVELS[key]));
  };
  record(Float64Array.of(investor.wealth));
  const final = simulateWealth(investor, strategy, sample, (date, wealth, meanHolding) => {
    progress(date / steps);
    if ((date - 1) % stride === 0) holdings.push(meanHolding);
    if (date % stride !== 0 && date !== steps) return;
    years.push((investor.horizon * date) / steps);
    record(wealth.toSorted());
  });

  final.sort();
  const { mean, deviation } = estimateMoments(final);
  // Rounding must not turn wealth that stayed in the bank into a shortfall.
  const below = final.map((value) => Number(value < threshold - 1e-9 * Math.abs(threshold)));
  return {
    years,
    fan,
    holdings,
    spending: spending ? holdings.map((_, index) => spending(index * stride)) : [],
    expectedWealth: mean,
    standardDeviation: deviation,
    quantiles: {
      p5: estimateLevel(final, FAN_LEVELS.p5),
      p50: estimateLevel(final, FAN_LEVELS.p50),
      p95: estimateLevel(final, FAN_LEVELS.p95),
    },
    shortfall: estimateMoments(below).mean,
  };
}

export interface Strategies {
  equilibrium: Strategy;
  precommitment?: Strategy;
}

function curve(
  { equilibrium, precommitment }: Strategies,
  years: number,
  states: number[],
  holding: (strategy: Strategy, state: number) => number,
): PolicyCurve {
  const along = (strategy: Strategy) => states.map((state) => holding(strategy, state));
  return {
    years,
    states,
    equilibrium: along(equilibrium),
    precommitment: precommitment ? along(precommitment) : null,
  };
}

/** Over the wealth that the equilibrium is likely to have reached by then. */
export function holdingByWealth(
  investor: Investor,
  strategies: Strategies,
  { fan }: Simulation,
): PolicyCurve | null {
  const middle = fan.p5.length >> 1;
  const [low, high] = [fan.p5[middle], fan.p95[middle]];
  if (!(high - low > 1e-9 * Math.abs(high))) return null;
  const margin = (high - low) / 4;
  const states = evenlySpaced(low - margin, high + margin, CURVE_POINTS);
  return curve(strategies, investor.horizon / 2, states, (strategy, wealth) =>
    strategy.holding(strategy.steps / 2, wealth, 0),
  );
}

export function holdingByPrice(investor: Investor, strategies: Strategies): PolicyCurve {
  const reach = Math.min(horizonRisk(investor), 0.5);
  const prices = evenlySpaced(-reach, reach, CURVE_POINTS).map((gap) => Math.exp(gap));
  return curve(strategies, 0, prices, (strategy, price) =>
    strategy.holding(0, investor.wealth, Math.log(price)),
  );
}
