/** The switches. A mutant is a slip in the source, or a field of a job's result scaled or negated. */
import { createHash } from 'node:crypto';

const MOST = 1 << 16;
/** After this many evaluations that a slip would not change, a test is taken to reach it all the same. */
const PATIENCE = 100_000;

export const names: string[] = [];
const ids = new Map<string, number>();
const armed = new Uint8Array(MOST);
const active = new Uint8Array(MOST);
const unchanged = new Uint32Array(MOST);
let caches: Map<unknown, unknown>[] = [];
const outcomes = new Map<string, unknown>();
/** Set while a test is watched for the mutants that would change a value in it. */
let reached: Set<number> | undefined;
let fields: number[] = [];
let replaying = false;

export const isField = (name: string) => !name.startsWith('src-core/');

export function register(name: string): number {
  if (!ids.has(name)) ids.set(name, names.push(name) - 1);
  return ids.get(name);
}

function slips(id: number, right: unknown, wrong: unknown): boolean {
  if (typeof right !== 'number') return false;
  if (active[id]) return true;
  if (right !== wrong || ++unchanged[id] > PATIENCE) {
    reached?.add(id);
    armed[id] = 0;
  }
  return false;
}

function spoiled(value, path: string) {
  if (Array.isArray(value)) return value.map((entry) => spoiled(entry, `${path}.*`));
  if (value && typeof value === 'object')
    return Object.fromEntries(
      Object.entries(value).map(([key, entry]) => [key, spoiled(entry, `${path}.${key}`)]),
    );
  if (typeof value !== 'number') return value;
  const [scaled, negated] = [register(`${path} scaled`), register(`${path} negated`)];
  if (value !== 0) reached?.add(scaled).add(negated);
  // Fields that are spoiled together get different factors, or an identity between them would still hold.
  const factor = (id, size) => (active[id] ? size * (1 + fields.indexOf(id) / 997) : 1);
  return value * factor(scaled, 1.01) * factor(negated, -1);
}

/** Stands in for `execute`. While only results are spoiled, no model need run twice. */
function job(execute, kind, input, options = {}) {
  let outcome;
  if (replaying && kind.section !== 'study' && !options.progress && !options.parts) {
    const key = createHash('sha1')
      .update(JSON.stringify([kind.kind, input, options]))
      .digest('hex');
    if (!outcomes.has(key)) outcomes.set(key, execute(kind, input, options));
    outcome = structuredClone(outcomes.get(key));
  } else outcome = execute(kind, input, options);
  return reached || fields.length > 0 ? { ...outcome, result: spoiled(outcome.result, kind.kind) } : outcome;
}

Object.assign(globalThis, {
  $armed: armed,
  $slips: slips,
  $job: job,
  $cache: () => caches[caches.push(new Map()) - 1],
});

/** Call once the core has loaded: a module's map that is still empty is a cache, and is emptied between runs. */
export function findCaches() {
  caches = caches.filter((cache) => cache.size === 0);
}

export const forgetOutcomes = () => outcomes.clear();

export function activate(group: number[], replay = false) {
  for (const cache of caches) cache.clear();
  armed.fill(0);
  active.fill(0);
  for (const id of group) armed[id] = active[id] = 1;
  fields = group.filter((id) => isField(names[id]));
  replaying = replay;
  reached = undefined;
}

/** The set fills with the mutants that are reached from now on. */
export function watch(): Set<number> {
  activate([]);
  armed.fill(1);
  unchanged.fill(0);
  return (reached = new Set());
}
