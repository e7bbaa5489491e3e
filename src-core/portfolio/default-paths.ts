import { Random } from '../numerics/random.ts';
import { mean } from '../numerics/statistics.ts';
import { logSurvival, noisyCir } from '../credit/intensity.ts';
import { STREAMS, type Credit, type Sampling } from './book.ts';
import { IntensityPaths } from './intensity-paths.ts';
import type { MarketPaths } from './market-paths.ts';
import { shareBefore, type Period } from './periods.ts';

/** A counterparty's default within one period. */
export interface DefaultInPeriod {
  /** Loss given default × the probability of default in the period. */
  lossRate: number;
  /** How much likelier than average the default is on each path. Its mean is 1. */
  tilt: Float64Array;
  /** The share of that probability which falls before a maturity. */
  shareBefore(maturity: number): number;
}

/**
 * The chance of default in each period is the model's own, in closed form. Wrong-way correlation only decides which
 * paths carry it, in proportion to the density λ·exp(−∫λ) of the simulated intensity.
 */
export class DefaultPaths {
  private readonly credit: Credit;
  private readonly intensity: IntensityPaths | null;
  private readonly even: Float64Array;

  constructor(credit: Credit, { paths, seed }: Sampling) {
    const { intensity, correlation, stream } = credit;
    this.credit = credit;
    this.even = new Float64Array(paths).fill(1);
    const cir = correlation === 0 ? null : noisyCir(intensity);
    this.intensity = cir && new IntensityPaths(cir, paths, new Random(seed, STREAMS.wrongWay + stream));
  }

  private tilt(market: MarketPaths): Float64Array {
    if (!this.intensity) return this.even;
    this.intensity.advanceTo(market.now.time, market.shock(this.credit.driver), this.credit.correlation);
    const { level, integral } = this.intensity;
    const density = level.map((value, path) => value * Math.exp(-integral[path]));
    const average = mean(density);
    return average > 0 ? density.map((value) => value / average) : this.even;
  }

  /** Call it for each period in turn, once the market has reached that period. */
  next(period: Period, market: MarketPaths): DefaultInPeriod {
    const { intensity, lossGivenDefault } = this.credit;
    const atStart = logSurvival(intensity, period.start);
    const defaultsBy = (time: number) => Math.max(-Math.expm1(logSurvival(intensity, time) - atStart), 0);
    const inPeriod = defaultsBy(period.end);
    return {
      lossRate: lossGivenDefault * Math.exp(atStart) * inPeriod,
      tilt: this.tilt(market),
      shareBefore(maturity) {
        const ofTime = shareBefore(period, maturity);
        return ofTime > 0 && ofTime < 1 && inPeriod > 0
          ? Math.min(defaultsBy(maturity) / inPeriod, 1)
          : ofTime;
      },
    };
  }
}
