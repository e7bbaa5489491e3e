/** Moves of the market, in the market's own terms. Each means the same under every model. */
export const FACTORS = {
  /** Relative: −0.2 is a fall of 20% in every underlying. */
  spot: { label: 'Spot', unit: 'percent' },
  /** Added to the at-the-money implied volatility: 0.1 is 10 points. */
  volatility: { label: 'Implied volatility', unit: 'percent' },
  /** Added to every zero rate. */
  rate: { label: 'Interest rates', unit: 'bp' },
  /** Added to the correlation between the underlying and the counterparty. */
  correlation: { label: 'Correlation', unit: 'number' },
  /** Added to the five-year spread on the model's own curve. It comes last, since the others can move that spread. */
  spread: { label: 'Five-year spread', unit: 'bp' },
} as const;

export type Factor = keyof typeof FACTORS;

export type Shock = Partial<Record<Factor, number>>;

/** In years: where a shock to a spread is measured. */
export const SPREAD_TENOR = 5;
