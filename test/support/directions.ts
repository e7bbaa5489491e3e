export const rises = (values) => values.slice(1).every((value, i) => value > values[i]);
export const falls = (values) => rises(values.toReversed());
