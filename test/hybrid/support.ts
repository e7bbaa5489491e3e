import fc from 'fast-check';
import { hybrid } from '../../src-core/jobs/price/hybrid/index.ts';
import { DiscountCurve } from '../../src-core/market/discount-curve.ts';
import { indexProcess } from '../../src-core/volatility/heston-nandi/index-process.ts';
import { runJob } from '../support/jobs.ts';

/** The paper's base case, on a spot of 100. */
export const BASE = hybrid.example;

export const RICHER_MARKET = {
  jumps: { rate: 1.5, mean: -0.12, deviation: 0.1 },
  secondGarch: { omega: 1e-7, alpha: 5e-7, beta: 0.98, gamma: 120, variance: 5e-5 },
};

/** The base case with fields of its top-level groups replaced. */
export function changed(changes) {
  const merged = Object.entries(changes).map(([key, value]) => [
    key,
    typeof value === 'object' && !Array.isArray(value) ? { ...BASE[key], ...value } : value,
  ]);
  return { ...BASE, ...Object.fromEntries(merged) };
}

export const price = (input, brief = true) => runJob('hybrid', input, {}, brief).result;

export const modelOf = ({ market, stock, counterparty, rate }) => ({
  market: indexProcess(market, 252),
  stock: { dividendYield: 0, ...stock },
  counterparty,
  curve: new DiscountCurve(rate),
  stepsPerYear: 252,
});

export const constant = (volatility) => {
  const variance = volatility ** 2 / 252;
  return { omega: variance, alpha: 0, beta: 0, gamma: 0, variance };
};
export const steady = (level) => ({
  initial: level,
  omega: level,
  persistence: 0,
  marketLoading: 0,
  ownLoading: 0,
});

/** Evenly spread, unlike `fc.double`, which crowds towards zero. */
export const within = (min, max) =>
  fc.noBias(fc.integer({ min: 0, max: 10_000 })).map((n) => min + ((max - min) * n) / 10_000);
export const logWithin = (min, max) => within(Math.log(min), Math.log(max)).map(Math.exp);

/** A stationary variance process with an annual volatility in this range, often on a bound as fitted ones are. */
export function garchWithin(lowest, highest) {
  const share = fc.oneof({ arbitrary: within(0.02, 1), weight: 4 }, { arbitrary: fc.constant(1), weight: 1 });
  return fc
    .tuple(logWithin(lowest, highest), logWithin(0.005, 0.3), share, within(-0.5, 0.95), logWithin(0.4, 2.5))
    .map(([volatility, decay, shockShare, leverage, today]) => {
      const variance = volatility ** 2 / 252;
      const alpha = shockShare * decay * variance;
      return {
        omega: (1 - shockShare) * decay * variance,
        alpha,
        beta: (1 - decay) * (1 - leverage ** 2),
        gamma: leverage * Math.sqrt((1 - decay) / alpha),
        variance: today * variance,
      };
    });
}

const trigger = fc
  .tuple(logWithin(1e-5, 3e-3), logWithin(0.003, 0.5), within(0, 0.5), within(0, 0.5), logWithin(0.3, 3))
  .map(([level, decay, market, own, today]) => ({
    initial: today * level,
    omega: (1 - market - own) * decay * level,
    persistence: 1 - decay,
    marketLoading: market * decay * level,
    ownLoading: own * decay * level,
  }));

/** Inputs such as calibration gives, maturing in up to `steps` steps. */
export function inputsUpTo(steps) {
  return fc.record({
    option: fc.record({
      type: fc.constantFrom('call', 'put'),
      strike: logWithin(75, 130),
      maturity: logWithin(1, steps).map((count) => Math.round(count) / 252),
    }),
    rate: within(-0.01, 0.08),
    market: fc.record({ garch: garchWithin(0.1, 0.35) }),
    stock: fc.record({
      spot: fc.constant(100),
      dividendYield: within(0, 0.05),
      marketBeta: within(-1, 1.8),
      garch: garchWithin(0.12, 0.6),
    }),
    counterparty: fc.record({
      assets: fc.constant(100),
      debt: logWithin(75, 115),
      recovery: within(0, 1),
      marketBeta: within(-1, 1.5),
      garch: garchWithin(0.08, 0.5),
      intensity: trigger,
    }),
  });
}

/** Valid, but far beyond any market: no variance or a wild one, sure triggers, and money of very different sizes. */
export function extremeInputs(steps) {
  const orZero = (arbitrary, zero = 0) =>
    fc.oneof({ arbitrary, weight: 5 }, { arbitrary: fc.constant(zero), weight: 1 });
  const garch = orZero(garchWithin(0.005, 4), { omega: 0, alpha: 0, beta: 0, gamma: 0, variance: 0 });
  const level = fc.oneof(logWithin(1e-4, 1e8), logWithin(50, 200));
  const marketBeta = orZero(within(-4, 4));
  const rate = orZero(logWithin(1e-12, 1));
  return fc.record({
    option: fc.record({
      type: fc.constantFrom('call', 'put'),
      strike: level,
      maturity: logWithin(1e-4, steps / 252),
    }),
    rate: within(-0.2, 1),
    market: fc.record({ garch }),
    stock: fc.record({ spot: fc.constant(100), dividendYield: within(-0.5, 1), marketBeta, garch }),
    counterparty: fc.record({
      assets: fc.constant(100),
      debt: level,
      recovery: orZero(within(0, 1), 1),
      marketBeta,
      garch,
      intensity: fc.record({
        initial: rate,
        omega: rate,
        persistence: within(0, 1.01),
        marketLoading: rate,
        ownLoading: rate,
      }),
    }),
  });
}
