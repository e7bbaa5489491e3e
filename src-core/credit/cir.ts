/** The CIR intensity of Murgoci's thesis, chapter 3, and its affine survival probability. */

/** A default intensity per year that follows dλ = κ(θ − λ) dt + σ√λ dW (Cox, Ingersoll and Ross). */
export interface Cir {
  initial: number;
  meanReversion: number;
  longRun: number;
  volatility: number;
}

/** (1 − e⁻ˣ) / x. */
const averageDecay = (x: number) => (x === 0 ? 1 : -Math.expm1(-x) / x);

/** (e⁻ˣ − 1 + x) / x², by its series where the terms cancel. */
function decayRemainder(x: number): number {
  if (x > 0.5) return (Math.expm1(-x) + x) / (x * x);
  let total = 1;
  for (let n = 18; n > 2; n--) total = 1 - (x * total) / n;
  return total / 2;
}

/** (−ln(1 − x) − x) / x², by its series where the terms cancel. */
function logRemainder(x: number): number {
  if (x > 0.1) return (-Math.log1p(-x) - x) / (x * x);
  let total = 0;
  for (let n = 18; n >= 2; n--) total = 1 / n + x * total;
  return total;
}

/**
 * E[exp(−loss ∫₀ᵗ λ)] = exp(−slope × λ(0) − area × κθ), where `area` is the integral of `slope` over time.
 * The textbook form divides by σ². This one keeps its digits as κ ≥ 0 and σ go to zero, alone or together.
 */
export function cirExponents(
  { meanReversion, volatility }: Pick<Cir, 'meanReversion' | 'volatility'>,
  time: number,
  loss = 1,
): { slope: number; area: number } {
  const noise = 2 * loss * volatility * volatility;
  const root = Math.sqrt(meanReversion * meanReversion + noise);
  // (root − κ) / (2 root), which runs from 0 without noise to ½ without mean reversion.
  const share = root > 0 ? noise / (2 * root * (root + meanReversion)) : 0;
  const decay = averageDecay(root * time);
  const bend = share * root * time * decay;
  return {
    slope: (loss * time * decay) / (1 - bend),
    area:
      (loss * time * time * (decayRemainder(root * time) - share * decay * decay * logRemainder(bend))) /
      (1 - share),
  };
}

/** ln E[exp(−loss ∫₀ᵗ λ)]. With a loss of 1 it is the log of the probability of survival. */
export function cirLogSurvival(cir: Cir, time: number, loss = 1): number {
  const { slope, area } = cirExponents(cir, time, loss);
  return -slope * cir.initial - area * cir.meanReversion * cir.longRun;
}

export function cirSurvival(cir: Cir, time: number, loss = 1): number {
  return Math.exp(cirLogSurvival(cir, time, loss));
}

/** −d ln Q / dt. The slope obeys the Riccati equation B′ = 1 − κB − ½σ²B². */
export function cirForwardHazard(cir: Cir, time: number): number {
  const { initial, meanReversion, longRun, volatility } = cir;
  const { slope } = cirExponents(cir, time);
  const growth = Math.max(1 - meanReversion * slope - (volatility * slope) ** 2 / 2, 0);
  return initial * growth + meanReversion * longRun * slope;
}

/** E[λ(t)]. */
export function cirMean({ initial, meanReversion, longRun }: Cir, time: number): number {
  return initial - (longRun - initial) * Math.expm1(-meanReversion * time);
}

/** Var λ(t). */
export function cirVariance({ initial, meanReversion, longRun, volatility }: Cir, time: number): number {
  const spent = time * averageDecay(meanReversion * time);
  return (
    volatility ** 2 *
    spent *
    (initial * Math.exp(-meanReversion * time) + (longRun * meanReversion * spent) / 2)
  );
}

/** Whether 2κθ ≥ σ², so that the intensity never touches zero. */
export function meetsFeller({ meanReversion, longRun, volatility }: Cir): boolean {
  return 2 * meanReversion * longRun >= volatility * volatility;
}
