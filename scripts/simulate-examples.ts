/** Writes the made-up price and CDS histories in examples/data. No real name or market lies behind them. */
import { writeFileSync } from 'node:fs';
import { dayNumber, fromDayNumber, isWeekend } from '../src-core/market/dates.ts';
import { longRunVariance, nextVariance, type Garch } from '../src-core/volatility/heston-nandi/garch.ts';
import { Random } from '../src-core/numerics/random.ts';

type Dynamics = Omit<Garch, 'variance'>;

const [FIRST_DATE, LAST_DATE] = ['2014-06-30', '2024-06-28'];
const RATE = 0.02 / 252;
const MARKET = { omega: 4e-7, alpha: 3.4e-6, beta: 0.81, gamma: 215 };
const MARKET_PRICE_OF_RISK = 2.4;
const NAMES = [
  { last: 100, marketBeta: 1.1, garch: { omega: 2e-6, alpha: 5e-6, beta: 0.92, gamma: 80 } },
  { last: 60, marketBeta: 1.3, garch: { omega: 1.5e-6, alpha: 6e-6, beta: 0.9, gamma: 90 } },
];
const LAST_INDEX = 5000;
/** The bank's five-year spread, as a square-root process that widens when its shares fall. */
const SPREAD = { start: 0.011, longRun: 0.011, meanReversion: 0.9, volatility: 0.05, correlation: -0.5 };

const random = new Random(4);

/** Each call gives the next step's variance and standard normal shock. */
function varianceProcess(garch: Dynamics) {
  let next = longRunVariance(garch);
  return () => {
    const [variance, shock] = [next, random.normal()];
    next = nextVariance(garch, variance, shock);
    return { variance, shock };
  };
}

const days = Array.from(
  { length: dayNumber(LAST_DATE) - dayNumber(FIRST_DATE) + 1 },
  (_, i) => dayNumber(FIRST_DATE) + i,
);
const dates = days.filter((day) => !isWeekend(day)).map(fromDayNumber);
const [market, ...own] = [MARKET, ...NAMES.map((name) => name.garch)].map(varianceProcess);
let logPrices = [0, 0, 0];
let spread = SPREAD.start;

const history = dates.map((date) => {
  const { variance, shock } = market();
  const excess = MARKET_PRICE_OF_RISK * variance + Math.sqrt(variance) * shock;
  const steps = own.map((step) => step());
  const returns = NAMES.map(
    ({ marketBeta: b }, i) =>
      b * (excess + variance / 2) -
      (b * b * variance + steps[i].variance) / 2 +
      Math.sqrt(steps[i].variance) * steps[i].shock,
  );
  logPrices = [excess, ...returns].map((move, i) => logPrices[i] + RATE + move);
  const { longRun, meanReversion, volatility, correlation } = SPREAD;
  const news = correlation * steps[1].shock + Math.sqrt(1 - correlation ** 2) * random.normal();
  spread += (meanReversion * (longRun - spread)) / 252 + volatility * Math.sqrt(spread / 252) * news;
  return { date, logPrices, spread };
});

function write(name: string, header: string, rows: string[][]): void {
  const lines = [header, ...rows.map((row) => row.join()), ''];
  writeFileSync(new URL(`../examples/data/${name}`, import.meta.url), lines.join('\n'));
}

const lastPrices = [LAST_INDEX, ...NAMES.map((name) => name.last)];
write(
  'simulated-prices.csv',
  'Date,Index,Stock,Bank',
  history.map((day) => [
    day.date,
    ...day.logPrices.map((level, i) => (lastPrices[i] * Math.exp(level - logPrices[i])).toFixed(3)),
  ]),
);
write(
  'simulated-cds-history.csv',
  'Date,Bank 5Y CDS spread (bp)',
  history.slice(-1305).map((day) => [day.date, (1e4 * day.spread).toFixed(2)]),
);
const SHAPE = { '6M': 0.43, '1Y': 0.5, '2Y': 0.64, '3Y': 0.78, '5Y': 1, '7Y': 1.15, '10Y': 1.28 };
write(
  'simulated-cds-quotes.csv',
  'Name,Tenor,Spread (bp)',
  Object.entries(SHAPE).map(([tenor, share]) => ['Bank', tenor, (1e4 * share * spread).toFixed(1)]),
);
