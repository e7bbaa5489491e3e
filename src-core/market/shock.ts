/** A move of the market, in the market's own terms. It means the same under every model. */
export interface Shock {
  /** Relative: −0.2 is a fall of 20% in every underlying. */
  spot?: number;
  /** Added to the at-the-money implied volatility: 0.1 is 10 points. */
  volatility?: number;
  /** Added to the five-year spread, as measured on the model's own curve: 0.01 is 100 bp. */
  spread?: number;
  /** Added to every zero rate. */
  rate?: number;
  /** Added to the correlation between the underlying and the counterparty. */
  correlation?: number;
}

export type Factor = keyof Shock;

/** In years: where a shock to a spread is measured. */
export const SPREAD_TENOR = 5;
