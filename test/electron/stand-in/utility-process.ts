import { fork } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { fileURLToPath } from 'node:url';

const CHILD = fileURLToPath(new URL('utility-child.mjs', import.meta.url));

/** A real process. It has no id and cannot be killed until it has spawned, and posting to a dead one does nothing. */
export class UtilityProcess extends EventEmitter {
  pid = undefined;
  stderr;
  #child;

  constructor(entry, { stdio = 'inherit' } = {}) {
    super();
    const [input, ...outputs] = Array.isArray(stdio) ? stdio : ['ignore', stdio, stdio];
    if (input !== 'ignore') throw new Error('stdin value other than ignore is not supported.');
    const child = fork(CHILD, [entry], {
      serialization: 'advanced',
      stdio: [input, ...outputs, 'ipc'],
      execArgv: [],
    });
    this.#child = child;
    this.stderr = child.stderr;
    child.on('spawn', () => {
      this.pid = child.pid;
      this.emit('spawn');
    });
    child.on('message', (message) => this.emit('message', structuredClone(message)));
    child.on('exit', (code) => {
      [this.pid, this.stderr] = [undefined, null];
      this.emit('exit', code ?? 1);
    });
  }

  postMessage(message) {
    const copy = structuredClone(message);
    if (this.#child.connected) this.#child.send(copy, () => {});
  }

  kill() {
    return this.pid !== undefined && this.#child.kill('SIGTERM');
  }
}
