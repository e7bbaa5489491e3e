import { CFB, utils, write } from '@e965/xlsx';
import { Random } from '../../src-core/numerics/random.ts';

/** A column for each series, one column for all of them, an option chain for each day, or trades. */
export type Layout = 'wide' | 'stacked' | 'chain' | 'trades';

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
  } else if (layout === 'trades') {
    yield ['Trade ID', 'Counterparty', 'Netting set', 'Underlying', 'Type', 'Strike', 'Maturity', 'Quantity'];
    const below = (count: number) => Math.floor(count * random.uniform());
    for (let row = 0; row < cells / 8; row++) {
      const names = [`T${row}`, `Bank ${below(20)}`, `Set ${below(3)}`, `U${below(50)}`];
      yield [
        ...names,
        below(2) ? 'call' : 'put',
        50 + below(1000) / 10,
        dates[below(DAYS)],
        below(2000) - 1000 || 1000,
      ];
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

/** The library cannot write so many cells, so the sheet of its empty workbook is replaced by one laid out as Excel's are. */
function workbookOf(rows: Iterable<(string | number)[]>): Buffer {
  const texts = new Map<string, number>();
  const lines = Array.from(rows, (row, r) => {
    const cells = row.map((cell, c) => {
      const place = `${utils.encode_col(c)}${r + 1}`;
      if (typeof cell === 'number') return `<c r="${place}"><v>${cell}</v></c>`;
      if (!texts.has(cell)) texts.set(cell, texts.size);
      return `<c r="${place}" t="s"><v>${texts.get(cell)}</v></c>`;
    });
    return Buffer.from(`<row r="${r + 1}">${cells.join('')}</row>`);
  });
  const empty = write(utils.book_new(utils.aoa_to_sheet([['']]), 'Prices'), {
    type: 'buffer',
    bookSST: true,
  });
  const zip = CFB.read(empty, { type: 'buffer' });
  const sheet = [Buffer.from('<worksheet><sheetData>'), ...lines, Buffer.from('</sheetData></worksheet>')];
  CFB.utils.cfb_add(zip, '/xl/worksheets/sheet1.xml', Buffer.concat(sheet));
  const items = Array.from(texts.keys(), (text) => `<si><t>${text}</t></si>`);
  CFB.utils.cfb_add(zip, '/xl/sharedStrings.xml', Buffer.from(`<sst>${items.join('')}</sst>`));
  return CFB.write(zip, { fileType: 'zip', type: 'buffer', compression: true });
}

/** The bytes of a file of about `cells` cells. Read a history from it with the column S1. */
export function largeTable(
  cells: number,
  { layout = 'wide' as Layout, format = 'csv' as 'csv' | 'xlsx', seed = 1 } = {},
): Buffer {
  const rows = rowsOf(cells, layout, seed);
  if (format === 'csv') return Buffer.from(Array.from(rows, (row) => `${row.join()}\n`).join(''));
  return workbookOf(rows);
}
