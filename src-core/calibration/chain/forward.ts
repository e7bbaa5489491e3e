/** One expiry's forward: from put-call parity, or else from the spot and the yield. */
import type { Chain } from '../../market/data-set.ts';
import { americanForward, premiumIn } from './early-exercise.ts';
import { parityForward } from './parity.ts';
import type { Expiry } from './smiles.ts';

/** With what the right to exercise early adds to each quote. Null with neither a spot nor a pair of call and put. */
export function expiryForward(
  { strikes, years }: Expiry,
  discount: number,
  { spot, dividendYield, exercise }: Pick<Chain, 'spot' | 'dividendYield' | 'exercise'>,
) {
  const growth = Math.exp(-(dividendYield ?? 0) * years) / discount;
  const byParity = parityForward(strikes, discount);
  const rough = byParity ?? (spot && spot * growth);
  if (!rough) return null;
  const today = spot ?? rough / growth;
  const isAmerican = exercise === 'american';
  const forward =
    isAmerican && byParity ? americanForward(strikes, today, { forward: rough, discount }) : rough;
  const carry = { forward, discount };
  return {
    carry,
    forwardSource: byParity ? ('parity' as const) : ('spot' as const),
    earlyExercise: (quote: Parameters<typeof premiumIn>[0]) =>
      isAmerican ? premiumIn(quote, today, carry) : 0,
  };
}
