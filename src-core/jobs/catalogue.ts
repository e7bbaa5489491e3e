import { Refusal } from '../errors.ts';
import { book } from './book/index.ts';
import { fitChain } from './fit-chain/index.ts';
import { fitGarch } from './fit-garch/index.ts';
import { allModels } from './all-models/index.ts';
import { cds } from './cds/index.ts';
import { fitCds } from './fit-cds/index.ts';
import { fitCounterparty } from './fit-counterparty/index.ts';
import { fitFirm } from './fit-firm/index.ts';
import { fitIntensity } from './fit-intensity/index.ts';
import { explain } from './explain/index.ts';
import { stress } from './stress/index.ts';
import { sweep } from './sweep/index.ts';
import type { JobKind } from './framework/job-kind.ts';
import { hybrid } from './hybrid/index.ts';
import { intensity } from './intensity/index.ts';
import { structural } from './structural/index.ts';
import { firmBond } from './firm-bond/index.ts';
import { meanVarianceBond } from './mean-variance-bond/index.ts';
import { allocation } from './allocation/index.ts';
import { replication } from './replication/index.ts';

const models: JobKind[] = [
  // Calibrations.
  fitGarch,
  fitCds,
  fitChain,
  fitIntensity,
  fitFirm,
  fitCounterparty,
  // Pricers.
  hybrid,
  structural,
  intensity,
  cds,
  firmBond,
  replication,
  meanVarianceBond,
  allocation,
  book,
];

/** Studies vary these. Their examples are built on the first. */
const pricers = [hybrid, ...models.filter((kind) => kind.section !== 'calibrate' && kind !== hybrid)];

/** Every kind of job, in the order that the window lists them. */
export const catalogue: JobKind[] = [
  ...models,
  ...[sweep, stress, explain, allModels].map((study) => study(pricers)),
];

export function findKind(name: string): JobKind {
  const kind = catalogue.find((candidate) => candidate.kind === name);
  if (kind) return kind;
  throw new Refusal(
    `Unknown kind "${name}". The kinds are ${catalogue.map((known) => known.kind).join(', ')}.`,
    'kind',
  );
}
