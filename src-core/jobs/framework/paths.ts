/** Dotted paths into JSON values: "stock.garch.alpha", "quotes.2.spread". */

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function joinPath(parent: string, key: string | number): string {
  return parent ? `${parent}.${key}` : String(key);
}

/** Whether a key of a path is a position in a list. */
export const isIndex = (key: string) => key !== '' && [...key].every((digit) => digit >= '0' && digit <= '9');

export function valueAt(root: unknown, path: string): unknown {
  if (!path) return root;
  return path
    .split('.')
    .reduce(
      (value, key) =>
        typeof value === 'object' && value && Object.hasOwn(value, key)
          ? (value as JsonObject)[key]
          : undefined,
      root,
    );
}

/** A copy of `root` with the value at `path` replaced. `undefined` removes an object's key. */
export function withValueAt(root: unknown, path: string, value: unknown): unknown {
  if (!path) return value;
  const [key, ...rest] = path.split('.');
  const child = withValueAt(valueAt(root, key), rest.join('.'), value);
  if (Array.isArray(root)) return root.with(Number(key), child);
  const copy = { ...(isObject(root) ? root : {}), [key]: child };
  return Object.fromEntries(Object.entries(copy).filter(([, entry]) => entry !== undefined));
}

/** `over` laid on `base`, object by object. A link or a data reference in `over` replaces what lies below it. */
export function overlay(base: unknown, over: unknown): unknown {
  if (over === undefined) return base;
  if (!isObject(base) || !isObject(over) || isLink(over) || isDataReference(over)) return over;
  const keys = new Set([...Object.keys(base), ...Object.keys(over)]);
  return Object.fromEntries([...keys].map((key) => [key, overlay(base[key], over[key])]));
}

/** `{run: id}` takes a block from a saved run. `part` picks one of several, and other keys override its fields. */
export type Link = JsonObject & { run: number | string; part?: string };

export function isLink(value: unknown): value is Link {
  return isObject(value) && 'run' in value;
}

/** `{file: path}` or `{dataset: id}`. */
export function isDataReference(value: unknown): value is JsonObject {
  return isObject(value) && ('file' in value || 'dataset' in value);
}
