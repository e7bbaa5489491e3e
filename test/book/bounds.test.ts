import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hybrid } from '../../src-core/jobs/price/hybrid/index.ts';
import { DiscountCurve } from '../../src-core/market/discount-curve.ts';
import { cirExponents } from '../../src-core/credit/cir.ts';
import { structuralPrices } from '../../src-core/models/structural/klein.ts';
import { integrate } from '../../src-core/numerics/quadrature.ts';
import { expectWithin, runJob } from '../support/jobs.ts';
import { anyTrades, between, CIR, dealer, priceOfA, RATE, STOCKS, trade, valued } from './support.ts';

const FIRM = { assets: 100, debt: 85, volatility: 0.15, drift: 0.07, deadweightCost: 0.3 };
const CURVE = [
  { maturity: 0.5, rate: 0.01 },
  { maturity: 3, rate: 0.06 },
];

describe.each([
  ['the intensity bound', {}, (result) => result.lower, 1e-5],
  ['the structural bound', { model: 'structural' }, (result) => result.lower, 1e-12],
  // The joint bound is of first order, and simulated.
  [
    'the joint bound',
    { jointBound: true, creditCorrelation: 0.3, simulation: { paths: 300, dates: 8 } },
    (result) => result.joint.lower,
    2e-3,
  ],
])('minus %s is a coherent risk measure', (_, settings, lowerOf, tolerance) => {
  const counterparties = [
    dealer('X', { firm: { ...FIRM, correlation: 0.5 } }),
    dealer('Y', { intensity: 0.08, firm: FIRM }),
    dealer('Safe', { lossGivenDefault: 0, firm: { ...FIRM, assets: 1e9 } }),
  ];
  const risk = (trades) => -lowerOf(valued(trades, { counterparties, ...settings }));
  const books = anyTrades(fc.integer({ min: 1, max: 20 }), ['X', 'Y']);
  const slack = (trades) => tolerance * Math.abs(risk(trades));
  const check = (...property) => fc.assert(fc.property(...property), { seed: 1, numRuns: 6 });

  test('translation: a sure amount lowers the risk by that amount', () => {
    check(books, between(1, 500), (trades, cash) => {
      // A put struck this far above the stock pays its strike, less a share.
      const sure = trade({ counterparty: 'Safe', type: 'put', strike: 1e14, maturity: trades[0].maturity });
      const quantity = (cash * Math.exp(RATE * sure.maturity)) / 1e14;
      expectWithin(risk([...trades, { ...sure, quantity }]), risk(trades) - cash, 1e-7);
    });
  });

  test('subadditivity', () => {
    check(books, books, (first, second) => {
      const both = [...first, ...second];
      expect(risk(both)).toBeLessThanOrEqual(risk(first) + risk(second) + slack(both));
    });
  });

  test('positive homogeneity', () => {
    check(books, between(0.01, 100), (trades, scale) => {
      const scaled = trades.map((row) => ({ ...row, quantity: scale * row.quantity }));
      expectWithin(risk(scaled) / risk(trades), scale, 1e-6 * scale);
    });
  });

  test('monotonicity: a book that never pays less is no riskier', () => {
    check(books, (trades) => {
      const better = trades.map((row) => ({ ...row, strike: row.strike + (row.type === 'put' ? 5 : -5) }));
      expect(risk(better)).toBeLessThan(risk(trades));
    });
  });
});

describe('the intensity model', () => {
  const constant = { counterparties: [dealer('X', { intensity: 0.05 })] };
  const lowerAt = (budget) =>
    priceOfA('call', 100, 2) * Math.exp(-0.6 * 2 * (0.05 + budget * Math.sqrt(0.05)));

  test('the underlyings use up θᵀR⁻¹θ of the budget', () => {
    const [a, b, rho] = [0.04 / 0.3, 0.03 / 0.2, -0.6];
    const used = (a * a + b * b - 2 * rho * a * b) / (1 - rho * rho);
    const result = valued([trade()], { ...constant, underlyingCorrelation: rho });
    expectWithin(result.sharpeRatio, Math.sqrt(used), 1e-14);
    expectWithin(result.lower, lowerAt(Math.sqrt(1 - used)), 1e-10);
  });

  test.each([0.05, { initial: 0.05, longRun: 0.05, meanReversion: 1, volatility: 1e-4 }])(
    'under a curve the budget follows the forward rate, for %j',
    (intensity) => {
      const more = {
        counterparties: [dealer('X', { intensity })],
        rate: CURVE,
        sharpeBound: 0.3,
        underlyings: [STOCKS[0]],
      };
      const budget = (forward) => Math.sqrt(0.09 - ((0.08 - forward) / 0.3) ** 2);
      const spent = 0.5 * budget(0.01) + 1.5 * budget(0.07);
      const [alone] = valued([trade()], more).trades;
      expectWithin(alone.lower / alone.defaultFree, Math.exp(-0.6 * (0.1 + spent * Math.sqrt(0.05))), 2e-6);
      const many = Array.from({ length: 12 }, (_, index) => trade({ maturity: 2 - index / 10 }));
      const [among] = valued(many, more).trades;
      expect(among.lower).toBeLessThan(alone.lower);
      expect(among.upper).toBeGreaterThanOrEqual(alone.upper);
    },
  );

  test('with one counterparty the joint bound is the stand-alone one', () => {
    const { joint, lower } = valued([trade(), trade({ maturity: 0.5, underlying: 'B' })], {
      jointBound: true,
    });
    expectWithin(joint.lower, lower, 1e-5);
  });

  test('four like counterparties with constant intensities each bear half the budget', () => {
    const names = ['W', 'X', 'Y', 'Z'];
    const result = valued(
      names.map((counterparty) => trade({ counterparty })),
      {
        counterparties: names.map((name) => dealer(name, { intensity: 0.05 })),
        jointBound: true,
        simulation: { paths: 500 },
      },
    );
    const budget = Math.sqrt(1 - result.sharpeRatio ** 2);
    expectWithin(result.joint.lower, 4 * lowerAt(budget / 2), 1e-9);
    expectWithin(result.joint.diversification, 4 * (lowerAt(budget / 2) - lowerAt(budget)), 1e-9);
  });

  test('the simulated expansion is the slope of the solved bound', () => {
    const more = { underlyings: [{ ...STOCKS[0], drift: RATE }], sharpeBound: 0.01, jointBound: true };
    const { joint, lower, adjusted } = valued([trade({ strike: 1e-6 })], {
      ...more,
      simulation: { paths: 20_000 },
    });
    expectWithin((adjusted - joint.firstOrderLower) / (adjusted - lower), 1, 0.01);
  });

  const pair = (more, held = [trade(), trade({ counterparty: 'Y' })]) =>
    valued(held, {
      counterparties: ['X', 'Y'].map((name) => dealer(name, { intensity: { ...CIR, volatility: 0.5 } })),
      jointBound: true,
      simulation: { paths: 2000, dates: 10 },
      ...more,
    });

  test.each([0, 0.9])(
    'intensities with correlation %d add their noise as quadrature says',
    (creditCorrelation) => {
      // At this level the intensity hardly moves relative to itself, so √λ can be taken out of the expectation.
      const intensity = { initial: 100, meanReversion: 0, longRun: 0, volatility: 1 };
      const counterparties = ['X', 'Y'].map((name) => dealer(name, { intensity, lossGivenDefault: 0.005 }));
      const held = ['X', 'Y'].map((counterparty) => trade({ counterparty, strike: 1e-6 }));
      const underlyings = [{ name: 'A', spot: 100, volatility: 0.01 }];
      const { joint, adjusted } = pair({ counterparties, underlyings, creditCorrelation }, held);
      const norm = (time) =>
        Math.sqrt(
          2 * 0.005 ** 2 + 2 * (1 + creditCorrelation) * cirExponents(intensity, time, 0.005).slope ** 2,
        );
      const cost = (adjusted / 2) * 10 * integrate(norm, [0, 2]).value;
      expectWithin((adjusted - joint.firstOrderLower) / cost, 1, 0.01);
    },
  );

  test('one more trade adds what revaluing shows, and more with a new counterparty', () => {
    const nextTrade = { maturity: 2, quantity: 0.3 };
    const more = { nextTrade, sharpeBound: 0.25, creditCorrelation: 0.5 };
    const before = pair(more, [trade()]);
    const added = before.counterparties.map(({ name, nextTrade: effect }) => {
      const after = pair(more, [trade(), trade({ ...nextTrade, counterparty: name })]);
      expectWithin(effect.adjustment, after.adjustment - before.adjustment, 1e-12);
      expectWithin(effect.lower, after.lower - before.lower, 1e-4);
      // The two agree to first order in the budget.
      const band = before.nextTrade.defaultFree - effect.adjustment - effect.lower;
      expectWithin(effect.jointLower, after.joint.lower - before.joint.lower, 0.02 * band);
      return effect.jointLower;
    });
    expect(added[1]).toBeGreaterThan(added[0] + 0.02);
  });
});

describe('the structural model', () => {
  const counterparties = [{ name: 'X', firm: { ...FIRM, correlation: 0.5 } }];
  const contract = { type: 'put', strike: 95, maturity: 2 };

  test('one stock under a curve gives the single-option bounds', () => {
    const result = valued([trade(contract)], {
      model: 'structural',
      counterparties,
      underlyings: [STOCKS[0]],
      rate: CURVE,
    });
    const market = { curve: new DiscountCurve(CURVE), stock: STOCKS[0], correlation: 0.5, sharpeBound: 1 };
    const alone = structuralPrices(contract, market, FIRM);
    for (const key of ['defaultFree', 'lower', 'upper']) expectWithin(result[key], alone[key], 1e-10, key);
  });

  test('two stocks give the bounds of the projection on both', () => {
    const underlyingCorrelation = 0.28;
    const loading = 0.5 * Math.sqrt((1 + underlyingCorrelation) / 2);
    const secondStock = {
      ...STOCKS[1],
      stockCorrelation: underlyingCorrelation,
      counterpartyCorrelation: loading,
    };
    const curve = new DiscountCurve(RATE);
    // A payoff of one share of A is priced by both routes.
    const pieces = [{ fromRatio: 0, firstShares: 1, secondShares: 0 }];
    const projected = structuralPrices(
      { type: 'piecewise-linear', maturity: 2, pieces },
      { curve, stock: STOCKS[0], secondStock, correlation: loading, sharpeBound: 1 },
      FIRM,
    );
    const result = valued([trade({ strike: 1e-9 })], {
      model: 'structural',
      counterparties,
      underlyingCorrelation,
    });
    for (const key of ['lower', 'upper']) expectWithin(result[key], projected[key], 1e-7, key);
  });

  test('with no drift given, the value is Klein’s price', () => {
    const firm = { ...FIRM, drift: undefined, correlation: 0.5 };
    const result = valued([trade(contract)], {
      model: 'structural',
      counterparties: [{ name: 'X', firm }],
      underlyings: [STOCKS[0]],
    });
    const market = { curve: new DiscountCurve(RATE), stock: STOCKS[0], correlation: 0.5, sharpeBound: 1 };
    expectWithin(result.adjusted, structuralPrices(contract, market, FIRM).complete, 1e-10);
  });

  test('wider spreads take the shock off a five-year payment that is independent of the firm', () => {
    const more = { model: 'structural', counterparties: [{ name: 'X', firm: FIRM }], stress: true };
    const { adjusted, stress } = valued([trade({ maturity: 5 })], more);
    expectWithin(stress.scenarios[0].adjusted, adjusted * Math.exp(-0.01 * 5), 1e-8);
    expectWithin(stress.defaults[0].lossGivenDefault, 0.3, 1e-12);
  });
});

describe('the hybrid model', () => {
  const { stock, counterparty, market } = hybrid.example;
  const more = {
    model: 'hybrid',
    rate: 0.05,
    market,
    underlyings: [{ name: 'A', spot: 100, hybrid: stock }],
    counterparties: [dealer('X', { hybrid: counterparty })],
  };
  const options = [
    { type: 'call', strike: 100, maturity: 0.5 },
    { type: 'put', strike: 90, maturity: 0.5 },
    { type: 'call', strike: 120, maturity: 0.5 },
  ];

  test('each trade has the price that the pricer gives it, inside a band that no formula covers', () => {
    const result = valued(
      options.map((option) => trade({ ...option, quantity: 3 })),
      more,
    );
    options.forEach((option, row) => {
      const alone = runJob('hybrid', { ...hybrid.example, option }, {}, true).result;
      expectWithin(result.trades[row].defaultFree, 3 * alone.defaultFree, 6e-5);
      expectWithin(result.trades[row].adjustment, 3 * alone.hybridAdjustment, 6e-5);
    });
    expect([result.lower < result.adjusted, result.upper > result.adjusted, result.bounded]).toEqual([
      true,
      true,
      null,
    ]);
  });

  test('exposure uses the GARCH volatility, and the stresses move the right way', () => {
    const result = valued([trade(options[0])], {
      ...more,
      exposure: true,
      stress: true,
      simulation: { paths: 500, dates: 5 },
    });
    expectWithin(result.profile.expected[0] / result.defaultFree, 1, 0.04);
    const [spreads, markets, volatility] = result.stress.scenarios;
    expect(spreads.adjustment).toBeGreaterThan(1.1 * result.adjustment);
    expect(markets.defaultFree).toBeLessThan(result.defaultFree / 3);
    // Ten points of volatility on an option with a vega of about 27.
    expectWithin(volatility.defaultFree - result.defaultFree, 2.7, 0.3);
  });
});
