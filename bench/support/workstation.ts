import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { forkWorkers } from '../../src-main/workers/spawn.ts';
import { Workstation } from '../../src-main/workstation/workstation.ts';

const WORKER = fileURLToPath(new URL('../../out/main/worker.js', import.meta.url));

/** A workstation on an empty workspace, with the built workers. */
export function temporaryWorkstation(workers: number) {
  const folder = mkdtempSync(join(tmpdir(), 'counterweight-'));
  const file = join(folder, 'bench.counterweight');
  const station = new Workstation({
    file,
    spawn: forkWorkers(WORKER),
    version: '0.0.0',
    examplesFolder: folder,
    workers,
  });
  return Object.assign(station, {
    [Symbol.dispose]() {
      station.close();
      rmSync(folder, { recursive: true, force: true });
    },
  });
}

/** The peak resident memory of the live workers, added up. Only Linux tells. */
export function workersMemory(): string | undefined {
  if (process.platform !== 'linux') return undefined;
  const children = readdirSync('/proc/self/task').flatMap((task) =>
    readFileSync(`/proc/self/task/${task}/children`, 'utf8').split(' ').filter(Boolean),
  );
  const kilobytes = children.map((id) =>
    Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))?.[1] ?? 0),
  );
  return `${Math.round(kilobytes.reduce((sum, own) => sum + own, 0) / 1024)} MB in workers`;
}
