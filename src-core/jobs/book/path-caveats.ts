/** What a reader of a book's simulated figures should know. */
import { hasBarrier, type Trade } from '../../portfolio/book.ts';
import { revaluationGap } from '../../portfolio/pricing/prices.ts';
import type { BookSet } from '../../portfolio/valuation/netted-book.ts';
import { samplingOf } from '../../portfolio/valuation/simulation.ts';
import { inWords } from '../../report/format.ts';
import type { JobContext } from '../framework/job-kind.ts';
import type { Book } from './book.ts';
import { assetsIn } from './market.ts';
import { listed, namesOf } from './names.ts';
import type { BookResult } from './result.ts';
import { usesGarch, wantsExposure } from './schema.ts';

/** A revaluation error above this share is worth a warning. */
export const ROUGH = 0.05;
/** Of the barrier options, the longest so many have their revaluation checked. */
const MOST_CHECKED = 50;
/** Fewer dates than this can misjudge a minimum transfer, or trades that expire between them, by several percent. */
const ENOUGH_DATES = 100;
const MORE_DATES = { label: `Use ${ENOUGH_DATES} dates`, set: { 'simulation.dates': ENOUGH_DATES } };
/** A block's quantile needs a few paths beyond it. */
const LEAST_TAIL = 2;

function warnOfSampling(book: Book, { profile }: BookResult, context: JobContext): void {
  const { quantile } = book.input.simulation;
  if (!profile || samplingOf(book).paths * (1 - quantile) >= LEAST_TAIL) return;
  context.warn({
    code: 'thin-tail',
    about: 'simulation.quantile',
    message: `Too few paths lie beyond the ${inWords(quantile, 'percent')} quantile, so PFE is rough and may be too low.`,
    remedy: 'Use more paths or a lower quantile, or split a very large book.',
  });
}

function warnOfPaths({ input, trades, market, parties }: Book, context: JobContext): void {
  const sets = parties.flatMap((party) => party.sets);
  const simulated = sets.filter((set) => wantsExposure(input) || set.basis !== 'model');
  const gaps = simulated
    .flatMap((set) => set.trades.map((at) => trades[at]))
    .filter(hasBarrier)
    .filter(() => !usesGarch(input))
    .sort((a, b) => b.maturity - a.maturity)
    .slice(0, MOST_CHECKED)
    .map((trade) => revaluationGap(market, trade));
  const gap = Math.max(0, ...gaps);
  if (gap > ROUGH)
    context.warn({
      code: 'barriers-at-averages',
      about: 'trades',
      message: `Rates or volatilities change with time, so the paths revalue barrier options only approximately. One’s early exposure may be off by ${inWords(gap, 'percent', 2)}, and its CVA by less. Today’s values are not affected.`,
    });
  const { dates, paths } = input.simulation;
  // A lognormal price has a variance of about e^v, which this many paths must be able to see.
  const isWide = ({ underlying, maturity }: Trade) =>
    market.assets[underlying].variance.integral(maturity) > Math.log(paths) / 2;
  const wide = new Set(
    simulated.flatMap((set) =>
      set.trades.flatMap((at) => (isWide(trades[at]) ? [trades[at].underlying] : [])),
    ),
  );
  if (wide.size > 0)
    context.warn({
      code: 'heavy-tail',
      about: 'simulation.paths',
      message: `At these volatilities and maturities, the mean of ${namesOf(assetsIn(input).filter((_, at) => wide.has(at)))} rests on rare paths. Expected exposure and CVA may be too low, by more than their standard errors.`,
      remedy: 'Use more paths, and see whether they move.',
    });
  if (dates < ENOUGH_DATES && simulated.some(({ collateral }) => collateral?.minimumTransfer))
    context.warn({
      code: 'margin-on-few-dates',
      about: 'simulation.dates',
      message: `Margin is called on the ${dates} simulated dates and not daily, so the effect of a minimum transfer is approximate.`,
      fix: MORE_DATES,
    });
}

/** A period nets each trade by the share of it that the trade lives through, which smooths the jumps at expiries. */
function warnOfExpiries(
  { simulation: { dates }, schedule, trades, parties }: Book,
  context: JobContext,
): void {
  if (dates >= ENOUGH_DATES) return;
  const ends = new Set(schedule.periods.map(({ end }) => end));
  const isSmoothed = ({ basis, trades: own }: BookSet) =>
    basis !== 'model' &&
    basis !== 'size' &&
    own.length > 1 &&
    own.some((at) => !ends.has(trades[at].maturity));
  const smoothed = parties.filter(({ sets }) => sets.some(isSmoothed));
  if (smoothed.length === 0) return;
  context.warn({
    code: 'expiries-between-dates',
    about: 'simulation.dates',
    message: `Trades with ${namesOf(smoothed)} expire between the ${dates} simulated dates. Where trades offset one another, CVA and PFE can be a few percent low, which the standard errors leave out.`,
    fix: MORE_DATES,
  });
}

/** A set that is past its threshold today would already hold collateral. */
function warnOfOpeningBalances({ parties }: Book, { nettingSets }: BookResult, context: JobContext): void {
  const names = parties.flatMap((party) =>
    party.sets.flatMap(({ name, collateral }) => {
      const value =
        nettingSets.find((set) => set.counterparty === party.name && set.name === name)?.defaultFree ?? 0;
      const isOwed =
        collateral?.openingBalance === 0 && value > collateral.threshold + collateral.minimumTransfer;
      return isOwed && collateral.marginPeriod > 0 ? [name ? `${party.name} (${name})` : party.name] : [];
    }),
  );
  if (names.length === 0) return;
  context.warn({
    code: 'no-opening-balance',
    about: 'collateral',
    message: `No collateral is held today from ${listed(names)}, though the threshold is passed. Until the first call is paid, exposure, effective EPE and PFE count the whole value.`,
    remedy: 'Give the opening balance.',
  });
}

export function warnOfRareDefaults(names: Set<string>, context: JobContext): void {
  if (names.size === 0) return;
  context.warn({
    code: 'rare-defaults',
    about: 'simulation.paths',
    message: `The assets of ${listed([...names])} fall below the debt on few paths or none, so the simulated CVA and band are rough, and may be too small by more than their standard errors.`,
    remedy: 'Use more paths.',
  });
}

export function warnOfSimulation(book: Book, result: BookResult, context: JobContext): void {
  warnOfSampling(book, result, context);
  warnOfPaths(book, context);
  warnOfExpiries(book, context);
  warnOfOpeningBalances(book, result, context);
}
