import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { counterweight } from '../support/command-line.ts';
import { newFolder, ROOT } from '../support/workstation.ts';

const page = readFileSync(join(ROOT, 'docs', 'command-line.md'), 'utf8');

test.skipIf(process.platform === 'win32')('the commands of the manual work in order', () => {
  const script = [...page.matchAll(/```sh\n([^]*?)```/g)].map(([, block]) => block).join('');
  const scratch = newFolder();
  const { status, stderr } = spawnSync('sh', ['-eu', '-c', script], {
    cwd: ROOT,
    env: { ...process.env, TMPDIR: scratch, PATH: dirname(process.execPath) + delimiter + process.env.PATH },
    encoding: 'utf8',
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  expect(status, stderr).toBe(0);
  const written = readdirSync(
    join(
      scratch,
      readdirSync(scratch).find((name) => name.startsWith('tmp.')),
    ),
  );
  expect(written).toEqual(expect.arrayContaining(['put.pdf', 'comparison.xlsx', 'other.counterweight']));
});

test('the manual names every command', async () => {
  const commands = [...(await counterweight('--help')).stdout.matchAll(/^ {2}(\w+) \[options\]/gm)];
  expect(commands.length).toBeGreaterThan(10);
  for (const [, command] of commands) expect(page).toMatch(new RegExp(`^\\|.*\`${command}[ \`]`, 'm'));
});
