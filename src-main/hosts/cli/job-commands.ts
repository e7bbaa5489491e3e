import type { Command } from 'commander';
import { findKind } from '../../../src-core/jobs/catalogue.ts';
import { jsonSchemaOf } from '../../../src-core/jobs/framework/json-schema.ts';
import { valueAt } from '../../../src-core/jobs/framework/paths.ts';
import { fullName } from '../../../src-core/report/tables.ts';
import type { KindInfo } from '../../workstation/api.ts';
import { readJobFile, type BatchOutcome, type JobFile } from '../../workstation/batch.ts';
import { installation } from '../installation.ts';
import { defaultOf, fieldsUnder, valuesOf } from './field-rows.ts';
import {
  answer,
  complain,
  jsonOption,
  print,
  progressOnStandardError,
  REFUSED,
  withWorkstation,
  workersOption,
  workspaceCommand,
  type CommonOptions,
} from './session.ts';
import { answerText, tableLines } from './text.ts';

function outcomeJson(outcome: BatchOutcome) {
  if ('error' in outcome) return outcome;
  const { kind, name, result, warnings, caveats, origins, elapsedMs } = outcome.run;
  return { id: outcome.id, kind, name, result, warnings, caveats, origins, elapsedMs };
}

function printOutcome(outcome: BatchOutcome, position: string): void {
  if ('error' in outcome) {
    const { message, field, code, others = [] } = outcome.error;
    // The window has a control for the read option that a job file must name.
    const option = code === 'unreadable-file' ? ` (${field})` : '';
    return complain(
      [`Refused${position}: ${message}${option}`, ...others.map((other) => `  ${other.message}`)].join('\n'),
    );
  }
  const { kind, name, presentation, warnings, origins } = outcome.run;
  print(
    `${answerText(`${name} (${kind}, ${outcome.id === null ? 'not saved' : `saved as run ${outcome.id}`})`, presentation, warnings, origins)}\n`,
  );
}

function needsWorkers({ jobs }: JobFile): boolean {
  try {
    return jobs.length > 1 || findKind(String(valueAt(jobs[0], 'kind'))).split !== undefined;
  } catch {
    return false;
  }
}

async function run(path: string, options: CommonOptions & { save: boolean }): Promise<void> {
  const file = await readJobFile(path);
  await withWorkstation(options, needsWorkers(file), async (workstation) => {
    const outcomes = [];
    for (const pending of workstation.runJobFile(file, options.save, progressOnStandardError(options))) {
      const outcome = await pending;
      outcomes.push(outcomeJson(outcome));
      if ('error' in outcome) process.exitCode = REFUSED;
      if (!options.json)
        printOutcome(
          outcome,
          file.isList ? ` job ${outcomes.length} (${outcomes[outcomes.length - 1].kind ?? 'no kind'})` : '',
        );
    }
    if (options.json) answer(options, file.isList ? outcomes : outcomes[0], String);
  });
}

function kindText({ kind, title, purpose, method, form, example }: KindInfo): string {
  const columns = ['Field', 'Value', 'Default', 'Meaning'].map((label) => ({ label }));
  const rows = fieldsUnder(form).map(([path, field]) => {
    const condition = field.when ? `With ${field.when.field} ${field.when.is?.join(' or ') ?? 'given'}.` : '';
    const meaning = [`${fullName(field)}.`, condition, field.help].filter(Boolean).join(' ');
    return [path, valuesOf(field), defaultOf(field), meaning];
  });
  const fields = tableLines({ title: 'Input', columns, rows }, Infinity);
  return [
    `${kind}: ${title}\n${purpose} ${method.use}`,
    method.assumptions.map((assumption) => `  - ${assumption}`).join('\n'),
    `Source: ${method.source}`,
    fields.join('\n'),
    `Example (files are in ${installation.examplesFolder})\n${JSON.stringify({ kind, input: example }, null, 2)}`,
  ].join('\n\n');
}

async function kinds(name: string | undefined, options: CommonOptions): Promise<void> {
  if (name) findKind(name);
  await withWorkstation(options, false, async (workstation) => {
    const found = (await workstation.call('kinds.list', {})).filter((info) => !name || info.kind === name);
    const described = found.map(({ kind, title, purpose, method, example }) => ({
      kind,
      title,
      purpose,
      method,
      schema: jsonSchemaOf(findKind(kind).schema),
      example: { kind, input: example },
    }));
    const rows = found.map(({ kind, purpose }) => [kind, purpose]);
    const overview = {
      title: '',
      columns: [{ label: 'Kind' }, { label: 'Purpose' }],
      rows,
      note: 'Name a kind to see its fields and an example.',
    };
    answer(options, name ? described[0] : described, () =>
      name ? kindText(found[0]) : tableLines(overview).join('\n'),
    );
  });
}

export function addJobCommands(program: Command): void {
  workspaceCommand(program, 'run <job.json>', 'run a job, or an array of jobs, and save each as a run')
    .option('--no-save', 'store nothing')
    .addOption(workersOption())
    .action(run);
  program
    .command('kinds [kind]')
    .description('list the kinds of job, or describe one')
    .addOption(jsonOption())
    .action(kinds);
}
