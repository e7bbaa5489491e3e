import { carryThrough } from '../../../calibration/chain/parity.ts';
import { NO_VARIANCE } from '../../../volatility/heston-nandi/garch.ts';
import type { Offer } from '../../framework/slots.ts';
import type { FitChainResult } from './result.ts';
import type { FitChainInput } from './schema.ts';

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
      {
        slot: 'garch-stock',
        value: { ...carryThrough(result.expiries, result.spot), marketBeta, garch },
        ...onIndex,
      },
      { slot: 'own-garch', value: garch, secondary: true, ...onIndex },
    ];
  }
  const index = { garch, ...(secondGarch && { secondGarch }), ...(jumps && { jumps }) };
  const itself = { ...carryThrough(result.expiries, result.spot), marketBeta, garch: NO_VARIANCE };
  return [
    { slot: 'garch-market', value: index, ...about },
    { slot: 'garch-stock', part: 'index', value: itself, secondary: true, ...about },
  ];
}
