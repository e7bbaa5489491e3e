import Sqlite from 'better-sqlite3';
import { beforeAll, describe, expect, test } from 'vitest';
import { fillWorkspace } from '../../bench/support/many-runs.ts';
import { newWorkspace, openWorkstation, quickJob, refused, saveJobs } from '../support/workstation.ts';

const idsIn = async (workstation, query) =>
  (await workstation.call('runs.list', query)).runs.map((run) => run.id);

describe('finding runs', () => {
  const workstation = openWorkstation();
  beforeAll(() =>
    saveJobs(
      workstation,
      quickJob({ quotedSpread: 0.03 }, { name: 'birch 100%', tags: ['desk', 'month-end'] }),
      quickJob({ quotedSpread: 0.02 }, { name: 'Ärzte Bank', note: 'Checked with Birch', starred: true }),
      quickJob({ quotedSpread: 0.04 }, { name: "Cedar'; DROP TABLE runs; --", tags: ['desk two'] }),
      {
        kind: 'fit-cds',
        name: 'Alder',
        input: { quotes: [{ tenor: '5Y', spread: 0.01 }], valuationDate: '2024-06-28', rate: 0.04 },
      },
    ),
  );

  test.each([
    [{}, [4, 3, 2, 1]],
    [{ search: 'BIRCH' }, [2, 1]],
    [{ search: 'birch month' }, [1]],
    [{ search: 'ärzte' }, [2]],
    [{ search: '%' }, [1]],
    [{ search: '_' }, []],
    [{ search: "'; drop" }, [3]],
    [{ search: '#2' }, [2]],
    [{ search: 'fit-cds' }, [4]],
    [{ kinds: ['cds'] }, [3, 2, 1]],
    [{ kinds: [] }, []],
    [{ tag: 'desk' }, [1]],
    [{ starred: true }, [2]],
    [{ sort: 'answer', kinds: ['cds'] }, [3, 1, 2]],
    [{ sort: 'name', ascending: true, limit: 3 }, [4, 1, 3]],
    [{ sort: 'kind', ascending: true }, [1, 2, 3, 4]],
    [{ sort: 'createdAt' }, [4, 3, 2, 1]],
    [{ limit: 2, offset: 1 }, [3, 2]],
  ])('%j', async (query, ids) => {
    expect(await idsIn(workstation, query)).toEqual(ids);
  });

  test('the total counts past the page, and the facets hold what is in use', async () => {
    expect((await workstation.call('runs.list', { kinds: ['cds'], limit: 1 })).total).toBe(3);
    expect(await workstation.call('runs.facets', {})).toEqual({
      kinds: ['cds', 'fit-cds'],
      tags: ['desk', 'desk two', 'month-end'],
    });
  });

  test('a run is found by its id or its name', async () => {
    for (const run of [4, '4', '#4', 'alder'])
      expect((await workstation.call('runs.get', { run })).id).toBe(4);
    expect((await refused(workstation.call('runs.get', { run: 'Elm' }))).message).toContain('no run "Elm"');
  });
});

test('an answer is stored only when it is saved, and only once', async () => {
  const workstation = openWorkstation();
  const { ticket, presentation } = await workstation.call('jobs.run', quickJob());
  expect(await idsIn(workstation, {})).toEqual([]);
  await workstation.call('runs.save', { ticket });
  await workstation.call('runs.save', { ticket, name: 'Again' });
  expect(await idsIn(workstation, {})).toEqual([1]);
  expect(await workstation.call('runs.get', { run: 1 })).toMatchObject({
    name: 'Again',
    version: '0.0.0-test',
    request: quickJob().input,
    input: { recovery: 0.4 },
    presentation,
  });
});

test('labels change, are searched at once, and leave the rest alone', async () => {
  const workstation = openWorkstation();
  const [run] = await saveJobs(workstation, quickJob({}, { name: 'Before' }));
  const before = await workstation.call('runs.get', { run });
  await workstation.call('runs.relabel', { run, name: 'After', tags: ['a', 'a', 'b'] });
  await workstation.call('runs.relabel', { run, note: 'Signed off', starred: true });
  expect(await workstation.call('runs.get', { run })).toEqual({
    ...before,
    ...{ name: 'After', tags: ['a', 'b'], note: 'Signed off', starred: true },
  });
  expect(await idsIn(workstation, { search: 'after signed' })).toEqual([run]);
  expect(await idsIn(workstation, { search: 'before' })).toEqual([]);
  expect((await refused(workstation.call('runs.relabel', { run, name: ' ' }))).field).toBe('name');
  await refused(workstation.call('runs.relabel', { run, result: {} }));
});

test('the database itself refuses to change a run or its data', async () => {
  const workstation = openWorkstation();
  await saveJobs(
    workstation,
    {
      kind: 'fit-cds',
      input: { quotes: { file: 'data/simulated-cds-quotes.csv' }, valuationDate: '2024-06-28', rate: 0.04 },
    },
    quickJob({ quote: 'curve', quotedSpread: undefined, curve: { run: 1 } }),
  );
  const database = new Sqlite(workstation.file);
  for (const change of [
    "run_contents SET result = '{}'",
    "runs SET kind = 'hybrid'",
    'run_links SET source_id = 2',
    "run_data SET field = 'other'",
    "data_contents SET content = '[]'",
  ])
    expect(() => database.exec(`UPDATE ${change}`)).toThrow('cannot be changed');
  database.close();
});

test('delete hides runs, all or none, and undo brings them back whole', async () => {
  const workstation = openWorkstation();
  await saveJobs(workstation, quickJob({}, { tags: ['gone'] }), quickJob(), quickJob());
  const before = await workstation.call('runs.get', { run: 1 });
  await refused(workstation.call('runs.delete', { runs: [3, 99] }));
  await workstation.call('runs.delete', { runs: [1, 2] });
  expect(await idsIn(workstation, {})).toEqual([3]);
  expect(await idsIn(workstation, { deleted: true })).toEqual([2, 1]);
  expect((await workstation.call('runs.facets', {})).tags).toEqual([]);
  await workstation.call('runs.delete', { runs: [1, 2], restore: true });
  expect(await idsIn(workstation, {})).toEqual([3, 2, 1]);
  expect(await workstation.call('runs.get', { run: 1 })).toEqual(before);
});

describe('thousands of runs', () => {
  const file = newWorkspace();
  const workstation = openWorkstation(file);
  beforeAll(() => fillWorkspace(file, 3000));

  test('pages follow one another with no gap and no repeat', async () => {
    const query = { sort: 'kind', search: 'cedar' };
    const all = await idsIn(workstation, query);
    const pages = [];
    for (let offset = 0; offset < all.length; offset += 100)
      pages.push(...(await idsIn(workstation, { ...query, offset, limit: 100 })));
    expect(all.length).toBeGreaterThan(300);
    expect(pages).toEqual(all);
  });

  test('an export holds all that match, not the page on screen', async () => {
    const page = { search: 'trade', limit: 50, offset: 100 };
    const text = async (format) =>
      new TextDecoder().decode((await workstation.call('runs.export', { runs: page, format })).bytes);
    expect(JSON.parse(await text('json'))).toHaveLength(3000);
    expect((await text('csv')).trim().split('\r\n')).toHaveLength(3001);
    expect((await text('html')).match(/<tr>/g)).toHaveLength(3001);
  });
});
