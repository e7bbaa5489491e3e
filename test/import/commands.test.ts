import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readOptionsSchema } from '../../src-core/import/reading.ts';
import { counterweight } from '../support/command-line.ts';
import { newFolder } from '../support/workstation.ts';

test('every read option is a flag', async () => {
  const { stdout } = await counterweight('inspect', '--help');
  for (const option of Object.keys(readOptionsSchema.shape))
    expect(stdout).toContain(`--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)} <`);
});

test('a question names its flag, which answers it', async () => {
  const file = join(newFolder(), 'positions.csv');
  writeFileSync(file, 'Symbol,Quantity\nQRS 06/18/2027 55.00 C,5\nQRS 06/18/2027 40.00 P,-2\n');
  expect(await counterweight('import', file)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('(--multiplier)'),
  });
  expect((await counterweight('inspect', file, '--multiplier', 'ten')).stderr).toContain(
    '--multiplier must be a number above zero',
  );
  const { json } = await counterweight(
    'inspect',
    file,
    '--multiplier',
    '100',
    '--counterparty',
    'Acct',
    '--json',
  );
  expect(json().rows).toMatchObject([{ counterparty: 'Acct', quantity: 500 }, { quantity: -200 }]);
});
