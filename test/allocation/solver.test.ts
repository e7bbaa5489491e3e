import { describe, expect, test } from 'vitest';
import { solveEquilibrium } from '../../src-core/models/allocation/extended-bellman.ts';
import { equilibriumPreferences } from '../../src-core/models/allocation/mean-variance.ts';
import { tradingProblem } from '../../src-core/models/allocation/trading.ts';
import { evenlySpaced } from '../../src-core/numerics/grids.ts';
import { normalDensity } from '../../src-core/numerics/normal.ts';
import { PolynomialAxis } from '../../src-core/numerics/polynomial-axis.ts';
import { integrate } from '../../src-core/numerics/quadrature.ts';
import { sum } from '../../src-core/numerics/statistics.ts';
import { expectWithin } from '../support/jobs.ts';
import {
  CASH,
  CRASHES,
  expectFigures,
  HABIT,
  MARKET,
  MEAN_VARIANCE,
  solve,
  solveAll,
  SPENDING,
  STOCK,
} from './support.ts';

const integral = (f, ...breaks) => integrate(f, breaks, 1e-11).value;

/** The midpoint rule for y′ = slope(y). */
function march(slope, start, length, steps) {
  const moved = (y, by, size) => y.map((value, i) => value + size * by[i]);
  let y = start;
  for (let step = 0; step < steps; step++)
    y = moved(y, slope(moved(y, slope(y), length / steps / 2)), length / steps);
  return y;
}

describe('mean-variance', () => {
  test.each([
    ['5.1', undefined],
    ['5.3', CRASHES],
  ])('converges to proposition %s, and to pre-commitment’s closed form', (_, jumps) => {
    const input = { ...MEAN_VARIANCE, stock: { ...STOCK, jumps } };
    const [exact, grid] = ['automatic', 'grid'].map(
      (engine) => solveAll({ ...input, solver: { engine } }).result,
    );
    expect([exact.engine, grid.engine]).toEqual(['closed-form', 'grid']);
    for (const [found, { stockAmount, value, expectedWealth, variance }] of [
      [grid, exact],
      [grid.precommitment, exact.precommitment],
    ]) {
      expectFigures(found, { stockAmount, value, expectedWealth, variance });
      expectWithin(found.stockAmount / stockAmount, 1, 1e-5);
    }
  });

  test('has the control and the value of the time-consistent problem of proposition 5.2', () => {
    const investor = {
      ...MARKET,
      limits: {},
      stock: { ...STOCK, jumps: [], elasticity: 0, meanReversion: 0 },
    };
    const problem = tradingProblem(investor, equilibriumPreferences(investor, 0.05, 1), 1);
    // The control is the holding carried to the horizon, u e^(r(T − t)).
    const flow = (_step, _gain, control) => (-0.05 / 2) * (0.2 * control) ** 2 * (5 / problem.steps);
    const utility = {
      viewpoints: new PolynomialAxis([0]),
      viewpointOf: () => 0,
      terminal: (_, gain) => gain,
      running: { flow, weight: () => 1 },
    };
    const [original, equivalent] = [problem, { ...problem, ofMoments: undefined, utility }].map((each) =>
      solveEquilibrium(each),
    );
    expectWithin(equivalent.objective, original.objective, 1e-8);
    for (let step = 0; step < problem.steps; step++) {
      for (const gain of [-10, 0, 7])
        expectWithin(equivalent.controlAt(step, gain, 0), original.controlAt(step, gain, 0), 1e-6);
    }
  });

  test('with a cap on the amount holds the lesser of the cap and the free rule', () => {
    const carried = (time) => Math.min(23 * Math.exp(0.03 * (5 - time)), 25);
    const over = (f) => integral(f, 0, 5 - Math.log(25 / 23) / 0.03, 5);
    const result = solve({ ...MEAN_VARIANCE, limits: { maximumAmount: 23 } });
    expectFigures(result, {
      stockAmount: carried(0) * Math.exp(-0.15),
      expectedWealth: CASH + 0.05 * over(carried),
      variance: 0.04 * over((time) => carried(time) ** 2),
    });
  });

  // Equation 4.36: the expected gain is E ∫ θ² / γ under the pricing measure, and its slope in the price is the hedge.
  test.each([0.1, 0.5])('hedges a price that reverts at %f as proposition 5.3 says', (meanReversion) => {
    const pull = 5 * meanReversion;
    expectFigures(solve({ ...MEAN_VARIANCE, stock: { ...STOCK, meanReversion } }), {
      stockAmount: 25 * Math.exp(-0.15) * (1 + pull) ** 2,
      expectedWealth: CASH + ((0.0625 * ((1 + pull) ** 3 - 1)) / (3 * meanReversion) + pull ** 2 / 2) / 0.05,
    });
  });

  test('hedges a variance that is inverse to the price as proposition 5.3 says', () => {
    const gain = (1.25 * Math.expm1(0.15)) / 0.03;
    expectFigures(solve({ ...MEAN_VARIANCE, stock: { ...STOCK, elasticity: -0.5 } }), {
      stockAmount: (25 - gain) * Math.exp(-0.15),
      expectedWealth: CASH + gain,
    });
  });

  test('commits, against a reverting price, to the gain that Riccati’s equations give', () => {
    // The gain is (E Z² − 1) / γ for the pricing density Z, and ln E Z² = a + bθ + cθ².
    const [kappa, theta] = [0.05, 0.25];
    const slope = ([, b, c]) => [
      kappa * theta * b + kappa ** 2 * (c + (b * b) / 2),
      2 * kappa * theta * c + kappa * b + 2 * kappa ** 2 * b * c,
      1 + 2 * kappa * c + 2 * (kappa * c) ** 2,
    ];
    const [a, b, c] = march(slope, [0, 0, 0], 5, 2000);
    const { precommitment } = solveAll({
      ...MEAN_VARIANCE,
      stock: { ...STOCK, meanReversion: kappa },
    }).result;
    expectFigures(precommitment, {
      expectedWealth: CASH + Math.expm1(a + b * theta + c * theta ** 2) / 0.05,
    });
  });
});

describe('on a small tree, no self gains by deviating for one step', () => {
  const branches = [
    { probability: 0.55, shock: 0.2, factor: 0 },
    { probability: 0.45, shock: -0.15, factor: 0 },
  ];
  const tree = {
    steps: 4,
    start: 1,
    wealth: new PolynomialAxis(evenlySpaced(-1, 4, 251), 6),
    branches: () => branches,
    move: (wealth, control, shock) => wealth + control * shock,
    controls: () => ({ lowest: -3, highest: 3, scale: 0.5 }),
  };
  const expected = (paths, f) => sum(paths.map((path) => path.probability * f(path)));
  const habit = (floor, wealth) => -Math.exp(-(wealth - floor) * (2 + floor / 2));
  const discount = (delay) => 1 / (1 + Math.max(delay, 0));
  const effort = (_step, wealth, control) => wealth - ((1 + wealth ** 2) * control ** 2) / 20;

  test.each([
    {
      name: 'mean-variance without borrowing',
      problem: {
        controls: (_, wealth) => ({ lowest: 0, highest: Math.max(0.6 * wealth, 0), scale: 0.5 }),
        ofMoments: (mean, variance) => mean - variance,
      },
      objective(paths) {
        const mean = expected(paths, (path) => path.final);
        return mean - expected(paths, (path) => (path.final - mean) ** 2);
      },
    },
    {
      name: 'a utility that moves with wealth',
      problem: {
        utility: {
          viewpoints: new PolynomialAxis(evenlySpaced(-1, 4, 51), 6),
          viewpointOf: (_, wealth) => wealth,
          terminal: habit,
        },
      },
      objective: (paths, _, wealth) => expected(paths, (path) => habit(wealth, path.final)),
    },
    {
      name: 'hyperbolic discounting',
      problem: {
        utility: {
          viewpoints: new PolynomialAxis([0, 1, 2, 3, 4], 2),
          viewpointOf: (step) => step,
          terminal: (date, wealth) => discount(4 - date) * wealth,
          running: { flow: effort, weight: (date, step) => discount(step - date) },
        },
      },
      objective: (paths, step) =>
        expected(
          paths,
          ({ final, visits }) =>
            discount(4 - step) * final +
            sum(visits.map((visit) => discount(visit[0] - step) * effort(...visit))),
        ),
    },
  ])('$name', ({ problem: parts, objective }) => {
    const problem = { ...tree, ...parts };
    const solution = solveEquilibrium(problem);
    const rule = (step, wealth) => solution.controlAt(step, wealth, 0);
    /** Every path from here, written out. */
    const pathsFrom = (step, wealth, control = step < 4 ? rule(step, wealth) : 0) =>
      step === 4
        ? [{ probability: 1, final: wealth, visits: [] }]
        : branches.flatMap(({ probability, shock }) =>
            pathsFrom(step + 1, wealth + control * shock).map((path) => ({
              ...path,
              probability: probability * path.probability,
              visits: [[step, wealth, control], ...path.visits],
            })),
          );

    expectWithin(solution.objective, objective(pathsFrom(0, 1), 0, 1), 1e-5);
    for (const [step, wealth, control] of pathsFrom(0, 1).flatMap((path) => path.visits)) {
      const worth = (choice) => objective(pathsFrom(step, wealth, choice), step, wealth);
      const { lowest, highest } = problem.controls(step, wealth);
      const others = [...evenlySpaced(lowest, highest, 13), control - 0.01, control + 0.01];
      for (const other of others.filter((choice) => choice >= lowest && choice <= highest))
        expect(worth(other)).toBeLessThan(worth(control) + 1e-7);
    }
  });
});

describe('hyperbolic discounting', () => {
  test.each([
    { discountRate: 0.3, decay: 1, bequest: 1 },
    { discountRate: 1.5, decay: 8, bequest: 4 },
  ])('with log utility spends x / (∫φ + wφ) at %o', (consumer) => {
    const phi = (delay) => (1 + consumer.decay * delay) ** (-consumer.discountRate / consumer.decay);
    const { result } = solveAll({ ...SPENDING, consumer });
    const share = (time) => 1 / (integral(phi, 0, 5 - time) + consumer.bequest * phi(5 - time));
    const planned = (time) => phi(time) / (integral(phi, time, 5) + consumer.bequest * phi(5));
    const growth = 0.03 + 1.25 * 0.05;
    for (const [figures, rule] of [
      [result, share],
      [result.precommitment, planned],
    ]) {
      expectFigures(figures, {
        stockAmount: 125,
        consumption: 100 * rule(0),
        expectedWealth: 100 * Math.exp(5 * growth - integral(rule, 0, 5)),
      });
    }
    const { years, spending } = result.simulation.equilibrium;
    spending.forEach((rate, i) => expectWithin(rate / share((years[i] + years[i + 1]) / 2), 1, 0.01));
  });

  test.each([0.5, 4])(
    'without decay is Merton’s rule at a risk aversion of %f, and commitment adds nothing',
    (aversion) => {
      const consumer = { discountRate: 0.1, decay: 0, relativeRiskAversion: aversion, bequest: 2 };
      const { result, presentation } = solveAll({ ...SPENDING, consumer });
      const nu = (0.1 - (1 - aversion) * (0.03 + 0.0625 / (2 * aversion))) / aversion;
      const annuity = -Math.expm1(-5 * nu) / nu + 2 ** (1 / aversion) * Math.exp(-5 * nu);
      expectFigures(result, { stockAmount: 125 / aversion, consumption: 100 / annuity });
      expect(presentation.summary).toContain('nothing measurable');
    },
  );
});

test('habit formation without interest holds what an ordinary differential equation gives', () => {
  // Wealth then drops out, so the surplus is normal, and each self holds (m / σ²) E U′ / −E U″ of it.
  const knee = 5;
  const holding = ([mean, variance]) => {
    const deviation = Math.sqrt(variance) + 1e-9;
    const kink = Math.max((knee - 20 - mean) / deviation, -8.5);
    const average = (f) => integral((z) => normalDensity(z) * f(20 + mean + deviation * z), -9, kink, 9);
    const marginal = average((x) => (x > knee ? 1 / x : (2 - x / knee) / knee));
    return (2 * marginal) / average((x) => Math.max(x, knee) ** -2);
  };
  const slope = (moments) => [0.08 * holding(moments), (0.2 * holding(moments)) ** 2];
  const [mean, variance] = march(slope, [0, 0], 5, 400);
  expectFigures(solve({ ...HABIT, rate: 0 }), {
    stockAmount: holding([mean, variance]),
    expectedWealth: 100 + mean,
    variance,
  });
});
