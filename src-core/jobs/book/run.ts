import { combinedProfile } from '../../portfolio/exposure.ts';
import { noisyCir } from '../../credit/intensity.ts';
import { sum } from '../../numerics/statistics.ts';
import { inWords } from '../../report/format.ts';
import { warnIfMatchedElsewhere, warnIfRiskNeutral } from '../fields/good-deal.ts';
import type { JobContext } from '../framework/job-kind.ts';
import { bestSharpe, bookOf, type Book } from './book.ts';
import { perform, tasksOf, type Part } from './parts.ts';
import { SCENARIOS, type BookResult, type JointBound, type SetResult, type TradeResult } from './result.ts';
import type { BookInput } from './schema.ts';
import { lossAtDefault } from './stress.ts';
import { addByPath, addValues, totalsOf, type PartyValuation } from './valuation.ts';

export const STAGE = 'Valuing the book';

const NAMES_LISTED = 5;
/** A strike this many times above or below its spot is probably in other units. */
const ODD_STRIKE = 20;

function listed(names: string[]): string {
  const more = names.length - NAMES_LISTED;
  return names.slice(0, NAMES_LISTED).join(', ') + (more > 0 ? ` and ${inWords(more, 'integer')} more` : '');
}

function warnOfSets({ input }: Book, sets: SetResult[], context: JobContext): void {
  const reasons = {
    short: 'Short positions can make a netting set worth less than nothing',
    collateral: 'Collateral changes what a default takes',
  };
  const lacks =
    input.model === 'hybrid' ? 'the hybrid price does not apply' : 'the good-deal bounds do not apply';
  const source = input.model === 'intensity' ? '' : ', from the counterparty’s intensity';
  for (const [basis, reason] of Object.entries(reasons)) {
    const names = sets
      .filter((set) => set.basis === basis)
      .map(({ counterparty, name }) => (name ? `${counterparty} (${name})` : counterparty));
    if (names.length > 0)
      context.warn(
        `${reason}, so ${lacks} to ${listed(names)}. The adjustment there is the simulated CVA alone${source}.`,
      );
  }
}

function warnOfInputs({ input, parties, trades, market }: Book, context: JobContext): void {
  const tilted = parties.filter(({ credit }) => credit && credit.correlation !== 0);
  const still = tilted.filter(({ credit }) => credit && !noisyCir(credit.intensity));
  if (still.length > 0) {
    context.warn(
      `The wrong-way correlation of ${listed(still.map((party) => party.name))} has no effect: it needs a CIR intensity with some volatility.`,
    );
  }
  const ignored = tilted.filter(
    (party) => !still.includes(party) && party.sets.some((set) => set.basis === 'model'),
  );
  if (ignored.length > 0 && !input.exposure) {
    context.warn(
      `The wrong-way correlation of ${listed(ignored.map((party) => party.name))} acts only on simulated CVA, not on the model’s values. Turn on Exposure and CVA to see it.`,
    );
  }
  const odd = trades.flatMap(({ strike, underlying }, row) =>
    Math.abs(Math.log(strike / market.underlyings[underlying].spot)) > Math.log(ODD_STRIKE)
      ? [`${row + 1}`]
      : [],
  );
  if (odd.length > 0) {
    context.warn(
      `The strike is over ${ODD_STRIKE} times above or below the spot in row ${listed(odd)} of the trades. Check that both are in the same units.`,
    );
  }
  input.counterparties.forEach(({ name, firm }, index) => {
    if (input.model !== 'structural' || !firm) return;
    const maturities = parties[index].sets.flatMap((set) => set.rows.map((row) => trades[row].years));
    warnIfMatchedElsewhere(firm, maturities, name, context);
  });
  if (input.model !== 'intensity') return;
  input.counterparties.forEach(({ name, intensity }, index) => {
    if (intensity !== undefined && parties[index].sets.some((set) => set.basis === 'model'))
      warnIfRiskNeutral(intensity, `The intensity of ${name}`, context);
  });
}

function boundedOf(sets: SetResult[]): BookResult['bounded'] {
  const covered = sets.filter((set) => set.lower !== null);
  const { defaultFree, adjustment, lower, upper } = addValues(covered);
  if (covered.length === 0 || lower === null || upper === null) return null;
  return { nettingSets: covered.length, defaultFree, adjusted: defaultFree - adjustment, lower, upper };
}

/** Also fills in each counterparty's part of the joint bound, and what one more trade would add to it. */
function jointOf(part: Extract<Part, { part: 'joint' }>, parties: PartyValuation[]): JointBound | null {
  parties.forEach(({ result, sets, candidateValue }, index) => {
    const own = boundedOf(sets);
    // The two bounds come from separate grids, whose errors must not reverse their order.
    result.jointLower = own && Math.max(part.lowers[index], own.lower);
    const { adjustment, lower } = result.nextTrade;
    if (adjustment === null || lower === null) return;
    const adjusted = candidateValue - adjustment;
    result.nextTrade.jointLower = adjusted - part.candidateShares[index] * (adjusted - lower);
  });
  const bounded = boundedOf(parties.flatMap((party) => party.sets));
  if (!bounded) return null;
  const lower = sum(parties.map(({ result }) => result.jointLower ?? 0));
  return {
    lower,
    standardError: part.ratioError * (bounded.adjusted - bounded.lower),
    diversification: Math.max(lower - bounded.lower, 0),
    firstOrderLower: bounded.adjusted - part.firstOrderCost,
  };
}

function stressOf(
  book: Book,
  parts: Part[],
  parties: PartyValuation[],
  adjusted: number,
): BookResult['stress'] {
  const scenarios = SCENARIOS.map((scenario) => {
    const own = parts.flatMap((part) => (part.part === 'stress' && part.scenario === scenario ? [part] : []));
    const byPath = addByPath(own.map((part) => part.byPath));
    const totals = totalsOf(
      own.map((part) => part.values),
      byPath,
      book.input.exposure,
    );
    return { scenario, ...totals, change: totals.adjusted - adjusted };
  });
  const defaults = parties.map(({ index, result: { name, currentExposure, adjustment } }) => {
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

function tradesOf(book: Book, parties: PartyValuation[]): TradeResult[] {
  const trades = new Array<TradeResult>(book.trades.length);
  for (const { index, trades: bySet } of parties) {
    book.parties[index].sets.forEach(({ rows }, set) =>
      rows.forEach((row, at) => (trades[row] = bySet[set][at])),
    );
  }
  return trades;
}

export function run(input: BookInput, context: JobContext, shared: Part[]): BookResult {
  const book = bookOf(input);
  const parts =
    shared.length > 0
      ? shared
      : tasksOf(input).map((task, index, { length }) =>
          perform(book, task, (done) => context.progress((index + done) / length, STAGE)),
        );
  const base = parts.filter((part) => part.part === 'base');
  const parties = base.flatMap((part) => part.parties).sort((a, b) => a.index - b.index);
  const nettingSets = parties.flatMap((party) => party.sets);
  const counterparties = parties.map((party) => party.result);
  const byPath = addByPath(base.map((part) => part.byPath));
  const totals = totalsOf(
    counterparties,
    byPath,
    nettingSets.every((set) => set.cva),
  );
  const jointPart = parts.find((part) => part.part === 'joint');
  const { market, settings, candidate } = book;
  warnOfSets(book, nettingSets, context);
  warnOfInputs(book, context);
  return {
    ...totals,
    minimalMartingale: book.garch ? null : totals.adjusted,
    currentExposure: sum(counterparties.map((party) => party.currentExposure)),
    sharpeRatio: book.garch ? null : bestSharpe(book.prices),
    bounded: boundedOf(nettingSets),
    joint: jointPart ? jointOf(jointPart, parties) : null,
    times: input.exposure ? settings.periods.map((period) => period.time) : [],
    profile: input.exposure
      ? combinedProfile(
          base.map((part) => part.exposures),
          market,
          settings,
        )
      : null,
    counterparties,
    nettingSets,
    trades: tradesOf(book, parties),
    nextTrade: {
      underlying: input.underlyings[candidate.underlying].name,
      strike: candidate.strike,
      years: candidate.years,
      defaultFree: parties[0].candidateValue,
    },
    stress: input.stress ? stressOf(book, parts, parties, totals.adjusted) : null,
  };
}
