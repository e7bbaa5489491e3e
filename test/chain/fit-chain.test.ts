import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Refusal } from '../../src-core/errors.ts';
import { hybrid } from '../../src-core/jobs/price/hybrid/index.ts';
import { blackPrice } from '../../src-core/contracts/black.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { expectWithin, refusalOf, runJob } from '../support/jobs.ts';
import { expiryIn, fit, modelChain, RATE, TRUTH, YIELD } from './support.ts';

const chain = modelChain();
const withQuotes = (quotes, rest = {}) => ({ ...chain, quotes, ...rest });
const calls = withQuotes(chain.quotes.filter(({ type }) => type === 'call'));

function expectRecovered({ garch }, truth, share) {
  for (const name of Object.keys(truth)) expectWithin(garch[name] / truth[name], 1, share, name);
}

describe('known parameters', () => {
  test('come back from exact quotes with nothing typed, as do the rate and the forwards', () => {
    const { result, warnings } = fit(chain);
    expectRecovered(result, TRUTH, 1e-3);
    expect(result).toMatchObject({
      quotes: 44,
      converged: true,
      activeBounds: [],
      shareInsideSpread: 1,
      rateSource: 'parity',
    });
    expect(result.impliedVolRmse).toBeLessThan(1e-6);
    expect(warnings).toEqual([]);
    for (const { days, forward, rate } of result.expiries) {
      expectWithin(rate, RATE, 1e-9);
      expectWithin(forward, 100 * Math.exp(((RATE - YIELD) * days) / 365), 1e-8);
    }
  });

  test.each([
    { omega: 2e-5, alpha: 4e-5, beta: 0.6, gamma: 80, variance: 1.5e-3 },
    { omega: 5e-6, alpha: 1e-5, beta: 0.93, gamma: -60, variance: 2e-4 },
  ])('come back far from an index’s usual ones: γ = $gamma', (truth) => {
    expectRecovered(fit(modelChain(truth, [21, 63, 140])).result, truth, 2e-3);
  });

  test('come back roughly from noisy quotes', () => {
    const random = new Random(3);
    const noisy = chain.quotes.map((quote) => {
      const shift = 0.3 * (quote.ask - quote.bid) * random.normal();
      return { ...quote, bid: quote.bid + shift, ask: quote.ask + shift };
    });
    const { result } = fit(withQuotes(noisy), { rate: RATE });
    const { alpha, gamma, variance } = TRUTH;
    expectRecovered(result, { alpha, gamma, variance }, 0.1);
    expect(result.shareInsideSpread).toBeGreaterThan(0.75);
    expect(result.shareInsideSpread).toBeLessThan(1);
  });

  test('on a bound are a success that names it', () => {
    const { result } = fit(modelChain({ ...TRUTH, omega: -3e-7 }, [21, 63, 140]));
    expect(result).toMatchObject({ converged: true, activeBounds: ['omega'], garch: { omega: 0 } });
  });

  test('are the same in any unit of money', () => {
    const scaled = chain.quotes.map((quote) => ({
      ...quote,
      strike: 1e6 * quote.strike,
      bid: 1e6 * quote.bid,
      ask: 1e6 * quote.ask,
    }));
    expectRecovered(fit(withQuotes(scaled, { spot: 1e8 })).result, TRUTH, 1e-3);
  });
});

test('as the market of hybrid, the fit reprices its own quotes', () => {
  const { result, offers } = fit(chain, { rate: [{ maturity: 1, rate: RATE }] });
  const { steps, forward, days, smile } = result.expiries[2];
  const { strike, type, modelPrice } = smile[3];
  const still = { omega: 0, alpha: 0, beta: 0, gamma: 0, variance: 0 };
  const priced = runJob(
    'hybrid',
    {
      ...hybrid.example,
      ...offers[0].implies,
      market: offers[0].value,
      option: { type, strike, maturity: steps / 252 },
      rate: 0,
      stock: { spot: forward, marketBeta: 1, garch: still },
    },
    {},
    true,
  );
  expect(offers[0].slot).toBe('garch-market');
  expectWithin(priced.result.defaultFree * Math.exp((-RATE * days) / 365), modelPrice, 1e-7);
});

test('every quote is either fitted or listed with its reason', () => {
  const expiry = expiryIn(63);
  const faults = { 90: { bid: 0 }, 92: { bid: 9, ask: 8 }, 88: { bid: 95, ask: 96 } };
  const quotes = [
    ...chain.quotes.map((quote) =>
      quote.expiry === expiry && quote.type === 'put' ? { ...quote, ...faults[quote.strike] } : quote,
    ),
    { expiry, type: 'call', strike: 104, bid: 0.01, ask: 50 },
    { expiry, type: 'call', strike: 130, bid: 0.01, ask: 0.02 },
    { expiry: expiryIn(30), type: 'call', strike: 110, bid: 150, ask: 151 },
    ...[-3, 6, 366].map((days) => ({ expiry: expiryIn(days), type: 'put', strike: 99, bid: 1, ask: 2 })),
  ];
  const { result, presentation } = fit(withQuotes(quotes.toReversed()), { rate: RATE });
  const faulty = result.dropped.filter(({ reason }) => reason !== 'inTheMoney');
  expect(faulty.map(({ reason, lowestStrike }) => `${reason} ${lowestStrike}`).sort()).toEqual([
    'crossed 92',
    'duplicate 104',
    'monotonicity 88',
    'noBid 90',
    'noVolatility 110',
    'outsideStrikes 130',
    'tooFar 99',
    'tooNear 99',
    'tooNear 99',
  ]);
  expect(result.dropped.reduce((total, entry) => total + entry.quotes, result.quotes)).toBe(quotes.length);
  expectRecovered(result, TRUTH, 1e-3);
  expect(presentation.tables.find(({ title }) => title === 'Quotes left out').rows[0]).toEqual([
    'In the money',
    44,
  ]);
  expect(presentation.charts[2].series).toHaveLength(8);
});

test('one stale quote at the money does not move the forward', () => {
  const stale = chain.quotes.map((quote) =>
    quote.strike === 100 && quote.type === 'call'
      ? { ...quote, bid: quote.bid - 0.3, ask: quote.ask - 0.3 }
      : quote,
  );
  const [{ forward }] = fit(withQuotes(stale), { rate: RATE }).result.expiries;
  expectWithin(forward, 100 * Math.exp(((RATE - YIELD) * 21) / 365), 1e-8);
});

describe('a chain of calls alone', () => {
  test('takes its forwards from spot and yield, and can use the calls in the money', () => {
    const { result, warnings } = fit(
      { ...calls, rate: RATE, dividendYield: YIELD },
      { selection: { inTheMoney: true } },
    );
    expect([result.quotes, result.rateSource, result.expiries[0].forwardSource, warnings]).toEqual([
      44,
      'file',
      'spot',
      [],
    ]);
    expectRecovered(result, TRUTH, 1e-3);
  });

  test('warns of an unknown yield and of a one-sided smile', () => {
    expect(fit(calls, { rate: RATE }).warnings.join()).toMatch(/no dividends.*above the forward/);
  });

  test('asks for what the file lacks', () => {
    expect(refusalOf(() => fit(calls)).field).toBe('rate');
    expect(refusalOf(() => fit({ ...calls, spot: null }, { rate: RATE })).field).toBe('spot');
    expect(refusalOf(() => fit({ ...calls, quoteDate: null })).field).toBe('quoteDate');
  });
});

test('American quotes are named, and take their rate from the growth of the forward', () => {
  const { result, warnings } = fit({ ...chain, exercise: 'american' }, { dividendYield: YIELD });
  expect(warnings.join()).toMatch(/No interest rate.*American/);
  expectWithin(result.expiries[0].rate, RATE, 1e-3);
});

test('one expiry is warned of, and can start at the long-run variance', () => {
  const selection = { minDays: 60, maxDays: 70 };
  expect(fit(chain, { selection }).warnings.join()).toMatch(/One expiry.*startAtLongRun/);
  const { result } = fit(chain, { selection, startAtLongRun: true });
  expectWithin(result.currentVolatility, result.longRunVolatility, 1e-12);
  expect(result.impliedVolRmse).toBeLessThan(1e-3);
});

test('a quote date that contradicts the file is warned of', () => {
  const quoteDate = new Date(Date.parse(chain.quoteDate) - 3 * 86_400_000).toISOString().slice(0, 10);
  expect(fit(chain, { quoteDate }).warnings.join()).toContain(`fitted as of ${quoteDate}`);
});

test('too few quotes are refused, with where the others went', () => {
  const refusal = refusalOf(() => fit(chain, { quoteDate: '2030-01-01' }));
  expect([refusal.field, refusal.message]).toEqual([
    'selection',
    expect.stringContaining('expires too soon (88)'),
  ]);
  expect(refusalOf(() => fit(chain, { selection: { strikeRange: 0.005 } })).message).toMatch(
    /at least 6 quotes/,
  );
});

test('any smile gives a stationary model or a refusal', () => {
  const within = (min, max) => fc.integer({ min: 0, max: 1000 }).map((n) => min + ((max - min) * n) / 1000);
  const smile = fc.record({
    days: fc.integer({ min: 7, max: 120 }),
    level: within(0.03, 2),
    skew: within(-3, 3),
    bend: within(-5, 20),
  });
  const property = fc.property(fc.array(smile, { minLength: 1, maxLength: 3 }), (smiles) => {
    const quotes = smiles.flatMap(({ days, level, skew, bend }) =>
      [85, 90, 95, 98, 100, 103, 108, 115].flatMap((strike) => {
        const k = Math.log(strike / 100);
        const deviation = level * Math.exp(skew * k + bend * k * k) * Math.sqrt(days / 365);
        return ['call', 'put'].map((type) => {
          const mid = blackPrice(type, 100, strike, deviation);
          return { expiry: expiryIn(days), type, strike, bid: Math.max(mid - 0.005, 0), ask: mid + 0.005 };
        });
      }),
    );
    try {
      const { result, presentation } = fit(withQuotes(quotes), { rate: 0 });
      expect(result.persistence).toBeLessThan(1);
      expect(Math.min(result.garch.omega, result.garch.alpha, result.garch.beta)).toBeGreaterThanOrEqual(0);
      expect(presentation.summary).not.toMatch(/NaN|–/);
    } catch (error) {
      if (!(error instanceof Refusal && error.field === 'selection')) throw error;
    }
  });
  fc.assert(property, { seed: 2, numRuns: 15 });
});
