// @ts-check
// Fits a stock and a bank to simulated prices, then prices a put that the bank writes on the stock.
import { readFileSync } from 'node:fs';
import { fitGarch, priceHybrid, Refusal, runJob } from 'counterweight';

const [header, ...rows] = readFileSync(new URL('data/simulated-prices.csv', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => line.split(','));

/** @param {string} name */
const history = (name) => ({
  name,
  dates: rows.map(([date]) => date),
  values: rows.map((row) => Number(row[header.indexOf(name)])),
});

const rate = 0.03;
const stock = fitGarch({ prices: history('Stock'), market: history('Index'), rate }).result;
const bank = fitGarch({ prices: history('Bank'), market: history('Index'), rate }).result;
const index = fitGarch({ prices: history('Index'), rate }).result;

/** @type {import('counterweight').HybridInput} */
const put = {
  option: { type: 'put', strike: 100, maturity: 2 },
  rate,
  stock: { spot: stock.spot, marketBeta: stock.marketBeta ?? 0, garch: stock.pricing },
  market: { garch: index.pricing },
  counterparty: {
    assets: 100,
    debt: 90,
    recovery: 0.4,
    // For brevity the bank's assets move as its shares do. The job fit-counterparty takes the leverage out.
    marketBeta: bank.marketBeta ?? 0,
    garch: bank.pricing,
    // A credit event comes at a steady 5% a year, over 252 steps.
    intensity: { initial: 0.05 / 252, omega: 0.05 / 252, persistence: 0, marketLoading: 0, ownLoading: 0 },
  },
};

const { result, warnings } = priceHybrid(put);
console.log(`Without default: ${result.defaultFree.toFixed(2)}`);
console.log(`From the bank:   ${result.hybrid.toFixed(2)}`);
for (const warning of warnings) console.log(`Warning: ${warning}`);

// Any kind runs by its name, and bad input names its field.
try {
  runJob('hybrid', { ...put, option: { ...put.option, strike: -1 } });
} catch (error) {
  if (!(error instanceof Refusal)) throw error;
  console.log(`Refused at ${error.field}`);
}
