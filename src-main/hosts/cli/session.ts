import { resolve } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { SpawnWorker, TaskRequest } from '../../workers/protocol.ts';
import { workInline } from '../../workers/spawn.ts';
import type { Call } from '../../workstation/services.ts';
import { Workstation } from '../../workstation/workstation.ts';
import { defaultWorkspace, installation } from '../installation.ts';
import { endBy, onStop } from '../stopping.ts';
import { printable } from './text.ts';
import { spawnWorker } from './workers.ts';

/** The exit status when input is refused. */
export const REFUSED = 2;

export interface CommonOptions {
  workspace?: string;
  json?: boolean;
  workers?: number;
}

export function wholeNumber(least: number, most: number) {
  return (text: string) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

export const workspaceOption = () =>
  new Option('--workspace <file>', 'the workspace (default: the one in your data folder)');
export const jsonOption = () => new Option('--json', 'print JSON and nothing else');
export const workersOption = () =>
  new Option('--workers <count>', 'how many cores to use (default: all)').argParser(wholeNumber(1, 256));

/** A command that works on a workspace and can answer in JSON. */
export function workspaceCommand(program: Command, usage: string, description: string): Command {
  return program.command(usage).description(description).addOption(workspaceOption()).addOption(jsonOption());
}

export function openWorkstation({ workspace, workers }: CommonOptions, spawn?: SpawnWorker): Workstation {
  return new Workstation({
    ...installation,
    file: resolve(workspace ?? defaultWorkspace()),
    spawn: spawn ?? spawnWorker,
    workers: spawn ? 1 : workers,
  });
}

export function warnOfRisk({ warning }: Workstation): void {
  if (warning) process.stderr.write(`Warning: ${printable(warning)}\n`);
}

/**
 * Without `parallel` the work is done in this process, which spares a short command the start of a worker. A signal
 * is handled between writes, so it never leaves half of one. While this process computes it cannot handle any, and
 * lets them end it at once.
 */
export async function withWorkstation(
  options: CommonOptions,
  parallel: boolean,
  work: (workstation: Workstation) => Promise<void>,
) {
  const stop = (signal: NodeJS.Signals) => {
    workstation.close();
    stopListening();
    endBy(signal);
  };
  const stopListening = onStop(stop);
  const inline: SpawnWorker = (events) => {
    const worker = workInline({
      ...events,
      message(message) {
        if ('reply' in message) onStop(stop);
        events.message(message);
      },
    });
    const post = (request: TaskRequest) => {
      stopListening();
      worker.post(request);
    };
    // A signal that has already come is handled first.
    return { ...worker, post: (request) => void setImmediate(post, request) };
  };
  const workstation = openWorkstation(options, parallel ? undefined : inline);
  try {
    await work(workstation);
    await workstation.backUpDaily();
  } finally {
    clearProgress();
    warnOfRisk(workstation);
    workstation.close();
    stopListening();
  }
}

let progressShown = false;

function clearProgress(): void {
  if (progressShown && process.stderr.isTTY) process.stderr.write('\r\u001b[K');
  progressShown = false;
}

/** One updating line on a terminal, and a line for each tenth elsewhere. Quick jobs print nothing. */
export function progressOnStandardError({ json }: CommonOptions): Call {
  const start = Date.now();
  let tenth = -1;
  const onProgress: Call['onProgress'] = ({ fraction, stage }) => {
    if (Date.now() - start < 400) return;
    const text = `${stage}: ${Math.floor(100 * fraction)}%`;
    progressShown = true;
    if (process.stderr.isTTY) process.stderr.write(`\r\u001b[K${text}`);
    else if (Math.floor(10 * fraction) > tenth) process.stderr.write(`${text}\n`);
    tenth = Math.max(Math.floor(10 * fraction), tenth);
  };
  return json ? {} : { onProgress };
}

export function print(text: string): void {
  clearProgress();
  process.stdout.write(`${printable(text)}\n`);
}

export function complain(message: string): void {
  clearProgress();
  process.stderr.write(`${printable(message)}\n`);
  process.exitCode = REFUSED;
}

export function answer(options: CommonOptions, value: unknown, text: () => string): void {
  if (options.json) process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
  else print(text());
}
