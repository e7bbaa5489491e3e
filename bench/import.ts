/** `counterweight inspect` and `import --all` on large files, from start to exit. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { timeOnce, type Row } from './measure.ts';
import { largeTable, type Layout } from './support/large-table.ts';

const CLI = fileURLToPath(new URL('../bin/counterweight.js', import.meta.url));
const REPORT_MEMORY = new URL('support/report-memory.js', import.meta.url).href;

interface Work {
  layout: Layout;
  format?: 'csv' | 'xlsx';
  /** Whether every series is saved in a new workspace. */
  all?: boolean;
}

const WORKS: Work[] = [
  { layout: 'wide' },
  { layout: 'stacked' },
  { layout: 'chain' },
  { layout: 'trades' },
  { layout: 'wide', format: 'xlsx' },
  { layout: 'wide', all: true },
];

async function read(folder: string, millions: number, { layout, format = 'csv', all }: Work): Promise<Row> {
  const file = join(folder, `table.${format}`);
  writeFileSync(file, largeTable(1e6 * millions, { layout, format }));
  const command = all
    ? ['import', file, '--all', '--workspace', join(folder, `${millions}.db`)]
    : ['inspect', file, ...(layout === 'wide' || layout === 'stacked' ? ['--column', 'S1'] : [])];
  const args = ['--import', REPORT_MEMORY, CLI, ...command];
  let ended;
  const time = await timeOnce(() => (ended = spawnSync(process.execPath, args, { encoding: 'utf8' })));
  if (ended.status !== 0) throw new Error(ended.stderr);
  const kilobytes = Number(ended.stderr.trim().split('\n').at(-1));
  return {
    work: `${millions} million cells, ${layout}, .${format}${all ? ', import --all' : ''}`,
    time,
    note: `${Math.round(kilobytes / 1024)} MB`,
  };
}

export async function* rows(): AsyncIterable<Row> {
  const folder = mkdtempSync(join(tmpdir(), 'counterweight-'));
  try {
    for (const work of WORKS) {
      const tenth = await read(folder, 1, work);
      yield tenth;
      yield {
        ...(await read(folder, 10, work)),
        baseline: { name: 'A tenth of the cells', time: tenth.time },
      };
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
