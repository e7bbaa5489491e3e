/**
 * `npm run check-package`: installs the tarball, and the last commit by its git URL, each in an empty folder, and
 * uses them as a user would. It needs the npm registry. Name `tarball` or `git` to check only that one.
 */
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { root } from './prepare.js';

const { npm_execpath: npmScript, npm_node_execpath: userNode, PATH = '' } = process.env;
assert(npmScript && userNode, 'Run this as "npm run check-package".');

// A user has neither this project's tools nor its Node.js on the path.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(path$|npm_package_|npm_config_local_prefix)/i.test(name),
    ),
  ),
  PATH: PATH.split(delimiter)
    .filter((folder) => !folder.endsWith(join('node_modules', '.bin')))
    .join(delimiter),
};
const output = (cwd, command, ...args) =>
  execFileSync(command, args, {
    cwd,
    env,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
    maxBuffer: 1e8,
  });
const npm = (cwd, ...args) => output(cwd, userNode, npmScript, ...args);

const sources = {
  tarball(scratch) {
    npm(root, 'pack', '--loglevel=error', '--pack-destination', scratch);
    return join(
      scratch,
      readdirSync(scratch).find((name) => name.endsWith('.tgz')),
    );
  },
  git: () =>
    `git+${pathToFileURL(root).href.replace(/\/$/, '')}#${output(root, 'git', 'rev-parse', 'HEAD').trim()}`,
};

function checkCommandLine(folder, installed, workspace) {
  const counterweight = (...args) =>
    npm(folder, 'exec', '--offline', '--', 'counterweight', ...args, ...workspace);
  const runs = JSON.parse(
    counterweight('run', join(installed, 'examples', 'sample-workspace.json'), '--json'),
  );
  const { id, result } = runs.at(-1);
  assert(result.hybrid > 0 && result.hybrid < result.defaultFree, 'Default must lower the price.');
  counterweight('export', String(id), '--out', 'report.pdf');
  assert.equal(readFileSync(join(folder, 'report.pdf'), 'latin1').slice(0, 5), '%PDF-');
  return id;
}

async function checkServer(installed, workspace, run) {
  const server = spawn(userNode, [join(installed, 'bin', 'counterweight.js'), 'serve', ...workspace], {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(server, 'exit');
  try {
    const { value: line = '' } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
    const url = new URL(line.split(' ').at(-1));
    const [, script] = /src="([^"]+\.js)"/.exec(await (await fetch(url)).text());
    assert.equal((await fetch(new URL(script, url))).status, 200);
    const answer = await fetch(new URL('/api/runs.rerun', url), {
      method: 'POST',
      headers: { Authorization: `Bearer ${url.searchParams.get('token')}` },
      body: JSON.stringify({ run }),
    });
    const { reply } = JSON.parse((await answer.text()).trim().split('\n').at(-1));
    assert.equal(reply.value?.matches, true, 'A worker must repeat the run.');
  } finally {
    server.kill();
    await ended;
  }
}

function checkLibrary(folder, installed) {
  cpSync(join(installed, 'examples'), folder, { recursive: true });
  assert.match(output(folder, userNode, 'library.mjs'), /From the bank: +\d/);
  const tools = join(root, 'node_modules');
  const options = ['--noEmit', '--strict', '--allowJs', '--module', 'nodenext', '--types', 'node'];
  output(
    folder,
    userNode,
    join(tools, 'typescript/bin/tsc'),
    ...options,
    '--typeRoots',
    join(tools, '@types'),
    'library.mjs',
  );
}

const scratch = mkdtempSync(join(tmpdir(), 'counterweight-package-'));
try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sources)) {
    assert(Object.hasOwn(sources, name), `"${name}" is neither tarball nor git.`);
    const folder = join(scratch, name);
    const installed = join(folder, 'node_modules', 'counterweight');
    const workspace = ['--workspace', join(folder, 'check.counterweight')];
    mkdirSync(folder);
    // Without it npm would install into a parent folder that has one.
    writeFileSync(join(folder, 'package.json'), '{}');
    npm(folder, 'install', '--no-audit', '--no-fund', '--prefer-offline', sources[name](scratch));
    await checkServer(installed, workspace, checkCommandLine(folder, installed, workspace));
    checkLibrary(folder, installed);
    console.log(`${name}: run, export, serve, the library and its types work.`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
