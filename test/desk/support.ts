import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const DATA = fileURLToPath(new URL('../../examples/data', import.meta.url));
export const FILES = ['trades', 'prices', 'index', 'spreads', 'curves'];

/** One of the sample desk's files, as it stood on a date. */
export function textOn(name, date) {
  const [header, ...rows] = readFileSync(join(DATA, `desk-${name}.csv`), 'utf8')
    .trim()
    .split('\n');
  return [header, ...rows.filter((row) => name === 'trades' || row.slice(0, 10) <= date), ''].join('\n');
}

export function writeDay(folder, date, names = FILES) {
  for (const name of names) writeFileSync(join(folder, `${name}.csv`), textOn(name, date));
}

export function edit(folder, name, change) {
  const path = join(folder, `${name}.csv`);
  writeFileSync(path, change(readFileSync(path, 'utf8')));
}

/** A file's value in a column, counted from 0 after the date. */
export const valueOn = (name, date, column) =>
  Number(textOn(name, date).trim().split('\n').at(-1).split(',')[column + 1]);

export function deskJob(folder, more = {}) {
  const file = (name) => ({ file: join(folder, `${name}.csv`) });
  return {
    kind: 'desk',
    input: {
      trades: file('trades'),
      prices: [file('prices')],
      index: file('index'),
      spreads: [file('spreads')],
      rate: file('curves'),
      lookback: 2.5,
      simulation: { paths: 400, dates: 8 },
      ...more,
    },
  };
}
