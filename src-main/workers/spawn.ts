import { fork } from 'node:child_process';
import type { SpawnWorker, WorkerMessage } from './protocol.ts';

/** Workers as child processes of plain Node. */
export function forkWorkers(entry: string): SpawnWorker {
  return (events) => {
    const child = fork(entry, {
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
      execArgv: [],
    });
    child.on('message', (message) => events.message(message as WorkerMessage));
    child.on('exit', events.exit);
    child.on('error', events.exit);
    return { post: (request) => void child.send(request), kill: () => void child.kill('SIGKILL') };
  };
}

/** Does the work in this process, for a short command that has nothing else to attend to. */
export const workInline: SpawnWorker = (events) => ({
  post: (request) => void import('./tasks.ts').then(({ perform }) => perform(request, events.message)),
  kill: () => {},
});
