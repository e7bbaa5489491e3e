import { dayNumber, fromDayNumber } from '../../src-core/market/dates.ts';
import { callsByQuadrature } from '../support/heston-nandi.ts';
import { runJob } from '../support/jobs.ts';

export const TRUTH = { omega: 1.2e-6, alpha: 4e-6, beta: 0.8, gamma: 200, variance: 2e-4 };
export const RICH = {
  garch: { omega: 2e-7, alpha: 1e-6, beta: 0.9, gamma: 290, variance: 6e-5 },
  secondGarch: { omega: 1e-6, alpha: 6e-6, beta: 0.5, gamma: 220, variance: 1e-4 },
  jumps: { rate: 0.6, mean: -0.1, deviation: 0.08 },
};
export const TODAY = '2024-03-01';
export const [RATE, YIELD] = [0.03, 0.012];

export const expiryIn = (days) => fromDayNumber(dayNumber(TODAY) + days);

/** Exact model prices on a spot of 100, by quadrature, each quoted half a per cent of its time value to either side. */
export function modelChain(garch = TRUTH, days = [21, 63, 140, 280], index = undefined) {
  const strikes = Array.from({ length: 11 }, (_, index) => 88 + 2 * index);
  const quotes = days.flatMap((term) => {
    const years = term / 365;
    const [forward, discount] = [100 * Math.exp((RATE - YIELD) * years), Math.exp(-RATE * years)];
    const calls = callsByQuadrature(
      garch,
      Math.round(252 * years),
      strikes.map((strike) => strike / forward),
      index,
    );
    return strikes.flatMap((strike, index) => {
      const call = discount * forward * calls[index];
      const put = call - discount * (forward - strike);
      const half = 0.005 * Math.min(call, put);
      return Object.entries({ call, put }).map(([type, mid]) => ({
        expiry: expiryIn(term),
        type,
        strike,
        bid: mid - half,
        ask: mid + half,
      }));
    });
  });
  return {
    underlying: 'TEST',
    quoteDate: TODAY,
    spot: 100,
    exercise: 'european',
    rate: null,
    dividendYield: null,
    quotes,
  };
}

export const fit = (content, input = {}, brief = false) =>
  runJob(
    'fit-chain',
    { chain: { dataset: 'chain' }, ...input },
    { chain: { type: 'chain', content } },
    brief,
  );
