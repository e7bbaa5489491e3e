/** What a utility process gives its entry: `process.parentPort`, and no `process.send`. */
import { EventEmitter } from 'node:events';
import { pathToFileURL } from 'node:url';

const send = process.send.bind(process);
delete process.send;
const parentPort = Object.assign(new EventEmitter(), { postMessage: (message) => void send(message) });
process.parentPort = parentPort;

// Messages wait until there is a listener. The clone turns a Buffer into a plain Uint8Array, as Electron does.
const waiting = [];
const deliver = () => {
  while (waiting.length > 0 && parentPort.listenerCount('message') > 0)
    parentPort.emit('message', { data: structuredClone(waiting.shift()), ports: [] });
};
process.on('message', (message) => waiting.push(message) && deliver());
parentPort.on('newListener', () => setImmediate(deliver));
process.on('unhandledRejection', (reason) => console.warn(`UnhandledPromiseRejectionWarning: ${reason}`));
process.on('disconnect', () => process.exit());

await import(pathToFileURL(process.argv[2]).href);
