import type { ImpliedAversion } from '../../../calibration/risk-aversion.ts';
import type { HedgeSimulation } from '../../../models/bonds/hedge-simulation.ts';

/** Money is today's, and is for the bond's face rather than for the firm's whole debt. */
export interface FirmBondResult {
  price: number;
  /** b. */
  replicationCost: number;
  /** c. */
  meanSquaredError: number;
  /** √c. */
  replicationError: number;
  /** c / v², for the whole debt. */
  relativeError: number;
  /** A bound on the quadrature's error in `relativeError`. */
  errorEstimate: number;
  merton: number;
  defaultFree: number;
  spread: number;
  replicationSpread: number;
  mertonSpread: number;
  /** The one that the price uses: given, or else implied. */
  riskAversion: number;
  years: number;
  /** Averages up to maturity. */
  alpha: number;
  sharpeRatio: number;
  /** In the real world. */
  defaultProbability: number;
  expectedPayoff: number;
  unhedgedDeviation: number;
  /** The portfolio that tracks the bond. Its holder hedges with the opposite. */
  hedge: { proxyAmount: number; proxyShares: number | null; cash: number };
  /** The best fit to all the observed spreads. */
  impliedRiskAversion: number | null;
  observed: (ImpliedAversion & { modelSpread: number })[];
  spreadCurve: { maturity: number; spread: number; replicationSpread: number; mertonSpread: number }[];
  byAssets: { assets: number; price: number; replicationCost: number; merton: number; proxyAmount: number }[];
  simulation: HedgeSimulation | null;
}
