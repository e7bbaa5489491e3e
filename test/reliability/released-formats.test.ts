import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import Sqlite from 'better-sqlite3';
import { describe, expect, test } from 'vitest';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import { validate } from '../../src-core/jobs/framework/validate.ts';
import { MIGRATIONS, openDatabase } from '../../src-main/store/database.ts';
import {
  importBundle,
  newWorkspace,
  openWorkstation,
  quickJob,
  ROOT,
  saveJobs,
} from '../support/workstation.ts';

function copyOfFixture(format) {
  const file = newWorkspace();
  const fixture = join(ROOT, 'test', 'fixtures', `format-${format}.counterweight.br`);
  writeFileSync(file, brotliDecompressSync(readFileSync(fixture)));
  return file;
}

function rowsOf(database, sql) {
  const rows = database.prepare(sql).all();
  database.close();
  return rows;
}

// No release wrote format 2.
describe.each(MIGRATIONS.map((_, index) => index + 1).filter((format) => format !== 2))(
  'a workspace of format %i',
  (format) => {
    test('ends with the tables of a new one, so no released migration has been edited', () => {
      const schemaOf = (file) =>
        rowsOf(openDatabase(file), 'SELECT name, sql FROM sqlite_schema ORDER BY name');
      expect(schemaOf(copyOfFixture(format))).toEqual(schemaOf(newWorkspace()));
    });

    test('shows, offers and exports every run as it was saved', async () => {
      const file = copyOfFixture(format);
      const saved = rowsOf(new Sqlite(file), 'SELECT run_id AS id, result FROM run_contents');
      const workstation = openWorkstation(file);
      expect(saved.length).toBeGreaterThan(20);
      for (const { id, result } of saved) {
        const run = await workstation.call('runs.get', { run: id });
        expect(run.result).toEqual(JSON.parse(result));
        expect(validate(findKind(run.kind).schema, run.input)).toMatchObject(run.input);
        expect((await workstation.call('runs.offers', { run: id })).run.id).toBe(id);
        const { bytes } = await workstation.call('runs.export', { runs: [id], format: 'csv' });
        expect(Buffer.from(bytes).toString()).not.toMatch(/NaN|undefined/);
      }
      for (const { id, observations } of await workstation.call('data.list', {}))
        expect(await workstation.call('data.get', { dataSet: id })).toMatchObject({ observations });
    });

    test('keeps its labels, lineage and data, and takes new runs', async () => {
      const workstation = openWorkstation(copyOfFixture(format));
      expect((await workstation.call('runs.list', { starred: true, search: 'ω kept' })).runs).toMatchObject([
        { id: 4 },
      ]);
      expect((await workstation.call('runs.list', { deleted: true })).runs).toMatchObject([{ id: 5 }]);
      const { bytes } = await workstation.call('runs.export', { runs: [4], format: 'cwbundle' });
      const other = openWorkstation();
      expect((await importBundle(other, bytes)).added).toHaveLength(4);
      expect((await other.call('runs.rerun', { run: 2 })).matches).toBe(true);
      expect(await saveJobs(workstation, quickJob())).toEqual([expect.any(Number)]);
    });
  },
);
