/** One warm process that tries mutants against tests, the quickest tests first. It takes up where its log ends. */
import { appendFileSync, globSync, readFileSync } from 'node:fs';
import { registerHooks } from 'node:module';
import { relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';
import { Worker } from 'node:worker_threads';
import fc from 'fast-check';
import { instrument } from './instrument.ts';
import { readLog, type Unit } from './log.ts';
import { activate, findCaches, forgetOutcomes, isField, names, register, watch } from './mutants.ts';
import { collect, type Suite } from './suite.ts';

const { log, files, only, slowest } = JSON.parse(process.argv[2]);
const record = (entry) => appendFileSync(log, `${JSON.stringify(entry)}\n`);
const cpuSeconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;
const named = (ids: Iterable<number>) => [...ids].map((id) => names[id]);

registerHooks({
  resolve(specifier, context, next) {
    const load = context.parentURL?.match(/\?load=\d+$/)?.[0];
    if (load && specifier === 'vitest') return next(new URL('./suite.ts', import.meta.url).href, context);
    const found = next(specifier, context);
    return load && found.url.startsWith(pathToFileURL('test/').href)
      ? { ...found, url: found.url + load }
      : found;
  },
  load(url, context, next) {
    const file = url.startsWith('file:') ? relative('.', fileURLToPath(url)).replaceAll('\\', '/') : '';
    if (file === 'src-main/store/database.ts') {
      // Vite would gather the migrations.
      const texts = globSync('db/*.sql').map((path) => [`../../${path}`, readFileSync(path, 'utf8')]);
      const source = `import.meta.glob = () => Object.fromEntries(${JSON.stringify(texts)});${readFileSync(file)}`;
      return { format: 'module-typescript', source, shortCircuit: true };
    }
    if (!file.startsWith('src-core/') || file.includes('/generated/')) return next(url, context);
    let source = instrument(file, readFileSync(file, 'utf8'), register);
    if (file.endsWith('/framework/execute.ts')) source += 'execute = $job.bind(null, execute);';
    return { format: 'module-typescript', source, shortCircuit: true };
  },
});
fc.configureGlobal({ endOnFailure: true });

// A thread interrupts a test that overruns, by CPU time. Outside `runInThisContext` that ends the process.
const deadline = new Float64Array(new SharedArrayBuffer(8)).fill(Infinity);
new Worker(
  `const deadline = require('node:worker_threads').workerData;
  setInterval(() => {
    const { user, system } = process.cpuUsage();
    if ((user + system) / 1e6 < deadline[0]) return;
    deadline[0] = Infinity;
    process.kill(process.pid, 'SIGINT');
  }, 100);`,
  { eval: true, workerData: deadline, execArgv: [] },
).unref();

async function interruptibly(step: () => unknown) {
  globalThis.$step = step;
  await runInThisContext('$step()', { breakOnSigint: true });
}

async function open(file: string): Promise<Suite> {
  const suite = await collect(pathToFileURL(file).href);
  for (const step of suite.setUp) await interruptibly(step);
  return suite;
}

async function close(suite?: Suite) {
  for (const step of suite?.tearDown ?? []) await step();
}

const opened = new Map<string, Suite>();

/** A unit is one test, or a whole file for the mutants that its shared values depend on. */
async function passes({ file, index, seconds }: Unit, group: number[], replay: boolean): Promise<boolean> {
  activate([]);
  if (index >= 0 && !opened.has(file)) opened.set(file, await open(file));
  record({ running: named(group) });
  activate(group, replay);
  deadline[0] = cpuSeconds() + 5 * seconds + 1.5;
  let whole: Suite | undefined;
  try {
    if (index < 0) whole = await open(file);
    for (const { run } of whole?.tests ?? [opened.get(file).tests[index]]) await interruptibly(run);
    return true;
  } catch {
    return false;
  } finally {
    deadline[0] = Infinity;
    await close(whole);
  }
}

async function survey(file: string) {
  const [began, shared] = [cpuSeconds(), watch()];
  const suite = await open(file);
  const units = [];
  for (const [index, { name, run }] of suite.tests.entries()) {
    const [start, reached] = [cpuSeconds(), watch()];
    try {
      await run();
      units.push({ file, index, name, seconds: cpuSeconds() - start, reaches: named(reached) });
    } catch (error) {
      console.error(`Left out, as it fails unmutated: ${file}, ${name}: ${error.message.slice(0, 200)}`);
    }
  }
  await close(suite);
  units.push({ file, index: -1, name: 'all', seconds: cpuSeconds() - began, reaches: named(shared) });
  record({ surveyed: file, units, known: names.filter(isField) });
}

const atLoad = watch();
for (const file of globSync('src-core/**/*.ts').sort()) await import(pathToFileURL(file).href);
findCaches();
const state = readLog(log);
if (state.known.size === 0) record({ known: names, atLoad: named(atLoad) });
if (state.running.length === 1) record({ killed: state.running[0], by: 'crash' });
else if (state.running.length > 1) record({ alone: state.running });
for (const file of files.filter((file) => !state.surveyed.has(file)))
  await survey(file).catch((error) =>
    console.error(`Left out, as it does not load: ${file}: ${error.message}`),
  );

const { units, killed, survived, alone, tried, suspect } = readLog(log);
const wanted = new RegExp(only);

/** Most mutants that outlive a few tests outlive the rest, so they are tried in groups, and a failing group is halved. */
async function hunt(unit: Unit, mutants: string[], replay: boolean) {
  const by = `${unit.file}#${unit.index}`;
  if (mutants.length === 0) return;
  if (suspect.has(by) && !(await passes(unit, [], replay)))
    return console.error(`Left out, as it does not pass alone: ${by}`);
  let sound = true;
  async function sift(group: string[], knownToFail = false): Promise<boolean> {
    if (!knownToFail || group.length === 1) {
      sound = await passes(unit, group.map(register), replay);
      if (sound) {
        record({ survived: group, by });
        for (const name of group) survived.set(name, (survived.get(name) ?? 0) + 1);
        return true;
      }
      if (suspect.has(by) && !(await passes(unit, [], replay))) {
        // The group has spoiled a kernel's memory, which counts as a crash.
        record({ running: group });
        process.exit(1);
      }
    }
    if (group.length === 1) {
      killed.set(group[0], by);
      record({ killed: group[0], by });
    } else {
      const half = group.length >> 1;
      await sift(group.slice(half), await sift(group.slice(0, half)));
    }
    return false;
  }
  const risk = (name) =>
    alone.has(name) ? 1 : (replay ? 0.1 : 0.5) / (1 + (survived.get(name) ?? 0)) ** 1.5;
  const queue = mutants.toSorted((a, b) => risk(a) - risk(b));
  while (queue.length > 0) {
    const group = [queue.pop()];
    for (let total = risk(group[0]); queue.length > 0 && total < 0.5; total += risk(group.at(-1)))
      group.push(queue.pop());
    await sift(group);
  }
  if (sound || (await passes(unit, [], replay))) return;
  record({ suspect: by });
  process.exit(1);
}

for (const unit of units
  .filter(({ file, seconds }) => files.includes(file) && seconds <= slowest)
  .sort((a, b) => a.seconds - b.seconds)) {
  const done = tried.get(`${unit.file}#${unit.index}`);
  const live = unit.reaches.filter((name) => !killed.has(name) && !done?.has(name) && wanted.test(name));
  await hunt(unit, live.filter(isField), true);
  forgetOutcomes();
  await hunt(
    unit,
    live.filter((name) => !isField(name)),
    false,
  );
}
record({ running: [] });
for (const suite of opened.values()) await close(suite);
process.exit(0);
