import type { Progress, Reply } from '../../src-main/workstation/api.ts';
import type { Bridge, Push } from '../../src-main/workstation/bridge.ts';

const LOST =
  'The connection to Counterweight is lost. Start "counterweight serve" again and open the address that it prints.';
/** Browsers let a request outlive its page only if it is small. */
const KEEPALIVE_BYTES = 30_000;
const SENT_ON_LEAVING = ['workspace.remember', 'runs.relabel'];

const failure = (message: string, cancelled = false): Reply => ({
  error: { message, field: null, cancelled },
});

function toBase64(bytes: Uint8Array): string {
  const chunks = [];
  for (let start = 0; start < bytes.length; start += 0x8000)
    chunks.push(String.fromCharCode(...bytes.subarray(start, start + 0x8000)));
  return btoa(chunks.join(''));
}

const fromBase64 = (text: string) => Uint8Array.from(atob(text), (character) => character.charCodeAt(0));

/** JSON has no bytes, so the `bytes` of a request or a reply travel as base64. */
function withBytes<From>(message: unknown, convert: (bytes: From) => unknown): unknown {
  const hasBytes = typeof message === 'object' && message !== null && 'bytes' in message;
  return hasBytes ? { ...message, bytes: convert(message.bytes as From) } : message;
}

/** Reads lines of JSON: progress reports, then the reply. */
async function readReply(
  body: NonNullable<Response['body']>,
  onProgress: (progress: Progress) => void,
): Promise<Reply> {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = chunk.value.split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    for (const line of lines) {
      const message = JSON.parse(line) as { progress: Progress } | { reply: Reply };
      if ('progress' in message) onProgress(message.progress);
      else
        return 'value' in message.reply
          ? { value: withBytes(message.reply.value, fromBase64) }
          : message.reply;
    }
  }
  return failure(LOST);
}

export function browserBridge(): Bridge {
  const token = new URLSearchParams(location.search).get('token');
  const open = new Map<number, AbortController>();
  const listeners: ((push: Push) => void)[] = [];
  return {
    async call(call, method, parameters) {
      // As Electron's IPC does, so that what it could not send fails here too.
      const sent = structuredClone(parameters);
      const control = new AbortController();
      open.set(call, control);
      try {
        const body = JSON.stringify(withBytes(sent, toBase64));
        const response = await fetch(`/api/${method}`, {
          method: 'POST',
          headers: { Authorization: `Bearer ${token}` },
          body,
          signal: control.signal,
          keepalive: SENT_ON_LEAVING.includes(method) && body.length < KEEPALIVE_BYTES,
        });
        if (!response.ok || !response.body) return failure(await response.text());
        return await readReply(response.body, (progress) =>
          listeners.forEach((listener) => listener({ call, progress })),
        );
      } catch {
        return control.signal.aborted ? failure('Cancelled.', true) : failure(LOST);
      } finally {
        open.delete(call);
      }
    },
    cancel: (call) => open.get(call)?.abort(),
    listen: (listener) => void listeners.push(listener),
    saveFile(name, bytes) {
      const href = URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>]));
      Object.assign(document.createElement('a'), { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
      return Promise.resolve({ value: name });
    },
  };
}
