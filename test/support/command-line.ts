import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { newFolder, newWorkspace, ROOT } from './workstation.ts';

export const LAUNCHER = join(ROOT, 'bin', 'counterweight.js');

/** Starts the built command. Its default workspace is a scratch file, never the user's. */
export function start(args: string[], { before = [process.execPath], env = {} } = {}) {
  const [command, ...rest] = [...before, LAUNCHER, ...args];
  const child = spawn(command, rest, {
    env: { ...process.env, COUNTERWEIGHT_WORKSPACE: newWorkspace(), ...env },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const ended = once(child, 'close').then(([status]) => ({
    status,
    ...output,
    json: () => JSON.parse(output.stdout),
  }));
  return { child, output, ended };
}

export const counterweight = (...args: string[]) => start(args).ended;

export function jobFile(content: unknown): string {
  const path = join(newFolder(), 'job.json');
  writeFileSync(path, JSON.stringify(content));
  return path;
}
