import { clamp } from '../../../numerics/grids.ts';
import { NO_VARIANCE } from '../../../volatility/heston-nandi/garch.ts';
import type { Offer } from '../../framework/slots.ts';
import type { FitChainResult } from './result.ts';
import type { FitChainInput } from './schema.ts';

/** A spot and a yield that give the last forward again. With no spot in the chain, the first forward stands for it. */
function carryOf({ spot: given, expiries }: FitChainResult) {
  const [first, last] = [expiries[0], expiries[expiries.length - 1]];
  const spot = given ?? first.forward * Math.exp((-first.rate * first.days) / 365);
  return {
    spot,
    dividendYield: clamp(last.rate - (365 * Math.log(last.forward / spot)) / last.days, -0.5, 1),
  };
}

export function offers(result: FitChainResult, { stepsPerYear, market }: FitChainInput): Offer[] {
  const { garch, secondGarch, jumps, marketBeta = 1 } = result;
  const about = {
    implies: { stepsPerYear },
    name: result.underlying,
    asOf: result.quoteDate,
    fromOptions: true,
    lastExpiry: result.expiries[result.expiries.length - 1].days / 365,
  };
  if (market) {
    const onIndex = { ...about, suggests: { market } };
    return [
      { slot: 'garch-stock', value: { ...carryOf(result), marketBeta, garch }, ...onIndex },
      { slot: 'own-garch', value: garch, secondary: true, ...onIndex },
    ];
  }
  const index = { garch, ...(secondGarch && { secondGarch }), ...(jumps && { jumps }) };
  const itself = { ...carryOf(result), marketBeta, garch: NO_VARIANCE };
  return [
    { slot: 'garch-market', value: index, ...about },
    { slot: 'garch-stock', part: 'index', value: itself, secondary: true, ...about },
  ];
}
