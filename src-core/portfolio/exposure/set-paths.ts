/** Follows one netting set through the periods of a block, and adds up its losses by path and by trade. */
import type { Market, Trade } from '../book.ts';
import type { PathBlock } from '../kernels/block.ts';
import { kernel, NO_ROW, type Row } from '../kernels/kernel.ts';
import type { DefaultInPeriod } from '../paths/default-paths.ts';
import type { MarketPaths } from '../paths/market-paths.ts';
import { BandPaths, type Budgeted, type Policy } from './band.ts';
import { Holdings } from './holdings.ts';
import {
  contributions,
  Margin,
  NettingSet,
  oneSide,
  positionOf,
  release,
  type Position,
} from './netting-set.ts';
import type { ExposurePlan, SetPlan, Variant } from './plan.ts';
import type { ByPath, SetSums } from './sums.ts';

/** A set, ready for any block. */
export interface Prepared {
  plan: SetPlan;
  held: NettingSet;
  /** Without netting: the trades as debts of ours. */
  owed: Holdings | null;
  candidate: Holdings | null;
  /** The trades that each asset moves, as their underlying or their currency. */
  byAsset: Map<number, Holdings>;
  band: { credit: Budgeted; policy: Policy } | null;
}

function holdingsByAsset({ assets }: Market, trades: Trade[]): Map<number, Holdings> {
  const positions = new Map<number, number[]>();
  trades.forEach(({ underlying }, position) => {
    for (const asset of [underlying, assets[underlying].currency])
      if (asset !== null && !positions.get(asset)?.push(position)) positions.set(asset, [position]);
  });
  return new Map([...positions].map(([asset, own]) => [asset, new Holdings(trades, own)]));
}

export function prepare({ netting, own, variants, market }: ExposurePlan, plan: SetPlan): Prepared {
  const counted = (trades: Trade[], side = 1) =>
    netting ? trades : trades.map((trade) => oneSide(trade, side));
  const held = new NettingSet(counted(plan.trades), plan.collateral);
  return {
    plan,
    held,
    owed: own && !netting ? new Holdings(counted(plan.trades, -1)) : null,
    candidate: plan.candidate && new Holdings(counted([plan.candidate])),
    byAsset: variants.length > 0 ? holdingsByAsset(market, held.trades) : new Map(),
    band: null,
  };
}

/** One period of a block, as a counterparty's sets all see it. */
export interface Moment {
  index: number;
  market: MarketPaths;
  risk: DefaultInPeriod;
  shareBefore(maturity: number): number;
  /** Our own chance of lasting until the period starts, our hazard within it, and our loss given default. */
  own: { opening: number; hazard: number; loss: number } | null;
  variants: (Variant & { paths: MarketPaths })[];
  /** Where a variant's change is added, on each path. */
  effectRow(effect: number, asset: number, isAdjustment: boolean): Row;
}

/** Adds scale × tilt × exposure. Where the tilt was scaled to a known mean, a path counts by how far it moves the result. */
function addTilted(
  block: PathBlock,
  out: Row,
  exposure: Row,
  tilt: Row,
  scale: number,
  isExact: boolean,
): void {
  if (!tilt) return kernel.addScaled(out, exposure, block.paths, scale);
  const product = block.take();
  kernel.multiply(product, exposure, tilt, block.paths);
  if (isExact) {
    const mean = block.mean(product);
    kernel.combine(product, product, tilt, block.paths, 1, -mean, mean);
  }
  kernel.addScaled(out, product, block.paths, scale);
  block.give(product);
}

/** Over a period in which this hazard is spread evenly. */
const meanSurvival = (hazard: number) => (hazard > 0 ? -Math.expm1(-hazard) / hazard : 1);

export class SetPaths {
  private readonly block: PathBlock;
  private readonly set: Prepared;
  private readonly sums: SetSums;
  private readonly margin: Margin;
  private readonly marginWithCandidate: Margin | null;
  private readonly band: BandPaths | null;
  private readonly rows: Record<'cva' | 'firstCva' | 'dva' | 'added', Row>;

  constructor(block: PathBlock, set: Prepared, sums: SetSums, isBilateral: boolean) {
    const rowIf = (isWanted: unknown) => (isWanted ? block.filled(0) : NO_ROW);
    this.block = block;
    this.set = set;
    this.sums = sums;
    this.margin = new Margin(block, set.plan.collateral);
    this.marginWithCandidate = set.candidate && new Margin(block, set.plan.collateral);
    this.band = set.band && new BandPaths(block, set.band.credit, set.band.policy);
    this.rows = {
      cva: rowIf(true),
      firstCva: rowIf(isBilateral),
      dva: rowIf(isBilateral),
      added: rowIf(set.candidate),
    };
  }

  private addLoss(
    out: Row,
    exposure: Row,
    { lossRate, tilt, isExact }: DefaultInPeriod,
    scale: number,
  ): void {
    addTilted(this.block, out, exposure, tilt, scale * lossRate, isExact);
  }

  /** Adds one period. Returns a row of the exposure, for the caller to give back, or `NO_ROW` once every trade has expired. */
  add(moment: Moment): Row {
    const { block, set, sums, rows } = this;
    const { index, market, risk, own } = moment;
    const position = positionOf(market, set.held, this.margin, moment.shareBefore, this.band !== null);
    this.addCandidate(moment, position);
    if (!position) return NO_ROW;
    const { exposure, alive } = position;
    this.addLoss(rows.cva, exposure, risk, alive);
    if (own) this.addBilateral(moment, own, position);
    this.band?.add(index, { ...position, own: risk.own }, risk.shock);
    this.addEffects(moment, position);
    const periods = sums.potential.length;
    contributions(market, set.held, this.margin, position, risk.tilt).forEach((part, trade) => {
      sums.contributions[trade] += risk.lossRate * alive * part;
      if (sums.parts.length > 0) sums.parts[trade * periods + index] += alive * part;
    });
    if (alive < 1) kernel.combine(exposure, exposure, exposure, block.paths, alive, 0, 0);
    release(block, { ...position, exposure: NO_ROW });
    return exposure;
  }

  /** Each side's loss counts only if the other is still there. Collateral that we hold beyond the set's value is theirs to lose. */
  private addBilateral(
    { market, risk, shareBefore }: Moment,
    own: NonNullable<Moment['own']>,
    position: Position,
  ): void {
    const { block, margin, rows } = this;
    const bothLast = position.alive * own.opening * meanSurvival(own.hazard + risk.hazard);
    this.addLoss(rows.firstCva, position.exposure, risk, bothLast / meanSurvival(risk.hazard));
    const owing = block.filled(0);
    const shares =
      this.set.owed && this.set.plan.trades.map(({ maturity }) => shareBefore(maturity) / position.alive);
    if (shares) this.set.owed?.addValues(market.frames(), [{ row: owing, shares }]);
    kernel.excess(owing, shares ? owing : position.value, margin.balance, block.paths, margin.fixed, -1);
    addTilted(
      block,
      rows.dva,
      owing,
      risk.survivalTilt,
      own.loss * own.hazard * risk.opening * bothLast,
      risk.isExact,
    );
    block.give(owing);
  }

  private addCandidate({ market, risk, shareBefore }: Moment, held: Position | null): void {
    const { block, marginWithCandidate: margin, rows } = this;
    const { candidate, plan } = this.set;
    const life = plan.candidate ? shareBefore(plan.candidate.maturity) : 0;
    if (!margin || !candidate || life === 0) return;
    const alive = Math.max(life, held?.alive ?? 0);
    margin.open(market);
    const [marks, exposure] = [margin.marks(held ?? undefined, (held?.alive ?? 0) / alive), block.take()];
    margin.mark(marks, market, candidate, [life / alive]);
    margin.exposureInto(exposure, marks);
    if (held) kernel.addScaled(exposure, held.exposure, block.paths, -held.alive / alive);
    this.addLoss(rows.added, exposure, risk, alive);
    block.give(marks.value, marks.called, exposure);
  }

  /** Takes one asset's trades out of the set, and puts them back as each moved market values them. */
  private addEffects({ market, risk, variants, effectRow }: Moment, position: Position): void {
    const { block, margin, set } = this;
    if (variants.length === 0) return;
    const [exposure, balance] = [block.take(), block.take()];
    const sold = position.shares.map((share) => -share);
    for (const [asset, holdings] of set.byAsset) {
      const moved = variants.filter((variant) => variant.assets.includes(asset));
      if (moved.length === 0) continue;
      const rest = margin.marks(position);
      margin.mark(rest, market, holdings, sold);
      for (const { paths, effect, weight } of moved) {
        const marks = margin.marks(rest);
        margin.mark(marks, paths, holdings, position.shares);
        margin.exposureInto(exposure, marks, balance);
        kernel.addScaled(exposure, position.exposure, block.paths, -1);
        this.addLoss(
          effectRow(effect, asset, set.plan.isAdjustment),
          exposure,
          risk,
          weight * position.alive,
        );
        block.give(marks.value, marks.called);
      }
      block.give(rest.value, rest.called);
    }
    block.give(exposure, balance);
  }

  /** The totals of each path. */
  finish(): ByPath {
    const { rows } = this;
    return {
      ...rows,
      adjustment: this.set.plan.isAdjustment ? rows.cva : NO_ROW,
      ...this.band?.finish(rows.cva, !this.set.plan.isAdjustment),
    };
  }
}
