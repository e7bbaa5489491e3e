import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import {
  EXAMPLES,
  importBundle,
  newFolder,
  openWorkstation,
  refused,
  saveJobs,
} from '../support/workstation.ts';
import { deskJob, edit, textOn, valueOn, writeDay } from './support.ts';

const [DAY, LAST] = ['2024-06-25', '2024-06-28'];
const workstation = openWorkstation();
const get = (run) => workstation.call('runs.get', { run });
const said = ({ caveats }, code) =>
  caveats
    .filter((caveat) => caveat.code === code)
    .map(({ message }) => message)
    .join(' ');

async function desk(more = {}, prepare = () => {}, date = DAY) {
  const folder = newFolder();
  writeDay(folder, date);
  prepare(folder);
  return get((await saveJobs(workstation, deskJob(folder, more)))[0]);
}

let base;
beforeAll(async () => (base = await desk()));

test('names come in the order of the trades, with the files’ own spots and spreads', () => {
  const { asOf, counterparties, underlyings, setAside, book } = base.result;
  expect([asOf, setAside, book.valuationDate, book.simulation.dynamics]).toEqual([DAY, [], DAY, 'garch']);
  expect(counterparties.map(({ name }) => name)).toEqual(['Birch Bank', 'Cedar Capital', 'Elm Securities']);
  counterparties.forEach(({ spread }, i) => expect(spread).toBeCloseTo(valueOn('spreads', DAY, i) / 1e4, 12));
  expect(underlyings).toMatchObject(
    ['ALDR', 'MAPL', 'ROWN'].map((name, i) => ({ name, spot: valueOn('prices', DAY, i), date: DAY })),
  );
  expect(book.rate[0].rate).toBeCloseTo(valueOn('curves', DAY, 0) / 100, 12);
});

test('a forward is worth its discounted payoff, and each intensity meets the credit triangle', () => {
  const { trades, book, counterparties } = base.result;
  const years = (Date.parse('2025-09-19') - Date.parse(DAY)) / 864e5 / 365;
  const [one, two] = [1, 2].map((column) => valueOn('curves', DAY, column) / 100);
  const discount = Math.exp(-(one + (years - 1) * (2 * two - one)));
  const expected = 150_000 * (valueOn('prices', DAY, 0) - 130 * discount);
  expect(Math.abs(trades.find(({ id }) => id === 'T-104').defaultFree - expected)).toBeLessThan(
    1e-4 * 150_000 * 130,
  );
  book.counterparties.forEach(({ intensity }, i) =>
    expect((0.6 * intensity.steps[0].value) / counterparties[i].spread).toBeCloseTo(1.01, 1.7),
  );
});

test('each step is an ordinary run, and the book made from its links gives the desk’s numbers', async () => {
  expect(base.links.map(({ kind }) => kind).join()).toBe(
    'fit-garch,fit-garch,fit-garch,fit-garch,fit-cds,fit-cds,fit-cds,book',
  );
  const book = await get(base.links.at(-1).run);
  expect(book.request.underlyings[0].hybrid).toEqual({ run: base.links[1].run });
  const again = await get((await saveJobs(workstation, { kind: 'book', input: book.request }))[0]);
  expect(again.result.cva).toEqual(base.result.cva);
  expect((await get(base.links[1].run)).input).toMatchObject({ peak: 'sound', prices: { to: DAY } });
});

test('nothing after the date is used', async () => {
  const { result } = await desk({ asOf: DAY }, () => {}, LAST);
  expect(result).toEqual(base.result);
});

test('it repeats in one process, and in another workspace', async () => {
  const other = openWorkstation();
  const { added } = await importBundle(
    other,
    (await workstation.call('runs.export', { runs: [base.id], format: 'cwbundle' })).bytes,
  );
  expect(await other.call('runs.rerun', { run: added.at(-1).id })).toMatchObject({ matches: true });
  expect(await refused(other.call('runs.refresh', { run: added.at(-1).id }))).toMatchObject({
    code: 'missing-file',
  });
});

test('one short file holds the date back, and a chosen date takes its latest value', async () => {
  const shorter = (folder) => writeDay(folder, DAY, ['spreads']);
  const held = await desk({}, shorter, LAST);
  expect(held.result.asOf).toBe(DAY);
  expect(said(held, 'held-back')).toContain('Birch Bank CDS 5Y');
  const stale = await desk({ asOf: LAST }, shorter, LAST);
  expect(stale.result.counterparties[0]).toMatchObject({
    date: DAY,
    spread: base.result.counterparties[0].spread,
  });
  expect(stale.result.underlyings[0].date).toBe(LAST);
  expect(said(stale, 'stale-series')).toContain(`that of ${DAY}`);
});

test('a name with no data, or whose fit fails, is set aside and changes no other figure', async () => {
  const run = await desk(
    { prices: [{ file: join(EXAMPLES, 'data', 'desk-prices.csv') }, { file: newcomer() }], asOf: DAY },
    (folder) =>
      edit(
        folder,
        'trades',
        (text) =>
          `${text}X-1,Nobody,ALDR,Call,Buy,1,100,2025-06-20,USD\nX-2,Birch Bank,NEWCO,Call,Buy,1,10,2025-06-20,USD\n`,
      ),
  );
  expect(run.result.setAside.map(({ id }) => id)).toEqual(['X-1', 'X-2']);
  expect(run.result.cva).toEqual(base.result.cva);
  expect(said(run, 'name-set-aside')).toMatch(/Nobody .* no spreads.*NEWCO .* could not be fitted/);
});

function newcomer() {
  const file = join(newFolder(), 'NEWCO_20240625.csv');
  writeFileSync(file, 'Date,Open,Close\n2024-06-21,9,10\n2024-06-24,10,10.5\n2024-06-25,10,10.2\n');
  return file;
}

test('an alias, another case and a vendor’s suffix all find the same series', async () => {
  const { result } = await desk(
    { aliases: [{ name: 'Elm plc (London)', series: 'Elm Securities' }] },
    (folder) =>
      edit(folder, 'trades', (text) =>
        text
          .replaceAll('Elm Securities', 'Elm plc (London)')
          .replace('Cedar Capital,ALDR', 'CEDAR CAPITAL,aldr.n'),
      ),
  );
  expect(result.underlyings).toHaveLength(3);
  expect(result.counterparties.map(({ spread }) => spread)).toEqual(
    base.result.counterparties.map(({ spread }) => spread),
  );
  expect(result.defaultFree).toBe(base.result.defaultFree);
});

test('counterparties may be given by CDS spreads, by bonds, or by a rating alone', async () => {
  const bonds = [
    ['2026-06-15', 99.2],
    ['2029-06-15', 97.5],
  ].map(([maturity, price]) => ({ name: 'Fir Inc', maturity, coupon: 0.05, price }));
  const transitions = [
    ['BBB', 'BBB', 0.99],
    ['BBB', 'D', 0.01],
  ].map(([from, to, probability]) => ({ from, to, probability }));
  const run = await desk(
    { bonds, transitions, counterparties: [{ name: 'Oak', rating: 'BBB+', recovery: 0.3 }] },
    (folder) =>
      edit(folder, 'trades', (text) =>
        text.replaceAll('Cedar Capital', 'Fir').replaceAll('Elm Securities', 'Oak'),
      ),
  );
  const [, fir, oak] = run.result.counterparties;
  expect(run.result.counterparties.map(({ source }) => source)).toEqual(['spreads', 'bonds', 'rating']);
  expect(run.result.book.counterparties[2].intensity.steps[0].value).toBeCloseTo(-Math.log(0.99), 9);
  expect(oak.spread / (0.7 * 0.01)).toBeCloseTo(1, 1);
  // The five-year bond yields 5.6%, over a curve of about 3.7%.
  expect(fir.spread).toBeGreaterThan(0.016);
  expect(fir.spread).toBeLessThan(0.022);
  expect(said(run, 'undated-quotes')).toContain('Fir');
  expect(said(run, 'real-world-curve')).toContain('Oak');
});

test('with no index the paths are lognormal, and it says so', async () => {
  const run = await desk({ index: undefined });
  expect(run.result.book.simulation.dynamics).toBe('lognormal');
  expect(run.result.book.correlations).toHaveLength(3);
  expect(said(run, 'lognormal-paths')).toContain('no market index');
});

test('shares and debt allow the structural model, and a name without them is set aside', async () => {
  const aliases = [{ name: 'Birch Bank', series: 'MAPL' }];
  const { result } = await desk({
    model: 'structural',
    aliases,
    counterparties: [{ name: 'Birch Bank', shares: 1e9, debt: 1e11 }],
  });
  expect(result.counterparties.map(({ name }) => name)).toEqual(['Birch Bank']);
  expect(result.names[0].models).toEqual(['intensity', 'structural', 'hybrid']);
  expect(result.names[1].gap).toContain('shares, debt');
});

test.each([
  [{ rate: undefined }, 'rate'],
  [{ asOf: '2019-01-02' }, 'asOf'],
  [{ spreads: undefined }, 'trades'],
  [{ prices: [{ file: 'nowhere.csv' }] }, 'prices.0.file'],
])('%j is refused at %s, and no example stands in', async (more, field) => {
  expect((await refused(desk(more))).field).toBe(field);
});

test('a curve of a later day is refused', async () => {
  const later = (folder) =>
    writeFileSync(join(folder, 'curves.csv'), textOn('curves', LAST).replace(/\n[^]*(?=\n2024-06-28)/, ''));
  expect((await refused(desk({}, later))).message).toContain('curves.csv');
});

test('a desk that is not saved opens no workspace', async () => {
  const [folder, unused] = [newFolder(), openWorkstation()];
  writeDay(folder, DAY);
  const [outcome] = await Promise.all(
    unused.runJobFile({ jobs: [deskJob(folder)], isList: false, folder }, false),
  );
  expect(outcome.run.result).toEqual(base.result);
  expect(existsSync(unused.file)).toBe(false);
});

test('a lone series is found by its title or its file’s name, but never against its own header', async () => {
  const folder = newFolder();
  const column = (header, i) =>
    textOn('prices', DAY)
      .replace(/^.*/, header)
      .replace(/^(\d[^,]+),(.*)$/gm, (_, date, rest) => `${date},${rest.split(',')[i]}`);
  const files = {
    'vendor_aldr_daily.csv': column('Date,Close', 0),
    'grid1.csv': column('Security,MAPL US Equity\n\nDate,PX_LAST', 1),
    'ROWN.csv': column('Date,OTHER', 2),
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const { result } = await desk({ prices: Object.keys(files).map((name) => ({ file: join(folder, name) })) });
  expect(result.underlyings).toEqual(base.result.underlyings.slice(0, 2));
});
