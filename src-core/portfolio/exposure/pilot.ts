import { sharesOf, type OwnHazards } from '../paths/default-paths.ts';
import { MarketPaths, type Followed } from '../paths/market-paths.ts';
import { Budgeted, fitPolicy, type Seen } from './band.ts';
import { Margin, positionOf } from './netting-set.ts';
import { curveOf, defaultsOf, isWriter, pilotBlock, type ExposurePlan } from './plan.ts';
import type { Prepared } from './set-paths.ts';

const PILOT_BYTES = 100e6;

/** Gives each set that has a band its policy. The pilot keeps every period, so it takes the sets a batch at a time. */
export function fitPolicies(plan: ExposurePlan, prepared: Prepared[][], followed: Followed): void {
  const { schedule, sampling, accounts } = plan;
  const waiting = accounts.flatMap((account, at) => {
    const sets = prepared[at].filter((set) => set.plan.hasBand);
    if (sets.length === 0) return [];
    const { defaults } = account;
    const credit = new Budgeted(isWriter(defaults) ? null : defaults, schedule.periods, plan.budgets);
    const curve = curveOf(account);
    return sets.map((set) => ({ set, account, credit, curve }));
  });
  const rows = (followed.writers.length > 0 ? 7 : 3) * schedule.periods.length;
  while (waiting.length > 0) {
    const block = pilotBlock(sampling);
    const batchSize = Math.ceil(PILOT_BYTES / (rows * block.paths * Float64Array.BYTES_PER_ELEMENT));
    const batch = waiting.splice(0, batchSize).map((entry) => ({
      ...entry,
      margin: new Margin(block, entry.set.plan.collateral),
      seen: [] as Seen[],
    }));
    const owners = [...new Set(batch.map(({ account }) => account))].filter(({ defaults }) =>
      isWriter(defaults),
    );
    const writers = owners.map(({ defaults }) => defaults).filter(isWriter);
    const market = new MarketPaths(block, plan.market, schedule, {
      ...followed,
      drivers: new Set(),
      writers,
    });
    const defaults = owners.map((account) => defaultsOf(block, market, account));
    schedule.periods.forEach((period, index) => {
      market.next();
      const hazards = defaults.map((own) => own.next(period, index).own?.map((row) => block.copied(row)));
      for (const { set, account, curve, margin, seen } of batch) {
        const position = positionOf(market, set.held, margin, sharesOf(curve, period), true);
        if (!position) continue;
        const { value, exposure, lasting, alive, called, kept } = position;
        block.give(called);
        for (const prices of kept) prices.release();
        const own = (hazards[owners.indexOf(account)] ?? null) as OwnHazards | null;
        seen[index] = { value, exposure, lasting, alive, own };
      }
    });
    for (const { set, credit, seen } of batch)
      set.band = { credit, policy: fitPolicy(block, credit, seen, set.held.horizon) };
  }
}
