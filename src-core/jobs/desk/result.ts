import type { IsoDate } from '../../market/dates.ts';
import type { AssetResult, BookResult, CounterpartyResult } from '../book/result.ts';
import type { BookInput } from '../book/schema.ts';

export type CreditSource = 'typed' | 'spreads' | 'quotes' | 'bonds' | 'peers' | 'rating';

/** One name in the trades, with what the files hold for it. */
export interface NameRow {
  name: string;
  role: 'counterparty' | 'underlying';
  tradeCount: number;
  /** The name of its price history, and of the source of its credit curve, as the files have them. */
  prices: string | null;
  credit: string | null;
  source: CreditSource | null;
  /** Its price or five-year spread, where a history gives one, and the date of that. */
  value: number | null;
  date: IsoDate | null;
  /** What its data allows. */
  models: string[];
  /** Why its trades are set aside. */
  gap: string | null;
}

export interface DeskCounterparty extends CounterpartyResult {
  /** The five-year spread used: the quote, where there is one, and otherwise that of the fitted curve. */
  spread: number;
  date: IsoDate | null;
  source: CreditSource;
  /** Changes when its quotes do, and not when the same quotes are fitted on another day. */
  quoted: string;
}

/** A stock's fit in brief. Volatilities are annual, and include the market's part. */
export interface DeskFit {
  currentVolatility: number;
  longRunVolatility: number;
  persistence: number;
  marketBeta: number | null;
  /** For each return. */
  logLikelihood: number;
}

export interface DeskUnderlying extends AssetResult {
  date: IsoDate;
  /** Null when its volatility was typed. */
  fit: DeskFit | null;
}

export interface Cause {
  /** The counterparty or underlying, where it has one. */
  name: string;
  factor: 'credit' | 'spot' | 'volatility' | 'rates' | 'time' | 'trades' | 'other';
  /** "IBM fell 1.7%". */
  text: string;
  /** Its parts of the changes in CVA and in the adjusted value. */
  cva: number;
  adjusted: number;
}

export interface Change {
  /** The date of the run that was refreshed. */
  from: IsoDate;
  cva: number;
  adjusted: number;
  /** The largest first. They add up to the changes. */
  causes: Cause[];
}

export interface DeskResult extends Omit<BookResult, 'counterparties' | 'underlyings'> {
  asOf: IsoDate;
  /** Those that were valued, in order of first appearance in the trades. */
  counterparties: DeskCounterparty[];
  underlyings: DeskUnderlying[];
  names: NameRow[];
  /** Null until a refresh. */
  change: Change | null;
  /** The input of the book run. */
  book: BookInput;
}
