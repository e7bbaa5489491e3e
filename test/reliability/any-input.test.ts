/** For a longer search: MUTATIONS=500 SEED=7 npx vitest run test/reliability/any-input --testTimeout=0 */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Refusal } from '../../src-core/errors.ts';
import { catalogue } from '../../src-core/jobs/catalogue.ts';
import { validate } from '../../src-core/jobs/framework/validate.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { Cancelled, WorkerLost } from '../../src-main/workers/pool.ts';
import { computeRun } from '../../src-main/workstation/compute.ts';
import { openWithWorkers, ROOT } from '../support/workstation.ts';
import { mutator } from './mutations.ts';
import { brokenBounds } from './no-arbitrage.ts';

const MUTATIONS = Number(process.env.MUTATIONS ?? 10);
const SEED = Number(process.env.SEED ?? 1);
const HANG_MS = Number(process.env.HANG_MS ?? 60_000);
/** A job that is still advancing after this long is only large, and is cancelled. */
const LONG_MS = HANG_MS / 20;
const NOT_WORDS = /NaN|undefined|Infinity|\[object|Unexpected error/;

const workstation = openWithWorkers();
const answered = new Set();

function referenceInputs(kind) {
  const folder = join(ROOT, 'test', 'cases');
  if (!readdirSync(folder).includes(`${kind.kind}.json`)) return [];
  return JSON.parse(readFileSync(join(folder, `${kind.kind}.json`), 'utf8')).map(({ job }) => job.input);
}

function unreadable(value, path) {
  if (typeof value === 'number') return Number.isFinite(value) ? [] : [`${path} is ${value}`];
  if (typeof value === 'string') return NOT_WORDS.test(value) ? [`${path} says "${value}"`] : [];
  return Object.entries(value ?? {}).flatMap(([key, entry]) => unreadable(entry, `${path}.${key}`));
}

async function faultsOf(kind, input) {
  const advancing = new AbortController();
  const start = Date.now();
  let reached = 1;
  const onProgress = ({ fraction }) => {
    if (fraction > reached && Date.now() - start > LONG_MS) advancing.abort();
    reached = fraction;
  };
  try {
    const signal = AbortSignal.any([advancing.signal, AbortSignal.timeout(HANG_MS)]);
    const call = { signal, onProgress, noteIfLong: false };
    const run = await computeRun(workstation, kind.kind, input, call);
    const { name, warnings, presentation, result } = run;
    answered.add(kind.kind);
    return [
      ...unreadable({ name, warnings, presentation, result }, 'run').slice(0, 1),
      ...brokenBounds(kind.kind, result, run.input),
    ];
  } catch (error) {
    if (error instanceof Cancelled) return advancing.signal.aborted ? [] : ['it hangs'];
    if (error instanceof WorkerLost || !(error instanceof Refusal)) return [`it crashes: ${error.stack}`];
    return unreadable(error.message, 'the refusal');
  }
}

test.each(catalogue.map((kind) => [kind.kind, kind]))('%s answers or refuses', async (name, kind) => {
  const random = new Random(SEED);
  const mutate = mutator(kind, random);
  const example = await workstation.call('examples.draft', { kind: name });
  const references = referenceInputs(kind);
  const faults = [];
  for (let index = 0; index < MUTATIONS; index++) {
    const at = index % 2 && references.length > 0 ? Math.floor(references.length * random.uniform()) : -1;
    const base = references[at] ?? example;
    // With its defaults filled in, so that they are changed too. A table that is still a file cannot be checked yet.
    const { input, changes } = mutate(
      kind.schema.safeParse(base).success ? validate(kind.schema, base) : base,
    );
    const origin = at < 0 ? 'example' : `case ${at}`;
    faults.push(...(await faultsOf(kind, input)).map((fault) => `${origin} with ${changes}: ${fault}`));
  }
  expect(faults.join('\n')).toBe('');
  expect(answered, 'Every input was refused, which tests nothing').toContain(name);
});
