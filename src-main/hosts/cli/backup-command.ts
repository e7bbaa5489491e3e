import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { Refusal } from '../../../src-core/errors.ts';
import { formatTime, textColumns } from '../../../src-core/report/tables.ts';
import type { Workstation } from '../../workstation/workstation.ts';
import { answer, withWorkstation, workspaceCommand, type CommonOptions } from './session.ts';
import { tableLines } from './text.ts';

type Options = CommonOptions & { out?: string; list?: boolean; restore?: string };

async function list(workstation: Workstation, options: Options): Promise<void> {
  const { folder, backups } = await workstation.call('backups.list', {});
  const columns = [...textColumns('Backup', 'Made'), { label: 'MB', unit: 'number' as const, digits: 2 }];
  const rows = backups.map(({ name, madeAt, bytes }) => [name, formatTime(madeAt), bytes / 1e6]);
  answer(options, backups, () =>
    backups.length > 0 ? tableLines({ title: folder, columns, rows }).join('\n') : 'No backups.',
  );
}

async function restore(workstation: Workstation, backup: string, options: Options): Promise<void> {
  const { folder, backups } = await workstation.call('backups.list', {});
  const path = backups.some(({ name }) => name === backup) ? join(folder, backup) : resolve(backup);
  const kept = await workstation.restore(path);
  answer(options, { restored: path, kept }, () => `Restored ${path}\nWhat it replaced is kept as ${kept}`);
}

async function make(workstation: Workstation, options: Options): Promise<void> {
  // Opening it would make an empty one, and a scheduler would go on backing up nothing.
  if (!existsSync(workstation.file))
    throw new Refusal(`There is no workspace ${workstation.file}.`, 'workspace');
  if (options.out) await workstation.copyTo(resolve(options.out));
  const file = options.out ?? (await workstation.call('backups.make', {})).file;
  answer(options, { file, bytes: statSync(file).size }, () => `Wrote ${file}`);
}

export function addBackupCommand(program: Command): void {
  workspaceCommand(program, 'backup', 'copy the workspace, even while it is in use, or restore a copy')
    .option('--out <file>', 'where to write it (default: the folder of backups beside the workspace)')
    .addOption(new Option('--list', 'list the backups instead').conflicts(['out', 'restore']))
    .addOption(new Option('--restore <backup>', 'put back a listed backup, or a file').conflicts('out'))
    .action((options: Options) =>
      withWorkstation(options, false, (workstation) => {
        if (options.restore !== undefined) return restore(workstation, options.restore, options);
        return (options.list ? list : make)(workstation, options);
      }),
    );
}
