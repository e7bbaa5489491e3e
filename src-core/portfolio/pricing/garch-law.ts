/**
 * Option prices under the hybrid model's dynamics (Liang and Wang, equations 2.1, 2.2 and A.1), for many maturities
 * and many states of the variances at once. With ψ(u) = E[(S/F)^(½ + iu)] and k = ln(K/F), a call is Black's plus
 *
 *     −F e^(k/2) / π ∫₀^∞ Re[e^(−iuk) (ψ − ψ_Black)] / (u² + ¼) du.
 *
 * The difference has no pole, so the midpoint rule converges as fast as the tails thin.
 */
import { groupBy } from '../../numerics/grouping.ts';
import { sum } from '../../numerics/statistics.ts';
import { longRunVariance, persistence, type Garch } from '../../volatility/heston-nandi/garch.ts';
import {
  jumpFactor,
  jumpVariance,
  loadedFactors,
  type IndexProcess,
} from '../../volatility/heston-nandi/index-process.ts';
import { Lanes } from '../../volatility/heston-nandi/lanes.ts';

export interface GarchLaw {
  index: IndexProcess;
  marketBeta: number;
  /** The stock's own variance. */
  garch: Garch;
  stepsPerYear: number;
}

/** The stock's own factor, the index's, and the index's second where it has one. Variances come in this order. */
export const factorsOf = (law: GarchLaw) => loadedFactors(law.index, law);

export const variancesToday = (law: GarchLaw) => factorsOf(law).map(({ garch }) => garch.variance);

/** 1 + p + … + p^(steps − 1), for the persistence p: what a unit of variance today adds over these steps. */
export function reachOf(garch: Garch, steps: number): number {
  return (1 - persistence(garch) ** steps) / (1 - persistence(garch));
}

/** The expected variance of the log price from these variances, as a function of the number of steps. */
export function varianceFrom(law: GarchLaw, variances = variancesToday(law)): (steps: number) => number {
  const parts = factorsOf(law).map(({ garch, loading }, factor) => ({
    logPersistence: Math.log(Math.max(persistence(garch), 1e-300)),
    longRun: loading ** 2 * longRunVariance(garch),
    excess: (loading ** 2 * (variances[factor] - longRunVariance(garch))) / (1 - persistence(garch)),
  }));
  const perStep =
    sum(parts.map((part) => part.longRun)) + law.marketBeta ** 2 * jumpVariance(law.index.jumps);
  return (steps) => {
    let total = steps * perStep;
    for (const { excess, logPersistence } of parts) total -= excess * Math.expm1(steps * logPersistence);
    return Math.max(total, 0);
  };
}

export const varianceAhead = (law: GarchLaw, steps: number, variances?: number[]) =>
  varianceFrom(law, variances)(steps);

/** What the law adds to Black's undiscounted prices at its expected variance. */
export interface Corrections {
  variance: number;
  /** At k = ln(K/F): to a call or a put, in units of the forward, and to a digital call. */
  at(moneyness: number): { vanilla: number; digital: number };
  /** Of either. */
  error: number;
}

/** In deviations of the longest maturity: the period with which the midpoint rule repeats the prices. */
const RANGE = 40;
const MOST_LANES = 8192;

/** The generating function, carried from one maturity to the next. */
export class GarchTransform {
  private readonly law: GarchLaw;
  private readonly spacing: number;
  private lanes: Lanes[] = [];
  private steps: number;

  /** For maturities from `shortest` to `longest` steps, and for variances between `low` and `high`. */
  constructor(law: GarchLaw, [shortest, longest]: number[], [low, high]: number[][], tolerance: number) {
    const { jumps } = law.index;
    const leap = jumps ? Math.abs(law.marketBeta) * (Math.abs(jumps.mean) + 4 * jumps.deviation) : 0;
    const variance = varianceAhead(law, longest, high);
    this.law = law;
    this.steps = shortest;
    this.spacing = (2 * Math.PI) / (RANGE * Math.sqrt(variance) + variance + 4 * leap);
    const wanted = Math.sqrt((-3 * Math.log(tolerance)) / varianceAhead(law, shortest, low)) / this.spacing;
    for (let count = Math.min(Math.ceil(wanted), MOST_LANES); ; count = Math.min(2 * count, MOST_LANES)) {
      this.lanes = factorsOf(law).map(({ garch, loading }) => {
        const lanes = new Lanes(count);
        for (let lane = 0; lane < count; lane++) lanes.addExponent(lane, 0.5, this.frequency(lane), loading);
        lanes.stepBack(garch, shortest);
        return lanes;
      });
      const last = sum(this.lanes.map((lanes, factor) => lanes.logModulus(count - 1, low[factor])));
      if (last < Math.log(tolerance) || count === MOST_LANES) break;
    }
  }

  private frequency(lane: number): number {
    return (lane + 0.5) * this.spacing;
  }

  /** Call it for maturities in ascending order. */
  corrections(steps: number, variances: number[]): Corrections {
    const { law, lanes, spacing } = this;
    if (steps > this.steps)
      factorsOf(law).forEach(({ garch }, factor) => lanes[factor].stepBack(garch, steps - this.steps));
    this.steps = steps;
    const variance = varianceAhead(law, steps, variances);
    const jumps = jumpFactor(law.index, law.marketBeta);
    const [real, imaginary]: number[][] = [[], []];
    let envelope = 1;
    for (let lane = 0; lane < lanes[0].count && envelope > 1e-12; lane++) {
      const u = this.frequency(lane);
      let [logModulus, phase] = [0, 0];
      for (let factor = 0; factor < lanes.length; factor++) {
        logModulus += lanes[factor].logModulus(lane, variances[factor]);
        phase += lanes[factor].phase(lane, variances[factor]);
      }
      envelope = Math.exp(logModulus);
      const jumped = jumps?.(0.5, u, steps);
      logModulus += jumped?.re ?? 0;
      phase += jumped?.im ?? 0;
      const [modulus, black] = [Math.exp(logModulus), Math.exp((-variance * (u * u + 0.25)) / 2)];
      const weight = spacing / (Math.PI * (u * u + 0.25));
      real.push(weight * (modulus * Math.cos(phase) - black));
      imaginary.push(weight * modulus * Math.sin(phase));
      envelope = Math.max(envelope, black);
    }
    const at = (k: number) => {
      if (Math.abs(k) > Math.PI / spacing) return { vanilla: 0, digital: 0 };
      const [turnCos, turnSin] = [Math.cos(k * spacing), Math.sin(k * spacing)];
      let [cos, sin, level, slope] = [Math.cos((k * spacing) / 2), Math.sin((k * spacing) / 2), 0, 0];
      for (let lane = 0; lane < real.length; lane++) {
        level += real[lane] * cos + imaginary[lane] * sin;
        slope += (lane + 0.5) * spacing * (imaginary[lane] * cos - real[lane] * sin);
        const turned = cos * turnCos - sin * turnSin;
        sin = sin * turnCos + cos * turnSin;
        cos = turned;
      }
      return { vanilla: -Math.exp(k / 2) * level, digital: Math.exp(-k / 2) * (level / 2 + slope) };
    };
    return { variance, at, error: Math.max(envelope, 1e-8) };
  }
}

/** Visits each of these maturities and states of the variances. Those within a factor of two share one transform. */
export function eachCorrection<Wanted extends { steps: number; variances: number[] }>(
  law: GarchLaw,
  wanted: Wanted[],
  tolerance: number,
  visit: (wanted: Wanted, corrections: Corrections) => void,
): void {
  for (const band of groupBy(wanted, ({ steps }) => Math.floor(Math.log2(steps))).values()) {
    band.sort((a, b) => a.steps - b.steps);
    const range = [Math.min, Math.max].map((pick) =>
      band[0].variances.map((first, factor) =>
        band.reduce((held, { variances }) => pick(held, variances[factor]), first),
      ),
    );
    const transform = new GarchTransform(law, [band[0].steps, band[band.length - 1].steps], range, tolerance);
    let corrections: Corrections;
    band.forEach((own, at) => {
      if (own.steps !== band[at - 1]?.steps || own.variances !== band[at - 1].variances)
        corrections = transform.corrections(own.steps, own.variances);
      visit(own, corrections);
    });
  }
}
