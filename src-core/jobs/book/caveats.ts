/** What a reader of a book's figures should know. */
import { isCrossed } from '../../contracts/contract.ts';
import { noisyCir } from '../../credit/intensity.ts';
import { bestSharpe } from '../../portfolio/pricing/risk-prices.ts';
import { inWords } from '../../report/format.ts';
import { warnIfRealWorld } from '../calibrate/market-credit.ts';
import { warnIfMatchedElsewhere, warnIfRiskNeutral } from '../fields/counterparty.ts';
import type { JobContext } from '../framework/job-kind.ts';
import { isBoundTooLow, type Book } from './book.ts';
import { assetsIn } from './market.ts';
import { counted, finder, listed, namesOf } from './names.ts';
import { ROUGH, warnOfSimulation } from './path-caveats.ts';
import { USE_GARCH_PATHS, USE_OWN_DEFAULT } from './requirements.ts';
import type { BookResult } from './result.ts';
import { hasGarchPaths, hasOwnDefault, usesGarch, wantsExposure } from './schema.ts';

/** A strike this many times above or below its spot is probably in other units. */
const ODD_STRIKE = 20;
/** A barrier's revaluation errs the same way on every path, so a smaller error is worth a warning. */
const ROUGH_BARRIER = 0.02;

function warnOfTrades({ trades, rows, market, setAside, input, leftOut }: Book, context: JobContext): void {
  const nameOf = (row: number) => String(input.trades[row].id ?? `row ${row + 1}`);
  const where = (isFound: (at: number) => unknown) => rows.filter((_, at) => isFound(at)).map(nameOf);
  if (setAside.length > 0)
    context.warn({
      code: 'trades-set-aside',
      about: 'trades',
      message:
        `${inWords(setAside.length, 'integer')} of ${counted(input.trades.length, 'trade')} could not be valued and ` +
        `${setAside.length === 1 ? 'is' : 'are'} set aside: ${listed(setAside.map(({ row }) => nameOf(row - 1)))}. Every total is partial.`,
      remedy: 'The table “Trades set aside” gives each reason.',
    });
  const odd = where(
    (at) =>
      Math.abs(Math.log(trades[at].strike / market.assets[trades[at].underlying].spot)) >
      Math.log(ODD_STRIKE),
  );
  if (odd.length > 0)
    context.warn({
      code: 'far-strike',
      about: 'trades',
      message: `The strike is over ${ODD_STRIKE} times above or below the spot in ${listed(odd)} of the trades.`,
      remedy: 'Check that both are in the same units.',
    });
  const crossed = where((at) => {
    const { barrier, underlying } = trades[at];
    return barrier && isCrossed(barrier, market.assets[underlying].spot);
  });
  if (crossed.length > 0)
    context.warn({
      code: 'barrier-crossed',
      about: 'trades',
      message: `The spot is past the barrier of ${listed(crossed)}, so a knock-out is worth nothing and a knock-in is a plain option.`,
    });
  const plain = where((at) => trades[at].barrier && market.assets[trades[at].underlying].isSmile);
  if (plain.length > 0)
    context.warn({
      code: 'barrier-without-smile',
      about: 'trades',
      message: `A smile does not reach barrier options: ${listed(plain)} take the at-the-money volatility.`,
    });
  if (leftOut) context.warn(leftOut);
}

function warnOfBand({ input, prices, parties, hasBand }: Book, context: JobContext): void {
  if (input.bands && isBoundTooLow(input, prices)) {
    const least = Math.ceil(bestSharpe(prices) * 1e4 - 1e-9) / 1e4;
    context.warn({
      code: 'sharpe-bound-too-low',
      about: 'sharpeBound',
      message: `There is no good-deal band: the Sharpe bound of ${input.sharpeBound} is below what the underlyings already offer. It must be at least ${least}.`,
      remedy: 'Raise it, or give the credit Sharpe ratio in its place. No other figure depends on it.',
      fix: { label: `Leave ${input.sharpeBound} for credit risk`, set: { creditSharpe: input.sharpeBound } },
    });
  }
  if (!hasBand || hasOwnDefault(input)) return;
  const isDoubled = ({ intensity }: (typeof input.counterparties)[number], index: number) =>
    typeof intensity === 'object' &&
    intensity.measure === 'risk-neutral' &&
    parties[index].sets.some((set) => input.model === 'intensity' || set.basis !== 'model');
  const doubled = input.counterparties.filter(isDoubled);
  if (doubled.length > 0)
    warnIfRiskNeutral({ measure: 'risk-neutral' }, `The intensity of ${namesOf(doubled)}`, context);
}

function warnOfCredit({ input, parties, trades }: Book, result: BookResult, context: JobContext): void {
  const simulated = result.nettingSets.filter((set) => set.basis !== 'model');
  if (simulated.length > 0 && input.model !== 'intensity' && !hasOwnDefault(input)) {
    const names = listed(
      simulated.map(({ counterparty, name }) => (name ? `${counterparty} (${name})` : counterparty)),
    );
    context.warn({
      code: 'simulated-by-intensity',
      about: 'model',
      message: `The ${input.model} model’s formula covers only bought, unsecured options. The adjustment of ${names} is the simulated CVA, from the counterparty’s intensity.`,
      ...(input.model === 'hybrid' && { fix: USE_OWN_DEFAULT }),
    });
  }
  const tilted = hasOwnDefault(input)
    ? []
    : parties.filter(({ credit }) => credit && credit.correlation !== 0);
  const still = tilted.filter(({ credit }) => credit && !noisyCir(credit.intensity));
  if (still.length > 0)
    context.warn({
      code: 'correlation-unused',
      about: still[0].name,
      message: `The wrong-way correlation of ${namesOf(still)} has no effect: it needs a CIR intensity with some volatility.`,
    });
  const ignored = tilted.filter(
    (party) => !still.includes(party) && party.sets.some((set) => set.basis === 'model'),
  );
  if (ignored.length > 0 && !wantsExposure(input))
    context.warn({
      code: 'correlation-needs-exposure',
      about: ignored[0].name,
      message: `The wrong-way correlation of ${namesOf(ignored)} acts only on simulated CVA, not on the model’s values.`,
      remedy: 'Turn on Exposure and CVA to see it.',
      fix: { label: 'Turn on Exposure and CVA', set: { exposure: true } },
    });
  input.counterparties.forEach(({ name, firm, marketCredit }, index) => {
    if (marketCredit) warnIfRealWorld(marketCredit, `counterparties.${index}.marketCredit`, context);
    if (input.model !== 'structural' || !firm) return;
    warnIfMatchedElsewhere(
      firm,
      parties[index].sets.flatMap((set) => set.trades.map((at) => trades[at].maturity)),
      name,
      context,
    );
  });
  for (const { name, limit } of result.counterparties) {
    if (!limit || limit.firstBreach === null) continue;
    const when = limit.firstBreach === 0 ? 'today' : `in ${inWords(limit.firstBreach, 'years', 2)}`;
    context.warn({
      code: 'limit-breached',
      about: name,
      message: `${name} passes its PFE limit of ${inWords(limit.limit, 'money')} ${when}, and at its peak uses ${inWords(limit.use, 'percent', 3)} of it.`,
    });
  }
}

function warnOfGarch(
  { input, trades, market }: Book,
  { revaluation }: BookResult,
  context: JobContext,
): void {
  const stocks = input.underlyings.length;
  const find = finder(assetsIn(input));
  const isStated =
    input.underlyingCorrelation !== 0 ||
    input.correlations?.some(({ first, second }) => Math.max(find(first), find(second)) < stocks);
  if (hasGarchPaths(input) && stocks > 1 && isStated)
    context.warn({
      code: 'correlations-from-betas',
      about: 'underlyingCorrelation',
      message:
        'On GARCH paths the underlyings move together through their market betas, and not by the correlations given.',
    });
  if (!usesGarch(input) && input.market)
    context.warn({
      code: 'market-unused',
      about: 'market',
      message: 'The market index is not used: it serves the hybrid model and GARCH paths.',
      fix: USE_GARCH_PATHS,
    });
  const smiling = usesGarch(input) ? input.underlyings.filter((terms) => terms.smile) : [];
  if (smiling.length > 0)
    context.warn({
      code: 'smile-unused',
      about: smiling[0].name,
      message: `The smile of ${namesOf(smiling)} is not used: the GARCH process gives its own.`,
    });
  if (
    !hasGarchPaths(input) &&
    usesGarch(input) &&
    trades.some((trade) => trade.barrier && market.assets[trade.underlying].law)
  )
    context.warn({
      code: 'approximate-barriers',
      about: 'trades',
      message:
        'Barrier options have their GARCH value today, but lognormal paths revalue them with no skew, so their exposure and CVA may be far off.',
      fix: USE_GARCH_PATHS,
    });
  const { gap = 0 } = revaluation?.barrier ?? {};
  if (gap > ROUGH_BARRIER)
    context.warn({
      code: 'approximate-barriers',
      about: 'trades',
      message: `On GARCH paths a barrier option is revalued as a static hedge of European options. On a sample, that lies ${inWords(gap, 'percent', 2)} from today’s price.`,
    });
  const worst = Math.max(revaluation?.vanilla ?? 0, revaluation?.digital ?? 0);
  if (worst > ROUGH)
    context.warn({
      code: 'approximate-revaluation',
      about: 'simulation.dynamics',
      message: `On a single GARCH path, options are revalued to within about ${inWords(worst, 'percent', 2)} of their mean value. Today’s values are not affected.`,
    });
}

export function warnOfBook(book: Book, result: BookResult, context: JobContext): void {
  warnOfTrades(book, context);
  warnOfBand(book, context);
  warnOfCredit(book, result, context);
  warnOfGarch(book, result, context);
  warnOfSimulation(book, result, context);
}
