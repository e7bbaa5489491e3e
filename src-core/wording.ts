/** Lists and counts, for sentences. */

/** "A, B, C and 4 more". */
export function firstFew(items: string[], most = 5): string {
  return items.slice(0, most).join(', ') + (items.length > most ? ` and ${items.length - most} more` : '');
}

export const withCount = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;
