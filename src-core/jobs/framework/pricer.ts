/** What studies ask of a pricing job. They know no model's fields. */
import type { Family } from '../../contracts/contract.ts';
import type { Factor } from '../../market/shock.ts';
import type { Moved } from '../../risk/dial.ts';

/** The options that a job takes as its `option`, beside a `stock` and a `rate`. */
export interface Supported {
  families: readonly Family[];
  barriers: boolean;
}

/** One model's answer for an option. */
export interface OptionValue {
  model: string;
  defaultFree: number;
  price: number;
  /** Good-deal bounds, where the model has them. */
  lower: number | null;
  upper: number | null;
}

export interface OptionPricer<Input, Result> extends Supported {
  values(result: Result, input: Input): OptionValue[];
  /** For a model with a smile: what gives a lognormal one the same default-free price. Null where no volatility does. */
  matching?(result: Result): { volatility: number | null; years: number };
}

export interface Pricer<Input = unknown, Result = unknown> {
  /** The input after a shock of this size, or a sentence that says why the job takes no such shock. */
  shock(input: Input, factor: Factor, size: number): Moved<Input> | string;
  options?: OptionPricer<Input, Result>;
  /** The keys of the figures that studies list first, so that programs find them in place whatever the headline is. */
  leading?: string[];
  /** The key of each figure that an earlier release labelled otherwise, by that label. */
  formerLabels?: Record<string, string>;
}

/** A `shock` that answers for every factor. */
export function shocksOf<Input>(
  byFactor: Record<Factor, string | ((input: Input, size: number) => Moved<Input> | string)>,
): Pricer<Input>['shock'] {
  return (input, factor, size) => {
    const own = byFactor[factor];
    return typeof own === 'string' ? own : own(input, size);
  };
}
