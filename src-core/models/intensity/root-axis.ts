/** A grid for a CIR intensity, in x = √λ, where the noise has one size everywhere. The method is ours. */
import { Stencil } from '../../numerics/stencil.ts';
import { cirMean, type Cir } from '../../credit/cir.ts';

/** Nodes lie at scale × sinh of evenly spaced points: even up to a typical x, and ever wider apart above it. */
export interface RootRange {
  top: number;
  scale: number;
  /** asinh(top / scale). */
  stretch: number;
}

export interface RootAxis {
  /** √λ at each node. */
  roots: Float64Array;
  /** Where an intensity lies, in nodes. */
  position(intensity: number): number;
  /** ∂/∂λ. */
  slope: Stencil;
  /** λ·∂²/∂λ². */
  curvature: Stencil;
}

const DEVIATIONS = 5;

/** The highest intensity today at which a solution may be read. */
export function highestStart({ initial }: Pick<Cir, 'initial'>): number {
  return 2 * initial + 0.02;
}

/** It ends at a √λ that paths hardly reach, even when the noise is given a drift of `push`. */
export function rootRange(cir: Cir, maturity: number, push: number): RootRange {
  const { meanReversion, volatility } = cir;
  const start = highestStart(cir);
  const memory = (speed: number) => (speed > 0 ? -Math.expm1(-speed * maturity) / speed : maturity);
  const highestMean = Math.max(start, cirMean({ ...cir, initial: start }, maturity));
  const pushed = push * memory(meanReversion / 2) + DEVIATIONS * Math.sqrt(memory(meanReversion));
  const top = 1.15 * Math.sqrt(highestMean) + (volatility / 2) * pushed;
  const scale = Math.sqrt(cirMean(cir, maturity / 2)) + 1e-4 * top;
  return { top, scale, stretch: Math.asinh(top / scale) };
}

/**
 * Near zero a bound goes as a + bλ + cλ^(3/2), whether or not the Feller condition holds. The differences are
 * exact for those three terms, which keeps the scheme second-order. At the top the solution is taken as linear.
 */
export function rootAxis({ scale, stretch }: RootRange, cells: number): RootAxis {
  const roots = new Float64Array(cells + 1);
  for (let i = 1; i <= cells; i++) roots[i] = scale * Math.sinh((stretch * i) / cells);
  const slope = new Stencil(cells + 1);
  const curvature = new Stencil(cells + 1);
  for (let i = 0; i < cells; i++) {
    const x = roots[i];
    // The first row has no node below it, and takes the third instead.
    const other = roots[i === 0 ? 2 : i - 1];
    const next = roots[i + 1];
    const squareOther = other * other - x * x;
    const squareNext = next * next - x * x;
    const cubeOther = other * other * other - x * x * x;
    const cubeNext = next * next * next - x * x * x;
    const unit = 1 / (squareOther * cubeNext - squareNext * cubeOther);
    const toOther = unit * (cubeNext - 1.5 * x * squareNext);
    if (i === 0) slope.corner = toOther;
    slope.setDifference(i, i === 0 ? 0 : toOther, unit * (1.5 * x * squareOther - cubeOther));
    curvature.setDifference(i, -unit * 0.75 * x * squareNext, unit * 0.75 * x * squareOther);
  }
  slope.setDifference(cells, 1 / (roots[cells - 1] ** 2 - roots[cells] ** 2), 0);
  const position = (intensity: number) =>
    (cells * Math.asinh(Math.sqrt(Math.max(intensity, 0)) / scale)) / stretch;
  return { roots, position, slope, curvature };
}
