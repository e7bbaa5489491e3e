/** What moving each underlying or currency alone does to a book, on common random numbers and in one pass over the paths. */
import type { Market } from '../book.ts';
import type { Variant } from '../exposure/plan.ts';
import { estimateOf, type BookSums } from '../exposure/sums.ts';
import { valueParties } from './closed-forms.ts';
import type { AssetResult } from './figures.ts';
import type { NettedBook } from './netted-book.ts';
import { samplingOf, sumsOf } from './simulation.ts';

/** The relative move of a spot, each way. */
const SPOT_MOVE = 0.01;
const EFFECTS = { spot: 0, volatility: 1 };

type Moved = (isCurrency: boolean) => Market;

/** Stocks and currencies move apart, since a foreign stock's trades feel both. */
function variantsOf({ stocks, market }: NettedBook, moved: Moved, effect: number, weight = 1): Variant[] {
  const all = [...market.assets.keys()];
  return [all.slice(0, stocks), all.slice(stocks)].flatMap((assets, isCurrency) =>
    assets.length > 0 ? [{ market: moved(isCurrency === 1), assets, effect, weight }] : [],
  );
}

export function sensitivityVariants(book: NettedBook): Variant[] {
  const { stocks, market, volatilityUp } = book;
  if (!volatilityUp) return [];
  const withSpots = (side: number) => (isCurrency: boolean) => ({
    ...market,
    assets: market.assets.map((asset, at) =>
      at >= stocks === isCurrency ? { ...asset, spot: asset.spot * (1 + side * SPOT_MOVE) } : asset,
    ),
  });
  return [
    ...[1, -1].flatMap((side) => variantsOf(book, withSpots(side), EFFECTS.spot, side / 2)),
    ...variantsOf(book, volatilityUp, EFFECTS.volatility),
  ];
}

/** Of each asset, from sums that took in `sensitivityVariants`. */
export function cvaGreeks(book: NettedBook, sums: BookSums | null): Omit<AssetResult, 'name'>[] {
  const sampling = book.volatilityUp && sums && samplingOf(book);
  return book.market.assets.map(({ spot }, at) => {
    if (!sampling || !sums) return { spot, cvaDelta: null, cvaVega: null, standardErrors: null };
    const [delta, vega] = [EFFECTS.spot, EFFECTS.volatility].map((effect) =>
      estimateOf(sums.effects[effect], 2 * at, sampling),
    );
    const move = SPOT_MOVE * spot;
    const standardErrors = { cvaDelta: delta.standardError / move, cvaVega: vega.standardError };
    return { spot, cvaDelta: delta.value / move, cvaVega: vega.value, standardErrors };
  });
}

/** Each trade's default-free value, less its adjustment where the model has a formula. */
function closedForms(book: NettedBook): number[] {
  const values = new Array<number>(book.trades.length);
  for (const { index, trades } of valueParties(book, [...book.parties.keys()]))
    book.parties[index].sets.forEach((set, s) =>
      set.trades.forEach((at, t) => (values[at] = trades[s][t].defaultFree - trades[s][t].adjustment)),
    );
  return values;
}

/** For each asset: the changes in the book's simulated CVA and in its adjusted value. */
export function assetEffects(book: NettedBook, moved: Moved): { cva: number; adjusted: number }[] {
  const variants = variantsOf(book, moved, 0);
  const sums = sumsOf(book, { variants });
  const sampling = sums && samplingOf(book);
  const simulated = (index: number) =>
    sums && sampling ? estimateOf(sums.effects[0], index, sampling).value : 0;
  const effects = book.market.assets.map((_, at) => ({
    cva: simulated(2 * at),
    adjusted: 0 - simulated(2 * at + 1),
  }));
  const before = closedForms(book);
  for (const { market, assets } of variants) {
    closedForms({ ...book, market }).forEach((value, at) => {
      const { underlying } = book.trades[at];
      const cause = assets.includes(underlying) ? underlying : market.assets[underlying].currency;
      if (cause !== null) effects[cause].adjusted += value - before[at];
    });
  }
  return effects;
}
