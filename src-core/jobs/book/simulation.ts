/** Which of a book's netting sets are simulated, and with what. */
import { Refusal } from '../../errors.ts';
import type { Market } from '../../portfolio/book.ts';
import { samplingFor, type ExposurePlan, type Variant } from '../../portfolio/exposure/plan.ts';
import type { Sampling } from '../../portfolio/exposure/sums.ts';
import { withHedges } from '../../portfolio/pricing/barrier-hedge.ts';
import { budgetAt } from '../../portfolio/pricing/risk-prices.ts';
import { basisOf, candidateOf, type Book, type BookSet, type Party } from './book.ts';
import { marketOf } from './market.ts';
import { volatilityMoves, withCurrencyVolatility } from './pricer.ts';
import { hasOwnDefault, wantsExposure } from './schema.ts';

export const largestSet = ({ sets, newSet }: Party) =>
  sets.reduce((largest, set) => (set.trades.length > largest.trades.length ? set : largest), newSet);

/** Each simulated counterparty with its simulated sets, in the order of a plan's accounts. `inFull` takes in the what-if trade. */
export function simulatedSets(book: Book, inFull: boolean): { party: Party; sets: BookSet[] }[] {
  const { input, market } = book;
  const candidate = inFull ? candidateOf(book) : null;
  const [all, needsPaths] = [
    wantsExposure(input) || (book.hasBand && hasOwnDefault(input)),
    candidate && basisOf(input, market, candidate) !== 'model',
  ];
  return book.parties.flatMap((party) => {
    const target = largestSet(party);
    const sets = (candidate && target === party.newSet ? [target] : party.sets).filter(
      (set) => all || set.basis !== 'model' || (needsPaths && set === target),
    );
    return sets.length > 0 && (party.credit || hasOwnDefault(input)) ? [{ party, sets }] : [];
  });
}

/** The rows of numbers that one path takes. It leaves out what is optional, so that asking for more changes no draw. */
export function samplingOf({ input, market, parties, schedule }: Book): Sampling {
  const sets = parties.reduce((count, party) => count + Math.max(party.sets.length, 1), 0);
  const sampling = samplingFor(
    input.simulation,
    16 * (sets + parties.length) + (market.garch ? 20 : 12) * market.assets.length * (2 + schedule.mostKept),
    input.trades.length,
  );
  if (sampling) return sampling;
  throw new Refusal(
    `The simulation of ${sets} netting sets on ${market.assets.length} underlyings would not fit in memory. ` +
      'Split the book, or use fewer distinct margin periods (collateral).',
    'trades',
    [],
    'too-large',
  );
}

/** The relative move of a spot, each way, and the move of a volatility. */
export const SPOT_MOVE = 0.01;
const VOLATILITY_POINT = 0.01;
export const EFFECTS = { spot: 0, volatility: 1 };

/** Stocks and currencies move apart, since a foreign stock's trades feel both. */
export function variantsOf(
  { input, market }: Book,
  moved: (isCurrency: boolean) => Market,
  effect: number,
  weight = 1,
): Variant[] {
  const [all, stocks] = [[...market.assets.keys()], input.underlyings.length];
  return [all.slice(0, stocks), all.slice(stocks)].flatMap((assets, isCurrency) =>
    assets.length > 0 ? [{ market: moved(isCurrency === 1), assets, effect, weight }] : [],
  );
}

function sensitivityVariants(book: Book): Variant[] {
  const { input, market, horizon } = book;
  const withSpots = (side: number) => (isCurrency: boolean) => ({
    ...market,
    assets: market.assets.map((asset, at) =>
      at >= input.underlyings.length === isCurrency
        ? { ...asset, spot: asset.spot * (1 + side * SPOT_MOVE) }
        : asset,
    ),
  });
  const withVolatilities = (isCurrency: boolean) =>
    marketOf(
      isCurrency
        ? withCurrencyVolatility(input, VOLATILITY_POINT)
        : { ...input, underlyings: volatilityMoves(input, VOLATILITY_POINT).map((move) => move.state) },
      horizon,
    );
  return [
    ...[1, -1].flatMap((side) => variantsOf(book, withSpots(side), EFFECTS.spot, side / 2)),
    ...variantsOf(book, withVolatilities, EFFECTS.volatility),
  ];
}

export const budgetsOf = ({ schedule, prices }: Book) =>
  schedule.periods.map(({ time }) => budgetAt(prices, time));

/** `inFull` adds the what-if trade, the profiles, our own default and the sensitivities. */
export function planOf(book: Book, inFull: boolean): ExposurePlan {
  const { input, market, schedule } = book;
  const [simulated, tried] = [simulatedSets(book, inFull), inFull ? candidateOf(book) : null];
  const positions = simulated.flatMap(({ sets }) => sets.flatMap((set) => set.trades));
  const hedged = withHedges(market, [...positions.map((at) => book.trades[at]), ...(tried ? [tried] : [])]);
  const candidate = hedged[positions.length] ?? null;
  let next = 0;
  return {
    market,
    schedule,
    sampling: samplingOf(book),
    accounts: simulated.flatMap(({ party, sets }) => {
      const defaults =
        hasOwnDefault(input) && party.hybrid ? { firm: party.hybrid, stream: party.stream } : party.credit;
      const target = largestSet(party);
      const planned = sets.map((set) => ({
        trades: set.trades.map(() => hedged[next++]),
        collateral: set.collateral,
        isAdjustment: set.basis !== 'model',
        hasBand: book.hasBand && set !== party.newSet && (set.basis !== 'model' || hasOwnDefault(input)),
        candidate: set === target ? candidate : null,
      }));
      return defaults ? [{ defaults, sets: planned }] : [];
    }),
    netting: input.simulation.netting,
    quantile: inFull && wantsExposure(input) ? input.simulation.quantile : null,
    own: (inFull && input.own) || null,
    budgets: budgetsOf(book),
    variants: inFull && input.sensitivities ? sensitivityVariants(book) : [],
  };
}
