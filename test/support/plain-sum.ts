/**
 * The hybrid model summed plainly: every date, a full rectangle of nodes at each, and the plain kernel. It checks the
 * series' skipping, interpolation and reuse, and is the baseline of the benchmark.
 */
import { Lanes } from '../../src-core/volatility/heston-nandi/lanes.ts';
import { frequency, nodeWeight, REAL_NODES, realPart } from '../../src-core/models/hybrid/expansion.ts';
import { forwardOf, logLeverage, type HybridModel } from '../../src-core/models/hybrid/model.ts';
import { Survival } from '../../src-core/models/hybrid/survival.ts';
import { Tails } from '../../src-core/models/hybrid/tails.ts';
import { sum } from '../../src-core/numerics/statistics.ts';
import { plainKernel } from './plain-kernel.ts';

const MAX_NODES = 2000;

function lanesAt(exponents, loading = 1) {
  const lanes = new Lanes(exponents.length, plainKernel);
  exponents.forEach(([re, im], lane) => lanes.addExponent(lane, re, im, loading));
  return lanes;
}

/** The nodes of (1 − a eᶻ) 1{z < 0}, for as long as the variable's own factor alone leaves them above `tolerance`. */
function nodesOf(garch, steps, { low, high, boundsThePrice }, position, a, tolerance) {
  const reach = Math.max(position - low, high - position);
  const kink = { kink: position, reach, side: 'both', usesUnitNode: boundsThePrice };
  const nodes = [];
  for (let node = 0; node < MAX_NODES; node++) {
    const exponent = [realPart(node), frequency(node, reach)];
    const weight = nodeWeight(kink, a, node);
    const own = lanesAt([exponent]);
    own.stepBack(garch, steps);
    const size = Math.hypot(...weight) * Math.exp(own.logModulus(0, garch.variance));
    if (node >= REAL_NODES && size * node < tolerance) return nodes;
    nodes.push({ exponent, weight, indicator: nodeWeight(kink, 0, node), real: node < REAL_NODES });
  }
  throw new Error('The plain sum needs each price to have a variance of its own');
}

const conjugate = ([re, im]) => [re, -im];
const conjugateNode = ({ exponent, weight, indicator }) => ({
  exponent: conjugate(exponent),
  weight: conjugate(weight),
  indicator: conjugate(indicator),
});

/** `tolerance` is a share of spot. Money is discounted to today. */
export function priceByPlainSum(model: HybridModel, { type, strike, steps }, tolerance: number) {
  const { market, stock, counterparty } = model;
  const forward = forwardOf(model, steps);
  const survival = new Survival(counterparty.intensity, steps);
  const givenTrigger = tolerance / Math.max(sum(survival.firstTrigger), 0.01) / 8;
  const stockRange = new Tails(market, stock, [steps]).range(steps, givenTrigger, true);
  const rows = nodesOf(stock.garch, steps, stockRange, Math.log(strike / forward), 1, givenTrigger);
  // The put is K(1 − eᶻ)⁺, the call adds S − K, and a harmonic stands for its conjugate too.
  const payoff = rows.map(({ weight, real }, row) => {
    const size = real ? strike : 2 * strike;
    return [size * weight[0] + (type === 'call' && real ? [-strike, forward][row] : 0), size * weight[1]];
  });
  const stockOwn = lanesAt(rows.map((row) => row.exponent));
  stockOwn.stepBack(stock.garch, steps);
  const assetTails = new Tails(market, counterparty, Tails.throughout(steps), stock.marketBeta);

  let [adjustment, defaultProbability] = [0, 0];
  for (let step = 1; step <= steps; step++) {
    const range = assetTails.range(step, givenTrigger);
    const half = nodesOf(
      counterparty.garch,
      step,
      range,
      logLeverage(model, step),
      counterparty.recovery,
      givenTrigger,
    );
    const columns = [...half, ...half.slice(REAL_NODES).map(conjugateNode)];
    const after = lanesAt(
      rows.map((row) => row.exponent),
      stock.marketBeta,
    );
    after.stepBack(market, steps - step);

    for (const [until, sign, sureLog] of [
      ['before', 1, survival.sureLog[step - 1]],
      ['through', -1, survival.sureLog[step]],
    ]) {
      const own = lanesAt(columns.map((column) => column.exponent));
      own.stepBack(counterparty.garch, step, survival.own?.[until]);
      for (let row = 0; row < rows.length; row++) {
        const shared = new Lanes(columns.length, plainKernel);
        columns.forEach(({ exponent }, lane) => {
          shared.continueLane(lane, after, row, exponent[0], exponent[1], counterparty.marketBeta);
        });
        shared.stepBack(market, step, survival.market?.[until]);
        const total = (part, lane) =>
          stockOwn[part](row, stock.garch.variance) +
          own[part](lane, counterparty.garch.variance) +
          shared[part](lane, market.variance);
        columns.forEach(({ weight, indicator }, lane) => {
          const [size, phase] = [sign * Math.exp(sureLog + total('logModulus', lane)), total('phase', lane)];
          const [re, im] = [size * Math.cos(phase), size * Math.sin(phase)];
          adjustment +=
            payoff[row][0] * (weight[0] * re - weight[1] * im) -
            payoff[row][1] * (weight[0] * im + weight[1] * re);
          if (row === 0) defaultProbability += indicator[0] * re - indicator[1] * im;
        });
      }
    }
  }
  return {
    hybridAdjustment: adjustment * model.curve.discount(steps / model.stepsPerYear),
    defaultProbability,
  };
}
