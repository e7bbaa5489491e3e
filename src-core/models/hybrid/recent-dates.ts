/**
 * The default dates of the latest prices, which are nearly all of their cost. A sweep or a key press that changes only
 * the strike, the spot, the type or the recovery finds them here. Each date is a pure function of its key, so what was
 * priced before never changes a result.
 */
import type { StockNodes } from './claims.ts';
import { DefaultDates } from './default-loss.ts';
import { Factor } from './expansion.ts';
import type { HybridModel } from './model.ts';
import type { Survival } from './survival.ts';

/** Enough for one side of a large grid, whichever way it is walked. */
const CAPACITY = 64;

/** In order of use, the latest last. */
const recent = new Map<string, DefaultDates>();

export function datesFor(
  model: HybridModel,
  survival: Survival,
  nodes: StockNodes,
  tolerance: number,
): DefaultDates {
  const steps = survival.firstTrigger.length;
  const irrelevant = {
    stock: { ...model.stock, spot: 0, dividendYield: 0 },
    counterparty: { ...model.counterparty, recovery: 0 },
  };
  const key = JSON.stringify([{ ...model, ...irrelevant }, steps, nodes, tolerance]);
  let dates = recent.get(key);
  if (!dates) {
    // A copy, since later dates are computed after the caller has its model back.
    const copy: HybridModel = { ...JSON.parse(key)[0], curve: model.curve };
    const own = new Factor(copy.stock.garch, 1, nodes.reach, steps);
    dates = new DefaultDates(copy, survival, { exposure: copy.stock, steps, nodes, own }, tolerance);
  }
  recent.delete(key);
  recent.set(key, dates);
  if (recent.size > CAPACITY) recent.delete([...recent.keys()][0]);
  return dates;
}

/** Makes the next price start from nothing, as a benchmark needs. */
export function forgetDates(): void {
  recent.clear();
}
