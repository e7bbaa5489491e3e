/** Whether one data set is a later version of another, and what it revised. */
import { dirname } from 'node:path';
import type { DataSet, Series } from '../../src-core/market/data-set.ts';
import { onCommonDates } from '../../src-core/market/series.ts';
import { inWords } from '../../src-core/report/format.ts';

/** Two log returns that differ by less are the same move, rounded or adjusted differently. */
const SAME_MOVE = 0.002;
/** A relative difference below this is rounding in the last place. */
const SAME_VALUE = 1e-9;

const MONTH = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*';
const DATE_IN_NAME = new RegExp(
  [
    String.raw`\d{1,4}[-_. ]\d{1,2}[-_. ]\d{1,4}`,
    String.raw`\d{1,2}[-_. ]?${MONTH}[-_. ]?\d{2,4}`,
    String.raw`\d{6,14}`,
    String.raw`\(\d+\)`,
  ].join('|'),
  'gi',
);

/** A name without the date that a vendor puts in it, or the "(2)" that a browser adds. */
export const withoutDate = (name: string) =>
  name.replace(DATE_IN_NAME, '').replace(/^[-_. ]+|[-_. ]+$/g, '') || name;

/** The same, for comparing. */
export const undated = (name: string) =>
  name
    .replace(DATE_IN_NAME, '')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();

/** A version of a data set, with its name when it was read. */
export interface Namesake {
  id: number;
  family: number;
  type: string;
  read_as: string;
}

/** Finds the families whose last version was read under a name, whatever date was in it. */
export class Namesakes {
  private byName: Map<string, Namesake[]> | undefined;
  private readonly last = new Map<number, Namesake>();
  private readonly load: () => Namesake[];

  /** `load` gives the last version of each family. It is called only if a name is asked for. */
  constructor(load: () => Namesake[]) {
    this.load = load;
  }

  note(version: Namesake): void {
    if (!this.byName || version.id < (this.last.get(version.family)?.id ?? 0)) return;
    const key = `${version.type} ${undated(version.read_as)}`;
    this.last.set(version.family, version);
    this.byName.set(key, [...(this.byName.get(key) ?? []), version]);
  }

  /** The ids of those last versions, the latest first. */
  of(type: string, name: string): number[] {
    if (!this.byName) {
      this.byName = new Map();
      for (const version of this.load()) this.note(version);
    }
    return (this.byName.get(`${type} ${undated(name)}`) ?? [])
      .filter((version) => this.last.get(version.family) === version)
      .map(({ id }) => id)
      .sort((a, b) => b - a);
  }
}

export const isHistory = (set: DataSet) => set.type === 'prices' || set.type === 'spreads';

const agree = (a: number, b: number) => Math.abs(a - b) <= SAME_VALUE * Math.abs(a);

/** Whether two histories are of one thing. Prices may all be rescaled, as after a dividend or a split; spreads may not. */
function isSameHistory(before: Series, after: Series, type: 'prices' | 'spreads'): boolean {
  const [{ values: old }, { values: now }] = onCommonDates(before, after);
  if (old.length === 0) return false;
  if (2 * old.filter((value, i) => agree(value, now[i])).length >= old.length) return true;
  const ratios = old.map((value, i) => Math.log(now[i] / value));
  if (type === 'spreads' && Math.abs(ratios[ratios.length - 1]) > Math.LN2) return false;
  const steady = ratios.filter((ratio, i) => Math.abs(ratio - ratios[i - 1]) < SAME_MOVE);
  return steady.length >= 0.8 * Math.max(ratios.length - 1, 1);
}

/** False for a history that shares no date with the old one or moves differently, and for another type of data. */
export function isRecognisable(before: DataSet, after: DataSet): boolean {
  if (before.type !== after.type) return false;
  return !isHistory(before) || !isHistory(after) || isSameHistory(before.content, after.content, after.type);
}

type Read = DataSet & { sourceFile: string; path?: string | null; lastDate: string | null };

function sharesRows(before: unknown, after: unknown): boolean {
  if (!Array.isArray(before) || !Array.isArray(after)) return false;
  const rows = new Set(before.map((row) => JSON.stringify(row)));
  return 2 * after.filter((row) => rows.has(JSON.stringify(row))).length >= before.length;
}

/** For two data sets of one name. A history shows it by its values, and a table by its file. */
export function isVersionOf(before: Read, after: Read): boolean {
  if (!isRecognisable(before, after)) return false;
  if (isHistory(after)) return String(after.lastDate) >= String(before.lastDate);
  if (undated(before.sourceFile) !== undated(after.sourceFile)) return false;
  if (before.path && after.path) return dirname(before.path) === dirname(after.path);
  return before.lastDate !== after.lastDate || sharesRows(before.content, after.content);
}

/** A sentence on the past values that a new version of a history changed or dropped. Null when it kept them all. */
export function revisionOf(before: DataSet, after: DataSet): string | null {
  if (!isHistory(before) || !isHistory(after)) return null;
  const [{ dates, values: old }, { values: now }] = onCommonDates(before.content, after.content);
  const changed = [...old.keys()].filter((i) => !agree(old[i], now[i]));
  let next = 0;
  const dropped = before.content.dates.filter((date) => {
    if (date !== dates[next]) return date >= after.content.dates[0];
    next++;
    return false;
  });
  const values = (count: number) =>
    count === 1 ? '1 past value was' : `${inWords(count, 'integer')} past values were`;
  const sentences = [];
  if (changed.length > 0) {
    const size = (i: number) => Math.abs(Math.log(now[i] / old[i]));
    const at = changed.reduce((largest, i) => (size(i) > size(largest) ? i : largest));
    const shown = (value: number) => inWords(value, after.type === 'spreads' ? 'bp' : 'number', 7);
    sentences.push(
      `${values(changed.length)} revised${changed.length > 1 ? ', the most' : ''} on ${dates[at]}, from ${shown(old[at])} to ${shown(now[at])}.`,
    );
  }
  if (dropped.length > 0) sentences.push(`${values(dropped.length)} removed, the last on ${dropped.at(-1)}.`);
  return sentences.join(' ') || null;
}
