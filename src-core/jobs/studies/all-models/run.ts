import { Refusal } from '../../../errors.ts';
import { kindOf, priceOrReason, type Priced } from '../inner-job.ts';
import type { InnerJob } from '../../framework/fields.ts';
import type { JobContext, JobKind } from '../../framework/job-kind.ts';
import { valueAt, withValueAt } from '../../framework/paths.ts';

export interface AllModelsInput {
  jobs: InnerJob[];
  matchVolatility: boolean;
}

/** For each kind that prices options: its models, by the result field that holds each price. */
export const OPTION_MODELS: Record<string, { exotics: boolean; prices: Record<string, string> }> = {
  hybrid: { exotics: false, prices: { hybrid: 'Hybrid', reducedForm: 'Reduced form' } },
  structural: { exotics: true, prices: { complete: 'Structural' } },
  intensity: { exotics: true, prices: { minimalMartingale: 'Intensity' } },
  replication: { exotics: false, prices: { price: 'Replication' } },
};

/** The first is the contract's own. */
export const STRIKE_MULTIPLES = [1, 0.7, 0.8, 0.9, 1.1, 1.2, 1.3];

const FROM_THE_FIRST = ['option', 'rate', 'valuationDate', 'stock.spot', 'stock.dividendYield'];

export interface ModelPrice {
  model: string;
  kind: string;
  defaultFree: number;
  price: number;
  /** Good-deal bounds, where the model has them. */
  lower: number | null;
  upper: number | null;
  accuracy: number;
}

export interface AtStrike {
  strike: number | null;
  models: ModelPrice[];
  leftOut: { kind: string; reason: string }[];
  warnings: string[];
}

const copied = (from: unknown, onto: unknown, paths: string[]) =>
  paths.reduce((input, path) => withValueAt(input, path, valueAt(from, path)), onto);

/** A job with the first one's contract and market, or why it cannot have them. */
function onContract({ kind, input }: InnerJob, first: InnerJob): InnerJob | string {
  const { type, barrier } = valueAt(first.input, 'option') as { type: string; barrier?: unknown };
  const { exotics } = OPTION_MODELS[kind];
  if (!exotics && (barrier || (type !== 'call' && type !== 'put')))
    return 'It prices only plain calls and puts.';
  if (valueAt(input, 'claim') === 'bond') return 'Its form is set to a bond.';
  // A dealer's quote was for the job's own contract.
  const unquoted = input === first.input ? input : withValueAt(input, 'quote', undefined);
  return {
    kind,
    input: copied(first.input, unquoted, [...FROM_THE_FIRST, ...(exotics ? ['secondStock'] : [])]),
  };
}

function pricesIn(kind: string, { result, figures }: Priced): ModelPrice[] {
  const at = (path: string) => (valueAt(result, path) ?? null) as number | null;
  const accuracy = Math.max(
    0,
    ...figures.map((figure) => (figure.unit === 'money' ? (figure.accuracy ?? 0) : 0)),
  );
  return Object.entries(OPTION_MODELS[kind].prices).map(([key, model]) => ({
    model,
    kind,
    defaultFree: Number(at('defaultFree')),
    price: Number(at(key)),
    lower: at('lower'),
    upper: at('upper'),
    accuracy,
  }));
}

/** What gives a lognormal model the default-free price of the GARCH model, or else of the first job. */
function matchingFields(first: InnerJob, garch: Priced | string | undefined): Record<string, unknown> {
  if (typeof garch !== 'object') return { 'stock.volatility': valueAt(first.input, 'stock.volatility') };
  return {
    'stock.volatility': valueAt(garch.result, 'impliedVolatility.defaultFree'),
    'option.maturity': valueAt(garch.result, 'years'),
  };
}

export function priceAtStrike(
  input: AllModelsInput,
  index: number,
  context: JobContext,
  pricers: JobKind[],
): AtStrike {
  const [given] = input.jobs;
  if (valueAt(given.input, 'option') === undefined)
    throw new Refusal('The first job (jobs.0) must price an option: it supplies the contract.', 'jobs.0');
  const ownStrike = valueAt(given.input, 'option.strike');
  const strike = typeof ownStrike === 'number' ? ownStrike * STRIKE_MULTIPLES[index] : null;
  const first = { ...given, input: withValueAt(given.input, 'option.strike', strike ?? undefined) };
  const jobs = [first, ...input.jobs.slice(1)].map((job) => onContract(job, first));
  const price = (job: InnerJob | string) =>
    typeof job === 'string' ? job : priceOrReason(kindOf(job, pricers), job.input, context);

  const garchAt = input.jobs.findIndex((job) => job.kind === 'hybrid');
  const garch = garchAt >= 0 ? price(jobs[garchAt]) : undefined;
  const matching = Object.entries(input.matchVolatility ? matchingFields(first, garch) : {});
  const outcomes = jobs.map((job, at) => {
    if (at === garchAt) return garch as Priced | string;
    if (typeof job === 'string') return job;
    if (matching.some(([, value]) => value === null || value === undefined))
      return 'No volatility gives the default-free price at this strike.';
    return price({
      ...job,
      input: matching.reduce((matched, [path, value]) => withValueAt(matched, path, value), job.input),
    });
  });

  const found: AtStrike = { strike, models: [], leftOut: [], warnings: [] };
  outcomes.forEach((outcome, at) => {
    const { kind } = input.jobs[at];
    if (typeof outcome === 'string') return void found.leftOut.push({ kind, reason: outcome });
    found.models.push(...pricesIn(kind, outcome));
    found.warnings.push(
      ...outcome.warnings.map((warning) => `${kindOf(input.jobs[at], pricers).title}: ${warning}`),
    );
  });
  return found;
}
