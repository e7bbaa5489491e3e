/**
 * One Sharpe budget y for all counterparties (Murgoci 2009, chapter 3, section 4).
 * To first order in y it takes y·E∫‖m‖dt off the book, where m lists what
 * each source of credit risk moves: q√λ·X for a default and σ√λ·∂X/∂λ for an intensity, X being the value held with
 * that counterparty. A budget for each would take y·E∫Σ‖m_c‖dt, which is never less.
 */
import { cirExponents, cirMean } from '../credit/cir.ts';
import { isCir } from '../credit/intensity.ts';
import { logSurvival } from '../credit/survival-curve.ts';
import { mean, variance } from '../numerics/statistics.ts';
import type { Credit, Market, Trade } from './book.ts';
import { NettingSet } from './exposure/netting-set.ts';
import { blockAt, replicatesOf, type Sampling } from './exposure/sums.ts';
import type { PathBlock } from './kernels/block.ts';
import { kernel, type Row } from './kernels/kernel.ts';
import { IntensityPaths } from './paths/intensity-paths.ts';
import { followedFor, MarketPaths } from './paths/market-paths.ts';
import { shareBefore, type PathPeriod, type PathSchedule } from './paths/periods.ts';

/** Bought options with one counterparty. */
export interface JointHolding {
  credit: Credit;
  trades: Trade[];
}

export interface JointSettings {
  schedule: PathSchedule;
  sampling: Sampling;
  /** Between the intensities of any two counterparties. Not negative. */
  creditCorrelation: number;
  /** The part of the Sharpe bound that the underlyings leave, in each period. */
  budgets: number[];
  /** A bought option that might be added with any one counterparty. */
  candidate: Trade | null;
}

export interface BudgetShares {
  /** What the shared budget takes off the minimal martingale value, to first order. */
  firstOrderCost: number;
  /** The standard error of that cost as a share of the cost with a budget each. */
  ratioError: number;
  /** For each counterparty, the share of the budget which, spent on it alone, costs its part of the joint cost. */
  shares: number[];
  /** For each counterparty, what the candidate adds to the joint cost, as a share of its own cost. */
  candidateShares: number[];
}

/** The sizes of a position's two entries of m, on each path. */
interface Risks {
  jump: Float64Array;
  diffusion: Float64Array;
}

class CreditRisk {
  private readonly block: PathBlock;
  private readonly credit: Credit;
  private readonly simulated: IntensityPaths | null;

  constructor(block: PathBlock, credit: Credit) {
    this.block = block;
    this.credit = credit;
    this.simulated = isCir(credit.intensity)
      ? new IntensityPaths(block, credit.intensity, credit.stream)
      : null;
  }

  advanceTo(time: number, index: number, shared: Row, correlation: number): void {
    const { block, simulated } = this;
    if (!simulated) return;
    const shock = block.draw(block.take(), 'normals', 'intensity', this.credit.stream, index);
    kernel.combine(shock, shock, shared, block.paths, Math.sqrt(1 - correlation), Math.sqrt(correlation), 0);
    simulated.advanceTo(time, shock);
    block.give(shock);
  }

  private values({ holdings }: NettingSet, market: MarketPaths, ...shares: number[][]): Float64Array[] {
    const weightings = shares.map((own) => ({ row: this.block.filled(0), shares: own }));
    holdings.addValues(market.frames(), weightings);
    return weightings.map(({ row }) => (this.block.give(row), this.block.view(row).slice()));
  }

  /** Trades are valued at the mean intensity and moved to each path's by their average slope: exact for one maturity. */
  of(set: NettingSet, market: MarketPaths, period: PathPeriod): Risks {
    const { intensity, lossGivenDefault: loss } = this.credit;
    const maturities = set.trades.map((trade) => trade.maturity);
    const lives = maturities.map((years) => shareBefore(period, years));
    if (!isCir(intensity) || !this.simulated) {
      const hazard = logSurvival(intensity, period.start) - logSurvival(intensity, period.end);
      const size = loss * Math.sqrt(Math.max(hazard, 0) / (period.end - period.start));
      const [jump] = this.values(
        set,
        market,
        maturities.map((years, i) => size * lives[i] * Math.exp(logSurvival(intensity, years, loss))),
      );
      return { jump, diffusion: new Float64Array(jump.length) };
    }
    const centre = cirMean(intensity, period.time);
    const drift = intensity.meanReversion * intensity.longRun;
    const exponents = maturities.map((years) =>
      cirExponents(intensity, Math.max(years - period.time, 0), loss),
    );
    const shares = exponents.map(({ slope, area }, i) => lives[i] * Math.exp(-slope * centre - area * drift));
    const [jump, diffusion] = this.values(
      set,
      market,
      shares,
      shares.map((share, i) => share * exponents[i].slope),
    );
    const [level, integral] = [this.simulated.level, this.simulated.integral].map((row) =>
      this.block.view(row),
    );
    for (let path = 0; path < jump.length; path++) {
      const slope = jump[path] > 0 ? Math.max(diffusion[path], 0) / jump[path] : 0;
      const logValue =
        Math.log(Math.max(jump[path], 0)) - slope * (level[path] - centre) - loss * integral[path];
      const scaled = Math.exp(logValue) * Math.sqrt(level[path]);
      jump[path] = loss * scaled;
      diffusion[path] = intensity.volatility * slope * scaled;
    }
    return { jump, diffusion };
  }
}

/** ‖m‖² on each path, and the sum of the diffusion entries. */
function jointSquares(risks: Risks[], correlation: number) {
  const paths = risks[0].jump.length;
  const [squares, diffusions] = [new Float64Array(paths), new Float64Array(paths)];
  for (const { jump, diffusion } of risks) {
    for (let path = 0; path < paths; path++) {
      squares[path] += jump[path] ** 2 + (1 - correlation) * diffusion[path] ** 2;
      diffusions[path] += diffusion[path];
    }
  }
  for (let path = 0; path < paths; path++) squares[path] += correlation * diffusions[path] ** 2;
  return { squares, diffusions };
}

const ratio = (part: number, whole: number) => (whole > 0 ? Math.min(part / whole, 1) : 1);

type Costs = Record<'alone' | 'inBook' | 'candidateAlone' | 'candidateInBook', number>;

/** Adds one block to each counterparty's costs. Returns the cost of each replicate, with one budget and with one each. */
function addBlock(
  block: PathBlock,
  market: Market,
  holdings: JointHolding[],
  settings: JointSettings,
  costs: Costs[],
  progress: (fraction: number) => void,
) {
  const { schedule, creditCorrelation: correlation } = settings;
  const { paths } = block;
  const sets = holdings.map(({ trades }) => new NettingSet(trades, null));
  const candidate = settings.candidate && new NettingSet([settings.candidate], null);
  const followed = followedFor([...holdings.flatMap(({ trades }) => trades), ...(candidate?.trades ?? [])]);
  const marketPaths = new MarketPaths(block, market, schedule, followed);
  const credits = holdings.map(({ credit }) => new CreditRisk(block, credit));
  const [jointByPath, separateByPath, shared] = [
    new Float64Array(paths),
    new Float64Array(paths),
    block.take(),
  ];

  schedule.periods.forEach((period, index) => {
    marketPaths.next();
    if (period.end === period.start) return;
    block.draw(shared, 'normals', 'sharedCredit', 0, index);
    const risks = credits.map((credit, c) => {
      progress((index + c / credits.length) / schedule.periods.length);
      credit.advanceTo(period.time, index, shared, correlation);
      return credit.of(sets[c], marketPaths, period);
    });
    const weight = settings.budgets[index] * (period.end - period.start);
    const { squares, diffusions } = jointSquares(risks, correlation);
    const norms = squares.map(Math.sqrt);
    norms.forEach((norm, path) => (jointByPath[path] += weight * norm));

    risks.forEach(({ jump, diffusion }, c) => {
      const cost = costs[c];
      const extra = candidate && credits[c].of(candidate, marketPaths, period);
      for (let path = 0; path < paths; path++) {
        const alone = weight * Math.sqrt(jump[path] ** 2 + diffusion[path] ** 2);
        // The inner product of m with a unit move of this counterparty's intensity.
        const pull = (1 - correlation) * diffusion[path] + correlation * diffusions[path];
        separateByPath[path] += alone;
        cost.alone += alone;
        if (norms[path] > 0)
          cost.inBook += (weight * (jump[path] ** 2 + diffusion[path] * pull)) / norms[path];
        if (!extra) continue;
        const own = extra.jump[path] ** 2 + extra.diffusion[path] ** 2;
        if (own === 0) continue;
        const growth = own + 2 * (extra.jump[path] * jump[path] + extra.diffusion[path] * pull);
        cost.candidateAlone += weight * Math.sqrt(own);
        cost.candidateInBook += (weight * growth) / (Math.sqrt(squares[path] + growth) + norms[path]);
      }
    });
  });
  return [jointByPath, separateByPath].map((byPath) => {
    block.view(shared).set(byPath);
    return block.replicateMeans(shared);
  });
}

export function shareBudget(
  market: Market,
  holdings: JointHolding[],
  settings: JointSettings,
  progress: (fraction: number) => void = () => {},
): BudgetShares {
  const { sampling } = settings;
  const costs = holdings.map(() => ({ alone: 0, inBook: 0, candidateAlone: 0, candidateInBook: 0 }));
  const byBlock = Array.from({ length: sampling.blocks }, (_, place) =>
    addBlock(blockAt(sampling, place), market, holdings, settings, costs, (done) =>
      progress((place + done) / sampling.blocks),
    ),
  );
  const [joints, separates] = [0, 1].map((budget) => byBlock.flatMap((own) => own[budget]));
  const [joint, separate] = [mean(joints), mean(separates)];
  const residual = variance(joints.map((cost, at) => cost - ratio(joint, separate) * separates[at]));
  return {
    firstOrderCost: joint,
    ratioError: separate > 0 ? Math.sqrt(residual / replicatesOf(sampling)) / separate : 0,
    shares: costs.map((cost) => ratio(cost.inBook, cost.alone)),
    candidateShares: costs.map((cost) => ratio(cost.candidateInBook, cost.candidateAlone)),
  };
}
