/**
 * ln spread = level + slope × notch + grade + sector + region, across peers. The last three are effects, shrunk towards
 * zero by the ridge penalty that predicts left-out peers best. So a sector or grade that no peer has counts as average.
 */
import { letterGrade, type Rating } from '../../market/ratings.ts';
import { leastBy } from '../../numerics/extremes.ts';
import { cholesky, choleskySolve, dot, zeros, type Matrix } from '../../numerics/linear-algebra.ts';
import { mean } from '../../numerics/statistics.ts';
import { rootMeanSquare } from '../misses.ts';

export interface Traits {
  rating: Rating;
  sector?: string;
  region?: string;
}

export const GROUPS = ['sector', 'region'] as const;
const FACTORS = ['grade', ...GROUPS] as const;

export interface ProxyEffect {
  factor: (typeof FACTORS)[number];
  level: string;
  peers: number;
  /** In the logarithm. */
  value: number;
}

export interface Regression {
  predict(traits: Traits): number;
  /** For each notch down. */
  slope: number;
  effects: ProxyEffect[];
  /** Each peer's value less what the other peers predict for it. */
  leftOut: number[];
  /** The root mean square of those. */
  error: number;
}

/** In peers: an effect seen in this many is halved. The first is plain least squares. */
const PENALTIES = [1e-6, 0.1, 0.3, 1, 3, 10, 100];
/** Keeps the slope at zero where all the peers have one rating. */
const SLOPE_PENALTY = 1e-9;

const levelOf = (traits: Traits, factor: ProxyEffect['factor']) =>
  factor === 'grade' ? letterGrade(traits.rating) : traits[factor];

export const isSameLevel = (a: string | undefined, b: string | undefined) =>
  a?.toLowerCase() === b?.toLowerCase();

export function levelsOf(peers: Traits[]): Omit<ProxyEffect, 'value'>[] {
  return FACTORS.flatMap((factor) => {
    const found = new Map<string, Omit<ProxyEffect, 'value'>>();
    for (const level of peers.flatMap((peer) => levelOf(peer, factor) ?? [])) {
      const known = found.get(level.toLowerCase()) ?? { factor, level, peers: 0 };
      found.set(level.toLowerCase(), { ...known, peers: known.peers + 1 });
    }
    return [...found.values()];
  });
}

/** A range such as CCC/C counts as its first grade. */
export const notchOf = ({ best, worst, grade }: Rating) => (best === worst ? best : grade);

/** The error of a prediction. A sector or region that is not known adds the scatter of the peers' own. */
export function errorFor({ error, effects }: Regression, target: Traits): number {
  const scatters = GROUPS.map((factor) => {
    const own = effects.filter((effect) => effect.factor === factor);
    if (own.length === 0 || own.some(({ level }) => isSameLevel(level, target[factor]))) return 0;
    return rootMeanSquare(own.map(({ value }) => value));
  });
  return Math.hypot(error, ...scatters);
}

/** In notches: another sector or region counts as one and a half. */
export function unlikeness(peer: Traits, target: Traits): number {
  const others = GROUPS.filter((factor) => target[factor] && !isSameLevel(peer[factor], target[factor]));
  return Math.abs(notchOf(peer.rating) - notchOf(target.rating)) + 1.5 * others.length;
}

export function regressOnTraits(peers: Traits[], values: number[]): Regression {
  const levels = levelsOf(peers);
  const middle = mean(peers.map(({ rating }) => notchOf(rating)));
  const rowOf = (traits: Traits) => [
    1,
    notchOf(traits.rating) - middle,
    ...levels.map(({ factor, level }) => Number(isSameLevel(levelOf(traits, factor), level))),
  ];
  const rows = peers.map(rowOf);
  const products = zeros(levels.length + 2);
  for (const row of rows)
    row.forEach((value, i) => value && row.forEach((other, j) => (products[i][j] += value * other)));
  const moments = products.map((_, i) => rows.reduce((total, row, peer) => total + row[i] * values[peer], 0));

  const fitWith = (penalty: number): Regression => {
    const weights = [0, SLOPE_PENALTY, ...levels.map(() => penalty)];
    const factor = cholesky(products.map((row, i) => row.with(i, row[i] + weights[i]))) as Matrix;
    const coefficients = choleskySolve(factor, moments);
    // Leaving a peer out divides its residual by one less its leverage.
    const leftOut = rows.map(
      (row, i) =>
        (values[i] - dot(row, coefficients)) / Math.max(1 - dot(row, choleskySolve(factor, row)), 1e-12),
    );
    return {
      predict: (traits) => dot(rowOf(traits), coefficients),
      slope: coefficients[1],
      effects: levels.map((level, i) => ({ ...level, value: coefficients[i + 2] })),
      leftOut,
      error: rootMeanSquare(leftOut),
    };
  };
  return leastBy(PENALTIES.map(fitWith), (fit) => fit.error);
}
