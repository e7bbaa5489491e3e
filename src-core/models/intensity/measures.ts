/**
 * The pricing measure at each of the intensity model's bounds.
 * The kernel of Murgoci (2009), chapter 3, proposition 3.1.
 */
import type { Checked } from '../../numerics/refinement.ts';
import type { Surface } from '../good-deal/pricer.ts';
import { jumpKernel, meanIntensity, noiseKernel, noisyCir } from '../../credit/intensity.ts';
import type { IntensityCounterparty, IntensityPricer } from './pricer.ts';

/** Today's. The kernels change with time and with the state. */
export interface IntensityMeasure {
  /** λ(1 + φ). */
  intensity: number;
  /** 1 + φ. Null when the real-world intensity is zero. */
  multiple: number | null;
  /** What is added to the real-world drift of λ, per year. Null where the price is too flat to tell. */
  extraDrift: number | null;
  /** Estimates of the errors of `intensity` and `extraDrift`. */
  intensityError: number;
  driftError: number;
}

/** `direction` is −1 for the lower bound, 1 for the upper and 0 for the minimal martingale measure. */
export function measureAt(
  { periods, claim }: IntensityPricer,
  price: Surface,
  direction: number,
  { intensity, lossGivenDefault }: IntensityCounterparty,
): IntensityMeasure | null {
  const { residualBound, hedgedDrift, unspanned } = periods[0];
  const y = Math.abs(direction) * residualBound;
  const level = meanIntensity(intensity, 0);
  const root = Math.sqrt(level);
  const volatility = noisyCir(intensity)?.volatility ?? 0;
  const step = 1e-4 * level;
  const [today, higher, lower] = [0, step, -step].map((shift) => price(0, shift));
  if (claim.pieces.length === 0 || !(today.value > 0 && today.check > 0)) return null;
  const kernelsFrom = (part: keyof Checked) => {
    const decay = step && (lower[part] - higher[part]) / (2 * step * today[part]);
    const toNoise = volatility * unspanned * decay;
    const jump = jumpKernel(direction, y, root, lossGivenDefault, toNoise);
    const kernel = hedgedDrift + unspanned * noiseKernel(direction, y, jump, toNoise);
    return { decay, intensity: root * (root + jump), drift: volatility * root * kernel };
  };
  const [best, check] = [kernelsFrom('value'), kernelsFrom('check')];
  const isFlat =
    y * volatility * root > 0 && best.decay < Math.max(1e-6, 4 * Math.abs(best.decay - check.decay));
  return {
    intensity: best.intensity,
    multiple: level > 0 ? best.intensity / level : null,
    extraDrift: isFlat ? null : best.drift,
    intensityError: Math.abs(best.intensity - check.intensity),
    driftError: Math.abs(best.drift - check.drift),
  };
}
