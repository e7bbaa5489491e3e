/** A continuously compounded zero rate to a maturity in years (ACT/365F). */
export interface ZeroRate {
  maturity: number;
  rate: number;
}

/** One flat rate, or zero rates at distinct maturities. */
export type Rate = number | ZeroRate[];

/** Linear in rate × time: forward rates are flat between points, and the first and last ones carry on. */
export class DiscountCurve {
  /** The maturities at which the forward rate may jump, ascending. */
  readonly knots: number[];
  private readonly times: number[];
  private readonly integrals: number[];

  constructor(rate: Rate) {
    const points =
      typeof rate === 'number' ? [{ maturity: 1, rate }] : rate.toSorted((a, b) => a.maturity - b.maturity);
    this.times = [0, ...points.map((point) => point.maturity)];
    this.integrals = [0, ...points.map((point) => point.maturity * point.rate)];
    this.knots = this.times.slice(1, -1);
  }

  /** The index of the point that ends the stretch holding `time`. */
  private stretch(time: number): number {
    let end = 1;
    while (end < this.times.length - 1 && this.times[end] <= time) end++;
    return end;
  }

  private slope(end: number): number {
    return (this.integrals[end] - this.integrals[end - 1]) / (this.times[end] - this.times[end - 1]);
  }

  /** The instantaneous forward rate just after `time`. */
  forwardRate(time: number): number {
    return this.slope(this.stretch(time));
  }

  /** ∫₀ᵗ of the forward rate. */
  integral(time: number): number {
    const end = this.stretch(time);
    return this.integrals[end - 1] + this.slope(end) * (time - this.times[end - 1]);
  }

  zeroRate(time: number): number {
    return time > 0 ? this.integral(time) / time : this.forwardRate(0);
  }

  discount(time: number): number {
    return Math.exp(-this.integral(time));
  }
}
