import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import {
  importBundle,
  importPrices,
  openWorkstation,
  PRICES,
  quickJob,
  refused,
  saveJobs,
} from '../support/workstation.ts';

const workstation = openWorkstation();
const [FIRM, PRICE, SWEEP] = [1, 2, 3];

const firmOn = (dataset) => ({
  kind: 'fit-firm',
  input: { source: 'history', prices: { dataset }, shares: 1e9, debt: 1e11, rate: 0.03 },
});
const priceFrom = (run) => ({
  kind: 'structural',
  input: {
    option: { type: 'call', strike: 30, maturity: 5 },
    rate: 0.03,
    stock: { spot: 30, volatility: 0.45, drift: 0.1 },
    counterparty: { run, deadweightCost: 0.3 },
    correlation: 0.5,
    sharpeBound: 1,
  },
});
const get = (run, from = workstation) => from.call('runs.get', { run });
const bundleOf = async (...runs) =>
  (await workstation.call('runs.export', { runs, format: 'cwbundle' })).bytes;

beforeAll(async () => {
  const earlier = readFileSync(PRICES, 'utf8').split('\n').slice(0, -200).join('\n');
  await importPrices(workstation, 'Bank', 'Old', Buffer.from(earlier));
  await importPrices(workstation, 'Bank', 'New');
  await importPrices(workstation, 'Bank', 'Unused', Buffer.from(earlier.slice(0, earlier.lastIndexOf('\n'))));
  await saveJobs(
    workstation,
    firmOn('Old'),
    { ...priceFrom(FIRM), name: 'Desk price', tags: ['desk'], note: 'Agreed', starred: true },
    { kind: 'sweep', input: { job: { run: PRICE }, x: { field: 'stock.spot', values: [25, 35] } } },
  );
});

test('lineage leads back to the data and on to the runs that drew on it', async () => {
  expect(await workstation.call('runs.lineage', { run: PRICE })).toMatchObject({
    sources: [{ run: { id: FIRM }, fields: ['counterparty'], dataSets: [{ name: 'Old', field: 'prices' }] }],
    usedBy: [{ id: SWEEP }],
  });
  expect((await get(SWEEP)).inheritedData).toMatchObject([{ name: 'Old' }]);
});

test('a link stays in the request and is filled in the input', async () => {
  const [firm, price] = [await get(FIRM), await get(PRICE)];
  expect(price.request.counterparty).toEqual({ run: FIRM, deadweightCost: 0.3 });
  expect(price.input.counterparty.assets).toBe(firm.result.assets);
});

test('a link to a run with nothing to offer names the field and the kinds that would do', async () => {
  const refusal = await refused(workstation.call('jobs.run', priceFrom(SWEEP)));
  expect(refusal.field).toBe('counterparty');
  expect(refusal.message).toContain('fit-firm');
});

test('runs repeat after their data and their sources are deleted', async () => {
  await workstation.call('data.update', { id: 1, deleted: true });
  await workstation.call('runs.delete', { runs: [FIRM] });
  for (const run of [FIRM, PRICE, SWEEP]) {
    const check = await workstation.call('runs.rerun', { run });
    expect(check).toMatchObject({ matches: true, differences: [] });
    expect(check.compared).toBeGreaterThan(10);
  }
  await workstation.call('data.update', { id: 1, deleted: false });
  await workstation.call('runs.delete', { runs: [FIRM], restore: true });
});

test('a rerun names the numbers that no longer match', async () => {
  const other = openWorkstation();
  const saved = await get((await saveJobs(other, quickJob()))[0], other);
  const upfront = saved.result.upfront * (1 + 1e-7);
  const run = other.store.runs.add({ ...saved, uid: 'older', result: { ...saved.result, upfront } });
  expect(await other.call('runs.rerun', { run })).toMatchObject({
    matches: false,
    differences: [{ field: 'upfront', saved: upfront, now: saved.result.upfront }],
  });
});

test('a chain on newer data equals the same chain built by hand, and the old one stays', async () => {
  const before = await get(PRICE);
  const [firm, price, sweep] = await workstation.call('runs.refresh', {
    run: SWEEP,
    replace: [{ old: 'Old', new: 'New' }],
  });
  const [, byHand] = await saveJobs(workstation, { ...firmOn('New'), name: 'Firm' }, priceFrom('Firm'));
  const repeated = await get(price.id);
  expect(repeated.result).toEqual((await get(byHand)).result);
  expect(repeated.result.lower).not.toBe(before.result.lower);
  expect(repeated).toMatchObject({ name: 'Desk price', tags: ['desk'], links: [{ run: firm.id }] });
  expect((await get(sweep.id)).request.job).toEqual({ run: price.id });
  expect(await get(PRICE)).toEqual(before);
});

test('a chain that cannot be repeated saves nothing', async () => {
  await importPrices(workstation, 'Bank', 'Short', Buffer.from('Date,Bank\n2024-06-27,50\n2024-06-28,51\n'));
  const { total } = await workstation.call('runs.list', {});
  const refresh = (old, successor) =>
    refused(workstation.call('runs.refresh', { run: SWEEP, replace: [{ old, new: successor }] }));
  expect((await refresh('Old', 'Short')).message).toMatch(/^Run #1 .* fails on the new data/);
  expect((await refresh('Unused', 'New')).message).toContain('use none of the data sets');
  expect((await workstation.call('runs.list', {})).total).toBe(total);
});

test('a bundle brings its sources and data to another workspace, and reruns to the same numbers', async () => {
  const other = openWorkstation();
  await saveJobs(other, quickJob(), quickJob());
  const bytes = await bundleOf(SWEEP);
  const { added } = await importBundle(other, bytes);
  expect(added.map((run) => run.id)).toEqual([3, 4, 5]);
  for (const { id } of added) {
    const { uid, name, note, tags, starred, createdAt, input, result } = await get(id - 2);
    expect(await get(id, other)).toMatchObject({ uid, name, note, tags, starred, createdAt, input, result });
    expect((await other.call('runs.rerun', { run: id })).matches).toBe(true);
  }
  expect((await get(4, other)).request.counterparty.run).toBe(3);
  expect(await importBundle(other, bytes)).toEqual({ added: [], alreadyHere: 3 });
});

test.each([
  ['cut short', (text) => text.slice(0, -50), 'cut short'],
  ['with a changed price', (text) => text.replace(/"values":\[/, '"values":[1'), 'does not match its hash'],
  ['with a changed result', (text) => text.replace('"lower":', '"lower":1'), 'checksum'],
  ['from a newer release', (text) => text.replace('"formatVersion":1', '"formatVersion":2'), 'Upgrade'],
])('a bundle %s imports nothing', async (_, spoil, message) => {
  const other = openWorkstation();
  const spoilt = Buffer.from(spoil(Buffer.from(await bundleOf(PRICE)).toString()));
  expect((await refused(importBundle(other, spoilt))).message).toContain(message);
  expect((await other.call('runs.list', {})).total).toBe(0);
  expect(await other.call('data.list', {})).toEqual([]);
});
