/**
 * The risk aversion κ that bond spreads imply. By Dong, Korobenko and Sezer's equation 10, a spread is linear in it:
 * s = s₀ + κ (c / v²) / T.
 */
import { alphaGrowth, relativeError, valueDebt, type FirmModel } from '../models/bonds/firm-bond.ts';
import { findRoot } from '../numerics/roots.ts';
import { sum } from '../numerics/statistics.ts';

/** Below this spread for each unit of κ, only an absurd κ would move the price. */
const LEAST_SLOPE = 1e-12;

export interface SpreadLine {
  /** The spread of the replication cost, which is the spread at κ = 0. */
  base: number;
  slope: number;
}

export interface ImpliedAversion extends SpreadLine {
  maturity: number;
  spread: number;
  /** Null when no κ of 0 or more gives the spread. */
  riskAversion: number | null;
  /** For a spread below `base`: the assets' expected return at which κ = 0 would give it, if one below 100% does. */
  driftNeeded: number | null;
}

function spreadLine(model: FirmModel, years: number): SpreadLine {
  return {
    base: valueDebt(model, years, alphaGrowth(model, years)).spread,
    slope: relativeError(model, years).value / years,
  };
}

export function implyAversion(model: FirmModel, maturity: number, spread: number): ImpliedAversion {
  const { base, slope } = spreadLine(model, maturity);
  const missAt = (drift: number) =>
    valueDebt(model, maturity, alphaGrowth({ ...model, drift }, maturity)).spread - spread;
  return {
    maturity,
    spread,
    base,
    slope,
    riskAversion: spread >= base && slope >= LEAST_SLOPE ? (spread - base) / slope : null,
    driftNeeded: spread < base && spread > 0 ? findRoot(missAt, model.drift, 1, 1e-10) : null,
  };
}

/** The κ of 0 or more with the least squared error in spread. Null when κ moves none of the spreads. */
export function fitAversion(quotes: ImpliedAversion[]): number | null {
  if (quotes.every(({ slope }) => slope < LEAST_SLOPE)) return null;
  const moment = sum(quotes.map(({ spread, base, slope }) => slope * (spread - base)));
  return Math.max(moment / sum(quotes.map(({ slope }) => slope ** 2)), 0);
}
