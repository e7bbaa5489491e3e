import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { readDataSets } from '../../src-main/files/data-sets.ts';
import { Store } from '../../src-main/store/store.ts';

const ROWS = ['2024-01-02,10,50', '2024-01-03,11,51', '2024-01-04,12,53', '2024-01-05,11,52'];

async function seriesOf(days) {
  const bytes = Buffer.from(['Date,AAA,BBB', ...ROWS.slice(0, days)].join('\n'));
  const sets = await readDataSets({ name: 'prices.csv', bytes, options: {}, columns: ['AAA', 'BBB'] });
  return sets.map((set) => ({ ...set, recipe: { options: { column: set.name } } }));
}

test('a series finds its earlier version in the workspace, and in its own batch', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'counterweight-'));
  const store = new Store(join(folder, 'workspace.db'));
  onTestFinished(() => {
    store.close();
    rmSync(folder, { recursive: true });
  });
  const [two, three, four] = await Promise.all([2, 3, 4].map(seriesOf));
  const added = (sets) => store.dataSets.addAll(sets).map(({ name, version }) => `${name} ${version}`);
  expect(added([...two, three[0]])).toEqual(['AAA 1', 'BBB 1', 'AAA 2']);
  expect(added([...four, two[1]])).toEqual(['AAA 3', 'BBB 2', 'BBB 1']);
  expect(store.dataSets.list().map(({ observations }) => observations)).toEqual([4, 4]);
});
