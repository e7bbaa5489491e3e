import { HYBRID_FAMILIES, type HybridModel } from '../../../models/hybrid/model.ts';
import type { HybridResult } from '../../../models/hybrid/valuation.ts';
import { within, type Moved } from '../../../risk/dial.ts';
import { moveGarchCorrelation, moveGarchVolatility, moveTriggerSpread } from '../../../risk/garch-shocks.ts';
import { moveRate, moveSpot } from '../../../risk/shocks.ts';
import { widened } from '../../calibrate/market-credit.ts';
import { shocksOf, type Pricer } from '../../framework/pricer.ts';
import { modelOf, termOf } from './run.ts';
import type { HybridInput } from './schema.ts';

/** A move of the model's stock or counterparty, as a move of the input. */
function asInput(input: HybridInput, { state, ...move }: Moved<HybridModel>): Moved<HybridInput> {
  return { ...move, state: { ...input, stock: state.stock, counterparty: state.counterparty } };
}

export const pricer: Pricer<HybridInput, HybridResult> = {
  shock: shocksOf<HybridInput>({
    spot: (input, size) => within(input, 'stock', moveSpot(input.stock, size)),
    rate: (input, size) => within(input, 'rate', moveRate(input.rate, size)),
    volatility: (input, size) =>
      asInput(input, moveGarchVolatility(modelOf(input), size, termOf(input).steps)),
    spread: (input, size) => asInput(widened(input, size), moveTriggerSpread(modelOf(input), size)),
    correlation: (input, size) => asInput(input, moveGarchCorrelation(modelOf(input), size)),
  }),
  leading: [
    'hybrid',
    'defaultFree',
    'hybridAdjustment',
    'reducedForm',
    'defaultProbability',
    'reducedFormAdjustment',
    'standardCva',
  ],
  options: {
    families: HYBRID_FAMILIES,
    barriers: false,
    values: ({ defaultFree, hybrid, reducedForm }) => [
      { model: 'Hybrid', defaultFree, price: hybrid, lower: null, upper: null },
      { model: 'Reduced form', defaultFree, price: reducedForm, lower: null, upper: null },
    ],
    matching: ({ impliedVolatility, years }) => ({ volatility: impliedVolatility.defaultFree, years }),
  },
};
