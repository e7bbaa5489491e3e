import type { ChainBound } from '../../../calibration/chain/fit-smiles.ts';
import type { FaultyQuote } from '../../../calibration/chain/screening.ts';
import type { DropReason } from '../../../calibration/chain/smiles.ts';
import type { IsoDate } from '../../../market/dates.ts';
import type { OptionType } from '../../../contracts/contract.ts';
import type { Garch } from '../../../volatility/heston-nandi/garch.ts';

/** Errors are the model's volatility less the market's, as decimals: 0.01 is one point. */
export interface FitQuality {
  quotes: number;
  impliedVolRmse: number;
  meanError: number;
  largestError: number;
  /** Of the quotes, those whose model price lies between bid and ask. */
  shareInsideSpread: number;
}

export interface FittedQuote {
  strike: number;
  type: OptionType;
  bid: number;
  ask: number;
  /** With `earlyExercise`, so that it compares with the bid and the ask. */
  modelPrice: number;
  /** Of an American quote: the premium that was taken out of its mid. */
  earlyExercise?: number;
  marketVolatility: number;
  /** Null where the model's price is too small to imply one. */
  modelVolatility: number | null;
}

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

export interface Result extends FitQuality {
  /** Per step, under the pricing measure. */
  garch: Garch;
  persistence: number;
  /** Annual. */
  currentVolatility: number;
  longRunVolatility: number;
  /** In steps, of a shock to the variance. */
  halfLife: number;
  converged: boolean;
  activeBounds: ChainBound[];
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
export function countsByReason(dropped: DroppedQuotes[]): [DropReason, number][] {
  const counts = new Map<DropReason, number>();
  for (const { reason, quotes } of dropped) counts.set(reason, (counts.get(reason) ?? 0) + quotes);
  return [...counts].sort((a, b) => b[1] - a[1]);
}
