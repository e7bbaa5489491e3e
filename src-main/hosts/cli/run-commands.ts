import { extname } from 'node:path';
import { Option, type Command } from 'commander';
import { Refusal } from '../../../src-core/errors.ts';
import { findKind } from '../../../src-core/jobs/catalogue.ts';
import { comparisonDocument, formatTime, listTable, runDocument } from '../../../src-core/report/document.ts';
import { runRecord } from '../../export/json.ts';
import { writeWhole } from '../../files/disk.ts';
import { EXPORT_FORMATS, MAX_COMPARED, type RerunCheck, type RunQuery } from '../../workstation/api.ts';
import { addRefreshCommands } from './refresh-commands.ts';
import { addReportFlags, reportOptionsOf, type ReportFlags } from './report-flags.ts';
import {
  answer,
  progressOnStandardError,
  wholeNumber,
  withWorkstation,
  workersOption,
  workspaceCommand,
  type CommonOptions,
} from './session.ts';
import { documentText, tableLines } from './text.ts';

/** The exit status when a rerun gives other numbers. */
const DIFFERS = 3;

type QueryOptions = CommonOptions & Omit<RunQuery, 'kinds'> & { kind?: string };
type ComparisonOptions = CommonOptions & { baseline?: string; differencesOnly?: boolean };

const repeated = (value: string, earlier: string[] = []) => [...earlier, value];
const listText = (runs: Parameters<typeof listTable>[0]) => tableLines(listTable(runs), Infinity).join('\n');

function addQueryOptions(command: Command): Command {
  return command
    .option('--search <words>', 'words in the name, kind, tags or note')
    .option('--kind <kind>', 'only this kind')
    .option('--tag <tag>', 'only with this tag')
    .option('--starred', 'only starred runs')
    .addOption(
      new Option('--sort <key>', 'highest first').choices(['id', 'createdAt', 'name', 'kind', 'answer']),
    )
    .option('--ascending', 'lowest first');
}

function addComparisonOptions(command: Command): Command {
  return command
    .option('--baseline <run>', 'the run that the others are set against (default: the first)')
    .option('--differences-only', 'leave out rows on which all runs agree');
}

function queryOf({ search, kind, tag, starred, deleted, sort, ascending, limit }: QueryOptions): RunQuery {
  return {
    search,
    kinds: kind ? [findKind(kind).kind] : undefined,
    tag,
    starred,
    deleted,
    sort,
    ascending,
    limit,
  };
}

const list = (options: QueryOptions & { interrupted?: boolean }) =>
  withWorkstation(options, false, async (workstation) => {
    const interrupted = await workstation.call('jobs.interrupted', {});
    const notes = interrupted.map(
      (job) =>
        `Interrupted: ${job.kind}, started ${formatTime(job.startedAt)}. To clear: counterweight dismiss ${job.id}`,
    );
    if (options.interrupted)
      return answer(options, interrupted, () => notes.join('\n') || 'No job was interrupted.');
    const { runs } = await workstation.call('runs.list', queryOf(options));
    answer(options, runs, () => [runs.length > 0 ? listText(runs) : 'No runs.', ...notes].join('\n'));
  });

const show = (run: string, options: CommonOptions) =>
  withWorkstation(options, false, async (workstation) => {
    const view = await workstation.call('runs.get', { run });
    answer(options, runRecord(view), () => documentText(runDocument(view)));
  });

const compare = (runs: string[], options: ComparisonOptions) =>
  withWorkstation(options, false, async (workstation) => {
    const { baseline, differencesOnly } = options;
    if (runs.length < 2 || runs.length > MAX_COMPARED)
      throw new Refusal(`Name 2 to ${MAX_COMPARED} runs to compare, not ${runs.length}.`, 'runs');
    const comparison = await workstation.call('runs.compare', { runs, baseline, differencesOnly });
    const views = await Promise.all(runs.map((run) => workstation.call('runs.get', { run })));
    const { charts, ...figures } = comparison;
    answer(options, figures, () => documentText(comparisonDocument(comparison, views)));
  });

function checkText({ matches, compared, differences, savedVersion, version }: RerunCheck): string {
  if (matches) return `All ${compared} values match (saved by ${savedVersion}, rerun by ${version}).`;
  const rows = differences.map(({ field, saved, now }) => [field, String(saved), String(now)]);
  const title = `The numbers differ (saved by ${savedVersion}, rerun by ${version}). The largest differences:`;
  return tableLines({ title, columns: ['Field', 'Saved', 'Now'].map((label) => ({ label })), rows }).join(
    '\n',
  );
}

function replacement(pair: string) {
  const [, old, successor] = /^(.+?)=(.+)$/.exec(pair) ?? [];
  if (!old)
    throw new Refusal(
      `--replace takes OLD=NEW, each the id or name of a data set, not "${pair}".`,
      'replace',
    );
  return { old, new: successor };
}

const rerun = (run: string, options: CommonOptions & { replace?: string[] }) =>
  withWorkstation(options, true, async (workstation) => {
    const call = progressOnStandardError(options);
    if (options.replace) {
      const runs = await workstation.call(
        'runs.refresh',
        { run, replace: options.replace.map(replacement) },
        call,
      );
      return answer(options, runs, () => listText(runs));
    }
    const check = await workstation.call('runs.rerun', { run }, call);
    answer(options, check, () => checkText(check));
    if (!check.matches) process.exitCode = DIFFERS;
  });

const exportRuns = (
  runs: string[],
  options: QueryOptions & ComparisonOptions & ReportFlags & { out: string; all?: boolean },
) =>
  withWorkstation(options, false, async (workstation) => {
    const { out, baseline, differencesOnly } = options;
    const format = EXPORT_FORMATS.find(
      (known) =>
        `.${known}` ===
        extname(out)
          .toLowerCase()
          .replace(/^\.htm$/, '.html'),
    );
    if (!format)
      throw new Refusal(
        `--out must end in one of ${EXPORT_FORMATS.map((known) => `.${known}`).join(', ')}.`,
        'out',
      );
    const query = queryOf(options);
    const byQuery = options.all || Object.values(query).some((value) => value !== undefined);
    if (byQuery === runs.length > 0)
      throw new Refusal('Name the runs to export, or else give --all or a filter.', 'runs');
    const { bytes, warnings = [] } = await workstation.call('runs.export', {
      runs: byQuery ? query : runs,
      format,
      baseline,
      differencesOnly,
      ...reportOptionsOf(options),
    });
    await writeWhole(out, bytes);
    const lines = [`Wrote ${out}`, ...warnings.map((warning) => `Warning: ${warning}`)];
    answer(options, { file: out, bytes: bytes.length, warnings }, () => lines.join('\n'));
  });

const label = (
  run: string,
  options: CommonOptions & { name?: string; note?: string; tag?: string[]; untag?: string[]; star?: boolean },
) =>
  withWorkstation(options, false, async (workstation) => {
    const { name, note, tag = [], untag = [], star } = options;
    const tags = [...(await workstation.call('runs.get', { run })).tags, ...tag].filter(
      (kept) => !untag.includes(kept),
    );
    const summary = await workstation.call('runs.relabel', { run, name, note, tags, starred: star });
    answer(options, summary, () => listText([summary]));
  });

const remove = (restore: boolean) => (runs: string[], options: CommonOptions) =>
  withWorkstation(options, false, async (workstation) => {
    const ids = await workstation.call('runs.delete', { runs, restore });
    answer(options, ids, () =>
      restore ? `Restored ${ids.join(', ')}.` : `Deleted. To undo: counterweight restore ${ids.join(' ')}`,
    );
  });

const dismiss = (id: number, options: CommonOptions) =>
  withWorkstation(options, false, async (workstation) => {
    const interrupted = await workstation.call('jobs.interrupted', {});
    if (!interrupted.some((job) => job.id === id)) throw new Refusal(`There is no interrupted job ${id}.`);
    await workstation.call('jobs.dismiss', { id });
    answer(options, id, () => `Dismissed job ${id}.`);
  });

export function addRunCommands(program: Command): void {
  const command = (usage: string, description: string) => workspaceCommand(program, usage, description);
  addQueryOptions(command('list', 'list saved runs, newest first'))
    .option('--limit <count>', 'at most this many', wholeNumber(1, 1e9))
    .option('--deleted', 'the deleted runs instead')
    .option('--interrupted', 'the jobs that a crash cut short instead')
    .action(list);
  command('show <run>', 'show a run, given by its id or name').action(show);
  addComparisonOptions(command('compare <runs...>', 'put two to twenty runs side by side')).action(compare);
  command('rerun <run>', 'compute a run again and check that its numbers match')
    .option(
      '--replace <old=new>',
      'instead, repeat it and its calibrations on another data set; repeatable',
      repeated,
    )
    .addOption(workersOption())
    .action(rerun);
  addRefreshCommands(program);
  const exporting = command('export [runs...]', 'write a report of one run, a comparison or a list');
  addQueryOptions(addComparisonOptions(addReportFlags(exporting)))
    .requiredOption('--out <file>', `the extension sets the format: ${EXPORT_FORMATS.join(', ')}`)
    .option('--all', 'list every run')
    .action(exportRuns);
  command('label <run>', 'name, annotate, tag or star a run')
    .option('--name <name>')
    .option('--note <text>')
    .option('--tag <tag>', 'add a tag; repeatable', repeated)
    .option('--untag <tag>', 'remove a tag; repeatable', repeated)
    .option('--star')
    .option('--no-star')
    .action(label);
  command('delete <runs...>', 'hide runs; restore brings them back').action(remove(false));
  command('restore <runs...>', 'bring back deleted runs').action(remove(true));
  command('dismiss', 'forget an interrupted job')
    .argument('<job>', 'its id', wholeNumber(1, 1e15))
    .action(dismiss);
}
