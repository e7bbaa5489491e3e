import { assetEffects } from '../../portfolio/valuation/sensitivities.ts';
import { bookOf } from './book.ts';
import { assetsIn, marketOf } from './market.ts';
import type { BookInput } from './schema.ts';

export interface Effect {
  name: string;
  /** The changes in the book's simulated CVA and in its adjusted value. */
  cva: number;
  adjusted: number;
}

/**
 * What moving each underlying or currency alone does to a book, on common random numbers and in one pass over the paths.
 * `moved` differs from `input` only in those names' own parameters.
 */
export function underlyingEffects(input: BookInput, moved: BookInput): Effect[] {
  const book = bookOf({ ...input, bands: false });
  const { underlyings, currencies } = moved;
  const effects = assetEffects(book, (isCurrency) =>
    marketOf({ ...book.input, ...(isCurrency ? { currencies } : { underlyings }) }, book.horizon),
  );
  return assetsIn(input).map(({ name }, at) => ({ name, ...effects[at] }));
}
