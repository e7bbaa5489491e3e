/**
 * `npm run check-package`: follows the README in a fresh clone, and installs the tarball and the last commit by its git
 * URL, each in an empty folder. It does so as a user would, with this Node.js, npm 10, and no Python or compiler on the
 * path. It needs the npm registry. Name `clone`, `tarball` or `git` to check only those.
 */
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { root, spawnNpm } from '../bin/runtime.js';

/** The one that comes with Node.js 20. */
const NPM = 'npm@10.8.2';
const TOOLS = ['sh', 'env', 'git', 'uname', 'sed', 'basename', 'dirname'];
const isWindows = process.platform === 'win32';

const scratch = mkdtempSync(join(tmpdir(), 'counterweight-package-'));
const userNode = process.env.npm_node_execpath ?? process.execPath;
const npmScript = join(scratch, 'node_modules', 'npm', 'bin', 'npm-cli.js');
const folders = process.env.PATH.split(delimiter).filter(
  (path) => !path.endsWith(join('node_modules', '.bin')),
);

/** A path that holds only Node.js, npm, git and what they call. Windows keeps its own. */
function barePath() {
  if (isWindows) return folders.join(delimiter);
  const bin = join(scratch, 'bin');
  const found = (tool) => folders.map((folder) => join(folder, tool)).find((path) => existsSync(path));
  const links = [['node', userNode], ['npm', npmScript], ...TOOLS.map((tool) => [tool, found(tool)])];
  mkdirSync(bin);
  for (const [name, target] of links) symlinkSync(target, join(bin, name));
  return bin;
}

const OURS = /^(path$|npm_package_|npm_config_local_prefix|npm_execpath|npm_node_execpath)/i;
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !OURS.test(name))),
  PATH: barePath(),
  // So that no Node.js that was fetched earlier is found.
  XDG_CACHE_HOME: join(scratch, 'cache'),
  npm_config_prefer_offline: 'true',
  npm_config_loglevel: 'error',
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

/** The last commit, whatever state the working tree is in. */
function clone() {
  const folder = join(scratch, 'clone');
  if (!existsSync(folder)) output(scratch, 'git', 'clone', '--quiet', root, folder);
  return folder;
}

const sources = {
  tarball() {
    if (!existsSync(join(clone(), 'node_modules'))) npm(clone(), 'ci', '--no-audit', '--no-fund');
    npm(clone(), 'pack', '--pack-destination', scratch);
    return join(
      scratch,
      readdirSync(scratch).find((name) => name.endsWith('.tgz')),
    );
  },
  git: () => `git+${pathToFileURL(clone()).href}#${output(clone(), 'git', 'rev-parse', 'HEAD').trim()}`,
};

function checkCommandLine(folder, installed, workspace) {
  const counterweight = (...args) =>
    npm(folder, 'exec', '--offline', '--', 'counterweight', ...args, ...workspace);
  const runs = JSON.parse(counterweight('run', join(installed, 'examples', 'calibrated-put.json'), '--json'));
  const { id } = runs.at(-1);
  counterweight('export', String(id), '--out', 'report.pdf');
  assert.equal(readFileSync(join(folder, 'report.pdf'), 'latin1').slice(0, 5), '%PDF-');
  return id;
}

/** Starts the browser host by `args`, gives `use` a function that calls it, and stops it as Ctrl+C would. */
async function whileServing(cwd, args, use) {
  const server = spawn(userNode, args, {
    cwd,
    env,
    detached: !isWindows,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(server, isWindows ? 'exit' : 'close');
  try {
    let url;
    for await (const line of createInterface(server.stdout)) {
      if ((url = /^Counterweight is at (\S+)/.exec(line)?.[1])) break;
    }
    assert(url, 'The app must be served.');
    server.stdout.resume();
    const [, script] = /src="([^"]+\.js)"/.exec(await (await fetch(url)).text());
    assert.equal((await fetch(new URL(script, url))).status, 200);
    await use(async (method, parameters) => {
      const answer = await fetch(new URL(`/api/${method}`, url), {
        method: 'POST',
        headers: { Authorization: `Bearer ${new URL(url).searchParams.get('token')}` },
        body: JSON.stringify(parameters),
      });
      const { reply } = JSON.parse((await answer.text()).trim().split('\n').at(-1));
      assert.equal(reply.error, undefined);
      return reply.value;
    });
  } finally {
    if (server.exitCode === null) process.kill(isWindows ? server.pid : -server.pid, 'SIGINT');
    await ended;
  }
}

async function checkClone() {
  const workspace = join(scratch, 'clone.counterweight');
  await whileServing(
    clone(),
    [npmScript, 'start', '--', '--browser', '--workspace', workspace],
    async (call) => {
      const input = { valuationDate: '2024-06-28', maturity: '5Y', quotedSpread: 0.016, rate: 0.04 };
      await call('runs.save', { ticket: (await call('jobs.run', { kind: 'cds', input })).ticket });
    },
  );
  assert(isWindows || !existsSync(`${workspace}-wal`), 'Ctrl+C must close the workspace.');
  npm(clone(), 'test', '--', 'test/numerics/quadrature');
  console.log('clone: npm start and npm test work.');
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

async function checkInstall(name) {
  assert(Object.hasOwn(sources, name), `"${name}" is not clone, tarball or git.`);
  const folder = join(scratch, name);
  const installed = join(folder, 'node_modules', 'counterweight');
  const workspace = ['--workspace', join(folder, 'check.counterweight')];
  mkdirSync(folder);
  // Without it npm would install into a parent folder that has one.
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ scripts: { which: 'node --version' } }));
  npm(folder, 'install', '--no-audit', '--no-fund', sources[name]());
  // From a lock file, npm 10 knows less of each package than it did at first.
  if (name === 'tarball') npm(folder, 'ci', '--no-audit', '--no-fund');
  const run = checkCommandLine(folder, installed, workspace);
  await whileServing(
    folder,
    [join(installed, 'bin', 'counterweight.js'), 'serve', ...workspace],
    async (call) => assert((await call('runs.rerun', { run })).matches, 'A worker must repeat the run.'),
  );
  checkLibrary(folder, installed);
  assert.equal(npm(folder, 'run', '--silent', 'which'), output(folder, userNode, '--version'));
  console.log(
    `${name}: run, export, serve, the library and its types work, and the project keeps its Node.js.`,
  );
}

try {
  const options = ['--prefix=.', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  assert.equal(spawnNpm(['install', NPM, ...options], { cwd: scratch, stdio: 'inherit' }).status, 0);
  console.log(`With Node.js ${output(scratch, userNode, '--version').trim()} and ${NPM}:`);
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : ['clone', ...Object.keys(sources)])
    await (name === 'clone' ? checkClone() : checkInstall(name));
} finally {
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
