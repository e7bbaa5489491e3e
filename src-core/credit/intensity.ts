/** A real-world default intensity, and the pricing kernels that give its good-deal bounds. */
import { cirMean, type Cir } from './cir.ts';
import { jumpsOf, steppedAt, type Step } from '../market/steps.ts';

/** Per year: a constant, steps in time, or a CIR process. */
export type Intensity = number | { steps: Step[] } | Cir;

export function isCir(intensity: Intensity): intensity is Cir {
  return typeof intensity === 'object' && 'initial' in intensity;
}

/** The CIR process, when the intensity is one that has any noise. */
export function noisyCir(intensity: Intensity): Cir | null {
  return isCir(intensity) && intensity.volatility > 0 ? intensity : null;
}

/** E[λ] just after `time`. */
export function meanIntensity(intensity: Intensity, time: number): number {
  if (typeof intensity === 'number') return intensity;
  return isCir(intensity) ? cirMean(intensity, time) : steppedAt(intensity.steps, time);
}

/** Moves today's intensity, or every step, by `shift`, but not below zero. */
export function shiftIntensity(intensity: Intensity, shift: number): Intensity {
  const moved = (level: number) => Math.max(level + shift, 0);
  if (typeof intensity === 'number') return moved(intensity);
  if (isCir(intensity)) return { ...intensity, initial: moved(intensity.initial) };
  return { steps: intensity.steps.map(({ until, value }) => ({ until, value: moved(value) })) };
}

/** The times at which the intensity may jump. */
export function intensityJumps(intensity: Intensity): number[] {
  return typeof intensity === 'number' || isCir(intensity) ? [] : jumpsOf(intensity.steps);
}

/**
 * √λ·φ, the part of the residual bound y that is spent on default itself, which then comes at (1 + φ)λ.
 * `direction` is −1 for the lower bound and 1 for the upper. The exposures are qV to default, and
 * −σ√(1 − ρ²)·∂V/∂λ to the intensity's noise. `root` is √λ.
 */
export function jumpKernel(direction: number, y: number, root: number, toDefault: number, toNoise: number) {
  const size = Math.sqrt(toDefault * toDefault + toNoise * toNoise);
  return size > 0 ? Math.max((-direction * y * toDefault) / size, -root) : 0;
}

/** √λ·g, the rest of y: the drift given to the unspanned part of the intensity's noise. */
export function noiseKernel(direction: number, y: number, jump: number, toNoise: number): number {
  return -direction * Math.sign(toNoise) * Math.sqrt(Math.max(y * y - jump * jump, 0));
}
