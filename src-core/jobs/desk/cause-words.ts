/** A change in words. */
import { groupBy } from '../../numerics/grouping.ts';
import { formatBare, inWords } from '../../report/format.ts';
import type { Figure } from '../../report/presentation.ts';
import { counted } from '../book/names.ts';
import type { BookInput } from '../book/schema.ts';
import type { Change, DeskCounterparty } from './result.ts';

const CAUSES_TOLD = 4;

/** "went from 85 to 97.5 bp", with enough digits to tell the two apart. */
export function fromTo(from: number, to: number, unit: 'bp' | 'percent'): string {
  const digits = [3, 4, 5].find((count) => inWords(from, unit, count) !== inWords(to, unit, count));
  if (!digits) return `stayed at ${inWords(to, unit, 3)} as the rest of its curve moved`;
  const start =
    unit === 'bp' ? formatBare({ value: from, unit, digits, trimmed: true }) : inWords(from, unit, digits);
  return `went from ${start} to ${inWords(to, unit, digits)}`;
}

export const possessive = (name: string) => (name.endsWith('s') ? `${name}’` : `${name}’s`);

export const spotText = (name: string, from: number, to: number) =>
  `${name} ${to < from ? 'fell' : 'rose'} ${inWords(Math.abs(to / from - 1), 'percent', 2)}`;

export const creditText = (then: DeskCounterparty, now: DeskCounterparty) =>
  then.spread === now.spread || then.quoted === now.quoted
    ? `${possessive(now.name)} recovery, assets or curve changed`
    : `${possessive(now.name)} spread ${fromTo(then.spread, now.spread, 'bp')}`;

/** Null when both days hold the same trades, in whatever order. */
export function tradesText(before: BookInput['trades'], after: BookInput['trades']): string | null {
  const left = groupBy(before, (trade) => JSON.stringify(trade));
  const come = after.filter((trade) => !left.get(JSON.stringify(trade))?.pop());
  const gone = [...left.values()].flat();
  const earlier = new Map(gone.flatMap((trade) => (trade.id ? [[trade.id, trade] as const] : [])));
  const kept = come.filter(({ id }) => id && earlier.has(id));
  const stopped = kept.filter(({ id, problem }) => problem && !earlier.get(String(id))?.problem).length;
  const added = come.filter(({ id, problem }) => !(id && earlier.has(id)) && !problem).length;
  const parts = [
    [added, 'new trade', ''],
    [kept.length - stopped, 'trade', ' amended'],
    [stopped, 'trade', ' set aside'],
    [gone.length - kept.length, 'trade', ' removed'],
  ] as const;
  const told = parts
    .filter(([count]) => count > 0)
    .map(([count, noun, verb]) => (count === 1 ? `one ${noun}` : counted(count, noun)) + verb);
  return told.join(' and ') || null;
}

/** One last digit for a change and all its causes, the third of the largest, so that they are seen to add up. */
export function changeAccuracy(change: Change): number {
  const largest = Math.max(...[change, ...change.causes].map(({ cva }) => Math.abs(cva)));
  return 10 ** (Math.floor(Math.log10(largest || 1)) - 2) / 2;
}

/** To the same last digit as its causes. That is a choice of display, and no error bound. */
export function changeFigure(change: Change): Figure {
  const { cva: value, from } = change;
  const digits = Math.max(Math.floor(Math.log10(Math.abs(value) / changeAccuracy(change) / 2) + 1e-9) + 1, 1);
  return {
    key: 'change.cva',
    label: 'Change in CVA',
    value,
    unit: 'money',
    digits,
    rounded: true,
    note: `Since ${from}`,
  };
}

const amount = (value: number, accuracy: number) =>
  formatBare({ value: Math.abs(value), unit: 'money', accuracy, trimmed: true });

/** "CVA rose 12,400 since 2024-06-27: GS's spread went from 85 to 97.5 bp (+9,100), IBM fell 1.7% (+2,000)". */
export function changeSentence(change: Change): string {
  const { from, cva, causes } = change;
  if (causes.length === 0) return `CVA is unchanged since ${from}.`;
  const accuracy = changeAccuracy(change);
  const signed = (value: number) => `${value < 0 ? '−' : '+'}${amount(value, accuracy)}`;
  const told = causes.slice(0, CAUSES_TOLD).filter((cause) => Math.abs(cause.cva) >= accuracy);
  const rounded = (value: number) => 2 * accuracy * Math.round(value / (2 * accuracy));
  const rest = told.reduce((left, cause) => left - rounded(cause.cva), rounded(cva));
  const parts = told.map((cause) => `${cause.text} (${signed(cause.cva)})`);
  if (Math.abs(rest) >= accuracy) parts.push(`the rest (${signed(rest)})`);
  const moved =
    Math.abs(cva) < accuracy ? 'is unchanged' : `${cva < 0 ? 'fell' : 'rose'} ${amount(cva, accuracy)}`;
  return `CVA ${moved} since ${from}${parts.length > 0 ? ': ' : ''}${parts.join(', ')}.`;
}
