import type { FitQuality, FittedQuote } from '../../../calibration/chain/chain-fit.ts';
import type { HeldOut, ParameterLeeway } from '../../../calibration/chain/diagnostics.ts';
import type { FaultyQuote } from '../../../calibration/chain/screening.ts';
import type { DropReason } from '../../../calibration/chain/smiles.ts';
import type { IsoDate } from '../../../market/dates.ts';
import type { IndexBlock } from '../../../volatility/heston-nandi/index-process.ts';
import { GARCH_NAMES } from '../garch-summary.ts';

export interface FittedExpiry extends FitQuality {
  expiry: IsoDate;
  days: number;
  steps: number;
  forward: number;
  forwardSource: 'parity' | 'spot';
  rate: number;
  smile: FittedQuote[];
}

/** The quotes of one expiry that were left out for one reason. */
export interface DroppedQuotes {
  reason: DropReason;
  expiry: IsoDate;
  quotes: number;
  lowestStrike: number;
  highestStrike: number;
}

/** `garch` is per step, under the pricing measure. For a stock on a given index, it is the stock's own variance. */
export interface FitChainResult extends FitQuality, IndexBlock {
  marketBeta?: number;
  /** Of `garch`, as is `halfLife`, in steps. */
  persistence: number;
  halfLife: number;
  /** Annual, of the whole return. */
  currentVolatility: number;
  longRunVolatility: number;
  converged: boolean;
  activeBounds: string[];
  underlying: string;
  quoteDate: IsoDate;
  exercise: 'american' | 'european' | null;
  rateSource: 'input' | 'file' | 'parity';
  expiries: FittedExpiry[];
  dropped: DroppedQuotes[];
  /** Those of `dropped` that their neighbours show to be wrong. This and the rest are absent from the first release's results. */
  faulty?: FaultyQuote[];
  /** What every bid and ask was multiplied by, to be in the units of the strikes. */
  premiumMultiplier?: number;
  spot?: number | null;
  parameters?: ParameterLeeway[];
  /** The names of those that are loose. */
  loose?: string[];
  /** Null in a brief result. */
  heldOut?: HeldOut | null;
}

/** Each parameter's label and symbol, by its path in the result. */
export const PARAMETERS: Record<string, string[]> = {
  ...Object.fromEntries(
    Object.entries(GARCH_NAMES).flatMap(([name, { label, symbol }]) => [
      [`garch.${name}`, [label, symbol]],
      [`secondGarch.${name}`, [`Second ${label.toLowerCase()}`, `${symbol[0]}₂${symbol.slice(1)}`]],
    ]),
  ),
  'jumps.rate': ['Jump rate'],
  'jumps.mean': ['Mean log jump'],
  'jumps.deviation': ['Jump deviation'],
  marketBeta: ['Market beta'],
};

export function parameterInWords(name: string): string {
  const [label, symbol = `the ${label.toLowerCase()}`] = PARAMETERS[name];
  return symbol;
}

export const DROP_REASONS: Record<DropReason, string> = {
  tooNear: 'Expires too soon',
  tooFar: 'Expires too late',
  duplicate: 'Listed twice, the other tighter',
  noForward: 'No forward for the expiry',
  outsideStrikes: 'Strike too far from the forward',
  inTheMoney: 'In the money',
  noBid: 'No bid for the call or the put',
  crossed: 'Ask below bid',
  noVolatility: 'Mid outside its no-arbitrage bounds',
  monotonicity: 'Breaks monotonicity in strike',
  convexity: 'Breaks convexity in strike',
  wideSpread: 'Spread far wider than its neighbours’',
};

/** How many quotes each reason left out, the commonest first. */
export function countsByReason(dropped: DroppedQuotes[]) {
  const counts = new Map<DropReason, number>();
  for (const { reason, quotes } of dropped) counts.set(reason, (counts.get(reason) ?? 0) + quotes);
  return Array.from(counts, ([reason, quotes]) => ({ reason, quotes })).sort((a, b) => b.quotes - a.quotes);
}
