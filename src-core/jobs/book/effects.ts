import { simulate } from '../../portfolio/exposure/simulate.ts';
import { estimateOf } from '../../portfolio/exposure/sums.ts';
import { bookOf, type Book } from './book.ts';
import { assetsIn, marketOf } from './market.ts';
import type { BookInput } from './schema.ts';
import { planOf, variantsOf } from './simulation.ts';
import { valueParties } from './valuation.ts';

export interface Effect {
  name: string;
  /** The changes in the book's simulated CVA and in its adjusted value. */
  cva: number;
  adjusted: number;
}

/** Each trade's default-free value, less its adjustment where the model has a formula. */
function closedForms(book: Book): number[] {
  const values = new Array<number>(book.trades.length);
  for (const { index, trades } of valueParties(book, [...book.parties.keys()], false))
    book.parties[index].sets.forEach((set, s) =>
      set.trades.forEach((at, t) => (values[at] = trades[s][t].defaultFree - trades[s][t].adjustment)),
    );
  return values;
}

/**
 * What moving each underlying or currency alone does to a book, on common random numbers and in one pass over the paths.
 * `moved` differs from `input` only in those names' own parameters.
 */
export function underlyingEffects(input: BookInput, moved: BookInput): Effect[] {
  const book = bookOf({ ...input, bands: false });
  const inputs = [
    { ...book.input, underlyings: moved.underlyings },
    { ...book.input, currencies: moved.currencies },
  ];
  const variants = variantsOf(book, (isCurrency) => marketOf(inputs[Number(isCurrency)], book.horizon), 0);
  const plan = { ...planOf(book, false), variants };
  const [sums] = plan.accounts.length > 0 ? simulate(plan).effects : [];
  const simulated = (index: number) => (sums ? estimateOf(sums, index, plan.sampling).value : 0);
  const effects = assetsIn(input).map(({ name }, at) => ({
    name,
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
