import { expect, test } from 'vitest';
import { fit, modelChain, RATE, TRUTH, YIELD } from '../chain/support.ts';
import { blackScholes, expectBetween, expectClose, largest, mean, rootMeanSquare } from './support.ts';

/** The model's prices, each strike's call and put moved alike so that parity holds and the fit misses. */
const exact = modelChain(TRUTH, [35, 63, 140]);
const quotes = exact.quotes.map((quote, i) => {
  const by = 1.2 * (quote.ask - quote.bid) * Math.sin((i >> 1) ** 2);
  return { ...quote, bid: quote.bid + by, ask: quote.ask + by };
});
const missesOf = (smile) => smile.map((quote) => quote.modelVolatility - quote.marketVolatility);
const qualityOf = (smile) => ({
  quotes: smile.length,
  impliedVolRmse: rootMeanSquare(missesOf(smile)),
  meanError: mean(missesOf(smile)),
  largestError: largest(missesOf(smile)),
  shareInsideSpread: mean(
    smile.map(({ bid, ask, modelPrice }) => Number(bid <= modelPrice && modelPrice <= ask)),
  ),
});

test('the volatilities give their prices back, and every measure of the fit is of those volatilities', () => {
  const { expiries, heldOut, parameters, ...result } = fit({ ...exact, quotes }, { rate: RATE }).result;
  for (const { smile, forward, days, ...expiry } of expiries) {
    const priced = (quote, volatility) =>
      blackScholes({
        ...quote,
        spot: forward,
        years: days / 365,
        rate: RATE,
        dividendYield: RATE,
        volatility,
      });
    expectClose(
      smile.map((quote) => [priced(quote, quote.marketVolatility), priced(quote, quote.modelVolatility)]),
      smile.map(({ bid, ask, modelPrice }) => [(bid + ask) / 2, modelPrice]),
      1e-6,
    );
    expectClose(expiry, qualityOf(smile), 1e-6);
  }
  expectClose(result, qualityOf(expiries.flatMap(({ smile }) => smile)), 1e-6);

  const held = {
    strikes: expiries.flatMap(({ smile }) => smile.filter((_, i) => i % 2)),
    expiries: expiries[1].smile,
  };
  for (const name in held) {
    const { quotes: count, impliedVolRmse } = qualityOf(held[name]);
    expectClose(heldOut[name], { quotes: count, inSampleRmse: impliedVolRmse }, 1e-6);
    // Quotes that a fit has not seen cannot be missed by less than when it has.
    expectBetween(heldOut[name].impliedVolRmse, impliedVolRmse, 3 * impliedVolRmse);
  }
  for (const { name, value, leeway } of parameters)
    expectClose(value, TRUTH[name.split('.')[1]], 0, 3 * leeway);
});

test('quotes that are left out are listed as they were given', () => {
  const wrong = exact.quotes.findIndex(({ type, strike }) => type === 'call' && strike === 104);
  const bad = { ...exact.quotes[wrong], bid: 9, ask: 9.1 };
  const { faulty, dropped } = fit(
    { ...exact, quotes: exact.quotes.with(wrong, bad) },
    { rate: RATE },
    true,
  ).result;
  expectClose(faulty, [bad]);
  expect(dropped).toContainEqual(
    expect.objectContaining({ quotes: 1, lowestStrike: 104, highestStrike: 104 }),
  );
});

test('what is taken out of an American quote leaves the European price of its volatility', () => {
  const { expiries } = fit({ ...exact, exercise: 'american' }, { rate: RATE }).result;
  const { smile, forward, days } = expiries.at(-1);
  const puts = smile.filter(({ type }) => type === 'put');
  expect(puts.at(-1).earlyExercise).toBeGreaterThan(0.01);
  for (const { bid, ask, earlyExercise, marketVolatility: volatility, ...quote } of puts) {
    const european = blackScholes({
      ...quote,
      spot: forward,
      years: days / 365,
      rate: RATE,
      dividendYield: RATE,
      volatility,
    });
    expectClose(earlyExercise, (bid + ask) / 2 - european, 1e-5, 1e-9);
  }
});

test('where only calls are listed, those in the money are priced whole', () => {
  const calls = {
    ...exact,
    dividendYield: YIELD,
    quotes: exact.quotes.filter(({ type }) => type === 'call'),
  };
  const [{ smile, forward }] = fit(calls, { rate: RATE, selection: { inTheMoney: true } }).result.expiries;
  expect(smile[0].strike).toBeLessThan(forward);
  expectClose(
    smile,
    smile.map(({ bid, ask }) => ({ modelPrice: (bid + ask) / 2 })),
    1e-3,
  );
});
