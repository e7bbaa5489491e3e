/** A grid for a CIR intensity, even in x = √λ, where the noise has one size everywhere. */
import { Stencil } from '../../numerics/stencil.ts';
import { cirMean, type Cir } from '../cir.ts';

export interface RootAxis {
  spacing: number;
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

/** A √λ that paths hardly reach, even when the noise is given a drift of `push`. */
export function highestRoot(cir: Cir, maturity: number, push: number): number {
  const { meanReversion, volatility } = cir;
  const start = highestStart(cir);
  const memory = (speed: number) => (speed > 0 ? -Math.expm1(-speed * maturity) / speed : maturity);
  const highestMean = Math.max(start, cirMean({ ...cir, initial: start }, maturity));
  const pushed = push * memory(meanReversion / 2) + DEVIATIONS * Math.sqrt(memory(meanReversion));
  return 1.15 * Math.sqrt(highestMean) + (volatility / 2) * pushed;
}

/**
 * Near zero a bound goes as a + bλ + cλ^(3/2), whether or not the Feller condition holds. The differences are
 * exact for those three terms, which keeps the scheme second-order. At the top the solution is taken as linear.
 */
export function rootAxis(top: number, cells: number): RootAxis {
  const spacing = top / cells;
  const unit = 1 / (spacing * spacing);
  const slope = new Stencil(cells + 1);
  const curvature = new Stencil(cells + 1);
  slope.corner = -unit / 4;
  slope.setDifference(0, 0, 2 * unit);
  for (let i = 1; i < cells; i++) {
    const [squareDown, squareUp] = [1 - 2 * i, 1 + 2 * i];
    const [cubeDown, cubeUp] = [3 * i * (1 - i) - 1, 3 * i * (1 + i) + 1];
    const scale = unit / (squareDown * cubeUp - squareUp * cubeDown);
    slope.setDifference(i, scale * (cubeUp - 1.5 * i * squareUp), scale * (1.5 * i * squareDown - cubeDown));
    curvature.setDifference(i, -scale * 0.75 * i * squareUp, scale * 0.75 * i * squareDown);
  }
  slope.setDifference(cells, -unit / (2 * cells - 1), 0);
  return { spacing, slope, curvature };
}
