/** When a name defaults: the one curve that every credit source gives and every pricer takes. */
import type { DefaultRate } from '../market/data-set.ts';
import { inOrder, integralOfSteps, partition, steppedAt, type Step } from '../market/steps.ts';
import { findRoot } from '../numerics/roots.ts';
import { cirExponents, cirForwardHazard, cirLogSurvival, type Cir } from './cir.ts';
import { isCir, type Intensity } from './intensity.ts';

/** Real-world probabilities come from default history, and risk-neutral ones from market prices. */
export type ProbabilityMeasure = 'real-world' | 'risk-neutral';

export const MEASURE_NAMES: Record<ProbabilityMeasure, string> = {
  'real-world': 'Real-world',
  'risk-neutral': 'Risk-neutral',
};

/** A curve as inputs, links and results hold it. A bare number has no measure. */
export type CurveData = number | (({ steps: Step[] } | Cir) & { measure?: ProbabilityMeasure });

/** In years: where a CIR curve is read, when steps are wanted. */
const CIR_TIMES = [0.25, 0.5, 1, 2, 3, 4, 5, 7, 10, 15, 20, 30];

/** −ln(1 − probability), kept finite where default is certain. */
export const cumulativeHazardOf = (probability: number) => -Math.log1p(-Math.min(probability, 1 - 1e-12));

/**
 * Q(t) = E[exp(−∫₀ᵗ λ)], for an intensity λ that is flat, in steps (as the ISDA model's is) or a CIR process.
 * Times are years from today, and intensities are per year.
 */
export class SurvivalCurve {
  /** Steps are in order. */
  readonly intensity: Intensity;
  /** Undefined for a typed intensity that does not say. */
  readonly measure: ProbabilityMeasure | undefined;
  /** The times at which the hazard rate may jump, ascending. */
  readonly knots: number[];
  private readonly form: Step[] | Cir;

  constructor(data: CurveData, measure = typeof data === 'number' ? undefined : data.measure) {
    this.measure = measure;
    if (typeof data === 'number') {
      this.intensity = data;
      this.form = [{ until: 1, value: data }];
    } else if (isCir(data)) {
      const { initial, meanReversion, longRun, volatility } = data;
      this.intensity = this.form = { initial, meanReversion, longRun, volatility };
    } else {
      this.form = inOrder(data.steps);
      this.intensity = { steps: this.form };
    }
    this.knots = Array.isArray(this.form) ? this.form.slice(0, -1).map((step) => step.until) : [];
  }

  /** Through cumulative default rates, at a flat hazard rate between each and the next. */
  static through(rates: DefaultRate[], measure?: ProbabilityMeasure): SurvivalCurve {
    const sorted = rates.toSorted((a, b) => a.maturity - b.maturity);
    const steps = sorted.map(({ maturity, probability }, i) => {
      const before = sorted[i - 1] ?? { maturity: 0, probability: 0 };
      const added = cumulativeHazardOf(probability) - cumulativeHazardOf(before.probability);
      return { until: maturity, value: added / (maturity - before.maturity) };
    });
    return new SurvivalCurve({ steps }, measure);
  }

  /** −ln E[exp(−loss ∫₀ᵗ λ)]. A loss below 1 discounts a claim that recovers the rest of its market value. */
  cumulativeHazard(time: number, loss = 1): number {
    const { form } = this;
    return Array.isArray(form) ? loss * integralOfSteps(form, time) : 0 - cirLogSurvival(form, time, loss);
  }

  survival(time: number): number {
    return Math.exp(-this.cumulativeHazard(time));
  }

  defaultProbability(time: number): number {
    return 0 - Math.expm1(-this.cumulativeHazard(time));
  }

  /** −Q′/Q just after `time`. */
  hazard(time: number): number {
    return Array.isArray(this.form) ? steppedAt(this.form, time) : cirForwardHazard(this.form, time);
  }

  averageHazard(time: number): number {
    return time > 0 ? this.cumulativeHazard(time) / time : this.hazard(0);
  }

  /** The credit spread to `years`: loss given default × the average hazard rate. */
  spread(years: number, lossGivenDefault: number): number {
    return lossGivenDefault * this.averageHazard(years);
  }

  defaultRates(maturities: number[]): DefaultRate[] {
    return maturities.map((maturity) => ({ maturity, probability: this.defaultProbability(maturity) }));
  }

  /** The flat hazard rates that give the same survival at each of these ascending times. By default, its own steps. */
  steps(times?: number[]): Step[] {
    if (!times) return Array.isArray(this.form) ? this.form : this.steps(CIR_TIMES);
    return times.map((until, i) => {
      const from = times[i - 1] ?? 0;
      return { until, value: (this.cumulativeHazard(until) - this.cumulativeHazard(from)) / (until - from) };
    });
  }

  /**
   * Moved in parallel, so that the average hazard rate to `years` rises by `shift`. No intensity goes below zero,
   * so a fall may stop short.
   */
  shifted(shift: number, years: number): SurvivalCurve {
    const { form, intensity, measure } = this;
    const moved = (level: number, by = shift) => Math.max(level + by, 0);
    if (typeof intensity === 'number') return new SurvivalCurve(moved(intensity), measure);
    if (Array.isArray(form)) {
      const steps = form.map(({ until, value }) => ({ until, value: moved(value) }));
      return new SurvivalCurve({ steps }, measure);
    }
    const { slope, area } = cirExponents(form, years);
    const by = (shift * years) / (slope + area * form.meanReversion);
    const levels = { initial: moved(form.initial, by), longRun: moved(form.longRun, by) };
    return new SurvivalCurve({ ...form, ...levels }, measure);
  }

  /** Draws default times from uniform numbers by inversion. A name that outlives `years` gets Infinity. */
  defaultTimes(years: number): (uniform: number) => number {
    const times = partition(0, years, this.knots);
    const integrals = times.map((time) => this.cumulativeHazard(time));
    return (uniform) => {
      const level = -Math.log(uniform);
      const end = integrals.findIndex((integral) => integral >= level);
      if (end < 0) return Infinity;
      if (!Array.isArray(this.form))
        return findRoot((time) => this.cumulativeHazard(time) - level, 0, years) ?? years;
      const share = (level - integrals[end - 1]) / (integrals[end] - integrals[end - 1]);
      return times[end - 1] + share * (times[end] - times[end - 1]);
    };
  }

  /** What `new SurvivalCurve` takes back. A flat curve that knows its measure becomes one step. */
  data(): CurveData {
    const { form, intensity, measure } = this;
    if (!measure) return intensity;
    return { ...(Array.isArray(form) ? { steps: form } : form), measure };
  }
}

/** ln E[exp(−loss ∫₀ᵗ λ)]. */
export const logSurvival = (data: CurveData, time: number, loss = 1) =>
  -new SurvivalCurve(data).cumulativeHazard(time, loss);
