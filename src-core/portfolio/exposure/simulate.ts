/** Simulates a book, one block of paths at a time. A block's draws depend on the seed, the names and its place alone. */
import { SurvivalCurve } from '../../credit/survival-curve.ts';
import { sum } from '../../numerics/statistics.ts';
import type { PathBlock } from '../kernels/block.ts';
import { kernel, NO_ROW, type Row } from '../kernels/kernel.ts';
import { isTilted, sharesOf } from '../paths/default-paths.ts';
import { followedFor, MarketPaths, type Followed } from '../paths/market-paths.ts';
import { fitPolicies } from './pilot.ts';
import { curveOf, defaultsOf, isWriter, type ExposurePlan } from './plan.ts';
import { prepare, SetPaths, type Moment, type Prepared } from './set-paths.ts';
import {
  addExposure,
  addMeasures,
  addMoments,
  blockAt,
  emptySums,
  MEASURES,
  rankOf,
  type BookSums,
  type ByPath,
  type Sums,
} from './sums.ts';

type Progress = (fraction: number) => void;

/** Trades keep a profile each while there are no more than this many trades × periods. */
const MOST_TRADE_PARTS = 60_000;

function emptyBookSums({ accounts, schedule, variants, market, quantile }: ExposurePlan): BookSums {
  const periods = schedule.periods.length;
  const trades = sum(accounts.flatMap(({ sets }) => sets.map((set) => set.trades.length)));
  const partsEach = quantile !== null && trades * periods <= MOST_TRADE_PARTS ? periods : 0;
  const effects = Math.max(0, ...variants.map(({ effect }) => effect + 1));
  return {
    ...emptySums(periods),
    effects: Array.from({ length: effects }, () => new Float64Array(4 * market.assets.length)),
    accounts: accounts.map(({ sets }) => ({
      ...emptySums(periods),
      losses: new Float64Array(periods),
      atRisk: new Float64Array(periods),
      survival: new Float64Array(periods),
      sets: sets.map(({ trades: { length } }) => ({
        ...emptySums(periods),
        contributions: new Float64Array(length),
        parts: new Float64Array(length * partsEach),
      })),
    })),
  };
}

/** Adds up rows, for the caller to give back. */
function together(block: PathBlock, rows: (Row | undefined)[]): Row {
  const [first, ...others] = rows.filter((row): row is Row => !!row);
  const total = first ? block.copied(first) : NO_ROW;
  for (const row of others) kernel.addScaled(total, row, block.paths, 1);
  return total;
}

const togetherByPath = (block: PathBlock, items: ByPath[]): ByPath =>
  Object.fromEntries(
    MEASURES.map((measure) => [
      measure,
      together(
        block,
        items.map((item) => item[measure]),
      ),
    ]),
  );

function simulateBlock(
  plan: ExposurePlan,
  prepared: Prepared[][],
  followed: Followed,
  place: number,
  sums: BookSums,
  progress: Progress,
): void {
  const { schedule, sampling } = plan;
  const block = blockAt(sampling, place);
  const rank = plan.quantile && rankOf(plan.quantile, block.paths, place);
  const market = new MarketPaths(block, plan.market, schedule, followed);
  const pricesOnly = { ...followed, drivers: new Set<null>(), writers: [] };
  const variants = plan.variants.map((variant) => ({
    ...variant,
    paths: new MarketPaths(block, variant.market, schedule, pricesOnly),
  }));
  const ownCurve = plan.own && new SurvivalCurve(plan.own.intensity);
  const effectRows = sums.effects.map((): Row[] => []);
  const effectRow: Moment['effectRow'] = (effect, asset, isAdjustment) =>
    (effectRows[effect][2 * asset + Number(isAdjustment)] ??= block.filled(0));
  const accounts = plan.accounts.map((account, at) => ({
    curve: curveOf(account),
    defaults: defaultsOf(block, market, account),
    sets: prepared[at].map(
      (set, position) => new SetPaths(block, set, sums.accounts[at].sets[position], plan.own !== null),
    ),
  }));

  /** The sum of some exposures, each tallied on the way. A lone one is left for the level above, which has the same tally. */
  const gather = (
    count: number,
    exposureOf: (at: number) => Row,
    sumsOf: (at: number) => Sums,
    index: number,
  ) => {
    if (count === 1) return exposureOf(0);
    let total = NO_ROW;
    for (let at = 0; at < count; at++) {
      const exposure = exposureOf(at);
      if (!exposure) continue;
      addExposure(sumsOf(at), index, block, exposure, rank);
      if (total) kernel.addScaled(total, exposure, block.paths, 1);
      if (total) block.give(exposure);
      else total = exposure;
    }
    return total;
  };

  schedule.periods.forEach((period, index) => {
    for (const paths of [market, ...variants.map((variant) => variant.paths)]) paths.next();
    const own = plan.own &&
      ownCurve && {
        opening: ownCurve.survival(period.start),
        hazard: ownCurve.cumulativeHazard(period.end) - ownCurve.cumulativeHazard(period.start),
        loss: plan.own.lossGivenDefault,
      };
    const ofAccount = (at: number) => {
      progress((index + at / accounts.length) / schedule.periods.length);
      const [{ curve, defaults, sets }, tally] = [accounts[at], sums.accounts[at]];
      const risk = defaults.next(period, index);
      const moment = { index, market, risk, shareBefore: sharesOf(curve, period), own, variants, effectRow };
      const exposure = gather(
        sets.length,
        (set) => sets[set].add(moment),
        (set) => tally.sets[set],
        index,
      );
      tally.survival[index] += risk.survival;
      if (!exposure) return exposure;
      tally.losses[index] += risk.lossRate * block.meanOf(exposure, risk.tilt);
      tally.atRisk[index] += risk.survival * block.meanOf(exposure, risk.survivalTilt);
      return exposure;
    };
    const exposure = gather(accounts.length, ofAccount, (at) => sums.accounts[at], index);
    if (exposure) addExposure(sums, index, block, exposure, rank);
    block.give(exposure);
  });

  const byAccount = accounts.map(({ sets }, at) => {
    const bySet = sets.map((set) => set.finish());
    bySet.forEach((byPath, set) => addMeasures(sums.accounts[at].sets[set], block, byPath));
    const byPath = togetherByPath(block, bySet);
    addMeasures(sums.accounts[at], block, byPath);
    return byPath;
  });
  addMeasures(sums, block, togetherByPath(block, byAccount));
  effectRows.forEach((rows, effect) =>
    plan.market.assets.forEach((_, asset) => {
      const [ofModels, ofAdjustments] = [rows[2 * asset], rows[2 * asset + 1]];
      const all = together(block, [ofModels, ofAdjustments]);
      if (all) addMoments(sums.effects[effect], 2 * asset, block, all);
      if (ofAdjustments) addMoments(sums.effects[effect], 2 * asset + 1, block, ofAdjustments);
      block.give(all);
    }),
  );
}

/** Simulates the blocks from `first` up to `end`. The sums of all the blocks do not depend on who simulates which. */
export function simulate(
  plan: ExposurePlan,
  first = 0,
  end = plan.sampling.blocks,
  progress: Progress = () => {},
): BookSums {
  const { accounts } = plan;
  const trades = accounts.flatMap(({ sets }) =>
    sets.flatMap((set) => (set.candidate ? [...set.trades, set.candidate] : set.trades)),
  );
  const followed = followedFor(
    trades,
    accounts.flatMap(({ defaults }) => (!isWriter(defaults) && isTilted(defaults) ? [defaults.driver] : [])),
    accounts.flatMap(({ defaults }) => (isWriter(defaults) ? [defaults] : [])),
  );
  const prepared = accounts.map(({ sets }) => sets.map((set) => prepare(plan, set)));
  fitPolicies(plan, prepared, followed);
  const sums = emptyBookSums(plan);
  for (let place = first; place < end; place++)
    simulateBlock(plan, prepared, followed, place, sums, (done) =>
      progress((place - first + done) / (end - first)),
    );
  const handDown = (whole: Sums, parts: Sums[]) => {
    if (parts.length === 1)
      Object.assign(parts[0], { exposure: whole.exposure.slice(), potential: whole.potential.slice() });
  };
  handDown(sums, sums.accounts);
  for (const account of sums.accounts) handDown(account, account.sets);
  return sums;
}
