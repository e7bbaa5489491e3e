import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { counterweight, jobFile, start } from '../support/command-line.ts';
import { newFolder, newWorkspace, ROOT } from '../support/workstation.ts';
import { deskJob, writeDay } from './support.ts';

test('the morning run of the manual works, and one that is killed leaves yesterday whole', async () => {
  const [folder, workspace] = [newFolder(), newWorkspace()];
  const command = (...args) => counterweight(...args, '--workspace', workspace);
  writeDay(folder, '2024-06-25');
  await command('run', jobFile({ ...deskJob(folder), name: 'Equity' }));
  const before = (await command('list', '--json')).json();
  writeDay(folder, '2024-06-26');

  const killed = start(['refresh', 'Equity', '--workspace', workspace]);
  killed.child.stderr.once('data', () => killed.child.kill('SIGKILL'));
  const { status } = await killed.ended;
  // A fast machine may finish before it reports any progress.
  if (status !== 0) expect((await command('list', '--json')).json()).toEqual(before);

  const page = readFileSync(join(ROOT, 'docs', 'tasks', 'morning-run.md'), 'utf8');
  const lines = [...page.matchAll(/^counterweight ((?:refresh|export) [^&\n]*)/gm)].map(([, line]) =>
    line.trim(),
  );
  expect(lines).toHaveLength(2);
  for (const line of lines) {
    const done = await command(
      ...line.split(' ').map((word) => (word.endsWith('.pdf') ? join(folder, word) : word)),
    );
    expect(done.status).toBe(0);
  }
  expect(readFileSync(join(folder, 'morning.pdf'), 'latin1')).toMatch(/^%PDF/);
  expect((await command('refresh', 'Equity', '--json')).json()).toMatchObject({
    kind: 'desk',
    saved: 0,
    result: { asOf: '2024-06-26', change: { from: '2024-06-25' } },
  });
  expect((await command('history', 'Equity', '--json')).json().map(({ asOf }) => asOf)).toEqual([
    '2024-06-25',
    '2024-06-26',
  ]);
});
