/**
 * The intensity of the default trigger, per step (Liang and Wang, equation 2.4):
 * Λ′ = omega + persistence Λ + marketLoading Z_m² + ownLoading Z_v², from Λ(1) = initial.
 */
export interface Trigger {
  omega: number;
  persistence: number;
  marketLoading: number;
  ownLoading: number;
  initial: number;
}

/** ln E[exp(−Λ(1) − … − Λ(j))] for j = 0, …, steps. */
export function triggerLogSurvival(trigger: Trigger, steps: number): Float64Array {
  const logs = new Float64Array(steps + 1);
  let constant = 0;
  let weight = 0;
  for (let step = 1; step <= steps; step++) {
    constant -=
      trigger.omega * weight +
      0.5 * (Math.log1p(2 * trigger.marketLoading * weight) + Math.log1p(2 * trigger.ownLoading * weight));
    weight = 1 + trigger.persistence * weight;
    logs[step] = constant - weight * trigger.initial;
  }
  return logs;
}
