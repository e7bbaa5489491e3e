/** The intensity dλ = κ(θ − λ) dt + σ√λ dW, fitted to default rates. */
import type { DefaultRate } from '../../market/data-set.ts';
import { cirExponents, cirLogSurvival, type Cir } from '../../credit/cir.ts';
import { findRoot } from '../../numerics/roots.ts';
import type { SpreadMoves } from './spread-history.ts';
import { fitTermStructure, type Reversion, type ReversionSource } from './term-structure.ts';

export const HIGHEST_VOLATILITY = 2;
/** Used when neither a value nor a history is given. */
export const USUAL_VOLATILITY = 0.1;

export interface CirSettings {
  meanReversion?: number;
  /** Takes precedence over `moves`. */
  volatility?: number;
  moves?: SpreadMoves;
}

export interface CirFit {
  cir: Cir;
  sources: Record<keyof Cir, ReversionSource>;
  converged: boolean;
  activeBounds: (keyof Cir)[];
  /** The model's spread volatility as a share of the history's, where one was used. */
  volatilityMatched: number | null;
}

/**
 * The average hazard over a tenor T moves by slope(T) / T for each unit of intensity, so its variance per year is
 * (σ slope / T)² λ. The mean of λ over the history is taken to be that of the average hazard.
 */
function shareOfMoves(meanReversion: number, volatility: number, moves: SpreadMoves): number {
  const { slope } = cirExponents({ meanReversion, volatility }, moves.tenor);
  return ((volatility * slope) / moves.tenor) * Math.sqrt(moves.meanHazard / moves.variancePerYear);
}

export function fitCir(rates: DefaultRate[], settings: CirSettings): CirFit {
  const moves = settings.volatility === undefined ? settings.moves : undefined;
  const volatilityAt = (meanReversion: number) =>
    moves
      ? (findRoot((trial) => shareOfMoves(meanReversion, trial, moves) - 1, 0, HIGHEST_VOLATILITY) ??
        HIGHEST_VOLATILITY)
      : (settings.volatility ?? USUAL_VOLATILITY);
  const toCir = ({ initial, meanReversion, drift }: Reversion): Cir => ({
    initial,
    meanReversion,
    longRun: drift / meanReversion,
    volatility: volatilityAt(meanReversion),
  });
  const fit = fitTermStructure({
    rates,
    meanReversion: settings.meanReversion,
    probabilities(reversion) {
      const cir = toCir(reversion);
      return rates.map((rate) => -Math.expm1(cirLogSurvival(cir, rate.maturity)));
    },
  });
  const cir = toCir(fit.reversion);
  const activeBounds: (keyof Cir)[] = fit.activeBounds.map((name) => (name === 'drift' ? 'longRun' : name));
  if (moves && cir.volatility === HIGHEST_VOLATILITY) activeBounds.push('volatility');
  return {
    cir,
    sources: {
      initial: 'fitted',
      meanReversion: fit.meanReversionSource,
      longRun: 'fitted',
      volatility: moves ? 'estimated' : settings.volatility === undefined ? 'assumed' : 'input',
    },
    converged: fit.converged,
    activeBounds,
    volatilityMatched: moves ? shareOfMoves(cir.meanReversion, cir.volatility, moves) : null,
  };
}
