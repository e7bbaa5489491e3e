import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DiscountCurve } from '../../src-core/market/discount-curve.ts';
import { blackPrice } from '../../src-core/contracts/black.ts';
import { structuralPricer, tradedGridPricer } from '../../src-core/models/structural/pricer.ts';
import { normalCdf, normalDensity } from '../../src-core/numerics/normal.ts';
import { integrate } from '../../src-core/numerics/quadrature.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { errorOf } from '../../src-core/numerics/refinement.ts';
import { Tally } from '../../src-core/numerics/statistics.ts';
import { expectWithin, refusalOf, runJob } from '../support/jobs.ts';
import {
  anyMarket,
  anyOption,
  between,
  call,
  expectAscending,
  logBetween,
  priceOf,
  SECOND_STOCK,
  STRUCTURAL,
} from './support.ts';

const PRICES = ['defaultFree', 'complete', 'lower', 'upper'];
const price = (change) => priceOf('structural', { ...STRUCTURAL, ...change });
const refusal = (change) => refusalOf(() => price(change));

const anyInput = fc
  .tuple(
    anyMarket,
    fc.record({
      option: anyOption,
      correlation: between(-1, 1),
      counterparty: fc.record({
        assets: logBetween(10, 300),
        debt: fc.constant(30),
        volatility: logBetween(0.005, 1.5),
        drift: between(-0.1, 0.2),
        deadweightCost: between(0, 1),
      }),
    }),
  )
  .map(([market, rest]) => ({ ...market, ...rest }));
const anyBarrier = fc.oneof(
  fc.record({ side: fc.constant('up'), level: logBetween(30.01, 90) }),
  fc.record({ side: fc.constant('down'), level: logBetween(10, 29.99) }),
);
const withBarrier = (input, type, level) => ({
  ...input,
  option: { ...input.option, barrier: { type, level } },
});

describe('properties of the closed form', () => {
  test('0 ≤ lower ≤ upper ≤ default-free, with nothing but rounding put right', () => {
    const holds = fc.property(anyInput, (input) => {
      const { lower, upper, defaultFree, errorEstimate } = price(input);
      expectAscending([0, lower, upper, defaultFree]);
      expect(errorEstimate).toBeLessThan(1e-8);
    });
    fc.assert(holds, { seed: 1, numRuns: 300 });
  });

  test('the band widens with the bound', () => {
    const holds = fc.property(anyInput, between(0.01, 3), (input, more) => {
      const [narrow, wide] = [price(input), price({ ...input, sharpeBound: input.sharpeBound + more })];
      expectAscending([wide.lower, narrow.lower, narrow.upper, wide.upper], 1e-11);
    });
    fc.assert(holds, { seed: 2, numRuns: 200 });
  });

  test('in + out = vanilla', () => {
    const holds = fc.property(anyInput, anyBarrier, (input, { side, level }) => {
      const [inside, outside] = ['in', 'out'].map((way) =>
        price(withBarrier(input, `${side}-and-${way}`, level)),
      );
      const vanilla = price(input);
      for (const name of PRICES) expectWithin(inside[name] + outside[name], vanilla[name], 1e-9, name);
    });
    fc.assert(holds, { seed: 3, numRuns: 200 });
  });

  test('a whole result is finite and can be shown', () => {
    const holds = fc.property(anyInput, anyBarrier, fc.boolean(), (input, { side, level }, isPlain) => {
      const job = { ...(isPlain ? input : withBarrier(input, `${side}-and-out`, level)), quote: 2 };
      expect(JSON.stringify(runJob('structural', job).presentation)).not.toMatch(/NaN|undefined|Infinity/);
    });
    fc.assert(holds, { seed: 4, numRuns: 30 });
  });
});

describe('independent routes', () => {
  test.each([0.45, 0.05, 0.012])(
    'an up-and-out call is an integral over surviving paths, at volatility %f',
    (volatility) => {
      const [level, rho, assetVolatility] = [31.5, 0.5, 0.2];
      const integrand = (x) => {
        const end = 30 * Math.exp(0.04 - volatility ** 2 / 2 + volatility * x);
        const survives = -Math.expm1((-2 * Math.log(level / 30) * Math.log(level / end)) / volatility ** 2);
        const mean = Math.log(32 / 30) + 0.04 - assetVolatility ** 2 / 2 + rho * assetVolatility * x;
        const rest = assetVolatility * Math.sqrt(1 - rho ** 2);
        const paid =
          normalCdf(mean / rest) + 0.7 * Math.exp(mean + rest ** 2 / 2) * normalCdf(-mean / rest - rest);
        return normalDensity(x) * (end - 30) * survives * paid;
      };
      const ends = [30, level].map((end) => (Math.log(end / 30) - 0.04 + volatility ** 2 / 2) / volatility);
      const input = withBarrier(
        { ...STRUCTURAL, stock: { spot: 30, volatility, drift: 0.04 } },
        'up-and-out',
        level,
      );
      expectWithin(price(input).complete, Math.exp(-0.04) * integrate(integrand, ends).value, 1e-10);
    },
  );

  test('a custom payoff on two stocks agrees with simulation at the lower bound’s drift', () => {
    const pieces = [
      { fromRatio: 1.3, firstShares: 0, secondShares: 0.5 },
      { fromRatio: 0.8, firstShares: 2, secondShares: -1.6 },
    ];
    const result = price({
      option: { type: 'piecewise-linear', maturity: 1, pieces },
      secondStock: SECOND_STOCK,
    });
    const [random, tally] = [new Random(5), new Tally()];
    const loading = (-0.2 - 0.5 * 0.4) / Math.sqrt(1 - 0.4 ** 2);
    for (let path = 0; path < 200_000; path++) {
      const [a, b, c] = [random.normal(), random.normal(), random.normal()];
      const first = 30 * Math.exp(0.04 - 0.45 ** 2 / 2 + 0.45 * a);
      const second = 28 * Math.exp(0.02 - 0.3 ** 2 / 2 + 0.3 * (0.4 * a + Math.sqrt(1 - 0.4 ** 2) * b));
      const noise = 0.5 * a + loading * b + Math.sqrt(0.75 - loading ** 2) * c;
      const cover = (32 / 30) * Math.exp(result.measures.lower.assetDrift - 0.02 + 0.2 * noise);
      const payoff = first >= 1.3 * second ? 0.5 * second : Math.max(2 * first - 1.6 * second, 0);
      tally.add(Math.exp(-0.04) * payoff * (cover >= 1 ? 1 : 0.7 * cover));
    }
    expectWithin(result.lower, tally.mean, 3 * tally.standardError);
  });

  test('best-of + worst-of = one share of each stock', () => {
    const of = (option) => price({ option: { maturity: 1, ...option }, secondStock: SECOND_STOCK });
    const both = of({
      type: 'piecewise-linear',
      pieces: [{ fromRatio: 0, firstShares: 1, secondShares: 1 }],
    });
    const [best, worst] = [of({ type: 'best-of' }), of({ type: 'worst-of' })];
    expectWithin(both.defaultFree, 30 + 28 * Math.exp(-0.02), 1e-11);
    for (const name of PRICES) expectWithin(best[name] + worst[name], both[name], 1e-11, name);
  });

  test('a curve enters the complete price through its zero rate, and the bounds through its forwards', () => {
    const rate = [
      { maturity: 0.5, rate: 0.01 },
      { maturity: 1, rate: 0.04 },
    ];
    const [curved, flat] = [price({ rate }), price({})];
    expectWithin(curved.complete, flat.complete, 1e-12);
    const drifts = [0.01, 0.07].map((forward) => {
      const ratio = (0.1 - forward) / 0.45;
      return 0.1 - 0.5 * 0.2 * ratio - 0.2 * Math.sqrt(0.75 * (1 - ratio ** 2));
    });
    expectWithin(curved.measures.lower.assetDrift, (drifts[0] + drifts[1]) / 2, 1e-14);
  });
});

describe('the grid', () => {
  const market = { ...STRUCTURAL, curve: new DiscountCurve(0.04) };

  test('it agrees with the closed form, within its own error estimate', () => {
    const barriers = fc.constantFrom(
      undefined,
      { type: 'down-and-out', level: 25 },
      { type: 'down-and-in', level: 25 },
      { type: 'up-and-out', level: 45 },
      { type: 'up-and-in', level: 34 },
    );
    const holds = fc.property(
      anyOption,
      between(27, 33),
      barriers,
      between(-0.9, 0.9),
      ({ type }, strike, barrier, correlation) => {
        const contract = { type, strike, maturity: 1, barrier };
        const exact = structuralPricer(
          contract,
          { ...market, correlation },
          STRUCTURAL.counterparty,
          true,
          {},
        );
        const grid = tradedGridPricer(exact.claim, exact.periods, STRUCTURAL.counterparty, {
          accuracy: 1e-3,
        });
        for (const name of ['lower', 'upper']) {
          const found = grid.prices[name](0, 0);
          expectWithin(found.value, exact.prices[name](0, 0).value, errorOf(found) + 1e-6, name);
          expect(errorOf(found)).toBeLessThan(1e-3 * exact.prices.defaultFree(0, 0).value);
        }
      },
    );
    fc.assert(holds, { seed: 6, numRuns: 10 });
  });

  test('with no default, a stock that is not traded is priced at the drifts α ± Cγ', () => {
    const result = price({
      stock: { ...STRUCTURAL.stock, traded: false },
      counterparty: { ...STRUCTURAL.counterparty, debt: 1e-6 },
    });
    const at = (drift) => Math.exp(-0.04) * blackPrice('call', 30 * Math.exp(drift), 30, 0.45);
    expectWithin(result.lower, at(0.1 - 0.45), result.errors.lower);
    expectWithin(result.upper, at(0.1 + 0.45), result.errors.upper);
    expectWithin(result.measures.upper.stockDrift, 0.55, 1e-4);
    expectWithin(result.measures.upper.assetDrift, 0.1 + 0.5 * 0.2, 1e-4);
  });

  test('not trading the stock widens the band, and allows any bound', () => {
    const stock = { ...STRUCTURAL.stock, traded: false };
    const [free, hedged] = [price({ stock }), price({})];
    expectAscending([free.lower, hedged.lower, hedged.upper, hedged.defaultFree, free.upper]);
    const point = price({ stock, sharpeBound: 0 });
    expectWithin(point.lower, point.upper, 1e-12);
  });

  test('with stepped volatility a barrier goes on the grid, where in + out = vanilla', () => {
    const volatility = [
      { until: 0.4, value: 0.6 },
      { until: 1, value: 0.3 },
    ];
    const input = { ...STRUCTURAL, stock: { ...STRUCTURAL.stock, volatility } };
    const [inside, outside] = ['in', 'out'].map((way) => price(withBarrier(input, `down-and-${way}`, 25)));
    const vanilla = price(input);
    expect([inside.engine, vanilla.engine]).toEqual(['grid-2d', 'closed-form']);
    for (const name of PRICES)
      expectWithin(
        inside[name] + outside[name],
        vanilla[name],
        inside.errorEstimate + outside.errorEstimate,
        name,
      );
  });

  test('a grid that would be too fine is refused', () => {
    const stock = { ...STRUCTURAL.stock, traded: false };
    expect(refusal({ stock, sharpeBound: 20, option: { ...call, maturity: 30 } }).field).toBe('sharpeBound');
  });
});

describe('questions with no price', () => {
  test('a bound below the stock’s own ratio names the smallest that works', () => {
    const { field, message } = refusal({ sharpeBound: 0.1 });
    expect([field, message]).toEqual(['sharpeBound', expect.stringContaining('at least 0.1334')]);
    const { lower, upper } = price({ sharpeBound: 0.06 / 0.45 });
    expectWithin(lower, upper, 1e-7);
  });

  test('impossible correlations get the range that is possible', () => {
    const secondStock = { ...SECOND_STOCK, stockCorrelation: 0.8, counterpartyCorrelation: -0.5 };
    const { field, message } = refusal({
      option: { type: 'exchange', maturity: 1 },
      correlation: 0.6,
      secondStock,
    });
    expect(field).toBe('secondStock.counterpartyCorrelation');
    expect(message).toMatch(/between 0(\.0001)? and 0\.9(6|599)/);
  });

  test('a barrier already crossed leaves nothing, or the plain option', () => {
    const out = runJob('structural', withBarrier(STRUCTURAL, 'down-and-out', 30));
    expect(PRICES.map((name) => out.result[name])).toEqual([0, 0, 0, 0]);
    expect(out.presentation.summary).toContain('knocked out');
    const inside = runJob('structural', withBarrier(STRUCTURAL, 'up-and-in', 29));
    expect(inside.result.lower).toBe(price({}).lower);
    expect(inside.warnings[0]).toContain('knocked in');
  });

  const exchange = { type: 'exchange', maturity: 1 };
  const forward = {
    type: 'piecewise-linear',
    maturity: 1,
    pieces: [{ fromRatio: 0, firstShares: 1, secondShares: -1 }],
  };
  test.each([
    ['option.strike', { option: { type: 'put', maturity: 1 } }],
    ['secondStock', { option: exchange }],
    ['secondStock', { secondStock: SECOND_STOCK }],
    ['option.barrier', withBarrier({ option: exchange, secondStock: SECOND_STOCK }, 'up-and-in', 40)],
    ['option.pieces.0.firstShares', { option: forward, secondStock: SECOND_STOCK }],
    [
      'stock.traded',
      { option: exchange, secondStock: SECOND_STOCK, stock: { ...STRUCTURAL.stock, traded: false } },
    ],
  ])('a contract that does not fit is refused at %s', (field, change) => {
    expect(refusal(change).field).toBe(field);
  });
});
