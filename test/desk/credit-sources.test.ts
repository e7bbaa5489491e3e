/** Counterparties with no spread history: one on a day's CDS quotes, and one on the spreads of its peers. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { tableText } from '../../src-core/report/tables.ts';
import { newFolder, openWorkstation, saveJobs } from '../support/workstation.ts';
import { deskJob, edit, writeDay } from './support.ts';

const [DAY, NEXT] = ['2024-06-25', '2024-06-26'];
const [workstation, folder] = [openWorkstation(), newFolder()];
const get = (run) => workstation.call('runs.get', { run });
const party = ({ result }, name) => result.counterparties.find((own) => own.name === name);

function write(name, lines) {
  const file = join(folder, name);
  writeFileSync(file, lines.join('\n'));
  return { file };
}

const quotesOn = (date, widening = 1) =>
  write('quotes.csv', [
    'Date,Name,Tenor,Spread (bp),Recovery (%)',
    ...Object.entries({ '1Y': 100, '3Y': 160, '5Y': 200 }).map(
      ([tenor, spread]) => `${date},Quoted Co,${tenor},${spread * widening},25`,
    ),
    `${date},Stranger,5Y,900,40`,
  ]);

/** Spreads double with each grade, so that any sound proxy puts BBB at 120 bp. */
const PEERS = ['A', 'BBB', 'BB'].flatMap((rating, grade) =>
  [0.95, 1, 1, 1 / 0.95].map((noise, i) => `${DAY},${rating} peer ${i},${rating},${60 * 2 ** grade * noise}`),
);

let first;
beforeAll(async () => {
  writeDay(folder, DAY);
  const call = (id, name) => `${id},${name},ALDR,Call,Buy,10000,125,2025-06-20,USD\n`;
  edit(folder, 'trades', (text) => text + call('Q', 'Quoted Co') + call('P', 'Private Co'));
  const job = deskJob(folder, {
    quotes: quotesOn(DAY),
    peers: write('peers.csv', ['Date,Name,Rating,Spread 5Y (bp)', ...PEERS]),
    counterparties: [{ name: 'Private Co', rating: 'BBB' }],
  });
  first = await get((await saveJobs(workstation, job))[0]);
});

/** A bought call loses about its value × spread × time, whatever the recovery. */
const spreadPaid = ({ adjustment, defaultFree }) => adjustment / defaultFree / (360 / 365);

test('CDS quotes give their own curve and recovery, so a short trade pays the short spread', () => {
  const quoted = party(first, 'Quoted Co');
  expect(quoted).toMatchObject({ source: 'quotes', spread: 0.02, date: DAY });
  expect(first.result.book.counterparties.find(({ name }) => name === 'Quoted Co').lossGivenDefault).toBe(
    0.75,
  );
  expect(Math.abs(spreadPaid(quoted) / 0.01 - 1)).toBeLessThan(0.02);
});

test('a rating among peers gives the spread of its grade', () => {
  const proxied = party(first, 'Private Co');
  expect(proxied).toMatchObject({ source: 'peers', date: DAY });
  for (const spread of [proxied.spread, spreadPaid(proxied)])
    expect(Math.abs(spread / 0.012 - 1)).toBeLessThan(0.03);
  expect(first.links.map(({ kind }) => kind)).toContain('fit-proxy');
});

test('a price that links to a desk’s curve names the counterparty, and not the step', async () => {
  const { run } = first.links.find(({ field }) => field === 'credit of Quoted Co');
  const { offers } = await workstation.call('runs.offers', { run });
  expect(new Set(offers.map(({ name }) => name))).toEqual(new Set(['Quoted Co']));
});

test('the evidence names each source and only what was used, and the currency comes from the trades', () => {
  const curves = tableText(first.presentation.tables.find(({ title }) => title === 'Credit curves'));
  expect(curves.slice(-2).map((row) => row.slice(0, 4))).toEqual([
    ['Quoted Co', 'CDS quotes', 'Quoted Co', DAY],
    ['Private Co', 'Peers’ spreads', 'BBB', DAY],
  ]);
  const evidence = first.origins.flatMap((origin) => origin.evidence);
  const details = (type) => evidence.filter((own) => own.type === type).map(({ detail }) => detail);
  expect(details('cds-quotes')).toEqual(['1Y 100 bp, 3Y 160 bp, 5Y 200 bp']);
  for (const detail of details('spreads')) expect(detail).toMatch(/^[\d.]+ bp$/);
  expect(first.presentation.subject.currency).toBe('USD');
  expect(first.caveats.map(({ code }) => code)).not.toContain('measure-mismatch');
});

test('a refresh credits wider quotes with their effect, and says once that the peers are stale', async () => {
  writeDay(folder, NEXT, ['prices', 'index', 'spreads', 'curves']);
  quotesOn(NEXT, 1.5);
  const next = await get((await workstation.call('runs.refresh', { run: first.id })).at(-1).id);
  const credit = next.result.change.causes.filter(({ factor }) => factor === 'credit');
  const cause = credit.find(({ name }) => name === 'Quoted Co');
  expect(cause.text).toContain('from 200 to 300 bp');
  expect(cause.cva / party(next, 'Quoted Co').cva.value).toBeCloseTo(1 / 3, 1.7);
  expect(credit.map(({ name }) => name)).not.toContain('Private Co');
  expect(next.warnings.filter((warning) => warning.includes(DAY))).toEqual([
    expect.stringContaining('peers is stale'),
  ]);
});
