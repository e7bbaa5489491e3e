import { familyOf, nounOf, type Contract } from '../../../contracts/contract.ts';
import type { MarketPrice } from '../../../credit/standard-cva.ts';
import { kindOf, passedOn, price, type Priced } from '../inner-job.ts';
import { orRefusal, Refusal, type Caveat } from '../../../errors.ts';
import type { Stated } from '../../fields/subject.ts';
import type { OptionValue } from '../../framework/pricer.ts';
import { describe, type InnerJob } from '../../framework/fields.ts';
import type { JobContext, JobKind } from '../../framework/job-kind.ts';
import { isObject, valueAt, withValueAt } from '../../framework/paths.ts';
import { fieldAt, trimmedTo } from '../../framework/walk.ts';

export interface AllModelsInput extends Stated {
  jobs: InnerJob[];
  matchVolatility: boolean;
}

/** The first is the contract's own. */
export const STRIKE_MULTIPLES = [1, 0.7, 0.8, 0.9, 1.1, 1.2, 1.3];

const FROM_THE_FIRST = ['option', 'rate', 'valuationDate', 'stock.spot', 'stock.dividendYield'];

export interface ModelPrice extends OptionValue {
  kind: string;
  accuracy: number;
  /** Where its job has a market curve. */
  marketPrice?: MarketPrice;
  /** Its band starts from a curve that already holds the market's premium. */
  isCautious?: boolean;
}

export interface AtStrike {
  strike: number | null;
  /** What the lognormal models were given, to match the default-free price under a smile. */
  matchedVolatility: number | null;
  models: ModelPrice[];
  leftOut: { kind: string; reason: string }[];
  caveats: Caveat[];
}

const copied = (from: unknown, onto: unknown, paths: string[]) =>
  paths.reduce((input, path) => withValueAt(input, path, valueAt(from, path)), onto);

/** A job's input with the first one's contract and market, or why it cannot have them. */
function onContract({ pricer, schema }: JobKind, input: unknown, first: unknown): unknown {
  const { type, barrier } = valueAt(first, 'option') as Contract;
  const family = familyOf(type);
  if (!pricer?.options?.families.includes(family)) throw new Refusal(`It prices no ${nounOf(type)}.`);
  if (barrier && !pricer.options.barriers) throw new Refusal('It prices no barrier option.');
  if (valueAt(input, 'option') === undefined) throw new Refusal('Its form is set to a bond.');
  // A dealer's quote was for the job's own contract.
  const unquoted = input === first ? input : withValueAt(input, 'quote', undefined);
  const own = copied(first, unquoted, FROM_THE_FIRST);
  const [field, second] = [fieldAt(describe(schema), input, 'secondStock'), valueAt(first, 'secondStock')];
  if (!field || !isObject(second)) return withValueAt(own, 'secondStock', undefined);
  // What the second stock is correlated with differs by model: the assets, or the intensity.
  const given = valueAt(input, 'secondStock');
  const counterpartyCorrelation = valueAt(given, 'counterpartyCorrelation') ?? 0;
  const merged = { ...(isObject(given) && given), ...second, counterpartyCorrelation };
  return withValueAt(own, 'secondStock', trimmedTo(field, merged));
}

/** A Sharpe bound that is too low costs only the band. A credit Sharpe ratio of 0 asks for none. */
function priceWithOrWithoutBand(kind: JobKind, input: unknown, context: JobContext) {
  const priced = orRefusal(() => price(kind, input, context));
  if (!(priced instanceof Refusal)) return { ...priced, hasBand: valueAt(input, 'creditSharpe') !== 0 };
  if (priced.code !== 'sharpe-bound-too-low') throw priced;
  const unbounded = price(
    kind,
    withValueAt(withValueAt(input, 'sharpeBound', undefined), 'creditSharpe', 0),
    context,
  );
  const caveat = {
    code: priced.code,
    about: 'sharpeBound',
    message: `There is no good-deal band. ${priced.message}`,
  };
  return { ...unbounded, caveats: [...unbounded.caveats, caveat], hasBand: false };
}

/** With a CDS curve this always holds, so it is said beside the table and is no warning. */
const isOfPremium = ({ code, about }: Caveat) => code === 'measure-mismatch' && about !== 'marketCredit';

function pricesIn(
  kind: JobKind,
  { result, input, figures, caveats }: Priced,
  hasBand: boolean,
): ModelPrice[] {
  const accuracy = Math.max(
    0,
    ...figures.map((figure) => (figure.unit === 'money' ? (figure.accuracy ?? 0) : 0)),
  );
  const { marketPrice } = result as { marketPrice?: MarketPrice };
  return (kind.pricer?.options?.values(result, input) ?? []).map((value) => ({
    ...value,
    ...(!hasBand && { lower: null, upper: null }),
    kind: kind.kind,
    accuracy,
    ...(marketPrice && { marketPrice }),
    ...(hasBand && caveats.some(isOfPremium) && { isCautious: true }),
  }));
}

export function priceAtStrike(
  input: AllModelsInput,
  index: number,
  context: JobContext,
  pricers: JobKind[],
): AtStrike {
  const { jobs } = input;
  if (valueAt(jobs[0].input, 'option') === undefined)
    throw new Refusal('The first job (jobs.0) must price an option: it supplies the contract.', 'jobs.0');
  const ownStrike = valueAt(jobs[0].input, 'option.strike');
  const strike = typeof ownStrike === 'number' ? ownStrike * STRIKE_MULTIPLES[index] : null;
  const first = withValueAt(jobs[0].input, 'option.strike', strike ?? undefined);
  const kinds = jobs.map((job) => kindOf(job, pricers));
  const priceJob = (at: number, matched: Record<string, unknown> = {}) =>
    orRefusal(() => {
      const own = onContract(kinds[at], at === 0 ? first : jobs[at].input, first);
      if (Object.values(matched).some((value) => value === null || value === undefined))
        throw new Refusal('No volatility gives the default-free price at this strike.');
      const changed = Object.entries(matched).reduce(
        (so, [path, value]) => withValueAt(so, path, value),
        own,
      );
      return priceWithOrWithoutBand(kinds[at], changed, context);
    });

  // The lognormal models take the default-free price of the one with a smile, or else of the first of them.
  const smileAt = kinds.findIndex((kind) => kind.pricer?.options?.matching);
  const smile = smileAt < 0 ? undefined : priceJob(smileAt);
  // No volatility need give a digital's price under a skew, so it takes that of the call at its strike.
  const isDigital = familyOf((valueAt(first, 'option') as Contract).type) === 'digital';
  const quoted = smile && isDigital ? priceJob(smileAt, { 'option.type': 'call' }) : smile;
  const match =
    quoted instanceof Refusal
      ? undefined
      : quoted && kinds[smileAt].pricer?.options?.matching?.(quoted.result);
  const matched = match
    ? { 'stock.volatility': match.volatility, 'option.maturity': match.years }
    : { 'stock.volatility': jobs.map((job) => valueAt(job.input, 'stock.volatility')).find(Boolean) };

  const matchedVolatility = (input.matchVolatility && match?.volatility) || null;
  const found: AtStrike = { strike, matchedVolatility, models: [], leftOut: [], caveats: [] };
  kinds.forEach((kind, at) => {
    const outcome = (at === smileAt && smile) || priceJob(at, input.matchVolatility ? matched : {});
    if (outcome instanceof Refusal)
      return void found.leftOut.push({ kind: kind.kind, reason: outcome.message });
    found.models.push(...pricesIn(kind, outcome, outcome.hasBand));
    found.caveats.push(
      ...outcome.caveats.flatMap((caveat) =>
        isOfPremium(caveat) ? [] : passedOn(caveat, `${kind.title}: `),
      ),
    );
  });
  return found;
}
