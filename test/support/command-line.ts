import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { newFolder, newWorkspace, ROOT } from './workstation.ts';

const LAUNCHER = join(ROOT, 'bin', 'counterweight.js');

/** A full disk, as one process sees it: no file that it writes can grow past this size. */
export const withFilesUpTo = (bytes: number) => [
  'sh',
  '-c',
  `ulimit -f ${Math.ceil(bytes / 512)}; exec "$@"`,
  'sh',
];

const WITHOUT_OVERRIDE = ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-dac_override'];

/** Root writes to read-only files unless it gives that power up. Null where permissions cannot be made to bind. */
export function boundByPermissions(): string[] | null {
  if (process.platform === 'win32') return null;
  if (process.getuid?.() !== 0) return [];
  const [command, ...options] = WITHOUT_OVERRIDE;
  return spawnSync(command, [...options, 'true']).status === 0 ? WITHOUT_OVERRIDE : null;
}

/** Starts the built command, `through` another if given. Its default workspace is a scratch file, never the user's. */
export function start(args: string[], { through = [], env = {} } = {}) {
  const [command, ...rest] = [...through, process.execPath, LAUNCHER, ...args];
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

/** Starts the browser host on a free port. `call` asks it as the window does, and gives the reply. */
export async function serve(workspace = newWorkspace()) {
  const server = start(['serve', '--workspace', workspace]);
  await once(server.child.stdout, 'data');
  const url = new URL(/http\S+/.exec(server.output.stdout)[0]);
  const token = url.searchParams.get('token');
  const post = (method: string, parameters: unknown, signal?: AbortSignal) =>
    fetch(new URL(`/api/${method}`, url), {
      method: 'POST',
      headers: { Authorization: `Bearer ${token}` },
      body: JSON.stringify(parameters),
      signal,
    });
  const call = async (method: string, parameters: unknown = {}) =>
    JSON.parse((await (await post(method, parameters)).text()).trim().split('\n').at(-1)).reply;
  return { ...server, url, token, post, call };
}
