/** The run's record: a line of JSON for each event, so that a crash loses nothing. */
import { existsSync, readFileSync } from 'node:fs';

export interface Unit {
  file: string;
  /** The test's place in its file, or -1 for the whole file. */
  index: number;
  name: string;
  seconds: number;
  reaches: string[];
}

export function readLog(path: string) {
  const state = {
    known: new Set<string>(),
    /** Evaluated as the core loads, and so not tried. */
    atLoad: new Set<string>(),
    surveyed: new Set<string>(),
    units: [] as Unit[],
    /** By which unit. */
    killed: new Map<string, string>(),
    /** How many units each has outlived. */
    survived: new Map<string, number>(),
    /** The mutants that each unit let through. */
    tried: new Map<string, Set<string>>(),
    /** In a group that crashed the process. */
    alone: new Set<string>(),
    /** Units that went on failing unmutated. Their kills are void, and each new one is checked. */
    suspect: new Set<string>(),
    running: [] as string[],
  };
  const lines = existsSync(path) ? readFileSync(path, 'utf8').split('\n').filter(Boolean) : [];
  for (const line of lines) {
    const entry = JSON.parse(line);
    state.running = entry.running ?? [];
    for (const list of ['known', 'atLoad', 'alone'])
      for (const name of entry[list] ?? []) state[list].add(name);
    if (entry.surveyed) {
      state.surveyed.add(entry.surveyed);
      state.units.push(...entry.units);
    }
    if (entry.killed) state.killed.set(entry.killed, entry.by);
    for (const name of entry.survived ?? []) {
      state.survived.set(name, (state.survived.get(name) ?? 0) + 1);
      state.tried.set(entry.by, (state.tried.get(entry.by) ?? new Set<string>()).add(name));
    }
    if (entry.suspect) {
      state.suspect.add(entry.suspect);
      for (const [name, by] of state.killed) if (by === entry.suspect) state.killed.delete(name);
    }
  }
  return state;
}
