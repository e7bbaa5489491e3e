const stores: Map<string, unknown>[] = [];

/**
 * Keeps the `capacity` values that were last used. Each must be a pure function of its key, so that what was computed
 * before never changes a result.
 */
export function reusing<Value>(capacity: number): (key: string, compute: () => Value) => Value {
  /** In order of use, the latest last. */
  const recent = new Map<string, Value>();
  stores.push(recent);
  return (key, compute) => {
    const value = recent.get(key) ?? compute();
    recent.delete(key);
    recent.set(key, value);
    if (recent.size > capacity) recent.delete(recent.keys().next().value ?? key);
    return value;
  };
}

/** Makes the next price start from nothing, as a benchmark needs. */
export function forgetEarlierWork(): void {
  for (const store of stores) store.clear();
}

export function lazy<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => (made ??= { value: make() }).value;
}
