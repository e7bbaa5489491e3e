import { describe, expect, test } from 'vitest';
import { blackPrice, blackVega, impliedDeviation } from '../../src-core/contracts/black.ts';
import { fitChain } from '../../src-core/jobs/calibrate/fit-chain/index.ts';
import { hybrid } from '../../src-core/jobs/price/hybrid/index.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { mean, variance } from '../../src-core/numerics/statistics.ts';
import { callsByQuadrature } from '../support/heston-nandi.ts';
import { expectWithin, refusalOf, runJob } from '../support/jobs.ts';
import { expiryIn, fit, modelChain, RATE, RICH, TRUTH } from './support.ts';

const DAYS = [14, 35, 70, 140];
const { garch, ...additions } = RICH;
const richChain = modelChain(garch, DAYS, additions);
const jumpChain = modelChain(TRUTH, DAYS, { jumps: RICH.jumps });
const rms = (values) => Math.sqrt(mean(values.map((value) => value * value)));
const missOf = (quote) => quote.modelVolatility - quote.marketVolatility;

function expectRecovered(found, truth, share) {
  for (const name of Object.keys(truth)) expectWithin(found[name] / truth[name], 1, share, name);
}

/** The default-free price that `hybrid` gives one fitted quote, from the blocks that fits offer. */
function expectRepriced({ result }, market, stock) {
  const { steps, forward, days, smile } = result.expiries[2];
  const { strike, type, modelPrice } = smile[2];
  const input = { ...hybrid.example, market, option: { type, strike, maturity: steps / 252 }, rate: 0 };
  const priced = runJob(
    'hybrid',
    { ...input, stock: { ...stock, spot: forward, dividendYield: 0 } },
    {},
    true,
  );
  expectWithin(priced.result.defaultFree * Math.exp((-RATE * days) / 365), modelPrice, 1e-7);
}

test('jumps come back from exact quotes, which a fit without them misses', () => {
  const { result, warnings } = fit(jumpChain, { jumps: true });
  expectRecovered(result.jumps, RICH.jumps, 1e-3);
  expectRecovered(result.garch, TRUTH, 5e-3);
  expect(warnings).toEqual([]);
  expect(result.heldOut.expiries.impliedVolRmse).toBeLessThan(1e-5);
  const jumps = 0.6 * (0.1 ** 2 + 0.08 ** 2);
  expectWithin(result.currentVolatility, Math.sqrt(252 * 2e-4 + jumps), 1e-4);
  expectWithin(result.longRunVolatility, Math.sqrt((252 * 5.2e-6) / 0.04 + jumps), 1e-4);
  expectWithin(result.persistence ** result.halfLife, 0.5, 1e-12);
  expectWithin(result.persistence, 0.96, 1e-4);
  expect(fit(jumpChain, {}, true).result.impliedVolRmse).toBeGreaterThan(0.003);
});

test('two factors with jumps fit their own quotes, the larger first, and reach the price by a link', () => {
  const outcome = fit(richChain, { jumps: true, factors: 2 });
  const { result, offers, presentation } = outcome;
  expect(result.impliedVolRmse).toBeLessThan(2e-5);
  expectRecovered(result.jumps, RICH.jumps, 0.02);
  expectWithin(result.persistence, 0.9841, 2e-3);
  expect(Object.keys(offers[0].value)).toEqual(['garch', 'secondGarch', 'jumps']);
  expectRepriced(outcome, offers[0].value, offers[1].value);
  expect(presentation.details.map(({ title }) => title)).toEqual([
    'Parameters',
    'Second factor',
    'Jumps',
    'Fit',
  ]);
});

describe('a stock on a given index', () => {
  const own = { omega: 3e-6, alpha: 5e-6, beta: 0.94, gamma: 40, variance: 3e-4 };
  const chain = modelChain(own, DAYS, { ...RICH, marketBeta: 1.3 });

  test('gives back its beta and its own variance, and brings the index to a price', () => {
    const outcome = fit(chain, { market: RICH }, true);
    expectWithin(outcome.result.marketBeta, 1.3, 2e-3);
    expectRecovered(
      outcome.result.garch,
      { alpha: own.alpha, gamma: own.gamma, variance: own.variance },
      0.03,
    );
    const [{ slot, value, suggests }] = outcome.offers;
    expect([slot, suggests]).toEqual(['garch-stock', { market: RICH }]);
    expectWithin(value.dividendYield, 0.012, 1e-8);
    expectRepriced(outcome, suggests.market, value);
  });

  test('keeps a beta that is given, and takes no jumps of its own', () => {
    const { result } = fit(chain, { market: RICH, marketBeta: 1.3 }, true);
    expect(result.marketBeta).toBe(1.3);
    expectRecovered(result.garch, own, 5e-3);
    expect(refusalOf(() => fit(chain, { market: RICH, jumps: true })).field).toBe('jumps');
    expect(refusalOf(() => fit(chain, { marketBeta: 1 })).field).toBe('marketBeta');
  });
});

describe('a model that cannot fit', () => {
  const fits = Object.fromEntries(
    ['equal', 'vega', 'spread'].map((weights) => [weights, fit(jumpChain, { weights, rate: RATE }).result]),
  );
  const quotesOf = ({ expiries }) =>
    expiries.flatMap(({ smile, forward, days }) =>
      smile.map((quote) => {
        const root = Math.sqrt(days / 365);
        return {
          ...quote,
          vega:
            Math.exp((-RATE * days) / 365) *
            root *
            blackVega(forward, quote.strike, quote.marketVolatility * root),
        };
      }),
    );

  test('does best by the measure that its weights name', () => {
    const measures = {
      equal: missOf,
      vega: (quote) => quote.modelPrice - (quote.bid + quote.ask) / 2,
      spread: (quote) => (missOf(quote) * quote.vega) / (quote.ask - quote.bid),
    };
    for (const [weights, measure] of Object.entries(measures)) {
      const errors = Object.fromEntries(
        Object.entries(fits).map(([name, result]) => [name, rms(quotesOf(result).map(measure))]),
      );
      for (const other of Object.keys(fits).filter((name) => name !== weights))
        expect(errors[weights]).toBeLessThan(errors[other]);
    }
  });

  test('reports the errors of its own table, whose prices are those of quadrature', () => {
    const result = fits.vega;
    for (const { days, steps, forward, smile } of result.expiries) {
      const calls = callsByQuadrature(
        result.garch,
        steps,
        smile.map(({ strike }) => strike / forward),
      );
      smile.forEach(({ type, strike, modelPrice, modelVolatility, marketVolatility, bid, ask }, i) => {
        const black = (volatility) =>
          Math.exp((-RATE * days) / 365) *
          blackPrice(type, forward, strike, volatility * Math.sqrt(days / 365));
        expectWithin(
          modelVolatility,
          impliedDeviation('call', 1, strike / forward, calls[i]) / Math.sqrt(days / 365),
          1e-6,
        );
        expectWithin(black(modelVolatility), modelPrice, 1e-7);
        expectWithin(black(marketVolatility), (bid + ask) / 2, 1e-10);
      });
    }
    for (const [part, quotes] of [
      [result, quotesOf(result)],
      [result.expiries[1], result.expiries[1].smile],
    ]) {
      const misses = quotes.map(missOf);
      expectWithin(part.impliedVolRmse, rms(misses), 1e-12);
      expectWithin(part.meanError, mean(misses), 1e-12);
      expectWithin(part.largestError, Math.max(...misses.map(Math.abs)), 1e-12);
      expect(part.shareInsideSpread).toBe(
        quotes.filter(({ bid, ask, modelPrice }) => bid <= modelPrice && modelPrice <= ask).length /
          quotes.length,
      );
    }
  });

  test('is tested on expiries as a fit to a chain without them would be', () => {
    const unseen = fits.equal.expiries.filter((_, i) => i % 2 === 1);
    const kept = jumpChain.quotes.filter(({ expiry }) => unseen.every((one) => one.expiry !== expiry));
    const { garch } = fit({ ...jumpChain, quotes: kept }, { rate: RATE }, true).result;
    const misses = unseen.flatMap(({ days, steps, forward, smile }) => {
      const strikes = smile.map(({ strike }) => strike / forward);
      return callsByQuadrature(garch, steps, strikes).map(
        (call, i) =>
          impliedDeviation('call', 1, strikes[i], call) / Math.sqrt(days / 365) - smile[i].marketVolatility,
      );
    });
    const { quotes, impliedVolRmse, inSampleRmse } = fits.equal.heldOut.expiries;
    expect(quotes).toBe(misses.length);
    expectWithin(impliedVolRmse / rms(misses), 1, 0.02);
    expectWithin(inSampleRmse, rms(unseen.flatMap(({ smile }) => smile.map(missOf))), 1e-12);
  });

  test('draws its surface and its misses from its quotes', () => {
    const { result, presentation } = fit(jumpChain, { rate: RATE, dividendYield: 0 }, true);
    const [surface, misses] = presentation.charts.map(({ heat }) => heat);
    const { smile } = result.expiries[0];
    const atTheMoney = smile.find(({ strike }) => strike === 100);
    expectWithin(surface.values[0][surface.x.indexOf(1)], atTheMoney.modelVolatility, 2e-3);
    expectWithin(misses.values[0][misses.x.indexOf(1)], 100 * missOf(atTheMoney), 0.05);
  });
});

describe('what the quotes leave open', () => {
  test('a beta moved by its leeway, with the rest refitted, makes the error 5% larger', () => {
    const random = new Random(5);
    const exact = modelChain({ ...TRUTH, gamma: 50, beta: 0.95, variance: 1.3e-4 }, DAYS, {
      ...RICH,
      marketBeta: 1,
    });
    const noise = new Map(exact.quotes.map(({ expiry, strike }) => [expiry + strike, random.normal()]));
    const quotes = exact.quotes.map((quote) => {
      const shift = 0.05 * (quote.ask - quote.bid) * noise.get(quote.expiry + quote.strike);
      return { ...quote, bid: (quote.bid + quote.ask) / 2 + shift, ask: (quote.bid + quote.ask) / 2 + shift };
    });
    const at = (marketBeta) =>
      fit({ ...exact, quotes }, { market: RICH, marketBeta, rate: RATE, startAtLongRun: true }, true).result;
    const best = at(undefined);
    const { value, leeway } = best.parameters.find(({ name }) => name === 'marketBeta');
    expectWithin(
      mean([value - leeway, value + leeway].map((beta) => at(beta).impliedVolRmse)) / best.impliedVolRmse,
      1.05,
      0.015,
    );
  });

  test('one expiry cannot tell today’s variance from the long run’s, and says so', () => {
    const { result, caveats } = fit(modelChain(TRUTH, [63]));
    expect(result.loose).toContain('garch.variance');
    expect(caveats.find(({ code }) => code === 'loose-parameters').message).toContain('h(1)');
    expect(result.heldOut.expiries).toBeNull();
  });

  test('jumps and a second factor that the quotes do not have are loose, and harmless', () => {
    const { result } = fit(modelChain(TRUTH, DAYS), { jumps: true, factors: 2 }, true);
    expect(result.impliedVolRmse).toBeLessThan(1e-4);
    expect(result.loose).toEqual(expect.arrayContaining(['jumps.rate', 'secondGarch.alpha']));
  });

  test('a variance that runs away is warned of', () => {
    const rising = modelChain(
      { omega: 0, alpha: 4e-6, beta: 0.959, gamma: 100, variance: 1e-4 },
      [14, 35, 70],
    );
    expect(fit(rising, {}, true).caveats.map(({ code }) => code)).toContain('no-long-run');
  });

  test('a richer model asks for more quotes', () => {
    const few = { ...jumpChain, quotes: jumpChain.quotes.filter(({ expiry }) => expiry === expiryIn(70)) };
    expect(refusalOf(() => fit(few, { jumps: true, factors: 2 })).message).toContain('at least 14 quotes');
  });

  test('draws inside the spreads scatter as whole fits to such quotes do', () => {
    const chain = modelChain(TRUTH, DAYS.slice(1));
    const { result, input } = fit(chain, { rate: RATE }, true);
    const { draw } = fitChain.redraw(result, input);
    const random = new Random(1);
    const drawn = Array.from({ length: 60 }, () => draw(random).garch.variance);
    const refitted = Array.from({ length: 25 }, () => {
      const shifts = new Map(
        chain.quotes.map(({ expiry, strike }) => [expiry + strike, random.uniform() - 0.5]),
      );
      const quotes = chain.quotes.map((quote) => {
        const shift = shifts.get(quote.expiry + quote.strike) * (quote.ask - quote.bid);
        return { ...quote, bid: quote.bid + shift, ask: quote.ask + shift };
      });
      return fit({ ...chain, quotes }, { rate: RATE }, true).result.garch.variance;
    });
    expectWithin(mean(drawn), TRUTH.variance, 0.5 * Math.sqrt(variance(drawn)));
    expectWithin(Math.sqrt(variance(drawn) / variance(refitted)), 1, 0.4);
  });
});
