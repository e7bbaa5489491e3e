/** Why a price is missing, cut or outside the no-arbitrage interval, and what would mend it. */
import { inWords } from '../../../report/format.ts';
import type { MeanVarianceBondResult } from '../../../models/bonds/buyer-result.ts';

export const STRATEGIES = {
  blind: { name: 'Ignoring default', price: 'price' },
  watching: { name: 'Reacting to default', price: 'priceWatchingDefault' },
} as const;

const money = (value: number) => inWords(value, 'money');

/** Rounded up, so that the figure shown does work. */
function targetInWords(target: number): string {
  const unit = 10 ** Math.min(Math.floor(Math.log10(target)) - 5, 0);
  return money(Math.ceil((target / unit) * (1 + 1e-14)) * unit);
}

export function remedy(target: number | null, outcome: string): string {
  return target === null
    ? `No target wealth would ${outcome}.`
    : `A target wealth of ${targetInWords(target)} or more would ${outcome}.`;
}

export function warningFor(
  key: keyof typeof STRATEGIES,
  result: MeanVarianceBondResult,
  wealth: number,
): string | null {
  const { name } = STRATEGIES[key];
  const { indifferencePrice: price, leastTarget, leastTargetInInterval } = result[key];
  const { lower, upper } = result.noArbitrage;
  const outside = `below the no-arbitrage interval, ${money(lower)} to ${money(upper)}, so no seller would take it`;
  if (price === null)
    return `${name}, no price is acceptable: the bond alone carries more risk than the investor needs to reach her target. ${remedy(leastTarget, 'admit one')}`;
  if (price < 0)
    return `${name}, the investor would have to be paid ${money(-price)} to hold the bond. The price is shown as 0${lower > 0 ? `, ${outside}` : ''}. ${remedy(leastTarget, 'make the bond worth having')}`;
  if (price > wealth)
    return `${name}, the price is cut to the investor’s wealth${wealth < lower ? `, which is ${outside}` : ''}. With more wealth and the same gain in view she would pay ${money(price)}.`;
  if (price < lower)
    return `${name}, the price is ${outside}. ${remedy(leastTargetInInterval, 'bring it inside')}`;
  return null;
}
