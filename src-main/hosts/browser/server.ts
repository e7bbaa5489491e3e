import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import type * as Http from 'node:http';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { Refusal } from '../../../src-core/errors.ts';
import { isObject } from '../../../src-core/jobs/framework/paths.ts';
import { MAX_FILE_BYTES } from '../../files/limits.ts';
import type { Workstation } from '../../workstation/workstation.ts';
import { rendererFiles, SECURITY_HEADERS, type FindFile } from '../renderer-files.ts';

/** An import would evaluate every export, and so load Node's whole HTTP client at each start. */
const { createServer } = createRequire(import.meta.url)('node:http') as typeof Http;

const LOOPBACK = '127.0.0.1';
/** Any port, because a tunnel from another machine may use its own. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost)(:\d{1,5})?$/;
/** A file travels in base64. */
const MAX_BODY_BYTES = MAX_FILE_BYTES * 1.4;
const NO_TOKEN = 'Open the address that counterweight serve printed, with its token.';

function refuse(response: ServerResponse, status: number, message: string): void {
  response
    .writeHead(status, {
      ...SECURITY_HEADERS,
      'Content-Type': 'text/plain; charset=utf-8',
      Connection: 'close',
    })
    .end(message);
}

function isToken(text: string, token: string): boolean {
  const [given, wanted] = [Buffer.from(text), Buffer.from(token)];
  return given.length === wanted.length && timingSafeEqual(given, wanted);
}

/** The parameters, with `bytes` turned back from base64. Null when the body is not JSON. */
async function readParameters(request: IncomingMessage): Promise<unknown> {
  try {
    const parameters: unknown = JSON.parse(Buffer.concat(await request.toArray()).toString());
    const hasBytes = isObject(parameters) && typeof parameters.bytes === 'string';
    return hasBytes ? { ...parameters, bytes: Buffer.from(String(parameters.bytes), 'base64') } : parameters;
  } catch {
    return null;
  }
}

/** Answers with lines of JSON: progress reports, then the reply. Closing the connection cancels the call. */
async function answerCall(
  workstation: Workstation,
  method: string,
  request: IncomingMessage,
  response: ServerResponse,
) {
  const parameters = await readParameters(request);
  if (parameters === null) return refuse(response, 400, 'The body must be JSON.');
  const closed = new AbortController();
  response.on('close', () => closed.abort());
  response.writeHead(200, {
    ...SECURITY_HEADERS,
    'Content-Type': 'application/x-ndjson',
    'Cache-Control': 'no-store',
  });
  const line = (message: object) => `${JSON.stringify(message)}\n`;
  const reply = await workstation.answer(method, parameters, {
    signal: closed.signal,
    onProgress: (progress) => response.write(line({ progress })),
  });
  if ('value' in reply && isObject(reply.value) && reply.value.bytes instanceof Uint8Array) {
    reply.value = { ...reply.value, bytes: Buffer.from(reply.value.bytes).toString('base64') };
  }
  response.end(line({ reply }));
}

async function route(
  workstation: Workstation,
  findFile: FindFile,
  token: string,
  request: IncomingMessage,
  response: ServerResponse,
) {
  const { host = '', origin } = request.headers;
  if (!LOOPBACK_HOST.test(host))
    return refuse(response, 403, 'This server answers only at its loopback address.');
  if (origin !== undefined && origin !== `http://${host}`)
    return refuse(response, 403, 'Requests from other sites are refused.');

  const [path, query] = (request.url ?? '/').split('?');
  if (path.startsWith('/api/')) {
    if (!isToken(request.headers.authorization ?? '', `Bearer ${token}`))
      return refuse(response, 401, NO_TOKEN);
    if (request.method !== 'POST') return refuse(response, 405, 'Use POST.');
    if (!(Number(request.headers['content-length']) <= MAX_BODY_BYTES))
      return refuse(response, 413, 'The request is too large, or has no length.');
    return answerCall(workstation, path.slice('/api/'.length), request, response);
  }
  const isPage = path === '/' || path === '/index.html';
  if (isPage && !isToken(new URLSearchParams(query).get('token') ?? '', token)) {
    return refuse(response, 401, NO_TOKEN);
  }
  const file = request.method === 'GET' ? await findFile(path) : null;
  if (file) response.writeHead(200, file.headers).end(file.bytes);
  else refuse(response, 404, 'Not found.');
}

/** Serves the window and the API on loopback, to whoever holds this launch's token. */
export async function startServer(workstation: Workstation, rendererFolder: string, port: number) {
  const token = randomBytes(24).toString('base64url');
  const findFile = await rendererFiles(rendererFolder);
  const server = createServer((request, response) => {
    route(workstation, findFile, token, request, response).catch(() => response.destroy());
  });
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    throw new Refusal(
      `Cannot listen on port ${port} (${(error as NodeJS.ErrnoException).code}). Choose another with --port.`,
      'port',
    );
  }
  const bound = server.address() as AddressInfo;
  return {
    url: `http://${bound.address}:${bound.port}/?token=${token}`,
    close: () => server.close().closeAllConnections(),
  };
}
