import { utils, write } from '@e965/xlsx';
import { expect } from 'vitest';
import { readData } from '../../src-main/files/read-data.ts';

/** Reads text, lines of text or bytes. */
export function read(source, options = {}, name = 'file.csv') {
  const text = Array.isArray(source) ? source.join('\n') : source;
  return readData(typeof text === 'string' ? Buffer.from(text) : text, name, options);
}

/** The content of a file that must be read, and read alike with the options that were detected. */
export async function contentOf(source, options = {}, name = 'file.csv') {
  const reading = await read(source, options, name);
  expect(reading.problem).toBeNull();
  expect((await read(source, reading.options, name)).data).toEqual(reading.data);
  return reading.data.content;
}

export async function problemOf(source, options = {}, name = 'file.csv') {
  const reading = await read(source, options, name);
  expect(reading.data).toBeNull();
  return reading.problem;
}

export async function warningsOf(source, options = {}) {
  const reading = await read(source, options);
  expect(reading.problem).toBeNull();
  return reading.warnings.join('\n');
}

/** A workbook from rows by sheet name. A cell may be `{t, v, z}`, with its number format in `z`. */
export function workbook(sheets, bookType = 'xlsx', properties = {}) {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
  book.Workbook = properties;
  return write(book, { type: 'buffer', bookType, compression: true });
}

export const dateCell = (serial) => ({ t: 'n', v: serial, z: 'm/d/yy' });

export const codesOf = async (source, options = {}, name = 'file.csv') =>
  (await read(source, options, name)).caveats.map((caveat) => caveat.code);
