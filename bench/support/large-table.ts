import { utils, write } from '@e965/xlsx';
import { Random } from '../../src-core/numerics/random.ts';

/** A column for each series, one column for all of them, or an option chain for each day. */
export type Layout = 'wide' | 'stacked' | 'chain';

const DAYS = 5000;
const STRIKES = 250;
/** 2000-01-03, a Monday. */
const FIRST_DAY = 10_959;

const tradingDay = (index: number) =>
  new Date((FIRST_DAY + index + 2 * Math.floor(index / 5)) * 86_400_000).toISOString().slice(0, 10);
const cents = (value: number) => Math.max(1, Math.round(100 * value)) / 100;

/** The header, and then seeded rows of about `cells` cells in all. The first series is named S1. */
function* rowsOf(cells: number, layout: Layout, seed: number): Generator<(string | number)[]> {
  const random = new Random(seed);
  const moved = (price: number) => price * Math.exp(0.01 * random.normal());
  const dates = Array.from({ length: DAYS }, (_, day) => tradingDay(day));
  if (layout === 'wide') {
    let prices = new Array<number>(Math.max(1, Math.round(cells / DAYS) - 1)).fill(100);
    yield ['Date', ...prices.map((_, i) => `S${i + 1}`)];
    for (const date of dates) yield [date, ...(prices = prices.map(moved)).map(cents)];
  } else if (layout === 'stacked') {
    yield ['Ticker', 'Date', 'Close', 'Volume'];
    for (let row = 0, price = 100; row < cells / 4; row++) {
      price = row % DAYS === 0 ? 100 : moved(price);
      const volume = Math.floor(1e6 * random.uniform());
      yield [`S${Math.floor(row / DAYS) + 1}`, dates[row % DAYS], cents(price), volume];
    }
  } else {
    yield ['Date', 'Expiry', 'Type', 'Strike', 'Bid', 'Ask'];
    for (let row = 0; row < cells / 6; row++) {
      const day = Math.floor(row / (2 * STRIKES));
      const [strike, sign] = [50 + ((row >> 1) % STRIKES) / 2, row % 2 === 0 ? 1 : -1];
      const bid = Math.max(0, sign * (100 - strike)) + 1 + random.uniform();
      const type = sign > 0 ? 'call' : 'put';
      yield [tradingDay(day), tradingDay(day + 60), type, strike, cents(bid), cents(bid + 0.1)];
    }
  }
}

/** The bytes of a file of about `cells` cells. Read a history from it with the column S1. */
export function largeTable(
  cells: number,
  { layout = 'wide' as Layout, format = 'csv' as 'csv' | 'xlsx', seed = 1 } = {},
): Buffer {
  const rows = rowsOf(cells, layout, seed);
  if (format === 'csv') return Buffer.from(Array.from(rows, (row) => `${row.join()}\n`).join(''));
  const book = utils.book_new(utils.aoa_to_sheet([...rows], { dense: true }), 'Prices');
  return write(book, { type: 'buffer', bookType: 'xlsx', compression: true });
}
