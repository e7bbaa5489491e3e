/** Coordinates of order one in which the constraints ω, α, β ≥ 0 and β + αγ² < 1 are a box. */
import type { Box } from '../../../numerics/bounded-step.ts';
import type { GarchParameters } from '../model.ts';
import { boxOf, MAX_PERSISTENCE, type BoundNames } from './process.ts';

/** The long-run variance stays within this factor of the sample's. */
const VARIANCE_RANGE = 1e4;
/** The least √(α / (ω + α)). At zero, γ would be infinite. */
const LEAST_NEWS = 1e-3;

type Dynamics = Pick<GarchParameters, 'omega' | 'alpha' | 'beta' | 'gamma'>;

/** A variance process by what it does. Starts are given this way. */
export interface Shape {
  /** The long-run variance over the typical one. */
  level: number;
  persistence: number;
  /** √(α / (ω + α)), from 0 to 1. */
  news: number;
  /** ±√(αγ² / persistence), with the sign of γ. At ±1, β = 0. */
  leverage: number;
  /** Added to the mean return, in standard deviations. With a long memory, λ also steers the variance. */
  drift?: number;
}

/** Four coordinates for the variance process. */
export interface VarianceChart extends Box {
  dynamicsAt(x: number[]): Dynamics & { longRunVariance: number };
  /** The point most like this shape. It may lie outside the box. */
  locate(shape: Shape): number[];
  boundNames: BoundNames;
}

const memory = (persistence: number) => -Math.log(1 - Math.sqrt(persistence));

/** The logarithm of the level, −ln(1 − √persistence), the news share and the leverage share. */
function freeChart(typicalVariance: number, fixed: Partial<Dynamics>): VarianceChart {
  const reach = fixed.gamma === 0 ? 0 : 1;
  return {
    lower: [-Math.log(VARIANCE_RANGE), 0, fixed.omega === 0 ? 1 : LEAST_NEWS, -reach],
    upper: [Math.log(VARIANCE_RANGE), memory(MAX_PERSISTENCE), 1, reach],
    boundNames: [
      ['longRunVariance', 'longRunVariance'],
      ['beta', 'persistence'],
      ['alpha', 'omega'],
      ['beta', 'beta'],
    ],
    locate: (shape) => [Math.log(shape.level), memory(shape.persistence), shape.news, shape.leverage],
    dynamicsAt([logLevel, length, news, leverage]) {
      const longRunVariance = typicalVariance * Math.exp(logLevel);
      const gap = Math.exp(-length);
      const inflow = longRunVariance * gap * (2 - gap);
      const alpha = inflow * news * news;
      return {
        omega: inflow * (1 - news * news),
        alpha,
        beta: (1 - gap) ** 2 * (1 - leverage * leverage),
        gamma: (leverage * (1 - gap)) / Math.sqrt(alpha) + 0,
        longRunVariance,
      };
    },
  };
}

/** The share of the room for persistence that a coordinate from 0 to `FULL` takes. It is finest near the top. */
const FULL = -Math.log(1 - MAX_PERSISTENCE);
const shareAt = (length: number) => Math.expm1(-length) / Math.expm1(-FULL);

/**
 * For when some of ω, α, β and γ are fixed, which the free chart would mix together. Each parameter in turn takes a
 * share of the room that those before it leave: α, then γ, then β, then ω. The fixed ones must leave some room.
 */
function partlyFixedChart(typicalVariance: number, fixed: Partial<Dynamics>): VarianceChart {
  const room = MAX_PERSISTENCE - (fixed.beta ?? 0);
  const mostAlpha = Math.min(100 * typicalVariance, fixed.gamma ? room / fixed.gamma ** 2 : Infinity);
  const leastAlpha = Math.min(1e-10 * typicalVariance, mostAlpha / 2);
  const hasGamma = fixed.gamma === undefined && fixed.alpha !== 0;
  const ranges = [
    fixed.alpha === undefined
      ? [leastAlpha, mostAlpha].map((a) => 0.5 * Math.log(a / typicalVariance))
      : [0, 0],
    hasGamma ? [-FULL / 2, FULL / 2] : [0, 0],
    fixed.beta === undefined && fixed.alpha !== 0 ? [0, FULL] : [0, 0],
    fixed.omega === undefined ? [0, 100] : [0, 0],
  ];
  const shocks = (size: number, lean: number) => {
    const alpha = fixed.alpha ?? typicalVariance * Math.exp(2 * size);
    const gamma =
      fixed.gamma ?? (hasGamma ? (Math.tanh(lean) / Math.tanh(FULL / 2)) * Math.sqrt(room / alpha) : 0);
    return { alpha, gamma, taken: alpha * gamma * gamma };
  };
  return {
    ...boxOf(ranges),
    boundNames: [
      ['alpha', fixed.gamma ? 'persistence' : 'longRunVariance'],
      ['persistence', 'persistence'],
      ['beta', 'persistence'],
      ['omega', 'longRunVariance'],
    ],
    locate({ level, persistence, news, leverage }) {
      const size = Math.min(0.5 * Math.log(level * (1 - persistence) * news * news), ranges[0][1] - 0.05);
      const lean = Math.atanh(leverage * Math.sqrt(persistence) * Math.tanh(FULL / 2));
      const { taken } = shocks(size, lean);
      const share = Math.max(persistence - taken, 0) / (MAX_PERSISTENCE - taken);
      return [size, lean, -Math.log1p(-share * MAX_PERSISTENCE), level * Math.max(1 - news * news, 0.01)];
    },
    dynamicsAt([size, lean, length, floor]) {
      const { alpha, gamma, taken } = shocks(size, lean);
      const beta = fixed.beta ?? (MAX_PERSISTENCE - taken) * shareAt(length);
      const decay = 1 - beta - taken;
      const omega = fixed.omega ?? floor * typicalVariance * decay;
      return { omega, alpha, beta, gamma, longRunVariance: (omega + alpha) / decay };
    },
  };
}

export function varianceChart(typicalVariance: number, fixed: Partial<Dynamics>): VarianceChart {
  // ω = 0 and γ = 0 each pin one coordinate of the free chart, which is the better one to search in.
  const fitsFree = fixed.alpha === undefined && fixed.beta === undefined && !fixed.omega && !fixed.gamma;
  return (fitsFree ? freeChart : partlyFixedChart)(typicalVariance, fixed);
}
