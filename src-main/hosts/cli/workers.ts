import type { SpawnWorker, WorkerEvents, WorkerProcess } from '../../workers/protocol.ts';
import { forkWorkers } from '../../workers/spawn.ts';
import { installation } from '../installation.ts';

const fork = forkWorkers(installation.workerEntry);

/** A worker that no pool has asked for yet. */
let early: { process: WorkerProcess; events?: WorkerEvents } | undefined;

export function startEarlyWorker(): void {
  const started: NonNullable<typeof early> = {
    process: fork({
      message: (message) => started.events?.message(message),
      exit: () => (started.events ? started.events.exit() : (early = undefined)),
    }),
  };
  early = started;
}

/** Left running, it would keep this process alive. */
export const discardEarlyWorker = () => early?.process.kill();

export const spawnWorker: SpawnWorker = (events) => {
  const started = early;
  if (!started) return fork(events);
  [early, started.events] = [undefined, events];
  return started.process;
};
