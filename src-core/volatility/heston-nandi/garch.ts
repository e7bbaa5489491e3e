/** Heston-Nandi variance, per step: h′ = ω + βh + α(z − γ√h)². `variance` is the next step's, h(1). */
export interface Garch {
  omega: number;
  alpha: number;
  beta: number;
  gamma: number;
  variance: number;
}

type Dynamics = Omit<Garch, 'variance'>;

export function persistence({ alpha, beta, gamma }: Dynamics): number {
  return beta + alpha * gamma * gamma;
}

export function longRunVariance(garch: Dynamics): number {
  return (garch.omega + garch.alpha) / (1 - persistence(garch));
}

export function nextVariance(
  { omega, alpha, beta, gamma }: Dynamics,
  variance: number,
  shock: number,
): number {
  const news = shock - gamma * Math.sqrt(variance);
  return omega + beta * variance + alpha * news * news;
}

/** E[h(1)], …, E[h(steps)]. */
export function expectedVariances(garch: Garch, steps: number): Float64Array {
  const variances = new Float64Array(steps);
  for (let step = 0, h = garch.variance; step < steps; step++) {
    variances[step] = h;
    h = garch.omega + garch.alpha + persistence(garch) * h;
  }
  return variances;
}

/** E[h(1) + … + h(steps)]. */
export function summedVariance(garch: Garch, steps: number): number {
  // By doubling: over each span of 1, 2, 4, … steps the variance is gain + kept × h, and their total is sumGain + sumKept × h.
  let [gain, kept, sumGain, sumKept] = [garch.omega + garch.alpha, persistence(garch), 0, 1];
  let [total, h] = [0, garch.variance];
  for (let left = Math.ceil(steps); left > 0; left >>= 1) {
    if (left & 1) {
      total += sumGain + sumKept * h;
      h = gain + kept * h;
    }
    sumGain += sumGain + sumKept * gain;
    sumKept *= 1 + kept;
    gain *= 1 + kept;
    kept *= kept;
  }
  return total;
}

/** A variance that is zero and stays so. */
export const NO_VARIANCE: Garch = { omega: 0, alpha: 0, beta: 0, gamma: 0, variance: 0 };

export const isStill = ({ omega, alpha, variance }: Garch) => omega + alpha + variance === 0;
