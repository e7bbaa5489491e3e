export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** The sample covariance, with divisor n − 1. */
export function covariance(x: ArrayLike<number>, y: ArrayLike<number>): number {
  const [meanX, meanY] = [mean(x), mean(y)];
  let total = 0;
  for (let i = 0; i < x.length; i++) total += (x[i] - meanX) * (y[i] - meanY);
  return total / (x.length - 1);
}

export function variance(values: ArrayLike<number>): number {
  return covariance(values, values);
}

/** A simulated or fitted number. */
export interface Estimate {
  value: number;
  standardError: number;
}

/** A running mean and its standard error (Welford's update). */
export class Tally {
  count = 0;
  mean = 0;
  private squares = 0;

  add(value: number): void {
    const change = value - this.mean;
    this.mean += change / ++this.count;
    this.squares += change * (value - this.mean);
  }

  get standardError(): number {
    return Math.sqrt(this.squares / (this.count - 1) / this.count);
  }
}

/** The value below which this share of `values` lies, interpolated between neighbours. NaN when there are none. */
export function quantileOf(values: ArrayLike<number>, share: number): number {
  const sorted = Float64Array.from(values).sort();
  const place = share * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return below + (place - Math.floor(place)) * (above - below);
}

export const median = (values: ArrayLike<number>) => quantileOf(values, 0.5);
