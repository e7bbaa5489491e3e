import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { medianOf, type Row } from './measure.ts';
import { fillWorkspace } from './support/many-runs.ts';
import { temporaryWorkstation } from './support/workstation.ts';

const CLI = fileURLToPath(new URL('../bin/counterweight.js', import.meta.url));
const RUNS = 100_000;
const QUERIES = {
  'the newest': {},
  'the last page': { offset: RUNS - 100 },
  'sorted by answer': { sort: 'answer' },
  'a search': { search: 'cedar 17' },
  'a tag, sorted by name': { tag: 'committee', sort: 'name' },
};

export async function* rows(): AsyncIterable<Row> {
  using station = temporaryWorkstation(1);
  fillWorkspace(station.file, RUNS);
  for (const [name, query] of Object.entries(QUERIES)) {
    const time = await medianOf(9, () => station.call('runs.list', { limit: 100, ...query }));
    yield { work: `100 of ${RUNS.toLocaleString('en-US')} runs: ${name}`, time };
  }
  const timeNode = (...args) => medianOf(11, () => execFileSync(process.execPath, args));
  const baseline = { name: 'Node.js doing nothing', time: await timeNode('-e', '') };
  yield {
    work: '`counterweight show`, start to exit',
    time: await timeNode(CLI, 'show', '1', '--workspace', station.file),
    baseline,
  };
}
