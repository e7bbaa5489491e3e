import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { changeSentence } from '../../src-core/jobs/desk/cause-words.ts';
import { changeCaveats } from '../../src-core/jobs/desk/checks.ts';
import { sum } from '../../src-core/numerics/statistics.ts';
import { newFolder, openWorkstation, refused, saveJobs } from '../support/workstation.ts';
import { deskJob, edit, FILES, textOn, writeDay } from './support.ts';

const [DAY, NEXT] = ['2024-06-25', '2024-06-26'];

async function yesterday(more = {}) {
  const [folder, workstation] = [newFolder(), openWorkstation()];
  writeDay(folder, DAY);
  const [run] = await saveJobs(workstation, deskJob(folder, more));
  const get = (id) => workstation.call('runs.get', { run: id });
  const refresh = async (request = {}, call = {}) => {
    const saved = await workstation.call('runs.refresh', { run, ...request }, call);
    return saved.length > 0 ? { ...(await get(saved.at(-1).id)), saved } : null;
  };
  const count = async () => (await workstation.call('runs.list', {})).total;
  return { folder, workstation, run, before: await get(run), get, refresh, count };
}

function expectToAddUp({ result: then }, { result: now }) {
  expect(sum(now.change.causes.map(({ cva }) => cva))).toBeCloseTo(now.cva.value - then.cva.value, 6);
  expect(sum(now.change.causes.map(({ adjusted }) => adjusted))).toBeCloseTo(now.adjusted - then.adjusted, 4);
}

test('the next day equals a desk made from nothing, and its causes add up', async () => {
  const { folder, workstation, before, get, refresh } = await yesterday({ asOf: DAY });
  expect(await refresh()).toBeNull();
  writeDay(folder, NEXT);
  edit(folder, 'trades', (text) => `${text}T-109,Elm Securities,ALDR,Call,Buy,90000,120,2025-06-20,USD\n`);
  const today = await refresh();
  const fresh = await get((await saveJobs(workstation, deskJob(folder)))[0]);
  expect({ ...today.result, change: null }).toEqual(fresh.result);
  expect(today.input.dates.rate).toBe(NEXT);
  expectToAddUp(before, today);
  const { causes, from } = today.result.change;
  expect(from).toBe(DAY);
  expect(causes[0]).toMatchObject({ factor: 'trades', text: 'one new trade' });
  expect(new Set(causes.map(({ factor }) => factor))).toEqual(
    new Set(['trades', 'spot', 'volatility', 'credit', 'rates', 'time']),
  );
  expect(today.presentation.summary).toMatch(/^CVA rose [\d,]+ since 2024-06-25: one new trade \(\+/);
  expect((await workstation.call('data.list', {})).filter(({ type }) => type === 'prices')).toHaveLength(4);
  expect(await get(before.id)).toMatchObject({ result: before.result, input: before.input });
});

test('one spread alone is refitted, and moves its CVA in proportion', async () => {
  const { folder, before, refresh } = await yesterday();
  edit(folder, 'spreads', (text) =>
    text.replace(/(2024-06-25,[\d.]+,)([\d.]+)/, (_, start, spread) => start + 1.1 * spread),
  );
  const today = await refresh();
  expect(today.saved.map(({ kind }) => kind)).toEqual(['fit-cds', 'book', 'desk']);
  expect(today.result.change.causes).toMatchObject([{ name: 'Cedar Capital', factor: 'credit' }]);
  expect(today.result.change.cva / before.result.counterparties[1].cva.value).toBeCloseTo(0.1, 2);
  expect(today.warnings.join()).toMatch(
    /Cedar Capital CDS 5Y in spreads.csv: 1 past value was revised on 2024-06-25/,
  );
});

test('a day on which only one price moves blames no spread and no rate', async () => {
  const { folder, before, refresh } = await yesterday();
  for (const name of FILES.slice(1))
    edit(folder, name, (text) => {
      const [, first, ...rest] = text.trim().split('\n').at(-1).split(',');
      return `${text}${[NEXT, name === 'prices' ? 0.85 * first : first, ...rest].join()}\n`;
    });
  const today = await refresh();
  const of = (wanted) => today.result.change.causes.filter(({ factor }) => factor === wanted);
  expect([of('credit'), of('rates'), of('trades')]).toEqual([[], [], []]);
  expect(of('spot')).toMatchObject([{ name: 'ALDR', text: 'ALDR fell 15%' }]);
  expect(of('spot')[0].cva).toBeLessThan(0);
  expectToAddUp(before, today);
  expect(today.caveats.find(({ code }) => code === 'jumping-series').about).toBe('ALDR US Equity');
});

test('the order of the trades is no cause', async () => {
  const { folder, refresh } = await yesterday();
  edit(folder, 'trades', (text) => {
    const [header, ...rows] = text.trim().split('\n');
    return [header, ...rows.reverse()].join('\n');
  });
  const { result } = await refresh();
  expect(result.counterparties[0].name).toBe('Elm Securities');
  expect(Math.abs(result.change.cva)).toBeLessThan(1e-6 * result.cva.value);
});

test('a missing, swapped or emptied file is named, a cancelled refresh is dropped, and yesterday stays', async () => {
  const { folder, refresh, count } = await yesterday();
  const saved = await count();
  const spoils = {
    prices: (text) => text.replace('ALDR US Equity,MAPL', 'MAPL US Equity,ALDR'),
    spreads: (text) => text.replace(/^.*/, 'Date,X CDS,Y CDS,Z CDS'),
    trades: () => '<html>Please log in</html>',
  };
  for (const [name, spoil] of Object.entries(spoils)) {
    writeDay(folder, NEXT);
    edit(folder, name, spoil);
    expect(await refused(refresh())).toMatchObject({
      code: 'unrecognisable-file',
      message: expect.stringContaining(`${name}.csv`),
    });
  }
  writeDay(folder, NEXT);
  const control = new AbortController();
  const onProgress = ({ stage }) => stage === 'Explaining the change' && control.abort();
  expect((await refused(refresh({}, { signal: control.signal, onProgress }))).message).toBe('Cancelled.');
  rmSync(join(folder, 'index.csv'));
  expect(await refused(refresh())).toMatchObject({
    code: 'missing-file',
    message: expect.stringContaining('index.csv'),
  });
  expect(await count()).toBe(saved);
});

test('a file of several series that is cut to its last day is refused', async () => {
  const { folder, refresh } = await yesterday();
  writeDay(folder, NEXT);
  edit(folder, 'prices', (text) => text.replace(/\n[^]*\n(.+\n)$/, '\n$1'));
  expect(await refused(refresh())).toMatchObject({
    code: 'unrecognisable-file',
    message: expect.stringContaining('prices.csv'),
  });
});

test('a curve may be one weekday late, and no more, without a warning', async () => {
  const { folder, refresh } = await yesterday();
  const isStale = async (date) => {
    writeDay(folder, date, ['prices', 'index', 'spreads']);
    return (await refresh()).caveats.some(({ code, about }) => code === 'stale-series' && about === 'rate');
  };
  expect([await isStale(NEXT), await isStale('2024-06-27')]).toEqual([false, true]);
});

test('a new trade on the index leaves the other trades’ values alone', async () => {
  const { folder, workstation, get } = await yesterday();
  edit(folder, 'prices', (text) => text.replace(/\n[^]*?\n2022-04/, '\n2022-04'));
  const values = async () =>
    (await get((await saveJobs(workstation, deskJob(folder)))[0])).result.trades.map(
      (one) => one.defaultFree,
    );
  const before = await values();
  edit(folder, 'trades', (text) => `${text}T-109,Elm Securities,index,Call,Buy,10,4000,2025-06-20,USD\n`);
  const after = await values();
  expect(after).toEqual([...before, expect.any(Number)]);
});

test('files with dates in their names take the places of the old ones', async () => {
  const { workstation, refresh } = await yesterday();
  const files = [];
  for (const name of FILES)
    files.push(
      (
        await workstation.call('files.open', {
          name: `${name}_26Jun2024.csv`,
          bytes: Buffer.from(textOn(name, NEXT)),
        })
      ).file,
    );
  expect((await refresh({ files })).result.asOf).toBe(NEXT);
  expect(await refresh()).toBeNull();
});

test('past days see no later data, and the backtest meets each forecast with the next day’s exposure', async () => {
  const { workstation, run, get, before } = await yesterday();
  const added = await workstation.call('desk.fill', { run, from: '2024-06-21' });
  expect(await workstation.call('desk.fill', { run, from: '2024-06-21' })).toEqual([]);
  const { runs } = await workstation.call('runs.history', { run });
  expect(runs.map(({ asOf }) => asOf)).toEqual(['2024-06-21', '2024-06-24', DAY]);
  expect((await workstation.call('desk.list', {})).map(({ id }) => id)).toEqual([run]);

  const folder = newFolder();
  writeDay(folder, '2024-06-21');
  const then = await get((await saveJobs(workstation, deskJob(folder)))[0]);
  expect((await get(added[0].id)).result).toEqual(then.result);
  expect(runs[0].cva).toEqual(then.result.cva);

  const { result, presentation } = await workstation.call('desk.backtest', { run });
  const last = (dynamics) =>
    result.forecasts.findLast((own) => own.dynamics === dynamics && own.counterparty === null);
  expect(last('garch').realised).toBeCloseTo(before.result.currentExposure, 4);
  for (const dynamics of ['garch', 'lognormal']) {
    const { pfe, realised } = last(dynamics);
    expect(Math.abs(pfe / realised - 1.08)).toBeLessThan(0.15);
  }
  const breaches = result.forecasts.filter(
    (own) => own.dynamics === 'garch' && !own.counterparty && own.realised > own.pfe,
  );
  expect(presentation.headline[0].value).toBe(breaches.length);
});

test('the sentence names the largest causes, and gathers the rest', () => {
  const causes = [
    ['GS’s spread went from 85 to 97.5 bp', 9104],
    ['IBM fell 1.7%', 1996],
    ['one new trade', 1301],
    ['1 day passed', -1],
  ];
  const change = { from: DAY, cva: 12_400, causes: causes.map(([text, cva]) => ({ text, cva })) };
  expect(changeSentence(change)).toBe(
    'CVA rose 12,400 since 2024-06-25: GS’s spread went from 85 to 97.5 bp (+9,100), IBM fell 1.7% (+2,000), one new trade (+1,300).',
  );
});

test('many prices that move together are each named, with what each does alone', async () => {
  const [folder, workstation] = [newFolder(), openWorkstation()];
  const names = [...'ABCDEFGH'].map((letter) => `Stock ${letter}`);
  const write = (lastOf) => {
    const rows = textOn('index', DAY).trim().split('\n').slice(-40);
    const level = (row, i) => (row.split(',')[1] / 50) * (row.startsWith(DAY) ? lastOf(i) : 1);
    const lines = rows.map((row, day) =>
      [row.slice(0, 10), ...names.map((_, i) => level(row, i) + (day % (i + 2)))].join(),
    );
    writeFileSync(join(folder, 'prices.csv'), [['Date', ...names].join(), ...lines].join('\n'));
  };
  writeDay(folder, DAY);
  write(() => 1);
  const trades = names.map((underlying) => ({
    counterparty: 'Birch Bank',
    underlying,
    type: 'forward',
    strike: 100,
    maturity: 1,
    quantity: 1000,
  }));
  const underlyings = names.map((name) => ({ name, volatility: 0.3 }));
  const [run] = await saveJobs(workstation, deskJob(folder, { trades, underlyings, index: undefined }));
  write((i) => 1 + 0.002 * (i + 1));
  const [before, after] = await Promise.all(
    [run, (await workstation.call('runs.refresh', { run })).at(-1).id].map((id) =>
      workstation.call('runs.get', { run: id }),
    ),
  );
  expectToAddUp(before, after);
  const spots = after.result.change.causes.filter(({ factor }) => factor === 'spot');
  // A forward gains what its stock does, less its CVA.
  names.forEach((name, i) => {
    const { cva, adjusted } = spots.find((cause) => cause.name === name);
    expect(cva).toBeGreaterThan(0);
    expect(adjusted + cva).toBeCloseTo(
      1000 * (after.result.underlyings[i].spot - before.result.underlyings[i].spot),
      4,
    );
  });
  expect(Math.abs(spots.find(({ name }) => name === 'Prices together').cva)).toBeLessThan(
    0.05 * after.result.change.cva,
  );
});

test('a fit that leaps or worsens is named, and so is what has no date to roll', async () => {
  const { before } = await yesterday({ rate: 0.04 });
  const [first, ...others] = before.result.underlyings;
  const fit = {
    ...first.fit,
    marketBeta: first.fit.marketBeta + 0.2,
    logLikelihood: first.fit.logLikelihood - 0.03,
  };
  const after = { ...before.result, asOf: NEXT, underlyings: [{ ...first, fit }, ...others] };
  expect(changeCaveats(before.result, before.result, before.input)).toEqual([]);
  expect(changeCaveats(before.result, after, before.input)).toMatchObject([
    { code: 'parameter-leap', about: 'ALDR', message: expect.stringContaining('market beta') },
    { code: 'fit-worse', about: 'ALDR' },
    { code: 'typed-not-rolled', message: expect.stringContaining('interest rate') },
  ]);
});
