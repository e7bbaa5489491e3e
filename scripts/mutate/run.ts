/**
 * Mutation testing of the core: node scripts/mutate/run.ts [--only REGEXP] [--slowest SECONDS] [--list] [TEST FILE…]
 * `--only` picks mutants by name, `--slowest` leaves out slower tests, and `--list` names the mutants left alive.
 * The run can be stopped and taken up again. Delete its log when the core or a surveyed test changes.
 */
import { spawnSync } from 'node:child_process';
import { globSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { readLog } from './log.ts';
import { isField } from './mutants.ts';

const IN_PROCESS = [
  'test/cases.test.ts',
  'test/{allocation,bonds,book,bounds,chain,credit,garch,hybrid,import}/*.test.ts',
  'test/{independent,numerics,studies,uncertainty}/*.test.ts',
  'test/desk/{desk,matching}.test.ts',
];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    log: { type: 'string', default: 'mutation.log' },
    only: { type: 'string', default: '' },
    slowest: { type: 'string', default: '60' },
    list: { type: 'boolean' },
  },
});
const files =
  positionals.length > 0 ? positionals : globSync(IN_PROCESS, { exclude: ['**/commands.test.ts'] });
const logSize = () => statSync(values.log, { throwIfNoEntry: false })?.size;

// A mutant can hang or crash the worker, which is then started again.
while (!values.list) {
  const before = logSize();
  const worker = fileURLToPath(new URL('./worker.ts', import.meta.url));
  const flags = ['--no-warnings', '--max-old-space-size=3000'];
  const { status } = spawnSync(process.execPath, [...flags, worker, JSON.stringify({ ...values, files })], {
    stdio: 'inherit',
  });
  if (status === 0) break;
  if (logSize() === before) throw new Error('The worker stopped before it tried any mutant.');
}

const { known, atLoad, units, killed, survived } = readLog(values.log);
const reached = new Set(units.flatMap((unit) => unit.reaches));
const counts: Record<string, Record<string, number>> = {};

function fateOf(name: string) {
  if (killed.has(name)) return 'killed';
  if (survived.has(name)) return 'survived';
  if (reached.has(name)) return 'untried';
  return atLoad.has(name) ? 'constant' : 'unreached';
}

for (const name of [...known].filter((name) => new RegExp(values.only).test(name))) {
  const area = isField(name) ? `results ${name.split(' ').at(-1)}` : name.split(/[/:]/)[1];
  counts[area] ??= { killed: 0, survived: 0, untried: 0, unreached: 0, constant: 0 };
  counts[area][fateOf(name)]++;
  if (values.list && !killed.has(name)) console.log(fateOf(name), name);
}
console.table(counts);
