import type { IsoDate } from '../../market/dates.ts';
import type { GarchSummary } from '../blocks/garch-fit.ts';

/** Annual volatilities. A long history is thinned to the highs and lows of short stretches. */
export interface VolatilityPath {
  dates: IsoDate[];
  /** Known at each date's close, for the step after it. With a market, this is the total. */
  volatility: number[];
  /** With a market: the stock's own part. */
  own?: number[];
}

/** With a market, the summary is that of the stock's own variance. */
export interface Result extends GarchSummary {
  name: string;
  firstDate: IsoDate;
  lastDate: IsoDate;
  /** The last price. */
  spot: number;
  marketBeta?: number;
  market?: GarchSummary & { name: string };
  /** With a market: the stock's volatility from both sources, and the market's share of its long-run variance. */
  total?: { currentVolatility: number; longRunVolatility: number; marketShare: number };
  /** The constant volatility and total expected return that fit the same returns. */
  lognormal: { volatility: number; drift: number };
  path?: VolatilityPath;
}
