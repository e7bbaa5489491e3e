import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { fitGarch, kinds, priceHybrid, Refusal, runJob } from '../../src-core/index.ts';
import { sp500, SP500_FILE } from '../support/jobs.ts';

const node = (args, options = {}) => execFileSync(process.execPath, args, { encoding: 'utf8', ...options });
const [{ job, expect: reference }] = JSON.parse(readFileSync('test/cases/hybrid.json', 'utf8'));

/** A project with the built package in it, and no other package. */
function project() {
  const folder = mkdtempSync(join(tmpdir(), 'counterweight-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const installed = join(folder, 'node_modules', 'counterweight');
  mkdirSync(installed, { recursive: true });
  for (const path of ['package.json', 'out/main', 'out/types'])
    cpSync(path, join(installed, path), { recursive: true });
  return folder;
}

function refusalOf(action) {
  try {
    action();
  } catch (error) {
    expect(error).toBeInstanceOf(Refusal);
    return error;
  }
  throw new Error('It was not refused.');
}

describe('the library', () => {
  it('prices a reference case', () => {
    expect(priceHybrid(job.input).result.hybrid).toBeCloseTo(reference.hybrid, 7);
    expect(kinds.map(({ kind }) => kind)).toEqual(expect.arrayContaining(['hybrid', 'fit-garch', 'book']));
  });

  it('fits values as the command line fits their file', () => {
    const file = join(project(), 'job.json');
    const prices = { file: fileURLToPath(SP500_FILE), column: 'adjclose' };
    writeFileSync(file, JSON.stringify({ kind: 'fit-garch', input: { prices } }));
    const { result } = JSON.parse(node(['bin/counterweight.js', 'run', file, '--json', '--no-save']));
    expect(fitGarch({ prices: sp500().content }).result.pricing).toEqual(result.pricing);
  });

  it('names the field of bad data, and reads no file', () => {
    const dates = ['2024-01-02', '2024-01-03', '2024-01-03'];
    const fieldOf = (prices) => refusalOf(() => fitGarch({ prices })).field;
    expect(fieldOf({ dates, values: [1, 2, 3] })).toBe('prices.dates.2');
    expect(fieldOf({ dates, values: [1, NaN, 3] })).toBe('prices.values.1');
    expect(fieldOf({ file: 'prices.csv' })).toBe('prices');
    expect(refusalOf(() => runJob('nothing', {})).field).toBe('kind');
  });

  it('stops a job whose progress listener throws', () => {
    const onProgress = () => {
      throw new RangeError('Enough');
    };
    expect(() => priceHybrid({ ...job.input, engine: 'simulation' }, { onProgress })).toThrow('Enough');
  });

  it('runs its example, which prints what its page shows', () => {
    const folder = project();
    cpSync('examples', folder, { recursive: true });
    const page = readFileSync('docs/library.md', 'utf8');
    expect(page).toContain(`\`\`\`text\n${node(['library.mjs'], { cwd: folder })}\`\`\``);
    writeFileSync(join(folder, 'page.mjs'), /```js\n(.*?)```/s.exec(page)[1]);
    expect(page).toContain(`// ${node(['page.mjs'], { cwd: folder }).trim()}\n`);
  });

  it('has declarations that stand alone, and that catch a wrong field', () => {
    const folder = project();
    writeFileSync(
      join(folder, 'use.mts'),
      `import { priceHybrid, runJob, type HybridInput } from 'counterweight';
      declare const input: HybridInput;
      export const price: number = priceHybrid(input).result.hybrid;
      // @ts-expect-error There is no such figure.
      priceHybrid(input).result.hybird;
      // @ts-expect-error There is no such type of option.
      priceHybrid({ ...input, option: { ...input.option, type: 'swap' } });
      const terms = { valuationDate: '2024-06-28', maturity: '5Y', rate: 0.04, quotedSpread: 0.01 };
      export const upfront: number = runJob('cds', terms).result.upfront;
      // @ts-expect-error A recovery is a number.
      runJob('cds', { ...terms, recovery: '40%' });
      // @ts-expect-error A CDS has no such figure.
      runJob('cds', terms).result.hybrid;
      runJob('fit-garch', { prices: { dates: [], values: [] } }).result.logLikelihood.toFixed();
      runJob('greeks', { job: { kind: 'cds', input: terms } }).result.greeks[0].name.toUpperCase();
      // @ts-expect-error An inner job is checked too.
      runJob('greeks', { job: { kind: 'hybrid', input: terms } });
      declare const kind: string;
      runJob(kind, {}).result.anything;
      runJob<{ upfront: number }>('cds', {}).result.upfront.toFixed();`,
    );
    const declarations = readFileSync('out/types/jobs/types.d.ts', 'utf8');
    for (const { kind } of kinds) expect(declarations).toContain(`"${kind}": {\n"input": {`);
    expect(declarations).not.toMatch(/: any\b/);
    const options = ['--noEmit', '--strict', '--module', 'nodenext', '--lib', 'es2023', 'use.mts'];
    const tsc = resolve('node_modules/typescript/bin/tsc');
    expect(spawnSync(process.execPath, [tsc, ...options], { cwd: folder, encoding: 'utf8' })).toMatchObject({
      stdout: '',
      status: 0,
    });
  });
});

it('queries an implausible value, as the workstation does', () => {
  const { warnings, caveats } = runJob('replication', {
    option: { type: 'call', strike: 100, maturity: 1 },
    rate: 0.03,
    stock: { spot: 100, volatility: 0.0025 },
    counterparty: { intensity: 0.02 },
  });
  expect(caveats).toMatchObject([
    { code: 'implausible', about: 'stock.volatility', fix: { set: { 'stock.volatility': 0.25 } } },
  ]);
  expect(warnings).toEqual([`${caveats[0].message} Did you mean 25%?`]);
});
