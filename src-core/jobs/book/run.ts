import { addSums } from '../../portfolio/exposure/sums.ts';
import { bestSharpe } from '../../portfolio/pricing/risk-prices.ts';
import { boundedOf, jointOf } from '../../portfolio/valuation/joint.ts';
import { lossAtDefault } from '../../portfolio/valuation/netted-book.ts';
import { cvaGreeks } from '../../portfolio/valuation/sensitivities.ts';
import { Assembly } from '../../portfolio/valuation/totals.ts';
import type { JobContext } from '../framework/job-kind.ts';
import { bookOf, type Book } from './book.ts';
import { warnOfBook } from './caveats.ts';
import { assetsIn } from './market.ts';
import { perform, tasksOf, type BookPart } from './parts.ts';
import { warnOfRareDefaults } from './path-caveats.ts';
import type { BookResult } from './result.ts';
import type { BookInput } from './schema.ts';
import { homeCurrency } from './trades.ts';

export const STAGE = 'Valuing the book';

type PartNamed<Name> = Extract<BookPart, { part: Name }>;

function stressOf(
  book: Book,
  parts: PartNamed<'stress'>[],
  { counterparties, totals: today }: Assembly,
): BookResult['stress'] {
  const scenarios = parts.map(({ scenario, totals }) => {
    const { defaultFree, adjustment, adjusted, lower, upper, error, standardError, bandError } = totals;
    const cva = book.hasExposure ? totals.cva : null;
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
    const lossGivenDefault = lossAtDefault(book.parties[index], book.model);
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
  const [greeks, { candidate }, [joint]] = [cvaGreeks(book, sums), book, named('joint')];
  const assets = assetsIn(input).map(({ name }, at) => ({ name, ...greeks[at] }));
  const result: BookResult = {
    ...totals,
    partial: book.setAside.length > 0,
    currency: homeCurrency(input) ?? null,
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
