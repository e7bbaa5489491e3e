/** Writes the made-up histories and the sample desk's files in examples/data. No real name or market lies behind them. */
import { writeFileSync } from 'node:fs';
import { Random } from '../src-core/numerics/random.ts';
import { csv, simulateMarket } from './simulate-market.ts';

const LAST_DATE = '2024-06-28';
const STOCK = { last: 100, marketBeta: 1.1, garch: { omega: 2e-6, alpha: 5e-6, beta: 0.92, gamma: 80 } };
const BANK = { last: 60, marketBeta: 1.3, garch: { omega: 1.5e-6, alpha: 6e-6, beta: 0.9, gamma: 90 } };

function write(name: string, header: string, rows: (string | number)[][]): void {
  writeFileSync(new URL(`../examples/data/${name}`, import.meta.url), csv(header, rows));
}

const inBp = (spread: number) => (1e4 * spread).toFixed(2);

const history = simulateMarket(
  new Random(4),
  ['2014-06-30', LAST_DATE],
  [STOCK, BANK],
  [{ longRun: 0.011, volatility: 0.05, stock: 1 }],
);
write(
  'simulated-prices.csv',
  'Date,Index,Stock,Bank',
  history.map(({ date, prices }) => [date, ...prices.map((price) => price.toFixed(3))]),
);
write(
  'simulated-cds-history.csv',
  'Date,Bank 5Y CDS spread (bp)',
  history.slice(-1305).map(({ date, spreads }) => [date, ...spreads.map(inBp)]),
);
const SHAPE = { '6M': 0.43, '1Y': 0.5, '2Y': 0.64, '3Y': 0.78, '5Y': 1, '7Y': 1.15, '10Y': 1.28 };
const [spread] = history[history.length - 1].spreads;
write(
  'simulated-cds-quotes.csv',
  'Name,Tenor,Spread (bp)',
  Object.entries(SHAPE).map(([tenor, share]) => ['Bank', tenor, (1e4 * share * spread).toFixed(1)]),
);

const random = new Random(11);
const desk = simulateMarket(
  random,
  ['2020-06-30', LAST_DATE],
  [
    { ...STOCK, last: 128 },
    { ...BANK, last: 54 },
    { last: 212, marketBeta: 0.8, garch: { omega: 3e-6, alpha: 8e-6, beta: 0.88, gamma: 60 } },
  ],
  [0.008, 0.012, 0.021].map((longRun) => ({ longRun, volatility: 0.05 })),
);
write(
  'desk-index.csv',
  'Date,Close',
  desk.map(({ date, prices }) => [date, prices[0].toFixed(2)]),
);
write(
  'desk-prices.csv',
  'Date,ALDR US Equity,MAPL US Equity,ROWN US Equity',
  desk.map(({ date, prices }) => [date, ...prices.slice(1).map((price) => price.toFixed(2))]),
);
write(
  'desk-spreads.csv',
  'Date,Birch Bank CDS 5Y,Cedar Capital CDS 5Y,Elm Securities CDS 5Y',
  desk.slice(-300).map(({ date, spreads }) => [date, ...spreads.map(inBp)]),
);
let level = 0;
write(
  'desk-curves.csv',
  ['Date', ...['3M', '1Y', '2Y', '5Y', '10Y'].map((tenor) => `${tenor} zero rate (%)`)].join(),
  desk.slice(-300).map(({ date }) => {
    level = 0.98 * level + 0.03 * random.normal();
    return [date, ...[4.6, 4.3, 4, 3.7, 3.8].map((rate) => (rate + level).toFixed(3))];
  }),
);
