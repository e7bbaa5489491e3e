import { describe, expect, test } from 'vitest';
import { blackPrice } from '../../src-core/contracts/black.ts';
import { bivariateNormalCdf } from '../../src-core/numerics/bivariate-normal.ts';
import { normalCdf } from '../../src-core/numerics/normal.ts';
import { rises } from '../support/directions.ts';
import { expectWithin } from '../support/jobs.ts';
import { BASE, changed, constant, price, steady } from './support.ts';

describe('limits', () => {
  test('constant variances give Black-Scholes, and a sum of bivariate normals for the loss', () => {
    const [steps, hazard, strike, debt, recovery, rate] = [126, 1e-3, 105, 95, 0.4, 0.05];
    const result = price(
      changed({
        option: { strike, maturity: 0.5 },
        market: { garch: constant(0.2) },
        stock: { marketBeta: 1.2, garch: constant(0.1) },
        counterparty: { debt, recovery, marketBeta: -0.9, garch: constant(0.24), intensity: steady(hazard) },
      }),
    );
    const [stockVolatility, assetVolatility] = [0.26, 0.3];
    const [forward, discount, s] = [
      100 * Math.exp(rate / 2),
      Math.exp(-rate / 2),
      stockVolatility * Math.SQRT1_2,
    ];
    let [loss, probability] = [0, 0];
    for (let step = 1; step <= steps; step++) {
      const years = step / 252;
      const [cover, v] = [(100 * Math.exp(rate * years)) / debt, assetVolatility * Math.sqrt(years)];
      const rho = (1.2 * -0.9 * 0.04 * years) / (s * v);
      const [pays, fails] = [Math.log(forward / strike) / s - s / 2, -Math.log(cover) / v + v / 2];
      /** E[(S/F)^i (V/F)^j; S > K, V < L]. */
      const moment = (i, j) =>
        Math.exp(i * j * rho * s * v) *
        bivariateNormalCdf(pays + i * s + j * rho * v, fails - j * v - i * rho * s, -rho);
      const call = (j) => forward * moment(1, j) - strike * moment(0, j);
      const chance = Math.exp(-hazard * (step - 1)) * -Math.expm1(-hazard);
      loss += discount * chance * (call(0) - recovery * cover * call(1));
      probability += chance * normalCdf(fails);
    }
    expectWithin(
      result.defaultFree,
      discount * blackPrice('call', forward, strike, s),
      result.errors.defaultFree,
    );
    expectWithin(result.impliedVolatility.defaultFree, stockVolatility, 1e-9);
    expectWithin(result.hybridAdjustment, loss, result.errors.adjustment);
    expectWithin(result.defaultProbability, probability, result.errors.probability);
    expectWithin(
      result.reducedForm / result.defaultFree,
      recovery + (1 - recovery) * Math.exp(-hazard * steps),
      1e-10,
    );
  });

  test('no trigger, or no debt, means no loss', () => {
    for (const counterparty of [{ intensity: steady(0) }, { debt: 1e-6 }]) {
      const result = price(changed({ counterparty }));
      expect([result.hybrid, result.defaultProbability]).toEqual([result.defaultFree, 0]);
    }
  });

  test('when every trigger is a default with no recovery, the sum over dates telescopes to the reduced form', () => {
    const intensity = { ...BASE.counterparty.intensity, marketLoading: 2e-6, ownLoading: 1e-6 };
    const result = price(changed({ counterparty: { debt: 1e7, recovery: 0, intensity } }));
    expectWithin(result.hybrid, result.reducedForm, result.errorEstimate);
    expectWithin(result.defaultProbability, result.triggerProbability, result.errors.probability);
  });

  test('a stock with no market beta has no wrong-way risk', () => {
    const result = price(changed({ stock: { marketBeta: 0 } }));
    expect(result.hybridAdjustment).toBeGreaterThan(0.1);
    expectWithin(result.wrongWayAdjustment, 0, result.errorEstimate);
  });
});

describe('identities', () => {
  test('call less put is linear in the strike, with the discounted chance of being paid as its slope', () => {
    const gaps = [70, 100, 130].map((strike) => {
      const [call, put] = ['call', 'put'].map((type) =>
        price(changed({ option: { type, strike }, stock: { dividendYield: 0.02 } })),
      );
      expectWithin(
        call.defaultFree - put.defaultFree,
        100 * Math.exp(-0.04) - strike * Math.exp(-0.1),
        1e-10,
      );
      const lossRate = (call.hybridAdjustment - call.wrongWayAdjustment) / call.defaultFree;
      return { gap: call.hybrid - put.hybrid, slope: -Math.exp(-0.1) * (1 - lossRate) };
    });
    for (const index of [0, 1])
      expectWithin(gaps[index + 1].gap - gaps[index].gap, 30 * gaps[index].slope, 2e-5);
  });

  test('the adjustment is linear in the recovery', () => {
    const [none, half, full] = [0, 0.5, 1].map((recovery) => price(changed({ counterparty: { recovery } })));
    expectWithin(
      half.hybridAdjustment,
      (none.hybridAdjustment + full.hybridAdjustment) / 2,
      half.errorEstimate,
    );
  });

  test('prices scale with the unit of money, and only the ratio of assets to debt matters', () => {
    const scaled = price(
      changed({ option: { strike: 1e8 }, stock: { spot: 1e8 }, counterparty: { assets: 1e-3, debt: 9e-4 } }),
    );
    expectWithin(scaled.hybrid / 1e6, price(BASE).hybrid, 1e-9);
  });

  test('a flat curve is a flat rate', () => {
    const rate = [0.5, 1, 5].map((maturity) => ({ maturity, rate: 0.05 }));
    expectWithin(price(changed({ rate })).hybrid, price(BASE).hybrid, 1e-9);
  });
});

test.each(['stock', 'counterparty'])(
  'at a fixed total variance, the call rises with the %s’s market beta',
  (name) => {
    const prices = [0.4, 0.8, 1.2, 1.6].map((marketBeta) => {
      const variance = 0.122 / 252 - marketBeta ** 2 * BASE.market.garch.variance;
      return price(changed({ [name]: { marketBeta, garch: { ...BASE[name].garch, variance } } })).hybrid;
    });
    expect(rises(prices)).toBe(true);
  },
);
