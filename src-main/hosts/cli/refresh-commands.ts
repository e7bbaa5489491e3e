import { basename, resolve } from 'node:path';
import type { Command } from 'commander';
import { Refusal } from '../../../src-core/errors.ts';
import type { Presentation } from '../../../src-core/report/presentation.ts';
import { readBytes } from '../../files/disk.ts';
import {
  answer,
  progressOnStandardError,
  withWorkstation,
  workersOption,
  workspaceCommand,
  type CommonOptions,
} from './session.ts';
import { answerText, tableLines } from './text.ts';

const refresh = (run: string, options: CommonOptions & { file?: string[]; asOf?: string }) =>
  withWorkstation(options, true, async (workstation) => {
    const files = [];
    for (const path of options.file ?? []) {
      const opened = { name: basename(path), bytes: await readBytes(path), path: resolve(path) };
      files.push((await workstation.call('files.open', opened)).file);
    }
    const saved = await workstation.call(
      'runs.refresh',
      { run, files, asOf: options.asOf },
      progressOnStandardError(options),
    );
    const { id } = saved.at(-1) ?? (await workstation.call('runs.newest', { run }));
    const { kind, name, result, warnings, caveats, origins, elapsedMs, presentation } =
      await workstation.call('runs.get', { run: id });
    const outcome = saved.length > 0 ? `saved as run ${id}` : `nothing is newer than run ${id}`;
    answer(
      options,
      { id, kind, name, result, warnings, caveats, origins, elapsedMs, saved: saved.length },
      () => answerText(`${name} (${kind}, ${outcome})`, presentation, warnings),
    );
  });

const tablesText = ({ summary, tables }: Presentation) =>
  [summary, ...tables.map((table) => tableLines(table, Infinity).join('\n'))].join('\n\n');

const history = (run: string, options: CommonOptions & { from?: string; to?: string; backtest?: boolean }) =>
  withWorkstation(options, Boolean(options.from ?? options.backtest), async (workstation) => {
    const { from, to } = options;
    if (to && !from) throw new Refusal('--to needs --from.', 'from');
    if (from) await workstation.call('desk.fill', { run, from, to }, progressOnStandardError(options));
    if (options.backtest) {
      const { result, presentation } = await workstation.call(
        'desk.backtest',
        { run },
        progressOnStandardError(options),
      );
      return answer(options, result, () => tablesText(presentation));
    }
    const { runs, presentation } = await workstation.call('runs.history', { run });
    answer(options, runs, () => tablesText(presentation));
  });

export function addRefreshCommands(program: Command): void {
  workspaceCommand(program, 'refresh <run>', 'read a run’s files again, and repeat what they change')
    .option('--file <paths...>', 'new files, each in place of the one that has its name, dates apart')
    .option('--as-of <date>', 'for a desk: this date, and not the last that its files have')
    .addOption(workersOption())
    .action(refresh);
  workspaceCommand(program, 'history <run>', 'list a run and its refreshes in date order')
    .option('--from <date>', 'for a desk: first fill in the past dates from this one')
    .option('--to <date>', 'and up to this one')
    .option('--backtest', 'for a desk: how often exposure passed its PFE')
    .addOption(workersOption())
    .action(history);
}
