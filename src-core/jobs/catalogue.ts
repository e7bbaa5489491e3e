import { Refusal } from '../errors.ts';
import { fitGarch } from './fit-garch/index.ts';
import { cds } from './cds/index.ts';
import { fitCds } from './fit-cds/index.ts';
import { fitIntensity } from './fit-intensity/index.ts';
import type { JobKind } from './framework/job-kind.ts';
import { hybrid } from './hybrid/index.ts';

const models: JobKind[] = [
  // Calibrations.
  fitGarch,
  fitCds,
  fitIntensity,
  // Pricers.
  hybrid,
  cds,
];

/** Every kind of job, in the order that the window lists them. */
export const catalogue: JobKind[] = models;

export function findKind(name: string): JobKind {
  const kind = catalogue.find((candidate) => candidate.kind === name);
  if (kind) return kind;
  throw new Refusal(
    `Unknown kind "${name}". The kinds are ${catalogue.map((known) => known.kind).join(', ')}.`,
    'kind',
  );
}
