import { utilityProcess } from 'electron';
import type { SpawnWorker } from '../../workers/protocol.ts';
import { installation } from '../installation.ts';
import { log } from './log.ts';

/** Only after the app is ready. `child_process.fork` would fail, because the RunAsNode fuse is off. */
export const spawnUtilityProcess: SpawnWorker = (events) => {
  const child = utilityProcess.fork(installation.workerEntry, [], {
    serviceName: 'Counterweight worker',
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  child.stderr?.on('data', (text: Buffer) => log(`Worker: ${text.toString()}`));
  child.on('message', events.message);
  // An exit follows every error.
  child.on('error', (type, location) => log(`Worker failed: ${type} at ${location}`));
  let isWanted = true;
  child.on('exit', (code) => {
    if (isWanted) log(`A worker ended by itself, with code ${code}`);
    events.exit();
  });
  return {
    post: (request) => child.postMessage(request),
    kill() {
      isWanted = false;
      // A process that has not spawned yet cannot be killed.
      if (!child.kill()) child.once('spawn', () => child.kill());
    },
  };
};
