/** The V(j) / L that scales the recovery in Liang and Wang's equation 2.5. */
import { DEFAULT_PROBABILITY, LOSS_RATE } from '../../models/hybrid/date-loss.ts';
import { conditionalTolerance, defaultLoss } from '../../models/hybrid/default-loss.ts';
import type { CreditModel } from '../../models/hybrid/model.ts';
import { Survival } from '../../models/hybrid/survival.ts';

const TOLERANCE = 1e-8;

/** The mean of assets / debt at a default within `steps`. Null when default is too remote to tell. */
export function meanCover(model: CreditModel, steps: number): number | null {
  const survival = new Survival(model.counterparty.intensity, steps);
  const inFull = { ...model, counterparty: { ...model.counterparty, recovery: 1 } };
  const { totals } = defaultLoss(inFull, survival, null, conditionalTolerance(survival, TOLERANCE));
  const chance = totals[DEFAULT_PROBABILITY];
  return chance > 1000 * TOLERANCE ? 1 - totals[LOSS_RATE] / chance : null;
}
