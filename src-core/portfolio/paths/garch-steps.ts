/** The hybrid model's dynamics, a step at a time (Liang and Wang, equations 2.1 to 2.5), with lognormal currencies. */
import type { HybridCounterparty } from '../../models/hybrid/model.ts';
import { cholesky, choleskySolve, dot, type Matrix } from '../../numerics/linear-algebra.ts';
import { NO_VARIANCE, type Garch } from '../../volatility/heston-nandi/garch.ts';
import { jumpCompensator, jumpSum, type IndexProcess } from '../../volatility/heston-nandi/index-process.ts';
import type { Market } from '../book.ts';
import type { PathBlock } from '../kernels/block.ts';
import { kernel, type Row } from '../kernels/kernel.ts';
import { varianceAhead, type GarchLaw } from '../pricing/garch-law.ts';
import { mix, watching, type PathDynamics } from './lognormal-steps.ts';
import { Motion } from './motion.ts';
import type { State } from './snapshot.ts';

/** A counterparty whose default is the model's own. */
export interface PathWriter {
  firm: HybridCounterparty;
  stream: number;
}

/** On each path. The trigger is integrated out, so these are chances. */
export interface WriterPaths {
  untriggered: Row;
  /** The rest are sums since they were last cleared: the chance of default, and the expected share of a claim lost. */
  defaulted: Row;
  lost: Row;
  /** The trigger's intensity, and its square root on the steps where the assets were below the debt. */
  hazard: Row;
  roots: Row;
}

/** The correlation of a stock's return over a year with the index's. */
export function marketShare(law: GarchLaw): number {
  const shared = varianceAhead({ ...law, garch: NO_VARIANCE }, law.stepsPerYear);
  return Math.sign(law.marketBeta) * Math.sqrt(shared / varianceAhead(law, law.stepsPerYear));
}

/**
 * Each currency's loadings on the stocks' own shocks and, last, the index's, which give it its stated correlation with
 * each stock. They shrink if those cannot hold beside the correlations that the betas imply.
 */
function currencyLoadings(
  { correlation: { matrix } }: Market,
  shares: number[],
): { loadings: Matrix; rest: Matrix } {
  const stocks = shares.length;
  const rows = matrix.slice(stocks);
  if (rows.length === 0) return { loadings: [], rest: [] };
  const implied = cholesky(shares.map((a, i) => shares.map((b, j) => (i === j ? 1 + 1e-6 : a * b))));
  let loadings = rows.map((row) => {
    const weights = implied ? choleskySolve(implied, row.slice(0, stocks)) : shares.map(() => 0);
    return [
      ...weights.map((weight, i) => weight * Math.sqrt(Math.max(1 - shares[i] ** 2, 0))),
      dot(weights, shares),
    ];
  });
  for (;;) {
    const held = loadings;
    const rest = cholesky(
      rows.map((row, i) => held.map((other, j) => row[stocks + j] - dot(held[i], other))),
    );
    if (rest) return { loadings, rest };
    loadings = held.map((row) => row.map((loading) => 0.9 * loading));
  }
}

export class GarchSteps implements PathDynamics {
  readonly writers: (PathWriter &
    WriterPaths & { motion: Motion } & Record<'assets' | 'variance' | 'intensity', Row>)[];
  private readonly block: PathBlock;
  private readonly market: Market;
  private readonly state: State;
  private readonly index: IndexProcess;
  private readonly stepsPerYear: number;
  private readonly laws: GarchLaw[];
  private readonly shares: number[];
  /** Of each asset, then of the index's factors. */
  private readonly motions: Motion[];
  private readonly currencies: { loadings: Matrix; rest: Matrix };
  /** Of the latest step: the first factor's z, the index's log return before its compensator, and h + h₂. */
  private readonly shared: Record<'shock' | 'move' | 'spent', Row>;

  constructor(
    block: PathBlock,
    market: Market,
    garch: NonNullable<Market['garch']>,
    state: State,
    writers: PathWriter[],
    knots: number[],
  ) {
    this.block = block;
    this.market = market;
    this.state = state;
    this.index = garch.index;
    this.stepsPerYear = garch.stepsPerYear;
    this.laws = market.assets.flatMap(({ law }) => law ?? []);
    this.shares = this.laws.map(marketShare);
    this.currencies = currencyLoadings(market, this.shares);
    this.motions = [
      ...market.assets.map(({ stream }) => new Motion(block, 'asset', stream, knots)),
      new Motion(block, 'common', 0, knots),
      ...(garch.index.second ? [new Motion(block, 'secondFactor', 0, knots)] : []),
    ];
    this.shared = { shock: block.take(), move: block.take(), spent: block.take() };
    this.writers = writers.map((writer) => ({
      ...writer,
      motion: new Motion(block, 'firm', writer.stream, knots),
      lost: block.filled(0),
      defaulted: block.filled(0),
      hazard: block.filled(0),
      roots: block.filled(0),
      assets: block.filled(0),
      variance: block.filled(writer.firm.garch.variance),
      intensity: block.filled(writer.firm.intensity.initial),
      untriggered: block.filled(1),
    }));
  }

  advance(from: number, to: number): void {
    const { stepsPerYear } = this;
    for (let step = Math.round(from * stepsPerYear); step < Math.round(to * stepsPerYear); step++) {
      const times = [step / stepsPerYear, (step + 1) / stepsPerYear, step];
      const deviations = this.market.assets
        .slice(this.laws.length)
        .map(({ variance }) => Math.sqrt(variance.integral(times[1]) - variance.integral(times[0])));
      this.addQuantoDrifts(deviations);
      this.stepIndex(step);
      const shocks = this.currencyShocks(step);
      this.laws.forEach((law, stock) => this.stepStock(law, stock, times, shocks));
      shocks.forEach((shock, currency) => this.stepCurrency(currency, shock, deviations[currency], times));
      this.stepWriters(step);
    }
  }

  private draw(motion: Motion, out: Row, step: number): Row {
    return motion.step(out, step / this.stepsPerYear, (step + 1) / this.stepsPerYear, step);
  }

  private stepPrice(
    x: Row,
    variance: Row,
    shock: Row,
    { omega, alpha, beta, gamma }: Garch,
    marketBeta: number,
  ): void {
    const { move, spent } = this.shared;
    const [onSpent, drift] = [
      (marketBeta * (1 - marketBeta)) / 2,
      -jumpCompensator(this.index.jumps, marketBeta),
    ];
    kernel.garchStep(
      x,
      variance,
      shock,
      move,
      spent,
      this.block.paths,
      omega,
      alpha,
      beta,
      gamma,
      marketBeta,
      onSpent,
      drift,
    );
  }

  private stepIndex(step: number): void {
    const { block, index, state } = this;
    const { shock, move, spent } = this.shared;
    const [first, second] = state.variances.slice(this.market.assets.length);
    const [ofFirst, ofSecond] = this.motions.slice(this.market.assets.length);
    kernel.combine(spent, first, second ?? first, block.paths, 1, second ? 1 : 0, 0);
    kernel.fill(move, block.paths, 0);
    this.stepPrice(move, first, this.draw(ofFirst, shock, step), index, 0);
    const [draw, size] = [block.take(), block.take()];
    if (index.second) this.stepPrice(move, second, this.draw(ofSecond, draw, step), index.second, 0);
    if (index.jumps) {
      const waits = block.view(block.draw(draw, 'exponentials', 'jumpCount', 0, step));
      const [sizes, moves] = [block.view(block.draw(size, 'normals', 'jumpSize', 0, step)), block.view(move)];
      for (let path = 0; path < waits.length; path++)
        if (waits[path] < index.jumps.perStep)
          moves[path] += jumpSum(index.jumps, Math.exp(-waits[path]), sizes[path]);
    }
    block.give(draw, size);
    const motion = state.motions[this.market.assets.length];
    if (motion) kernel.addScaled(motion, shock, block.paths, this.stepsPerYear ** -0.5);
  }

  /** A foreign stock gives up its covariance with its currency, which moves with the variances. */
  private addQuantoDrifts(deviations: number[]): void {
    const { laws, state, market, block } = this;
    laws.forEach(({ marketBeta }, stock) => {
      const { currency } = market.assets[stock];
      if (currency === null) return;
      const [loadings, deviation] = [
        this.currencies.loadings[currency - laws.length],
        deviations[currency - laws.length],
      ];
      kernel.addRoot(state.logs[stock], state.variances[stock], block.paths, -deviation * loadings[stock]);
      kernel.addRoot(
        state.logs[stock],
        state.variances[market.assets.length],
        block.paths,
        -deviation * marketBeta * loadings[laws.length],
      );
    });
  }

  /** They lack their loadings on the stocks' own shocks, which `stepStock` adds. */
  private currencyShocks(step: number): Row[] {
    const { block, laws, currencies } = this;
    const shocks = this.motions
      .slice(laws.length, this.market.assets.length)
      .map((motion) => this.draw(motion, block.take(), step));
    mix(shocks, currencies.rest, block.paths);
    shocks.forEach((shock, i) =>
      kernel.addScaled(shock, this.shared.shock, block.paths, currencies.loadings[i][laws.length]),
    );
    return shocks;
  }

  private stepStock(
    { garch, marketBeta }: GarchLaw,
    stock: number,
    times: number[],
    currencyShocks: Row[],
  ): void {
    const { block, state, shared } = this;
    const [asset, variance, motion] = [
      this.market.assets[stock],
      state.variances[stock],
      state.motions[stock],
    ];
    const shock = this.draw(this.motions[stock], block.take(), times[2]);
    watching(
      block,
      state,
      [asset, stock],
      times,
      (row) => kernel.combine(row, variance, shared.spent, block.paths, 1, marketBeta ** 2, 0),
      () => this.stepPrice(state.logs[stock], variance, shock, garch, marketBeta),
    );
    currencyShocks.forEach((row, i) =>
      kernel.addScaled(row, shock, block.paths, this.currencies.loadings[i][stock]),
    );
    if (motion) {
      const [share, root] = [this.shares[stock], this.stepsPerYear ** -0.5];
      kernel.addScaled(motion, shared.shock, block.paths, root * share);
      kernel.addScaled(motion, shock, block.paths, root * Math.sqrt(Math.max(1 - share * share, 0)));
    }
    block.give(shock);
  }

  private stepCurrency(currency: number, shock: Row, deviation: number, times: number[]): void {
    const { block, state } = this;
    const position = this.laws.length + currency;
    const x = state.logs[position];
    watching(
      block,
      state,
      [this.market.assets[position], position],
      times,
      (row) => kernel.fill(row, block.paths, deviation ** 2),
      () => kernel.combine(x, x, shock, block.paths, 1, deviation, -(deviation ** 2) / 2),
    );
    if (state.motions[position])
      kernel.addScaled(state.motions[position], shock, block.paths, this.stepsPerYear ** -0.5);
    block.give(shock);
  }

  private stepWriters(step: number): void {
    const { block } = this;
    const shock = block.take();
    const growth = this.market.curve.integral((step + 1) / this.stepsPerYear);
    for (const {
      firm,
      motion,
      lost,
      defaulted,
      untriggered,
      hazard,
      roots,
      intensity,
      assets,
      variance,
    } of this.writers) {
      this.stepPrice(assets, variance, this.draw(motion, shock, step), firm.garch, firm.marketBeta);
      const { omega, persistence, marketLoading, ownLoading } = firm.intensity;
      const logDebt = Math.log(firm.debt / firm.assets) - growth;
      const rows = [
        lost,
        defaulted,
        untriggered,
        hazard,
        roots,
        intensity,
        assets,
        this.shared.shock,
        shock,
      ] as const;
      kernel.triggerStep(
        ...rows,
        block.paths,
        logDebt,
        firm.recovery,
        omega,
        persistence,
        marketLoading,
        ownLoading,
      );
    }
    block.give(shock);
  }
}
