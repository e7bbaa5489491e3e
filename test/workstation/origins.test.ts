import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { caveatText } from '../../src-core/errors.ts';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import { describe as formOf, group, number, table } from '../../src-core/jobs/framework/fields.ts';
import { implausibleValues } from '../../src-core/jobs/framework/plausible.ts';
import { mayBeOneName } from '../../src-core/jobs/same-name.ts';
import { originTables } from '../../src-core/report/origin-tables.ts';
import { importBundle, importPrices, newFolder, openWorkstation, saveJobs } from '../support/workstation.ts';

const workstation = openWorkstation();
const prices = (dataset, window = {}) => ({ dataset, ...window });
const put = { option: { type: 'put', strike: 100, maturity: 1 }, rate: 0.03 };

async function run(kind, input, name = undefined) {
  const [id] = await saveJobs(workstation, { kind, input, ...(name && { name }) });
  return workstation.call('runs.get', { run: id });
}
const coded = ({ caveats }, code) => caveats.filter((caveat) => caveat.code === code);

function file(name, ...lines) {
  const path = join(newFolder(), name);
  writeFileSync(path, lines.join('\n'));
  return { file: path };
}

beforeAll(async () => {
  await importPrices(workstation, 'Bank', 'Birch');
  for (const name of ['Stock', 'Index']) await importPrices(workstation, name, name);
  const quotes = file(
    'quotes.csv',
    'Name,Tenor,Spread (bp)',
    'Alder,1Y,50',
    'Alder,5Y,85',
    'Birch,1Y,90',
    'Birch,5Y,120',
  );
  await run('fit-garch', { prices: prices('Stock'), market: prices('Index'), rate: 0.03 }, 'Stock');
  // The rate draws a warning.
  await run('fit-cds', { valuationDate: '2024-06-28', quotes, rate: 0.35 }, 'Curves');
});

const counterparty = (part, name) =>
  run(
    'fit-counterparty',
    {
      ...findKind('fit-counterparty').example,
      name: undefined,
      prices: prices('Birch'),
      market: prices('Index'),
      spreadHistory: undefined,
      recovery: undefined,
      measure: undefined,
      defaultRates: { run: 'Curves', part },
    },
    name,
  );

describe('a price, two links from its quotes', () => {
  let price;
  beforeAll(async () => {
    await counterparty('Birch', 'Fitted');
    price = await run('hybrid', {
      ...put,
      stock: { run: 'Stock', spot: 90, dividendYield: 0.01 },
      market: { run: 'Stock' },
      counterparty: { run: 'Fitted' },
    });
  });

  test('names each block, with its date', () => {
    expect(price.origins.map(({ field, name, asOf }) => [field, name, asOf])).toEqual([
      ['stock', 'Stock', '2024-06-28'],
      ['counterparty', 'Birch', '2024-06-28'],
      ['market', 'Index', '2024-06-28'],
    ]);
    expect(['names-differ', 'dates-differ', 'example-values'].flatMap((code) => coded(price, code))).toEqual(
      [],
    );
  });

  test('lists the quotes of its own name, and no other', () => {
    const text = JSON.stringify(originTables(price.origins)[0].rows);
    expect(text).toContain('1Y 90 bp, 5Y 120 bp');
    expect(text).not.toContain('Alder');
  });

  test('marks what was typed over a fitted value, and only that', () => {
    const overridden = price.origins.flatMap((origin) => origin.overridden);
    expect(overridden).toEqual([expect.objectContaining({ path: 'stock.spot', used: 90 })]);
  });

  test('has the first fit’s warning, without its fix', () => {
    const inherited = coded(price, 'implausible').find(({ message }) => message.includes('“Curves”'));
    expect(inherited).toMatchObject({ via: 'counterparty', message: expect.stringContaining('35%') });
    expect(inherited.fix).toBeUndefined();
    expect(price.caveats.map(caveatText)).toEqual(price.warnings);
  });

  test('passes all that to a study of it, and through a bundle', async () => {
    const study = await run('sweep', {
      job: { run: price.id },
      x: { field: 'option.strike', values: [90, 100] },
    });
    expect(study.origins.map(({ name }) => name)).toEqual(['Stock', 'Birch', 'Index']);
    expect(study.warnings.join()).toContain('“Curves”');

    const other = openWorkstation();
    const { bytes } = await workstation.call('runs.export', { runs: [price.id], format: 'cwbundle' });
    const { added } = await importBundle(other, bytes);
    const copy = await other.call('runs.get', { run: added.at(-1).id });
    expect([copy.caveats, copy.origins]).toEqual([price.caveats, price.origins]);
  });
});

test('shares of one name with the CDS of another are queried', async () => {
  const [caveat] = coded(await counterparty('Alder'), 'names-differ');
  expect(caveat.message).toMatch(/^Birch \(Share prices\) is used with Alder/);
});

test('fits of different years are queried, with or without a valuation date', async () => {
  await run('fit-garch', { prices: prices('Stock', { to: '2021-06-30' }), rate: 0.03 }, 'Old');
  const input = { ...put, stock: { run: 'Old' }, counterparty: { run: 'Curves', part: 'Birch' } };
  const on = async (valuationDate) =>
    coded(await run('replication', { ...input, valuationDate }), 'dates-differ')[0].message;
  expect(await on()).toMatch(
    /Stock \(Stock\) on 2021-06-30 is used with that of Birch \(Counterparty\) on 2024-06-28/,
  );
  expect(await on('2021-06-30')).toMatch(/^The data of Birch \(Counterparty\) on 2024-06-28 is used as if/);
});

test('an example’s counterparty is named once real data stands beside it', async () => {
  const { example } = findKind('replication');
  expect(coded(await run('replication', example), 'example-values')).toEqual([]);
  const mixed = await run('replication', { ...example, stock: { run: 'Stock' } });
  expect(coded(mixed, 'example-values')[0].message).toMatch(/for: Counterparty\.$/);
});

test.each([
  ['GS', 'Goldman Sachs', true],
  ['JPM', 'JPMorgan Chase 5Y', true],
  ['Bank of America', 'BAC US Equity', true],
  ['msft_daily', 'Microsoft', true],
  ['gs_prices', 'cds-history', true],
  ['GS', 'JPM', false],
  ['GS', 'GM', false],
  ['gs_prices_2024', 'jpm_cds_5y', false],
  ['Alder Bank', 'Birch Bank', false],
])('%s and %s may be one name: %s', (first, second, expected) => {
  expect([mayBeOneName(first, second), mayBeOneName(second, first)]).toEqual([expected, expected]);
});

describe('a value far from the usual', () => {
  const rate = number({ label: 'Rate', unit: 'percent', plausible: [-0.03, 0.3] });
  const spread = number({ label: 'Spread', unit: 'bp', plausible: [1e-4, 1] });
  const form = formOf(group({ label: 'Job' }, { rate, spread, curve: table({ label: 'Curve' }, { rate }) }));
  const fixes = (input, inPercent) => implausibleValues(form, input, inPercent).map(({ fix }) => fix?.set);

  test('is offered in the unit that was likely meant', () => {
    expect(fixes({ rate: 0.9, spread: 85 })).toEqual([{ rate: 0.009 }, { spread: 0.0085 }]);
    expect(fixes({ rate: 0, spread: 0.0085e-4 })).toEqual([{ spread: 0.0085 }]);
  });

  test('is a curve of decimals only where rates are typed in percent, and all are that small', () => {
    const curve = [{ rate: 0.00044 }, { rate: 0.00041 }];
    expect(fixes({ curve }, true)).toEqual([{ 'curve.0.rate': 0.044, 'curve.1.rate': 0.041 }]);
    expect(fixes({ curve }, false)).toEqual([]);
    expect(fixes({ curve: [...curve, { rate: 0.012 }] }, true)).toEqual([]);
  });
});
