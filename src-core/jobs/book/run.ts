import { sum } from '../../numerics/statistics.ts';
import { addSums, estimateOf, type BookSums } from '../../portfolio/exposure/sums.ts';
import { bestSharpe } from '../../portfolio/pricing/risk-prices.ts';
import type { JobContext } from '../framework/job-kind.ts';
import { bookOf, candidateOf, type Book } from './book.ts';
import { warnOfBook } from './caveats.ts';
import { assetsIn } from './market.ts';
import { perform, tasksOf, type BookPart } from './parts.ts';
import { warnOfRareDefaults } from './path-caveats.ts';
import type { AssetResult, BookResult, JointBound, SetResult } from './result.ts';
import { wantsExposure, type BookInput } from './schema.ts';
import { EFFECTS, samplingOf, SPOT_MOVE } from './simulation.ts';
import { lossAtDefault } from './stress.ts';
import { addValues, Assembly } from './totals.ts';
import { currencyOf } from './trades.ts';
import type { PartyValuation } from './valuation.ts';

export const STAGE = 'Valuing the book';

type PartNamed<Name> = Extract<BookPart, { part: Name }>;

function boundedOf(sets: SetResult[]): BookResult['bounded'] {
  const covered = sets.filter((set) => set.basis === 'model');
  const { defaultFree, adjustment, lower, upper } = addValues(covered);
  if (covered.length === 0 || lower === null || upper === null) return null;
  return { nettingSets: covered.length, defaultFree, adjusted: defaultFree - adjustment, lower, upper };
}

/** Also fills in each counterparty's part of the joint bound, and what one more trade would add to it. */
function jointOf(
  { lowers, shared }: PartNamed<'joint'>,
  { counterparties, nettingSets }: Assembly,
  valuations: PartyValuation[],
): JointBound | null {
  if (!shared) return null;
  counterparties.forEach((party, index) => {
    const own = boundedOf(nettingSets.filter((set) => set.counterparty === party.name));
    // The two bounds come from separate grids, whose errors must not reverse their order.
    party.jointLower = own && Math.max(lowers[index], own.lower);
    const { adjustment, lower } = party.nextTrade;
    if (adjustment === null || lower === null) return;
    const adjusted = (valuations[index].candidate?.defaultFree ?? 0) - adjustment;
    party.nextTrade.jointLower = adjusted - shared.candidateShares[index] * (adjusted - lower);
  });
  const bounded = boundedOf(nettingSets);
  if (!bounded) return null;
  const lower = sum(counterparties.map((party) => party.jointLower ?? 0));
  return {
    lower,
    standardError: shared.ratioError * (bounded.adjusted - bounded.lower),
    diversification: Math.max(lower - bounded.lower, 0),
    firstOrderLower: bounded.adjusted - shared.firstOrderCost,
  };
}

function stressOf(
  book: Book,
  parts: PartNamed<'stress'>[],
  { counterparties, totals: today }: Assembly,
): BookResult['stress'] {
  const scenarios = parts.map(({ scenario, totals }) => {
    const { defaultFree, adjustment, adjusted, lower, upper, error, standardError, bandError } = totals;
    const cva = wantsExposure(book.input) ? totals.cva : null;
    return {
      scenario,
      defaultFree,
      adjustment,
      adjusted,
      lower,
      upper,
      error,
      standardError,
      bandError,
      cva,
      change: adjusted - today.adjusted,
    };
  });
  const defaults = counterparties.map(({ name, currentExposure, adjustment }, index) => {
    const lossGivenDefault = lossAtDefault(book.parties[index], book.input.model);
    const loss = lossGivenDefault * currentExposure;
    return {
      counterparty: name,
      exposure: currentExposure,
      lossGivenDefault,
      loss,
      beyondAdjustment: loss - adjustment,
    };
  });
  return { scenarios, defaults };
}

function assetsOf(book: Book, sums: BookSums | null): AssetResult[] {
  const sampling = book.input.sensitivities && sums && samplingOf(book);
  return assetsIn(book.input).map(({ name, spot }, at) => {
    if (!sampling || !sums) return { name, spot, cvaDelta: null, cvaVega: null, standardErrors: null };
    const [delta, vega] = [EFFECTS.spot, EFFECTS.volatility].map((effect) =>
      estimateOf(sums.effects[effect], 2 * at, sampling),
    );
    const move = SPOT_MOVE * spot;
    return {
      name,
      spot,
      cvaDelta: delta.value / move,
      cvaVega: vega.value,
      standardErrors: { cvaDelta: delta.standardError / move, cvaVega: vega.standardError },
    };
  });
}

export function run(input: BookInput, context: JobContext, shared: BookPart[]): BookResult {
  const book = bookOf(input);
  const parts =
    shared.length > 0
      ? shared
      : tasksOf(input).map((task, index, { length }) =>
          perform(book, task, (done) => context.progress((index + done) / length, STAGE), context.brief),
        );
  const named = <Name extends BookPart['part']>(name: Name) =>
    parts.filter((part): part is PartNamed<Name> => part.part === name);
  const valuations = named('values')
    .flatMap((part) => part.parties)
    .sort((a, b) => a.index - b.index);
  const [sums, bands] = [named('paths'), named('bands')].map((own) => {
    const pieces = own.flatMap((part) => part.sums ?? []);
    return pieces.length > 0 ? pieces.reduce(addSums) : null;
  });
  const assembly = new Assembly(book, valuations, { sums, bands }, true);
  const { totals, counterparties, nettingSets, trades } = assembly;
  const [assets, candidate, [joint]] = [assetsOf(book, sums), candidateOf(book), named('joint')];
  const result: BookResult = {
    ...totals,
    partial: book.setAside.length > 0,
    currency: currencyOf(input) ?? null,
    minimalMartingale: totals.adjusted,
    sharpeRatio: bestSharpe(book.prices),
    bounded: input.model === 'hybrid' ? null : boundedOf(nettingSets),
    joint: joint ? jointOf(joint, assembly, valuations) : null,
    times: totals.profile ? book.schedule.periods.map((period) => period.time) : [],
    counterparties,
    nettingSets,
    underlyings: assets.slice(0, input.underlyings.length),
    currencies: assets.slice(input.underlyings.length),
    trades,
    setAside: book.setAside,
    revaluation: named('accuracy')[0]?.accuracy ?? null,
    nextTrade: candidate && {
      underlying: assets[candidate.underlying].name,
      strike: candidate.strike,
      years: candidate.maturity,
      defaultFree: valuations[0].candidate?.defaultFree ?? 0,
    },
    stress: input.stress ? stressOf(book, named('stress'), assembly) : null,
  };
  warnOfBook(book, result, context);
  warnOfRareDefaults(assembly.rarelyDefaulted, context);
  for (const { caveats } of named('stress')) for (const caveat of caveats) context.warn(caveat);
  return result;
}
