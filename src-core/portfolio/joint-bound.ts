/**
 * One Sharpe budget y for all counterparties. To first order in y it takes y·E∫‖m‖dt off the book, where m lists what
 * each source of credit risk moves: q√λ·X for a default and σ√λ·∂X/∂λ for an intensity, X being the value held with
 * that counterparty. A budget for each would take y·E∫Σ‖m_c‖dt, which is never less.
 */
import { Random } from '../numerics/random.ts';
import { mean, sum } from '../numerics/statistics.ts';
import { cirExponents, cirMean } from '../credit/cir.ts';
import { isCir, logSurvival } from '../credit/intensity.ts';
import { STREAMS, type Credit, type Market, type Sampling, type Trade } from './book.ts';
import { IntensityPaths } from './intensity-paths.ts';
import { MarketPaths, nodesFor } from './market-paths.ts';
import { shareBefore, type Period } from './periods.ts';
import { Revaluation } from './revaluation.ts';
import { estimate, normals } from './vectors.ts';

/** Long positions with one counterparty. */
export interface Holding {
  credit: Credit;
  trades: Trade[];
}

export interface JointSettings extends Sampling {
  periods: Period[];
  /** Between the intensities of any two counterparties. Not negative. */
  creditCorrelation: number;
  /** The part of the Sharpe bound that the underlyings leave, at a time. */
  budgetAt(time: number): number;
  /** A long trade that might be added with any one counterparty. */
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
  private readonly credit: Credit;
  private readonly simulated: IntensityPaths | null;

  constructor(credit: Credit, { paths, seed }: Sampling) {
    const random = new Random(seed, STREAMS.ownCredit + credit.stream);
    this.credit = credit;
    this.simulated = isCir(credit.intensity) ? new IntensityPaths(credit.intensity, paths, random) : null;
  }

  advanceTo(time: number, shared: Float64Array, loading: number): void {
    this.simulated?.advanceTo(time, shared, loading);
  }

  /** Trades are valued at the mean intensity and moved to each path's by their average slope: exact for one maturity. */
  of(trades: Trade[], market: MarketPaths, period: Period): Risks {
    const { intensity, lossGivenDefault: loss } = this.credit;
    const lives = trades.map(({ years }) => shareBefore(period, years));
    const revaluation = new Revaluation(market.now, trades);
    if (!isCir(intensity) || !this.simulated) {
      const hazard = logSurvival(intensity, period.start) - logSurvival(intensity, period.end);
      const size = loss * Math.sqrt(Math.max(hazard, 0) / (period.end - period.start));
      const shares = trades.map(
        ({ years }, i) => size * lives[i] * Math.exp(logSurvival(intensity, years, loss)),
      );
      const jump = revaluation.onPaths(shares);
      return { jump, diffusion: new Float64Array(jump.length) };
    }
    const centre = cirMean(intensity, period.time);
    const drift = intensity.meanReversion * intensity.longRun;
    const exponents = trades.map(({ years }) =>
      cirExponents(intensity, Math.max(years - period.time, 0), loss),
    );
    const shares = exponents.map(({ slope, area }, i) => lives[i] * Math.exp(-slope * centre - area * drift));
    const jump = revaluation.onPaths(shares);
    const diffusion = revaluation.onPaths(shares.map((share, i) => share * exponents[i].slope));
    const { level, integral } = this.simulated;
    for (let path = 0; path < jump.length; path++) {
      const slope = jump[path] > 0 ? diffusion[path] / jump[path] : 0;
      const logValue = Math.log(jump[path]) - slope * (level[path] - centre) - loss * integral[path];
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

export function shareBudget(
  market: Market,
  holdings: Holding[],
  settings: JointSettings,
  progress: (fraction: number) => void = () => {},
): BudgetShares {
  const { paths, periods, seed, candidate, creditCorrelation: correlation } = settings;
  // Only ratios are wanted, in which the error of interpolation cancels, so a coarser grid serves.
  const marketPaths = new MarketPaths(market, settings, Math.ceil(nodesFor(paths) / 2));
  const credits = holdings.map(({ credit }) => new CreditRisk(credit, settings));
  const sharedRandom = new Random(seed, STREAMS.sharedCredit);
  const [jointByPath, separateByPath] = [new Float64Array(paths), new Float64Array(paths)];
  const costs = holdings.map(() => ({ alone: 0, inBook: 0, candidateAlone: 0, candidateInBook: 0 }));

  periods.forEach((period, index) => {
    marketPaths.advanceTo(period.time);
    const shared = normals(sharedRandom, paths);
    const risks = credits.map((credit, c) => {
      progress((index + c / credits.length) / periods.length);
      credit.advanceTo(period.time, shared, Math.sqrt(correlation));
      return credit.of(holdings[c].trades, marketPaths, period);
    });
    const weight = settings.budgetAt(period.time) * (period.end - period.start);
    const { squares, diffusions } = jointSquares(risks, correlation);
    const norms = squares.map(Math.sqrt);
    norms.forEach((norm, path) => (jointByPath[path] += weight * norm));

    risks.forEach(({ jump, diffusion }, c) => {
      const cost = costs[c];
      const extra = candidate && credits[c].of([candidate], marketPaths, period);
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

  const overall = ratio(sum(jointByPath), sum(separateByPath));
  const residuals = jointByPath.map((joint, path) => joint - overall * separateByPath[path]);
  const separate = mean(separateByPath);
  return {
    firstOrderCost: mean(jointByPath),
    ratioError: separate > 0 ? estimate(residuals).standardError / separate : 0,
    shares: costs.map((cost) => ratio(cost.inBook, cost.alone)),
    candidateShares: costs.map((cost) => ratio(cost.candidateInBook, cost.candidateAlone)),
  };
}
