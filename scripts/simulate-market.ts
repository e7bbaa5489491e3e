/** A made-up market: an index and stocks with Heston-Nandi variances, and CDS spreads that widen when prices fall. */
import { dayNumber, fromDayNumber, isWeekend } from '../src-core/market/dates.ts';
import type { Random } from '../src-core/numerics/random.ts';
import { longRunVariance, nextVariance, type Garch } from '../src-core/volatility/heston-nandi/garch.ts';

type Dynamics = Omit<Garch, 'variance'>;

export interface Stock {
  last: number;
  marketBeta: number;
  garch: Dynamics;
}

/** A square-root process, correlated with the own shocks of one stock or else with the index's. */
export interface Spread {
  longRun: number;
  volatility: number;
  stock?: number;
}

const RATE = 0.02 / 252;
const MARKET = { omega: 4e-7, alpha: 3.4e-6, beta: 0.81, gamma: 215 };
const MARKET_PRICE_OF_RISK = 2.4;
const LAST_INDEX = 5000;
const SPREAD_REVERSION = 0.9;
const SPREAD_CORRELATION = -0.5;

/** Each call gives the next step's variance and standard normal shock. */
function varianceProcess(garch: Dynamics, random: Random) {
  let next = longRunVariance(garch);
  return () => {
    const [variance, shock] = [next, random.normal()];
    next = nextVariance(garch, variance, shock);
    return { variance, shock };
  };
}

/** One entry for each weekday. The first of its prices is the index. */
export function simulateMarket(random: Random, [first, last]: string[], stocks: Stock[], names: Spread[]) {
  const days = Array.from({ length: dayNumber(last) - dayNumber(first) + 1 }, (_, i) => dayNumber(first) + i);
  const dates = days.filter((day) => !isWeekend(day)).map(fromDayNumber);
  const [market, ...own] = [MARKET, ...stocks.map(({ garch }) => garch)].map((garch) =>
    varianceProcess(garch, random),
  );
  let logPrices = [0, ...stocks.map(() => 0)];
  let spreads = names.map(({ longRun }) => longRun);

  const history = dates.map((date) => {
    const { variance, shock } = market();
    const excess = MARKET_PRICE_OF_RISK * variance + Math.sqrt(variance) * shock;
    const steps = own.map((step) => step());
    const returns = stocks.map(
      ({ marketBeta: b }, i) =>
        b * (excess + variance / 2) -
        (b * b * variance + steps[i].variance) / 2 +
        Math.sqrt(steps[i].variance) * steps[i].shock,
    );
    logPrices = [excess, ...returns].map((move, i) => logPrices[i] + RATE + move);
    spreads = spreads.map((spread, i) => {
      const { longRun, volatility, stock } = names[i];
      const driver = stock === undefined ? shock : steps[stock].shock;
      const news = SPREAD_CORRELATION * driver + Math.sqrt(1 - SPREAD_CORRELATION ** 2) * random.normal();
      return (
        spread + ((SPREAD_REVERSION * (longRun - spread)) / 252 + volatility * Math.sqrt(spread / 252) * news)
      );
    });
    return { date, logPrices, spreads };
  });
  const lastPrices = [LAST_INDEX, ...stocks.map((stock) => stock.last)];
  return history.map((day) => ({
    date: day.date,
    prices: day.logPrices.map((level, i) => lastPrices[i] * Math.exp(level - logPrices[i])),
    spreads: day.spreads,
  }));
}

export const csv = (header: string, rows: (string | number)[][]) =>
  [header, ...rows.map((row) => row.join()), ''].join('\n');
