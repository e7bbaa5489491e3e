/** For a longer search: MUTATIONS=500 SEED=7 npx vitest run test/reliability/any-input --testTimeout=0 */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Refusal } from '../../src-core/errors.ts';
import { catalogue } from '../../src-core/jobs/catalogue.ts';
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

/** What is wrong with the job's outcome, and its whole input if it was answered. */
async function attempt(kind, input) {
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
    const runs = [workstation.store.runs.add(run)];
    const { bytes } = await workstation.call('runs.export', { runs, format: 'html' }, { signal });
    const report = Buffer.from(bytes).toString();
    const at = report.search(NOT_WORDS);
    const faults = [
      ...(at < 0 ? [] : [`the report says ${report.slice(Math.max(at - 80, 0), at + 20)}`]),
      ...unreadable({ name, warnings, presentation, result }, 'run').slice(0, 1),
      ...brokenBounds(kind.kind, result, run.input),
    ];
    return { faults, answered: run.input };
  } catch (error) {
    if (error instanceof Cancelled) return { faults: advancing.signal.aborted ? [] : ['it hangs'] };
    if (error instanceof WorkerLost || !(error instanceof Refusal))
      return { faults: [`it crashes: ${error.stack}`] };
    return { faults: unreadable(error.message, 'the refusal') };
  }
}

test.each(catalogue.map((kind) => [kind.kind, kind]))('%s answers or refuses', async (name, kind) => {
  const random = new Random(SEED);
  const mutate = mutator(kind, random);
  const example = await workstation.call('examples.draft', { kind: name });
  const references = referenceInputs(kind);
  const pick = (items) => items[Math.floor(items.length * random.uniform())];
  const found = [];
  let [last, answers] = [null, 0];
  // Most changes to a small form make it invalid, so the search goes on until one is answered.
  for (let index = 0; index < MUTATIONS || (answers === 0 && index < 10 * MUTATIONS); index++) {
    // Most inputs build on the last one that was answered, so that extremes pile up.
    const fresh = index % 2 && references.length > 0 ? pick(references) : example;
    const input = mutate(last && random.uniform() < 0.8 ? last : fresh);
    const { faults, answered } = await attempt(kind, input);
    found.push(...faults.map((fault) => `${fault} for ${JSON.stringify(input)}`));
    if (faults.length > 0) last = null;
    else if (answered) [last, answers] = [answered, answers + 1];
  }
  expect(found.join('\n')).toBe('');
  expect(answers, 'Every input was refused, which tests nothing').toBeGreaterThan(0);
});
