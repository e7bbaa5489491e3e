/** A large desk from its files, and its next morning, each timed from request to saved runs. */
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { csv, simulateMarket } from '../scripts/simulate-market.ts';
import { dayNumber, fromDayNumber } from '../src-core/market/dates.ts';
import { Random } from '../src-core/numerics/random.ts';
import { timeOnce, type Row } from './measure.ts';
import { temporaryWorkstation, workersMemory } from './support/workstation.ts';

const [NAMES, TRADES] = [50, 10_000];
const DATES = ['2019-06-27', '2024-06-28'];
const PRODUCTS = ['Call', 'Put', 'Call', 'Put', 'Forward'];

const random = new Random(1);
const pick = (count: number) => Math.floor(count * random.uniform());
const names = (prefix: string) => Array.from({ length: NAMES }, (_, i) => `${prefix}${i + 1}`);
const [stocks, parties] = [names('STOCK'), names('BANK')];
const market = simulateMarket(
  random,
  DATES,
  stocks.map(() => ({
    last: 100,
    marketBeta: 0.6 + random.uniform(),
    garch: { omega: 2e-6, alpha: 5e-6, beta: 0.9, gamma: 80 },
  })),
  parties.map(() => ({ longRun: 0.005 + 0.02 * random.uniform(), volatility: 0.04 })),
);
/** Weekly expiries over five years. */
const trades = Array.from({ length: TRADES }, (_, i) => [
  `T${i + 1}`,
  parties[pick(NAMES)],
  stocks[pick(NAMES)],
  PRODUCTS[pick(PRODUCTS.length)],
  (pick(3) === 0 ? -100 : 100) * (1 + pick(50)),
  70 + pick(60),
  fromDayNumber(dayNumber(DATES[1]) + 7 * (1 + pick(260))),
]);

function writeFiles(folder: string, days: typeof market, rows: typeof trades): void {
  const files = {
    trades: csv('Trade ID,Counterparty,Underlying,Product,Quantity,Strike,Expiry', rows),
    index: csv(
      'Date,Close',
      days.map(({ date, prices }) => [date, prices[0].toFixed(2)]),
    ),
    prices: csv(
      ['Date', ...stocks].join(),
      days.map(({ date, prices }) => [date, ...prices.slice(1).map((price) => price.toFixed(3))]),
    ),
    spreads: csv(
      ['Date', ...parties.map((name) => `${name} CDS 5Y (bp)`)].join(),
      days.map(({ date, spreads }) => [date, ...spreads.map((spread) => (1e4 * spread).toFixed(2))]),
    ),
    curve: csv(
      'Date,1Y zero rate (%),5Y zero rate (%)',
      days.slice(-30).map(({ date }, i) => [date, 4 + days.length / 1e4 + i / 100, 3.7]),
    ),
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, `${name}.csv`), text);
}

export async function* rows(): AsyncIterable<Row> {
  using station = temporaryWorkstation(2);
  const folder = dirname(station.file);
  const input = {
    trades: { file: 'trades.csv' },
    prices: [{ file: 'prices.csv' }],
    index: { file: 'index.csv' },
    spreads: [{ file: 'spreads.csv' }],
    rate: { file: 'curve.csv' },
  };
  const size = `${NAMES} counterparties, ${NAMES} underlyings, ${TRADES.toLocaleString('en-US')} trades`;
  writeFiles(folder, market.slice(0, -1), trades.slice(0, -20));
  const first = await timeOnce(async () => {
    const [outcome] = await Promise.all(
      station.runJobFile({ jobs: [{ kind: 'desk', name: 'Large', input }], isList: false, folder }, true),
    );
    if ('error' in outcome) throw new Error(outcome.error.message);
    if (outcome.run.result.partial) throw new Error('Some trades were set aside');
  });
  yield { work: `\`desk\`, ${size}: the first run`, time: first, note: workersMemory() };
  writeFiles(folder, market, trades);
  const time = await timeOnce(() => station.call('runs.refresh', { run: 'Large' }));
  yield { work: 'The next day’s refresh, with its causes', time, note: workersMemory() };
}
