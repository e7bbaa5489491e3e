import { Refusal } from '../errors.ts';
import { book } from './book/index.ts';
import { desk } from './desk/index.ts';
import { fitChain } from './calibrate/fit-chain/index.ts';
import { fitGarch } from './calibrate/fit-garch/index.ts';
import { allModels } from './studies/all-models/index.ts';
import { cds } from './price/cds/index.ts';
import { fitCds } from './calibrate/fit-cds/index.ts';
import { fitCounterparty } from './calibrate/fit-counterparty/index.ts';
import { creditCurves } from './calibrate/credit-curves/index.ts';
import { fitBonds } from './calibrate/fit-bonds/index.ts';
import { fitProxy } from './calibrate/fit-proxy/index.ts';
import { fitRatings } from './calibrate/fit-ratings/index.ts';
import { fitSharpe } from './calibrate/fit-sharpe/index.ts';
import { fitFirm } from './calibrate/fit-firm/index.ts';
import { fitIntensity } from './calibrate/fit-intensity/index.ts';
import { explain } from './studies/explain/index.ts';
import { greeks } from './studies/greeks/index.ts';
import { stress } from './studies/stress/index.ts';
import { sweep } from './studies/sweep/index.ts';
import { uncertainty } from './studies/uncertainty/index.ts';
import type { JobKind } from './framework/job-kind.ts';
import { hybrid } from './price/hybrid/index.ts';
import { intensity } from './price/intensity/index.ts';
import { structural } from './price/structural/index.ts';
import { firmBond } from './price/firm-bond/index.ts';
import { meanVarianceBond } from './price/mean-variance-bond/index.ts';
import { allocation } from './price/allocation/index.ts';
import { replication } from './price/replication/index.ts';

const models = [
  // Calibrations.
  fitGarch,
  fitCds,
  fitChain,
  fitIntensity,
  fitFirm,
  fitCounterparty,
  fitBonds,
  fitRatings,
  fitProxy,
  fitSharpe,
  creditCurves,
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
const pricers: JobKind[] = [
  hybrid,
  ...models.filter((kind) => kind.section !== 'calibrate' && kind !== hybrid),
];

const calibrations: JobKind[] = models.filter((kind) => kind.section === 'calibrate');

export const declared = [
  ...models,
  desk,
  ...[sweep, stress, explain, allModels, greeks].map((study) => study(pricers)),
  uncertainty(pricers, calibrations),
];

/** Every kind of job, in the order that the window lists them. */
export const catalogue: JobKind[] = declared;

export function findKind(name: string): JobKind {
  const kind = catalogue.find((candidate) => candidate.kind === name);
  if (kind) return kind;
  throw new Refusal(
    `Unknown kind "${name}". The kinds are ${catalogue.map((known) => known.kind).join(', ')}.`,
    'kind',
  );
}
