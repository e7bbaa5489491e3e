/** The entry of a worker: an Electron utility process or a forked Node process. */
import type { TaskRequest, WorkerMessage } from './protocol.ts';
import { perform } from './tasks.ts';

interface ParentPort {
  on(event: 'message', listener: (event: { data: TaskRequest }) => void): void;
  postMessage(message: WorkerMessage): void;
}

const { parentPort } = process as { parentPort?: ParentPort };
const parent = process.ppid;

function send(message: WorkerMessage): void {
  // A busy worker handles no events, so this is where it notices that its parent was killed.
  if (process.ppid !== parent) process.exit();
  if (parentPort) parentPort.postMessage(message);
  else process.send?.(message, (error: Error | null) => error && process.exit());
}

if (parentPort) parentPort.on('message', ({ data }) => void perform(data, send));
else process.on('message', (request: TaskRequest) => void perform(request, send));
