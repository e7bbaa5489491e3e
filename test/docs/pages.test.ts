import { spawnSync } from 'node:child_process';
import { existsSync, globSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import * as fields from '../../scripts/field-tables.ts';
import * as validation from '../../scripts/validation-tables.ts';
import { catalogue } from '../../src-core/jobs/catalogue.ts';
import { execute } from '../../src-core/jobs/framework/execute.ts';
import { counterweight } from '../support/command-line.ts';
import { expectWithin } from '../support/jobs.ts';
import { newFolder, ROOT } from '../support/workstation.ts';

const pages = globSync(['README.md', 'docs/**/*.md'], { cwd: ROOT });
const read = (page) => readFileSync(resolve(ROOT, page), 'utf8');
const blocksOf = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm'))].map(([, block]) => block);
const jobsOf = (page) => blocksOf(page, 'json').filter((block) => block.includes('"kind"'));

async function expectToRun(file) {
  const { status, stdout, json } = await counterweight('run', file, '--json');
  expect(status, stdout.slice(0, 1000)).toBe(0);
  for (const outcome of [json()].flat()) expect(outcome).toHaveProperty('result');
  return json();
}

const numbersIn = (value) =>
  typeof value === 'object' ? Object.values(value ?? {}).flatMap(numbersIn) : [value].filter(Number.isFinite);

/** The decimals in each paragraph that follows a job and speaks of "The call", "This investor" or the like. */
const quotedFigures = (page) =>
  [...read(page).matchAll(/^```\n\n((?:The|This) (?:call|put|investor|consumer) [^]*?)\n\n/gm)].flatMap(
    ([, paragraph]) => paragraph.match(/\d+\.\d+/g),
  );

test.each(pages.filter((page) => jobsOf(page).length > 0))(
  'the jobs in %s run from the project’s root, and give the figures that it quotes',
  async (page) => {
    const folder = newFolder();
    symlinkSync(join(ROOT, 'examples'), join(folder, 'examples'), 'junction');
    writeFileSync(
      join(folder, 'jobs.json'),
      JSON.stringify(jobsOf(page).flatMap((block) => JSON.parse(block))),
    );
    const numbers = numbersIn(await expectToRun(join(folder, 'jobs.json')));
    const isGiven = (figure) => numbers.some((one) => one.toFixed(figure.split('.')[1].length) === figure);
    expect(quotedFigures(page).filter((figure) => !isGiven(figure))).toEqual([]);
  },
);

test.each(globSync('examples/*.json', { cwd: ROOT }))('%s runs', async (file) => {
  await expectToRun(join(ROOT, file));
});

describe('links', () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );

  test.each(pages)('in %s lead somewhere', (page) => {
    const targets = [...read(page).matchAll(/\]\((?!https?:)([^)\s]+)\)/g)].map(([, target]) => target);
    const broken = targets.filter((target) => {
      const [path, anchor] = target.split('#');
      const file = path ? resolve(ROOT, dirname(page), path) : resolve(ROOT, page);
      return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
    });
    expect(broken).toEqual([]);
  });

  test('lead to every kind from the job reference', () => {
    for (const { kind } of catalogue) expect(read('docs/jobs.md')).toContain(`[\`${kind}\`](`);
  });
});

test('the model that the architecture page adds is a working kind', async () => {
  const home = pathToFileURL(join(ROOT, 'src-core/jobs/price/risky-zero/'));
  const file = join(newFolder(), 'index.ts');
  writeFileSync(
    file,
    blocksOf('docs/architecture.md', 'ts')[0].replace(
      /'(\.\.\/.*)'/g,
      (_, path) => `'${new URL(path, home)}'`,
    ),
  );
  const { riskyZero } = await import(file);
  const { result, input } = execute(riskyZero, riskyZero.example);
  expectWithin(riskyZero.present(result, input).headline[0].value, 100 * Math.exp(-0.3), 1e-12);
});

test.each([
  ['validation', validation],
  ['field', fields],
])('the %s tables are as `npm run docs` writes them', async (_, { PAGE, freshPage }) => {
  const page = await freshPage();
  expect(page).not.toMatch(/NaN|undefined/);
  expect(readFileSync(PAGE, 'utf8')).toBe(page);
});

const python = ['python3', '/usr/bin/python3'].find(
  (name) => spawnSync(name, ['-c', 'import pandas']).status === 0,
);

test.runIf(python)('the Python example prints a curve', () => {
  const folder = newFolder();
  const launcher = `#!/bin/sh\nexec "${process.execPath}" "${join(ROOT, 'bin/counterweight.js')}" "$@"\n`;
  writeFileSync(join(folder, 'counterweight'), launcher, { mode: 0o755 });
  const { stdout, stderr } = spawnSync(
    python,
    ['-c', blocksOf('docs/tasks/python-and-excel.md', 'python')[0]],
    {
      cwd: folder,
      encoding: 'utf8',
      env: { ...process.env, PATH: folder + delimiter + process.env.PATH },
    },
  );
  expect(stdout, stderr).toMatch(/1 +2029-06-20 +0\.9\d+/);
});
