/** From the assets and the credit curve to the hybrid model's trigger and default point. */
import { DefaultPointSearch } from '../../../calibration/counterparty/default-point.ts';
import { fitTrigger, type TriggerFit } from '../../../calibration/intensity/fit-trigger.ts';
import type { SpreadMoves } from '../../../calibration/intensity/spread-history.ts';
import type { DefaultRate } from '../../../market/data-set.ts';
import type { CreditModel } from '../../../models/hybrid/model.ts';
import { unconverged } from '../credit-curve.ts';
import type { JobContext } from '../../framework/job-kind.ts';
import type { CounterpartyInput } from './schema.ts';

export interface TriggerMatch {
  fit: Pick<TriggerFit, 'trigger' | 'sources' | 'converged' | 'activeBounds'>;
  defaultPoint: number;
  reachedAtDebt: boolean;
  reached: boolean;
  /** By step, at the debt as typed. */
  ceiling: Float64Array | null;
}

function matchDefaults(
  model: CreditModel,
  rates: DefaultRate[],
  input: CounterpartyInput,
  context: JobContext,
): TriggerMatch {
  const search = new DefaultPointSearch(model, rates, input.tolerance);
  const atDebt = search.attempt(input.debt, !input.fitDebt);
  const { fit, defaultPoint, reached } =
    atDebt.reached || !input.fitDebt
      ? atDebt
      : search.climb((done) => context.progress(0.3 + 0.6 * done, 'Finding the default point'));
  if (!fit)
    context.warn(
      'No trigger comes near the credit curve in defaults, so the trigger itself is matched to it.',
    );
  return {
    fit: fit ?? search.alone,
    defaultPoint,
    reachedAtDebt: atDebt.reached,
    reached,
    ceiling: atDebt.ceiling,
  };
}

/** The model's own trigger is ignored. */
export function matchTrigger(
  model: CreditModel,
  { rates, moves }: { rates: DefaultRate[]; moves: SpreadMoves | undefined },
  input: CounterpartyInput,
  context: JobContext,
): TriggerMatch {
  const match =
    input.target === 'default'
      ? matchDefaults(model, rates, input, context)
      : {
          fit: fitTrigger(rates, { stepsPerYear: input.stepsPerYear, moves }),
          defaultPoint: input.debt,
          reachedAtDebt: true,
          reached: true,
          ceiling: null,
        };
  if (!match.fit.converged) throw unconverged('Shorten the longest maturity');
  return match;
}
