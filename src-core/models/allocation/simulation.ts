/** Wealth along seeded paths of the stock of Murgoci (2009), chapter 4, section 5.2. */
import { Random } from '../../numerics/random.ts';
import { jumpRate, priceDynamics, type Investor } from './investor.ts';
import type { PolicyMove, Strategy } from './plan.ts';

/**
 * Follows a strategy along seeded paths, with normal shocks and Poisson jumps, and returns final wealth on each.
 * `observe` sees every path's wealth at each date after today, and the mean holding over the step before it.
 */
export function simulateWealth(
  investor: Investor,
  strategy: Strategy,
  { paths, seed }: { paths: number; seed: number },
  observe?: (date: number, wealth: Float64Array, meanHolding: number) => void,
): Float64Array {
  const { stock, rate, horizon } = investor;
  const [shocks, arrivals] = [new Random(seed), new Random(seed, 1)];
  const dynamics = priceDynamics(stock);
  const years = horizon / strategy.steps;
  const [rootYears, interest] = [Math.sqrt(years), Math.exp(rate * years)];
  const intensity = jumpRate(stock);
  const wait = () => -Math.log(arrivals.uniform()) / intensity;
  function jumpSize(): number {
    let left = arrivals.uniform() * intensity;
    return (stock.jumps.find((jump) => (left -= jump.intensity) <= 0) ?? stock.jumps[0]).size;
  }

  const wealth = new Float64Array(paths).fill(investor.wealth);
  const gaps = new Float64Array(paths);
  const nextJump = new Float64Array(paths).map(wait);
  const move: PolicyMove = { diffusion: 0, jumps: [], excess: 0 };
  for (let step = 0; step < strategy.steps; step++) {
    let held = 0;
    for (let path = 0; path < paths; path++) {
      const holding = strategy.holding(step, wealth[path], gaps[path]);
      const drift = dynamics.drift(gaps[path]);
      const volatility = dynamics.volatility(step * years, gaps[path]);
      move.diffusion = volatility * rootYears * shocks.normal();
      move.excess = (drift - rate) * years + move.diffusion;
      gaps[path] += (drift - volatility ** 2 / 2 - dynamics.trend) * years + move.diffusion;
      if (move.jumps.length > 0) move.jumps = [];
      for (; nextJump[path] < (step + 1) * years; nextJump[path] += wait()) {
        const size = jumpSize();
        move.jumps.push(size);
        move.excess += size;
        gaps[path] += Math.log1p(size);
      }
      held += holding;
      wealth[path] =
        strategy.advance?.(step, wealth[path], move) ?? interest * (wealth[path] + holding * move.excess);
    }
    observe?.(step + 1, wealth, held / paths);
  }
  return wealth;
}
