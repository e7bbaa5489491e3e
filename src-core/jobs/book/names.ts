import { inWords } from '../../report/format.ts';

/** Names match whatever their case and outer spaces. */
export const nameKey = (name: string) => name.trim().toLowerCase();

/** The position of a name, or −1. */
export function finder(items: { name: string }[]): (name: string) => number {
  const positions = new Map(items.map(({ name }, position) => [nameKey(name), position]));
  // Most names come as they were listed, and need no change of case.
  for (const { name } of items) positions.set(name, positions.get(nameKey(name)) ?? -1);
  return (name) => positions.get(name) ?? positions.get(nameKey(name)) ?? -1;
}

export function listed(names: string[], most = 5): string {
  const more = names.length - most;
  return names.slice(0, most).join(', ') + (more > 0 ? ` and ${inWords(more, 'integer')} more` : '');
}

export const counted = (count: number, one: string, many = `${one}s`) =>
  `${inWords(count, 'integer')} ${count === 1 ? one : many}`;

export const namesOf = (items: { name: string }[]) => listed(items.map((item) => item.name));
