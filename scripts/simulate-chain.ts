/** Writes examples/data/simulated-chain.csv: made-up index options, priced by Heston-Nandi and quoted with noise. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { dayNumber, fromDayNumber } from '../src-core/market/dates.ts';
import { blackVega, impliedDeviation, intrinsicValue } from '../src-core/contracts/black.ts';
import { outOfTheMoneyPrices } from '../src-core/models/hybrid/market-surface.ts';
import { Random } from '../src-core/numerics/random.ts';

const GARCH = { omega: 6e-7, alpha: 3.2e-6, beta: 0.82, gamma: 220, variance: 9e-5 };
const QUOTE_DATE = '2024-06-28';
const DAYS = [21, 49, 84, 112, 175, 266, 357];
const STRIKES = Array.from({ length: 45 }, (_, index) => 3900 + 50 * index);
const [SPOT, RATE, DIVIDEND_YIELD] = [5000, 0.04, 0.015];
/** In volatility: the noise of a mid, and half the spread. */
const [NOISE, HALF_SPREAD] = [0.001, 0.002];
const TICK = 0.05;

const random = new Random(1);
const rows = DAYS.flatMap((days) => {
  const years = days / 365;
  const forward = SPOT * Math.exp((RATE - DIVIDEND_YIELD) * years);
  const discount = Math.exp(-RATE * years);
  const slice = {
    steps: Math.round(252 * years),
    kinks: STRIKES.map((strike) => Math.log(strike / forward)),
  };
  const prices = outOfTheMoneyPrices(GARCH, [slice], 1e-11);
  if (!prices) throw new Error('The model has no prices at these parameters');
  const expiry = fromDayNumber(dayNumber(QUOTE_DATE) + days);

  return STRIKES.flatMap((strike, index) => {
    const timeValue = forward * prices[0][index];
    const deviation = impliedDeviation(strike < forward ? 'put' : 'call', forward, strike, timeValue);
    const vega = deviation ? blackVega(forward, strike, deviation) * Math.sqrt(years) : 0;
    return (['call', 'put'] as const).map((type) => {
      const mid =
        discount * (intrinsicValue(type, forward, strike) + timeValue + vega * NOISE * random.normal());
      const bid = Math.max(Math.floor((mid - vega * HALF_SPREAD) / TICK), 0) * TICK;
      const ask = Math.max(Math.ceil((mid + vega * HALF_SPREAD) / TICK), 1) * TICK;
      return ['SIMULATED', QUOTE_DATE, SPOT, expiry, type, strike, bid.toFixed(2), ask.toFixed(2)].join();
    });
  });
});

const folder = new URL('../examples/data/', import.meta.url);
mkdirSync(folder, { recursive: true });
const header = 'underlying,quote_date,spot,expiry,type,strike,bid,ask';
writeFileSync(new URL('simulated-chain.csv', folder), [header, ...rows, ''].join('\n'));
