/** The first of the items with the least measure. There must be one. */
export const leastBy = <Item>(items: readonly Item[], measure: (item: Item) => number): Item =>
  items.reduce((best, item) => (measure(item) < measure(best) ? item : best));

export const mostBy = <Item>(items: readonly Item[], measure: (item: Item) => number): Item =>
  leastBy(items, (item) => -measure(item));

/** The largest absolute value, or zero. */
export const largestSize = (values: readonly number[]) =>
  values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
