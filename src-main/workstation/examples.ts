import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { Refusal } from '../../src-core/errors.ts';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import { valueAt } from '../../src-core/jobs/framework/paths.ts';
import type { RunSummary } from '../../src-core/report/run.ts';
import type { Results } from './api.ts';
import { batchSources, readJobFile, runBatch } from './batch.ts';
import { resolveJob } from './resolve.ts';
import type { Call, Services } from './services.ts';

async function exampleNames(folder: string): Promise<string[]> {
  return (await readdir(folder))
    .filter((file) => file.endsWith('.json'))
    .map((file) => file.slice(0, -'.json'.length))
    .sort();
}

/** The job files that ship with the program. Each is described by the name, note and first tag of its last job. */
export async function listExamples({ examplesFolder }: Services): Promise<Results['examples.list']> {
  const describe = async (name: string) => {
    const last = (await readJobFile(join(examplesFolder, `${name}.json`))).jobs.at(-1);
    const text = (path: string, fallback: string) => String(valueAt(last, path) ?? fallback);
    return {
      name,
      title: text('name', name),
      note: text('note', ''),
      topic: text('tags.0', 'More examples'),
    };
  };
  return Promise.all((await exampleNames(examplesFolder)).map(describe));
}

export async function draftExample(services: Services, kindName: string, call: Call): Promise<unknown> {
  const kind = findKind(kindName);
  const sources = batchSources(services, services.examplesFolder, new Map(), call);
  const { request, dataSets } = await resolveJob(kind, kind.example, sources);
  for (const { set } of dataSets) services.store.dataSets.add(set);
  return request;
}

export async function runExample(services: Services, name: string, call: Call): Promise<RunSummary[]> {
  if (!(await exampleNames(services.examplesFolder)).includes(name))
    throw new Refusal(`There is no example "${name}".`);
  const file = await readJobFile(join(services.examplesFolder, `${name}.json`));
  const outcomes = await Promise.all(runBatch(services, file, true, call));
  const ids = outcomes.map((outcome) => {
    if ('error' in outcome) throw new Refusal(outcome.error.message);
    return Number(outcome.id);
  });
  return ids.map((id) => services.store.runs.summary(id));
}
