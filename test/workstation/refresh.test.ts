import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newFolder, openWorkstation, PRICES, refused, saveJobs } from '../support/workstation.ts';

const LINES = readFileSync(PRICES, 'utf8').trim().split('\n');
const pricesTo = (date) =>
  [LINES[0], ...LINES.slice(-400).filter((line) => line.slice(0, 10) <= date)].join('\n');
const CURVES =
  'Date,1Y zero rate (%),5Y zero rate (%)\n2024-06-25,3,3.5\n2024-06-27,4,4.5\n2024-06-28,5,5.5\n';

const chain = (prices, rate, valuationDate, name = 'Fit') => [
  { kind: 'fit-garch', name, input: { prices: { file: prices, column: 'Stock' } } },
  {
    kind: 'intensity',
    input: {
      option: { type: 'call', strike: 100, maturity: '2026-06-19' },
      valuationDate,
      rate,
      stock: { run: name },
      counterparty: { lossGivenDefault: 0.6, intensity: 0.02 },
      sharpeBound: 5,
    },
  },
];

async function yesterday(rateOf = (file) => ({ file, asOf: '2024-06-25' })) {
  const [folder, workstation] = [newFolder(), openWorkstation()];
  const [prices, curve] = ['prices.csv', 'curve.csv'].map((name) => join(folder, name));
  writeFileSync(prices, pricesTo('2024-06-25'));
  writeFileSync(curve, CURVES);
  const [, run] = await saveJobs(workstation, ...chain(prices, rateOf(curve), '2024-06-25'));
  const refresh = async (more = {}) => {
    const last = (await workstation.call('runs.refresh', { run, ...more })).at(-1);
    return last && workstation.call('runs.get', { run: last.id });
  };
  const open = async (name, text, path) =>
    (await workstation.call('files.open', { name, bytes: Buffer.from(text), path })).file;
  const take = async (name, text, column = 'Stock', path) =>
    (await workstation.call('data.import', { file: await open(name, text, path), options: { column } }))[0];
  return { workstation, prices, curve, run, refresh, open, take };
}

test('the spot, the valuation date and the curve roll together, as in a chain built by hand', async () => {
  const { workstation, prices, curve, run, refresh } = await yesterday();
  expect(await refresh()).toBeUndefined();
  const other = await yesterday();
  writeFileSync(other.prices, pricesTo('2024-06-27'));
  const today = await other.refresh();
  writeFileSync(prices, pricesTo('2024-06-27'));
  const [, byHand] = await saveJobs(
    workstation,
    ...chain(prices, { file: curve, asOf: '2024-06-27' }, '2024-06-27', 'B'),
  );
  expect(today.input).toEqual((await workstation.call('runs.get', { run: byHand })).input);
  expect(today.input.rate[0].rate).toBe(0.04);
  expect(await other.workstation.call('runs.newest', { run })).toMatchObject({ id: today.id });
  expect(await other.refresh()).toBeUndefined();
});

test('it says what did not roll, and which past values were revised', async () => {
  const { prices, refresh } = await yesterday(() => [{ maturity: 1, rate: 0.03 }]);
  writeFileSync(prices, pricesTo('2024-06-27').replace(/(2024-06-03,[\d.]+),[\d.]+/, '$1,101.5'));
  const { caveats } = await refresh();
  const said = (code) => caveats.find((caveat) => caveat.code === code).message;
  expect(said('typed-not-rolled')).toContain('interest rate');
  expect(said('revised-history')).toMatch(
    /Stock: 1 past value was revised on 2024-06-03, from [\d.]+ to 101.5\.$/,
  );
});

test('a curve that ends early is named with its date', async () => {
  const { prices, refresh } = await yesterday();
  writeFileSync(prices, pricesTo('2024-06-26'));
  expect((await refresh()).warnings.join()).toContain('is as of 2024-06-25, and the run as of 2024-06-26');
});

test('a missing or unrecognisable file is named, and nothing is saved', async () => {
  const { workstation, prices, refresh } = await yesterday();
  writeFileSync(prices, pricesTo('2024-06-27').replace('Stock,Bank', 'Bank,Stock'));
  expect(await refused(refresh())).toMatchObject({
    code: 'unrecognisable-file',
    message: expect.stringContaining(prices),
  });
  writeFileSync(prices, '<html>Log in</html>');
  expect(await refused(refresh())).toMatchObject({ code: 'unrecognisable-file' });
  rmSync(prices);
  expect(await refused(refresh())).toMatchObject({
    code: 'missing-file',
    message: expect.stringContaining(prices),
  });
  expect((await workstation.call('runs.list', {})).total).toBe(2);
});

test('a file with a date in its name stands in for the old one, and a stranger does not', async () => {
  const { refresh, open } = await yesterday();
  const text = pricesTo('2024-06-27');
  expect((await refused(refresh({ files: [await open('other.csv', text)] }))).message).toContain('other.csv');
  const today = await refresh({ files: [await open('prices_2024-06-27.csv', text)] });
  expect(today.input.valuationDate).toBe('2024-06-27');
});

test('a longer file is a new version, under the name that the user gave', async () => {
  const { workstation, take } = await yesterday();
  const first = (await workstation.call('data.list', {})).find((set) => set.type === 'prices');
  await workstation.call('data.update', { id: first.id, name: 'Acme' });
  const second = await take('prices (1).csv', pricesTo('2024-06-27'));
  expect(second).toMatchObject({ name: 'Acme', version: 2, newer: null, revision: null });
  const stranger = await take('prices.csv', pricesTo('2024-06-28').replace('Stock,Bank', 'Bank,Stock'));
  expect(stranger.version).toBe(1);
  const listed = (await workstation.call('data.list', {})).filter((set) => set.type === 'prices');
  expect(listed.map((set) => set.id)).toEqual([stranger.id, second.id]);
  expect(await workstation.call('data.get', { dataSet: first.id })).toMatchObject({ newer: second.id });
});

test('a path is remembered only when the file there holds the bytes that were given', async () => {
  const { prices, take } = await yesterday();
  expect((await take('prices.csv', pricesTo('2024-06-27'), 'Bank', prices)).path).toBeNull();
  expect((await take('prices.csv', pricesTo('2024-06-25'), 'Index', prices)).path).toBe(prices);
});
