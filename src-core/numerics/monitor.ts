import type { Caveat } from '../errors.ts';

/** What a long computation is told by, and tells to, whoever asked for it. */
export interface Monitor {
  /** Only the headline figures are wanted, as at each point of a sweep: charts and sensitivities may be left out. */
  brief: boolean;
  /** Kept with the run. */
  warn(caveat: Caveat): void;
  /** `fraction` runs from 0 to 1. Cheap enough to call in a loop. */
  progress(fraction: number, stage: string): void;
}
