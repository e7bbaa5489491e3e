/**
 * Heston-Nandi under the pricing measure, with any jumps and second factor, by least squares on implied volatility.
 * The plain index and stock are Liang and Wang's equations 2.1 and 2.2.
 */
import type { Underlying } from '../../models/hybrid/market-surface.ts';
import { summedVariance } from '../../volatility/heston-nandi/garch.ts';
import { indexVariance } from '../../volatility/heston-nandi/index-process.ts';
import { Coordinates, type ChainModel } from './coordinates.ts';
import {
  SmileProblem,
  quotesWhere,
  varianceLevel,
  type ChainEffort,
  type Hooks,
  type Smile,
} from './problem.ts';

export interface SmileFit extends Underlying {
  problem: SmileProblem;
  x: number[];
  /** The model's, smile after smile. */
  volatilities: number[];
  /** Out of the money, undiscounted and in units of the forward. */
  prices: number[];
  converged: boolean;
  activeBounds: string[];
}

// Starts, in the coordinates of `Coordinates`.
const ALONE = [
  [0.1, 1, 1, 0.6, 1],
  [0.1, 0.5, 0.25, 0.9, 1],
  [0.1, 2, 5, 0.3, 1],
];
const [SLOW, FAST] = [
  [0.1, 0.7, 1, 0.8, 0.6],
  [0.1, 1.4, 5, 0.5, 0.6],
];
const [CRASHES, RARE_CRASHES, SMALL_JUMPS] = [
  [0, -1, 1],
  [-1.5, -2, 1.5],
  [1.5, -0.4, 0.3],
];
/** A fast factor and a slow one. In the last they lean opposite ways, which lifts both wings. */
const PAIRS = [
  [
    [0.05, 1.2, 8, 0.8, 0.3],
    [0.02, 0.3, 0.3, 0.8, 0.3],
  ],
  [
    [0.05, 2, 20, 0.5, 0.3],
    [0.02, 0.5, 0.6, 0.9, 0.3],
  ],
  [
    [0.05, 0.8, 5, -0.3, 0.2],
    [0.02, 0.6, 1, 0.9, 0.4],
  ],
];

/** Each start is followed this far, and only the best to the end. */
const PLAIN: Record<'scouting' | 'finishing', ChainEffort> = {
  scouting: { maxIterations: 4, tolerance: 1e-4 },
  finishing: { maxIterations: 200, tolerance: 1e-7 },
};
const RICHER: typeof PLAIN = {
  scouting: { maxIterations: 14, tolerance: 1e-3 },
  finishing: { maxIterations: 150, tolerance: 1e-6, stall: 2e-4 },
};
/** A thousandth of a volatility point. A search that is still gaining below this has nothing left to find. */
const NEGLIGIBLE_MISS = 1e-5;
/** A richer model's starts are tried on no more quotes than this. */
const SCOUTED_QUOTES = 200;

function startsFor({ jumps, factors, given }: ChainModel, smiles: Smile[]): number[][] {
  if (given) {
    const { steps } = smiles[smiles.length - 1];
    const ofIndex = indexVariance(given.market, steps) / steps / varianceLevel(smiles);
    const betas =
      given.marketBeta === undefined
        ? [0.5, 0.85].map((share) => share / Math.sqrt(ofIndex))
        : [given.marketBeta];
    return betas.flatMap((beta) => {
      const own = Math.max(1 - beta * beta * ofIndex, 0.05);
      return ALONE.map(([constant, shock, decay, leverage]) => [
        own * constant,
        Math.sqrt(own) * shock,
        decay,
        leverage / 2,
        own,
        beta,
      ]);
    });
  }
  if (factors === 2)
    return PAIRS.map(([one, other], i) => [
      ...one,
      ...(jumps ? [CRASHES, RARE_CRASHES][i % 2] : []),
      ...other,
    ]);
  return jumps
    ? [
        [...SLOW, ...CRASHES],
        [...FAST, ...RARE_CRASHES],
        [...SLOW, ...SMALL_JUMPS],
      ]
    : ALONE;
}

/** Null when the model has no price at any start. */
export function fitSmiles(smiles: Smile[], model: ChainModel = {}, hooks: Hooks = {}): SmileFit | null {
  const coordinates = new Coordinates(model, varianceLevel(smiles));
  const problem = new SmileProblem(smiles, coordinates, hooks);
  const isPlain = !model.jumps && model.factors !== 2 && !model.given;
  const { scouting, finishing } = isPlain ? PLAIN : RICHER;
  const stride = isPlain ? 1 : Math.ceil(problem.market.length / SCOUTED_QUOTES);
  const scout =
    stride > 1
      ? new SmileProblem(
          quotesWhere(smiles, (smile, quote) => (smile + quote) % stride === 0),
          coordinates,
          hooks,
        )
      : problem;
  const [best] = startsFor(model, smiles)
    .map((start) => scout.fit(start.slice(0, coordinates.names.length), scouting))
    .filter(({ cost }) => Number.isFinite(cost))
    .sort((a, b) => a.cost - b.cost);
  if (!best) return null;
  const found = problem.fit(best.x, finishing);

  // The first factor, on which a default trigger loads, is the one with more of the variance.
  const { market } = coordinates.underlyingAt(found.x);
  const { steps } = smiles[smiles.length - 1];
  const isReversed =
    model.factors === 2 &&
    market.second &&
    summedVariance(market.second, steps) > summedVariance(market, steps);
  const x = isReversed ? coordinates.exchanged(found.x) : found.x;
  const point = problem.at(x);
  if (!point?.volatilities.every(Number.isFinite)) return null;
  const { prices, volatilities } = point;
  return {
    ...coordinates.underlyingAt(x),
    problem,
    x,
    prices,
    volatilities,
    converged: found.converged || found.cost < volatilities.length * NEGLIGIBLE_MISS ** 2,
    activeBounds: coordinates.boundsAt(x),
  };
}
