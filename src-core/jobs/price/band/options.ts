import type { BandResult } from '../../../risk/band/result.ts';
import { OPTION_FAMILIES } from '../../fields/contract.ts';
import type { OptionPricer } from '../../framework/pricer.ts';

/** `price` picks the model's own price out of its result. */
export const bandOptions = <Result extends BandResult>(
  model: string,
  price: (result: Result) => number,
): OptionPricer<unknown, Result> => ({
  families: OPTION_FAMILIES,
  barriers: true,
  values: (result) => [
    {
      model,
      defaultFree: result.defaultFree,
      price: price(result),
      lower: result.lower,
      upper: result.upper,
    },
  ],
});
