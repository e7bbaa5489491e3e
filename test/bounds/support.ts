import fc from 'fast-check';
import { expect } from 'vitest';
import { runJob } from '../support/jobs.ts';

export const call = { type: 'call', strike: 30, maturity: 1 };

/** The baselines of the thesis's chapters 2 and 3. */
export const STRUCTURAL = {
  option: call,
  rate: 0.04,
  stock: { spot: 30, volatility: 0.45, drift: 0.1 },
  counterparty: { assets: 32, debt: 30, volatility: 0.2, drift: 0.1, deadweightCost: 0.3 },
  correlation: 0.5,
  sharpeBound: 1,
};
export const CIR = { initial: 0.03, meanReversion: 0.1, longRun: 0.2, volatility: 0.1 };
export const INTENSITY = {
  option: call,
  rate: 0.04,
  stock: { spot: 30, volatility: 0.4, drift: 0.1 },
  counterparty: { lossGivenDefault: 0.4, intensity: CIR },
  sharpeBound: 1,
};
export const SECOND_STOCK = {
  spot: 28,
  volatility: 0.3,
  drift: 0.07,
  dividendYield: 0.02,
  stockCorrelation: 0.4,
  counterpartyCorrelation: -0.2,
};

export const priceOf = (kind, input) => runJob(kind, input, {}, true).result;

export const between = (min, max) =>
  fc.integer({ min: 0, max: 1000 }).map((n) => min + ((max - min) * n) / 1000);
export const logBetween = (min, max) => between(Math.log(min), Math.log(max)).map(Math.exp);

export const anyOption = fc.record({
  type: fc.constantFrom('call', 'put', 'digital-call', 'digital-put'),
  strike: logBetween(10, 90),
  maturity: logBetween(0.003, 30),
});

/** A market whose Sharpe bound is allowed. */
export const anyMarket = fc
  .record({
    rate: between(-0.02, 0.1),
    volatility: logBetween(0.02, 1.5),
    drift: between(-0.05, 0.15),
    dividendYield: between(0, 0.08),
    room: fc.oneof(fc.constant(0), logBetween(0.01, 4)),
  })
  .map(({ rate, room, ...stock }) => ({
    rate,
    stock: { spot: 30, ...stock },
    sharpeBound: Math.abs(stock.drift - rate) / stock.volatility + room,
  }));

export function expectAscending(values, slack = 0) {
  values
    .slice(1)
    .forEach((value, i) => expect(value + slack, values.join(' ≤ ')).toBeGreaterThanOrEqual(values[i]));
}
