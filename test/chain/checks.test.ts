import { describe, expect, test } from 'vitest';
import { earlyExercisePremium } from '../../src-core/calibration/chain/early-exercise.ts';
import { blackPrice } from '../../src-core/contracts/black.ts';
import { expectWithin, refusalOf } from '../support/jobs.ts';
import { expiryIn, fit, RATE, TODAY } from './support.ts';

const VOLATILITY = 0.25;
const DAYS = [42, 84];

/** Black-Scholes quotes at 13 strikes from 88% to 112% of spot, with a tight spread. */
function flatChain(spot = 100, price = european) {
  const quotes = DAYS.flatMap((days) =>
    Array.from({ length: 13 }, (_, i) => (spot * (88 + 2 * i)) / 100).flatMap((strike) =>
      ['call', 'put'].map((type) => {
        const mid = price(type, spot, strike, days / 365);
        return { expiry: expiryIn(days), type, strike, bid: mid - 1e-4 * spot, ask: mid + 1e-4 * spot };
      }),
    ),
  );
  return { underlying: 'FLAT', quoteDate: TODAY, spot, exercise: null, rate: null, dividendYield: 0, quotes };
}

function european(type, spot, strike, years, rate = RATE) {
  const growth = Math.exp(rate * years);
  return blackPrice(type, spot * growth, strike, VOLATILITY * Math.sqrt(years)) / growth;
}

const edited = (chain, change) => ({ ...chain, quotes: chain.quotes.flatMap(change) });
const times = (chain, factor) =>
  edited(chain, (quote) => ({ ...quote, bid: factor * quote.bid, ask: factor * quote.ask }));
const only = (chain, keep) => edited(chain, (quote) => (keep(quote) ? quote : []));
const fitFlat = (chain, input = {}) => fit(chain, { startAtLongRun: true, ...input }, true);
const codes = ({ caveats }) => caveats.map(({ code }) => code);

function expectFlat({ expiries }, tolerance = 1e-6) {
  for (const { smile } of expiries)
    for (const quote of smile) expectWithin(quote.marketVolatility, VOLATILITY, tolerance);
}

describe('the scale of premiums', () => {
  const spot = 3000;
  const whole = flatChain(spot);
  const layouts = [
    ['calls and puts', whole, {}],
    ['calls alone', only(whole, ({ type }) => type === 'call'), { rate: RATE }],
    ['puts alone', only(whole, ({ type }) => type === 'put'), { rate: RATE }],
    [
      'out of the money alone',
      only(whole, ({ type, strike }) => (type === 'call') === strike > spot),
      { rate: RATE },
    ],
  ];

  describe.each(layouts)('%s', (_, chain, input) => {
    test.each([
      [/units of the underlying/, 1 / spot],
      [/percent of spot/, 100 / spot],
      [/cents, or for a contract of 100/, 100],
    ])('is mended and said: %s', (words, factor) => {
      const { result, caveats } = fitFlat(times(chain, factor), input);
      expectFlat(result);
      expectWithin(result.premiumMultiplier * factor, 1, 1e-12);
      expect(caveats.find(({ code }) => code === 'premium-scale').message).toMatch(words);
    });

    test('is left alone when it is right', () => {
      expect(codes(fitFlat(chain, input))).not.toContain('premium-scale');
    });
  });

  test('is found for other sizes of contract, for a spot near 100, and with no spot', () => {
    expectFlat(fitFlat(times(whole, 50)).result);
    expectFlat(fitFlat(times(flatChain(110), 100 / 110)).result);
    expectFlat(fitFlat({ ...times(whole, 1 / spot), spot: null }, { rate: RATE }).result, 2e-3);
  });

  test('is refused when no unit explains it, until it is given', () => {
    const inAnotherCurrency = times(whole, 7.3);
    expect(refusalOf(() => fitFlat(inAnotherCurrency))).toMatchObject({
      code: 'premium-scale',
      message: expect.stringContaining('about 0.14'),
    });
    const given = fitFlat(inAnotherCurrency, { premiumMultiplier: 1 / 7.3 });
    expectFlat(given.result);
    expect(codes(given)).not.toContain('premium-scale');
  });

  test('is not misread at a high rate that was given', () => {
    const chain = flatChain(103, (...given) => european(...given, 0.4));
    expect(fitFlat(chain, { rate: 0.4 }).result.premiumMultiplier).toBe(1);
  });
});

describe('a wild quote', () => {
  const chain = flatChain();
  const expiry = expiryIn(DAYS[1]);
  const withMids = (base, mids) =>
    edited(base, (quote) => {
      const mid = quote.expiry === expiry ? mids[`${quote.strike} ${quote.type}`] : undefined;
      return mid ? { ...quote, bid: mid - 0.01, ask: mid + 0.01 } : quote;
    });

  function expectDropped(base, mids, input = {}) {
    const { result, warnings } = fitFlat(withMids(base, mids), input);
    expect(result.faulty.map(({ strike, type }) => `${strike} ${type}`).sort()).toEqual(
      Object.keys(mids).sort(),
    );
    for (const name of Object.keys(mids)) expect(warnings.join()).toContain(`the ${name} of ${expiry}`);
    expect(result.dropped.reduce((total, { quotes }) => total + quotes, result.quotes)).toBe(
      base.quotes.length,
    );
    expectFlat(result);
  }

  test.each([
    ['far too dear', { '106 call': 40 }],
    ['far too cheap', { '96 put': 0.3 }],
    ['monotone but not convex', { '104 call': 3.65 }],
    ['at the money', { '100 call': 9 }],
    ['too dear at the upper edge', { '112 call': 6 }],
    ['too cheap at the upper edge', { '112 call': 0.5 }],
    ['too dear at the lower edge', { '88 put': 2 }],
    ['too cheap at the lower edge', { '88 put': 0.1 }],
    ['too dear in the money', { '88 call': 30 }],
    ['with others', { '90 put': 9, '98 put': 0.2, '104 call': 25, '110 call': 0.02 }],
    ['beside another', { '110 call': 40, '112 call': 40 }],
    [
      'with two more that would move the forward and the rate',
      { '98 call': 3.6, '100 put': 8, '104 put': 3.2 },
    ],
  ])('is dropped and named: %s', (_, mids) => expectDropped(chain, mids));

  test('is dropped among calls alone', () => {
    expectDropped(
      only(chain, ({ type }) => type === 'call'),
      { '106 call': 40, '102 call': 0.4 },
      { rate: RATE },
    );
  });

  test('within its spread is kept', () => {
    const wide = edited(withMids(chain, { '104 call': 3.65 }), (quote) => ({
      ...quote,
      bid: quote.bid - 0.2,
      ask: quote.ask + 0.2,
    }));
    expect(fitFlat(wide).result.faulty).toEqual([]);
  });

  test('is not seen in settlement prices that are only rounded', () => {
    const settled = edited(flatChain(4), (quote) => {
      const price = Number(((quote.bid + quote.ask) / 2).toFixed(2));
      return { ...quote, bid: price, ask: price };
    });
    expect(fitFlat(settled).result).toMatchObject({ faulty: [], premiumMultiplier: 1 });
  });

  test('with an absurd ask spoils neither the forward nor the smile', () => {
    const absurd = edited(chain, (quote) =>
      quote.type === 'put' && quote.strike % 4 === 0 ? { ...quote, ask: quote.ask + 4 } : quote,
    );
    const outcome = fitFlat(absurd);
    expectFlat(outcome.result);
    expect(codes(outcome)).toContain('wide-quotes');
  });
});

describe('American quotes', () => {
  /** Cox, Ross and Rubinstein's tree, averaged over an odd and an even number of steps. */
  const american = (rate, dividendYield) => (type, spot, strike, years) => {
    const tree = (steps) => {
      const up = Math.exp(VOLATILITY * Math.sqrt(years / steps));
      const chance = (Math.exp(((rate - dividendYield) * years) / steps) - 1 / up) / (up - 1 / up);
      const discount = Math.exp((-rate * years) / steps);
      const pays = Array.from({ length: 2 * steps + 1 }, (_, i) =>
        Math.max((type === 'call' ? 1 : -1) * (spot * up ** (i - steps) - strike), 0),
      );
      const values = pays.filter((_, i) => i % 2 === 0);
      for (let step = steps - 1; step >= 0; step--) {
        for (let i = 0; i <= step; i++) {
          values[i] = Math.max(
            discount * (chance * values[i + 1] + (1 - chance) * values[i]),
            pays[2 * i + steps - step],
          );
        }
      }
      return values[0];
    };
    return (tree(400) + tree(401)) / 2;
  };

  test.each([
    [0.08, 0],
    [0.01, 0.09],
  ])('give back their volatility and forward at a rate of %f and a yield of %f', (rate, dividendYield) => {
    const chain = flatChain(100, american(rate, dividendYield));
    const { result } = fitFlat(chain, { rate, exercise: 'american' });
    expectFlat(result, 1.5e-4);
    for (const { days, forward } of result.expiries)
      expectWithin(forward, 100 * Math.exp(((rate - dividendYield) * days) / 365), 4e-3);
    expect(() => expectFlat(fitFlat(chain, { rate }).result, 2e-3)).toThrow();
  });

  test('a call on a stock with no dividends has no premium', () => {
    expectWithin(earlyExercisePremium('call', 95, 0.3, 100, { forward: 105, discount: 100 / 105 }), 0, 1e-12);
  });
});
