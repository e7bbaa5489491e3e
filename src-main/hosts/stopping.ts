import { constants } from 'node:os';

/** Ctrl+C, `kill`, a closed terminal, and Ctrl+Break on Windows. */
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'] as const;

/**
 * Calls `stop` for every signal, until the returned function is called. Ctrl+C arrives once from the terminal and
 * again from each launcher, and one that found no listener would end the process in the middle of closing.
 */
export function onStop(stop: (signal: NodeJS.Signals) => void): () => void {
  for (const signal of SIGNALS) if (!process.listeners(signal).includes(stop)) process.on(signal, stop);
  return () => SIGNALS.forEach((signal) => process.off(signal, stop));
}

/** Ends the process as the signal would have, once nothing listens for it. */
export function endBy(signal: NodeJS.Signals): void {
  if (process.platform === 'win32') process.exit(128 + constants.signals[signal]);
  process.kill(process.pid, signal);
}
