/** Runs other tools on the same work, where they are installed. */
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median, timeTogether } from '../measure.ts';

/** Debian's quantlib-python is for the system's Python, which may not be the first on the path. */
const PYTHONS = ['python3', '/usr/bin/python3'];

export const support = (file) => readFileSync(new URL(file, import.meta.url), 'utf8');

/** What the script prints, under the first Python that has the packages for it. */
export function python(file, input) {
  // A second thread would only wait, and its waiting would count against the peer.
  const env = { ...process.env, OPENBLAS_NUM_THREADS: '1' };
  for (const command of PYTHONS) {
    const { status, stdout } = spawnSync(command, ['-c', support(file)], {
      input: JSON.stringify(input),
      env,
    });
    if (status === 0) return JSON.parse(String(stdout));
  }
}

/** A C program's answer to these numbers, and its median processor time in ms. Undefined where there is no compiler. */
export function inC(file, numbers: number[]): { value: number; time: number } | undefined {
  if (spawnSync('cc', ['--version']).status !== 0) return undefined;
  const folder = mkdtempSync(join(tmpdir(), 'counterweight-'));
  try {
    const program = join(folder, 'baseline');
    execFileSync('cc', ['-O2', fileURLToPath(new URL(file, import.meta.url)), '-o', program, '-lm']);
    const runs = [1, 2, 3].map(() =>
      String(execFileSync(program, { input: numbers.join(' ') }))
        .split(' ')
        .map(Number),
    );
    return { value: runs[0][0], time: median(runs.map(([, time]) => time)) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The warm median, in ms of processor time, as the peers measure theirs. */
export function cpuTime(work): number {
  timeTogether(work);
  const times = Array.from({ length: 9 }, () => {
    const start = process.cpuUsage();
    for (let repeat = 0; repeat < 5; repeat++) work();
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 5000;
  });
  return median(times);
}
