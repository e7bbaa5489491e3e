/** `counterweight inspect` on large files, from start to exit. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { timeOnce, type Row } from './measure.ts';
import { largeTable, type Layout } from './support/large-table.ts';

const CLI = fileURLToPath(new URL('../bin/counterweight.js', import.meta.url));
const REPORT_MEMORY = new URL('support/report-memory.js', import.meta.url).href;

async function inspect(
  folder: string,
  millions: number,
  layout: Layout,
  format: 'csv' | 'xlsx',
): Promise<Row> {
  const file = join(folder, `table.${format}`);
  writeFileSync(file, largeTable(1e6 * millions, { layout, format }));
  const args = [
    '--import',
    REPORT_MEMORY,
    CLI,
    'inspect',
    file,
    ...(layout === 'chain' ? [] : ['--column', 'S1']),
  ];
  let ended;
  const time = await timeOnce(() => (ended = spawnSync(process.execPath, args, { encoding: 'utf8' })));
  if (ended.status !== 0) throw new Error(ended.stderr);
  const kilobytes = Number(ended.stderr.trim().split('\n').at(-1));
  return {
    work: `${millions} million cells, ${layout}, .${format}`,
    time,
    note: `${Math.round(kilobytes / 1024)} MB`,
  };
}

export async function* rows(): AsyncIterable<Row> {
  const folder = mkdtempSync(join(tmpdir(), 'counterweight-'));
  try {
    for (const layout of ['wide', 'stacked', 'chain'] as const) {
      const tenth = await inspect(folder, 1, layout, 'csv');
      yield tenth;
      yield {
        ...(await inspect(folder, 10, layout, 'csv')),
        baseline: { name: 'A tenth of the cells', time: tenth.time },
      };
    }
    yield await inspect(folder, 1, 'wide', 'xlsx');
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
