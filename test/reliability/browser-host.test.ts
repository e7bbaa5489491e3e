import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { startServer } from '../../src-main/hosts/browser/server.ts';
import { parameters } from '../../src-main/workstation/api.ts';
import { counterweight, serve } from '../support/command-line.ts';
import { endlessJob, openWithWorkers, PRICES, refused, ROOT } from '../support/workstation.ts';

const RENDERER = join(ROOT, 'out', 'renderer');
const workstation = openWithWorkers();
const answer = vi.spyOn(workstation, 'answer');
let server, url, token;

beforeAll(async () => {
  server = await startServer(workstation, RENDERER, 0);
  url = new URL(server.url);
  token = url.searchParams.get('token');
});
afterAll(() => server.close());

/** Always to this test's own server. Unlike fetch, it sends the path and the headers as they are given. */
async function ask(path, { method = 'GET', headers = {}, body = '' } = {}) {
  const sent = request({ host: url.hostname, port: url.port, path, method, headers, agent: false });
  const [response] = await once(sent.end(body), 'response');
  const text = Buffer.concat(await response.toArray()).toString();
  return { status: response.statusCode, headers: response.headers, text };
}

const post = (method, body, headers = {}) =>
  ask(`/api/${method}`, { method: 'POST', body, headers: { Authorization: `Bearer ${token}`, ...headers } });
const replyTo = async (method, given) => JSON.parse((await post(method, JSON.stringify(given))).text).reply;

test('it is bound to loopback, with a new token at each launch', async () => {
  const other = await startServer(workstation, RENDERER, 0);
  other.close();
  expect(url.hostname).toBe('127.0.0.1');
  expect(token).toMatch(/^[\w-]{32}$/);
  expect(other.url).not.toContain(token);
  expect((await refused(startServer(workstation, RENDERER, Number(url.port)))).field).toBe('port');
});

test('the page needs the token, and comes with a strict policy', async () => {
  for (const path of ['/', '/index.html', '/?token=', `/?token=${'a'.repeat(32)}`])
    expect((await ask(path)).status).toBe(401);
  const { status, headers, text } = await ask(`/?token=${token}`);
  expect([status, text]).toEqual([200, readFileSync(join(RENDERER, 'index.html'), 'utf8')]);
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
  expect(headers['referrer-policy']).toBe('no-referrer');
});

test.each([
  [401, { Authorization: '' }],
  [401, { Authorization: `Bearer ${'a'.repeat(32)}` }],
  [403, { Host: 'other.test' }],
  [403, { Host: '127.0.0.1.other.test' }],
  [403, { Origin: 'http://other.test' }],
  [403, { Origin: 'http://127.0.0.1:1' }],
  [403, { Origin: 'null' }],
  [413, { 'Content-Length': '1000000000' }],
  [413, { 'Transfer-Encoding': 'chunked' }],
])('status %i for %j, before the workstation is asked', async (status, headers) => {
  answer.mockClear();
  const response = await post('runs.list', '{}', headers);
  expect(response.status).toBe(status);
  expect(response.headers['access-control-allow-origin']).toBeUndefined();
  expect(answer).not.toHaveBeenCalled();
});

test('its own origin is answered, also through a tunnel on another port', async () => {
  for (const host of [url.host, 'localhost:9000'])
    expect((await post('runs.list', '{}', { Host: host, Origin: `http://${host}` })).status).toBe(200);
});

test('the API takes only POST with JSON', async () => {
  expect((await ask('/api/runs.list', { headers: { Authorization: `Bearer ${token}` } })).status).toBe(405);
  expect((await post('runs.list', '{"cut')).status).toBe(400);
});

test.each([
  '/../main/cli.js',
  '/%2e%2e/main/cli.js',
  '/assets/../../../package.json',
  '/..\\main\\cli.js',
  '/assets/',
  '/%',
])('nothing is served at %s', async (path) => {
  expect((await ask(`${path}?token=${token}`)).status).toBe(404);
});

test('every method refuses parameters that it does not know', async () => {
  for (const method of Object.keys(parameters))
    expect((await replyTo(method, { stray: 1 })).error.message, method).toMatch(
      /^[\w.]+: (Invalid|Unrecognized)/,
    );
  for (const method of ['constructor', 'runJobFile', ''])
    expect((await replyTo(method, {})).error.message).toContain('Unknown method');
});

test('no request can name a file on disk', async () => {
  const input = { prices: { file: PRICES, column: 'Index' }, rate: 0.02 };
  expect((await replyTo('jobs.run', { kind: 'fit-garch', input })).error.message).toContain(
    'Import the file',
  );
  expect((await replyTo('examples.run', { name: '../package' })).error.message).toContain('no example');
});

test('progress streams, and closing the connection cancels the job', async () => {
  const headers = { Authorization: `Bearer ${token}` };
  const sent = request(new URL('/api/jobs.run', url), { method: 'POST', headers });
  const [response] = await once(sent.end(JSON.stringify(endlessJob())), 'response');
  const [chunk] = await once(response, 'data');
  expect(JSON.parse(String(chunk).split('\n')[0]).progress.fraction).toBeLessThan(1);
  response.destroy();
  expect(await answer.mock.results.at(-1).value).toMatchObject({ error: { cancelled: true } });
});

test.skipIf(process.platform === 'win32')('serve stops cleanly, and refuses a port in use', async () => {
  const { child, ended, call, url: own } = await serve();
  expect((await call('workspace.describe')).value.runs).toBe(0);
  expect(await counterweight('serve', '--port', own.port)).toMatchObject({ status: 2 });
  child.kill('SIGTERM');
  expect((await ended).status).toBe(0);
});
