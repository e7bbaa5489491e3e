import type { IsoDate } from './dates.ts';
import type { ZeroRate } from './discount-curve.ts';

/** Dates ascend strictly and every value is finite. */
export interface Series {
  dates: IsoDate[];
  values: number[];
}

/** Decimals, oldest first. Each is dated by its end, where the file has dates. */
export interface ReturnSeries {
  dates: IsoDate[] | null;
  values: number[];
}

export interface OptionQuote {
  expiry: IsoDate;
  type: 'call' | 'put';
  strike: number;
  bid: number;
  ask: number;
}

/** The quotes on one underlying on one day. Null marks what the file does not say. */
export interface Chain {
  underlying: string | null;
  quoteDate: IsoDate | null;
  spot: number | null;
  exercise: 'american' | 'european' | null;
  rate: number | null;
  dividendYield: number | null;
  quotes: OptionQuote[];
}

/** A par spread, or an upfront (a share of notional) with its running coupon. A tenor is like 6M or 5Y, or a date. */
export interface CdsQuote {
  name?: string;
  tenor: string;
  spread?: number;
  upfront?: number;
  coupon?: number;
  recovery?: number;
  /** The day that it was quoted. */
  date?: IsoDate;
}

/** The probability of default by a maturity in years. */
export interface DefaultRate {
  maturity: number;
  probability: number;
}

/** The chance of moving from one rating to another within a year. `to` may be default, or a withdrawn rating. */
export interface Transition {
  from: string;
  to: string;
  probability: number;
}

/** A fixed-rate bond of the issuer `name`, with its clean price per 100 or its yield to maturity. */
export interface BondQuote {
  name?: string;
  id?: string;
  maturity: IsoDate;
  coupon: number;
  /** Coupons a year. */
  frequency?: number;
  dayCount?: '30/360' | '30E/360' | 'ACT/ACT' | 'ACT/360' | 'ACT/365';
  price?: number;
  yield?: number;
  currency?: string;
  /** The day that it was quoted. */
  date?: IsoDate;
}

/** The senior CDS spread of a name that others may be compared with. */
export interface PeerSpread {
  name: string;
  rating: string;
  sector?: string;
  region?: string;
  tenor?: string;
  spread: number;
  date?: IsoDate;
}

/** What a plain option needs, in the order of the book's form. */
export const TRADE_TERMS = [
  'counterparty',
  'nettingSet',
  'underlying',
  'type',
  'strike',
  'maturity',
  'quantity',
] as const;
const FURTHER_TERMS = ['currency', 'barrierType', 'barrierLevel', 'exercise'] as const;
export const TRADE_COLUMNS = ['id', ...TRADE_TERMS, ...FURTHER_TERMS, 'problem'] as const;

/**
 * A trade as it was read. A cell that was not understood keeps its text, so that the book can list it and it can be mended.
 * `problem` says why a trade is not what its other fields make it seem, and must not be valued.
 */
export type TradeRow = Partial<Record<(typeof TRADE_COLUMNS)[number], string | number>>;

/** What each type of data set holds. Rates, spreads and probabilities are decimals. Workspaces store these shapes. */
export interface DataContents {
  prices: Series;
  spreads: Series;
  returns: ReturnSeries;
  chain: Chain;
  curve: ZeroRate[];
  'cds-quotes': CdsQuote[];
  'default-rates': DefaultRate[];
  transitions: Transition[];
  'bond-quotes': BondQuote[];
  peers: PeerSpread[];
  trades: TradeRow[];
}

export type DataType = keyof DataContents;

export type DataSet = { [Type in DataType]: { type: Type; content: DataContents[Type] } }[DataType] & {
  /** The date of a curve, a chain or a set of quotes, where its file gives one. */
  asOf?: IsoDate | null;
};

export const DATA_TYPE_NAMES: Record<DataType, string> = {
  prices: 'Price history',
  spreads: 'CDS spread history',
  returns: 'Returns',
  chain: 'Option chain',
  curve: 'Discount curve',
  'cds-quotes': 'CDS quotes',
  'default-rates': 'Default rates',
  transitions: 'Rating transitions',
  'bond-quotes': 'Bond quotes',
  peers: 'Peer spreads',
  trades: 'Trades',
};

export const DATA_TYPES = Object.keys(DATA_TYPE_NAMES) as DataType[];
