/**
 * The minimal-martingale price by simulation, as a check on the closed form and the grid.
 * The measure is that of Murgoci (2009), equations 3.10 to 3.13.
 */
import { clamp } from '../../numerics/grids.ts';
import { normalCdf } from '../../numerics/normal.ts';
import { Random } from '../../numerics/random.ts';
import { Tally } from '../../numerics/statistics.ts';
import { cirMean, cirSurvival, cirVariance, type Cir } from '../../credit/cir.ts';
import type { Claim } from '../good-deal/claim.ts';
import { payoffAt } from '../../contracts/contract.ts';
import { accumulate, type Period } from '../good-deal/market.ts';

/** Enough steps to follow the intensity's mean reversion and its noise. */
export function simulationSteps(cir: Cir, maturity: number): number {
  const level = Math.max(cir.initial, cirMean(cir, maturity), 1e-4);
  const perYear = 25 + 10 * cir.meanReversion + (20 * cir.volatility ** 2) / level;
  return Math.ceil(clamp(perYear * maturity, 100, 2000));
}

/** Andersen's quadratic-exponential step (2008): a draw that is never negative and has this mean and variance. */
function nextIntensity(mean: number, variance: number, shock: number): number {
  if (mean <= 0) return 0;
  const spread = variance / (mean * mean);
  if (spread < 1e-12) return mean;
  if (spread <= 1.5) {
    const inverse = 2 / spread;
    const centreSquared = inverse - 1 + Math.sqrt(inverse * (inverse - 1));
    return (mean * (Math.sqrt(centreSquared) + shock) ** 2) / (1 + centreSquared);
  }
  const positive = 2 / (spread + 1);
  const tail = normalCdf(-shock);
  return tail < positive ? (mean / positive) * Math.log(positive / tail) : 0;
}

/** Even steps within each period. The mean and the variance of a CIR step are both linear in its start. */
function stagesOf(periods: Period[], cir: Cir, steps: number) {
  const maturity = accumulate(periods, () => 1);
  return periods.map((period) => {
    const count = Math.ceil((steps * period.length) / maturity);
    const length = period.length / count;
    const [fromZero, fromOne] = [0, 1].map((initial) => ({ ...cir, initial }));
    const [mean, variance] = [cirMean(fromZero, length), cirVariance(fromZero, length)];
    const decay = cirMean(fromOne, length) - mean;
    return {
      count,
      length,
      mean,
      decay,
      variance,
      varianceSlope: cirVariance(fromOne, length) - variance,
      push: (cir.volatility * (period.hedgedDrift + period.numeraireDrift) * length * (1 + decay)) / 2,
      growth: (period.growth - period.volatility ** 2 / 2) * length,
      deviation: period.volatility * Math.sqrt(length),
      correlation: period.correlation,
      apart: Math.sqrt(1 - period.correlation ** 2),
    };
  });
}

/**
 * Default is integrated out along each path, and a barrier is watched between steps by the Brownian bridge.
 * The default-free price is the control variate, so the noise is that of the default loss alone.
 */
export function simulateMinimalMartingale(
  {
    claim,
    periods,
    cir,
    loss,
    defaultFree,
  }: { claim: Claim; periods: Period[]; cir: Cir; loss: number; defaultFree: number },
  { paths, seed }: { paths: number; seed: number },
  progress: (fraction: number) => void,
): { price: number; standardError: number } {
  const maturity = accumulate(periods, () => 1);
  const stages = stagesOf(periods, cir, simulationSteps(cir, maturity));
  const control = cirSurvival(cir, maturity, loss);
  const { barrier } = claim;
  const random = new Random(seed);
  const tally = new Tally();
  for (let path = 0; path < paths; path++) {
    if (path % 256 === 0) progress(path / paths);
    let z = claim.start;
    let intensity = cir.initial;
    let hazard = 0;
    let untouched = 1;
    for (const stage of stages) {
      for (let step = 0; step < stage.count; step++) {
        const shock = random.normal();
        const mean = stage.mean + stage.decay * intensity + stage.push * Math.sqrt(intensity);
        const next = nextIntensity(mean, stage.variance + stage.varianceSlope * intensity, shock);
        hazard += ((intensity + next) * stage.length) / 2;
        intensity = next;
        const from = z;
        z += stage.growth + stage.deviation * (stage.correlation * shock + stage.apart * random.normal());
        if (!barrier) continue;
        const clearance = Math.max((barrier.level - from) * (barrier.level - z), 0);
        untouched *= -Math.expm1((-2 * clearance) / stage.deviation ** 2);
      }
    }
    const payoff = payoffAt(claim.pieces, z) * (barrier?.knocksIn ? 1 - untouched : untouched);
    tally.add(claim.unitPrice * payoff * (Math.exp(-loss * hazard) - control));
  }
  return { price: control * defaultFree + tally.mean, standardError: tally.standardError };
}
