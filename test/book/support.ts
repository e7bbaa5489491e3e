import fc from 'fast-check';
import { blackPrice } from '../../src-core/contracts/black.ts';
import { expectWithin, runJob } from '../support/jobs.ts';

export const RATE = 0.04;
export const CIR = { initial: 0.03, meanReversion: 0.3, longRun: 0.06, volatility: 0.2 };
export const STOCKS = [
  { name: 'A', spot: 100, volatility: 0.3, drift: 0.08 },
  { name: 'B', spot: 100, volatility: 0.2, drift: 0.07, dividendYield: 0.02 },
];

export const dealer = (name = 'X', more = {}) => ({ name, lossGivenDefault: 0.6, intensity: CIR, ...more });

export const trade = (more = {}) => ({
  counterparty: 'X',
  underlying: 'A',
  type: 'call',
  strike: 100,
  maturity: 2,
  quantity: 1,
  ...more,
});

export const inputOf = (trades, more = {}) => ({
  rate: RATE,
  underlyings: STOCKS,
  counterparties: [dealer()],
  trades,
  ...more,
});

export const valued = (trades, more = {}) => runJob('book', inputOf(trades, more)).result;

/** The Black-Scholes price of an option on A. */
export const priceOfA = (type, strike, years, spot = 100, volatility = 0.3) =>
  Math.exp(-RATE * years) *
  blackPrice(type, spot * Math.exp(RATE * years), strike, volatility * Math.sqrt(years));

export const expectEstimate = ({ value, standardError }, wanted, otherError = 0) =>
  expectWithin(value, wanted, 3.5 * Math.hypot(standardError, otherError));

export const between = (min, max) => fc.double({ min, max, noNaN: true });

export const anyTrades = (quantity, counterparties = ['X']) =>
  fc.array(
    fc.record({
      counterparty: fc.constantFrom(...counterparties),
      underlying: fc.constantFrom('A', 'B'),
      type: fc.constantFrom('call', 'put'),
      strike: fc.integer({ min: 60, max: 150 }),
      maturity: fc.integer({ min: 1, max: 36 }).map((months) => months / 12),
      quantity,
    }),
    { minLength: 1, maxLength: 6 },
  );
