import { describe, expect, test } from 'vitest';
import { boundFactors } from '../../src-core/models/intensity/factors.ts';
import { expectWithin, runJob } from '../support/jobs.ts';
import { CIR, dealer, inputOf, priceOfA, RATE, trade, valued } from './support.ts';

const A = { name: 'A', spot: 100, volatility: 0.3 };

/** The largest and the smallest CVA of a book. */
function cvas(trades, more, simulation = {}) {
  const result = valued(trades, {
    underlyings: [A],
    ...more,
    simulation: { paths: 20_000, dates: 40, ...simulation },
  });
  return {
    ...result,
    largest: result.defaultFree - result.lower,
    smallest: result.defaultFree - result.upper,
  };
}

/** The HJB equation on a trinomial grid in one Brownian motion. `exposureAt` is in today's money. */
function onGrid(exposureAt, years, intensity, budget, direction, steps = 300) {
  const step = years / steps;
  const [high, low] = [
    intensity + budget * Math.sqrt(intensity),
    Math.max(intensity - budget * Math.sqrt(intensity), 0),
  ];
  let cva = new Array(141).fill(0);
  for (let k = steps - 1; k >= 0; k--) {
    const ahead = cva.map((value, i) => (4 * value + (cva[i - 1] ?? value) + (cva[i + 1] ?? value)) / 6);
    cva = ahead.map((value, i) => {
      const gap = 0.6 * exposureAt((k + 0.5) * step, (i - 70) * Math.sqrt(3 * step)) - value;
      return value - Math.expm1(-step * (direction * gap > 0 ? high : low)) * gap;
    });
  }
  return cva[70];
}

/** It may be too narrow by 1% of its width, and otherwise errs by sampling. */
function expectBand(result, largest, smallest) {
  const slack = 3.5 * result.bandError.lower + 0.01 * (largest - smallest);
  expectWithin(result.largest, largest, slack, 'largest');
  expectWithin(result.smallest, smallest, slack * (smallest / largest) + 0.01 * smallest, 'smallest');
}

const spotAt = (time, motion) => 100 * Math.exp((RATE - 0.045) * time + 0.3 * motion);
const flat = (intensity) => ({ counterparties: [dealer('X', { intensity })] });
const gridBand = (exposureAt, years, intensity, budget) =>
  [1, -1].map((direction) => onGrid(exposureAt, years, intensity, budget, direction));

describe('against a grid on one underlying', () => {
  test('a forward, where a constant intensity would reach far less', () => {
    const exposureAt = (t, w) => Math.max(Math.exp(-RATE * t) * spotAt(t, w) - 105 * Math.exp(-3 * RATE), 0);
    const result = cvas([trade({ type: 'forward', strike: 105, maturity: 3 })], {
      ...flat(0.05),
      creditSharpe: 1,
    });
    expectBand(result, ...gridBand(exposureAt, 3, 0.05, 1));
  });

  test('bought and sold options whose exposure is not monotone, under a threshold', () => {
    const rows = [
      trade({ quantity: 2 }),
      trade({ type: 'put', maturity: 1, quantity: 3 }),
      trade({ strike: 130, maturity: 1.5, quantity: -3 }),
    ];
    const exposureAt = (t, w) => {
      const live = rows.filter((row) => row.maturity > t);
      const value = live.reduce(
        (total, row) => total + row.quantity * priceOfA(row.type, row.strike, row.maturity - t, spotAt(t, w)),
        0,
      );
      return Math.exp(-RATE * t) * Math.min(Math.max(value, 0), 70);
    };
    const collateral = [{ counterparty: 'X', threshold: 70, marginPeriod: 0 }];
    expectBand(
      cvas(rows, { ...flat(0.09), creditSharpe: 0.2, collateral }),
      ...gridBand(exposureAt, 2, 0.09, 0.2),
    );
  });
});

describe('on several underlyings', () => {
  const underlyings = ['A', 'B', 'C'].map((name) => ({ ...A, name }));
  const more = { ...flat(0.09), creditSharpe: 0.25, underlyings };

  test('forwards on quiet stocks reduce to one normal value', () => {
    const quiet = {
      ...more,
      underlyings: underlyings.map((stock) => ({ ...stock, volatility: 0.002 })),
      underlyingCorrelation: 0.5,
    };
    const rows = [
      ['A', 100],
      ['B', -200],
      ['C', 100],
    ].map(([underlying, quantity]) => trade({ type: 'forward', underlying, quantity }));
    const deviation = 20 * Math.sqrt(6 + 2 * 0.5 * (-2 - 2 + 1));
    expectBand(cvas(rows, quiet), ...gridBand((_, w) => Math.max(deviation * w, 0), 2, 0.09, 0.25));
  });

  test('it holds every constant intensity, and lies inside the sum of its trades’ bands', () => {
    const rows = [
      trade({ type: 'forward' }),
      trade({ underlying: 'B', type: 'forward', quantity: -1, maturity: 1 }),
      trade({ underlying: 'C', type: 'forward', strike: 120 }),
    ];
    const few = { paths: 4000, dates: 12 };
    const netted = cvas(rows, more, few);
    expect(netted.largest).toBeGreaterThan(cvas(rows, { ...more, ...flat(0.09 + 0.075) }, few).adjustment);
    expect(netted.smallest).toBeLessThan(cvas(rows, { ...more, ...flat(0.09 - 0.075) }, few).adjustment);
    expect(netted.largest).toBeLessThan(
      cvas(
        rows.map((row, i) => ({ ...row, nettingSet: `${i}` })),
        more,
        few,
      ).largest,
    );
  });
});

describe('with a CIR intensity', () => {
  // Its exposure is a martingale, so the CVA is loss × price × the bound's own default probability.
  const bought = [trade({ maturity: 4, quantity: 2 }), trade({ maturity: 4, quantity: -1 })];

  test.each([
    [CIR, 0.5],
    [CIR, 0.08],
    [{ initial: 0.02, meanReversion: 0.1, longRun: 0.02, volatility: 0.3 }, 0.3],
  ])(
    '%j spends a budget of %d on its noise too, as the one-dimensional solver has it',
    (intensity, creditSharpe) => {
      const [{ lower, upper }] = boundFactors(intensity, 1, creditSharpe, [4]);
      const loss = 0.6 * priceOfA('call', 100, 4);
      const result = cvas(bought, { ...flat(intensity), creditSharpe });
      expectWithin(
        result.largest,
        loss * (1 - lower),
        3.5 * result.bandError.lower + 0.02 * loss * (upper - lower),
      );
      expectWithin(result.smallest, loss * (1 - upper), 0.02 * loss * (upper - lower));
    },
  );

  test('with no budget it closes on the CVA, wrong-way risk included', () => {
    const result = cvas(
      bought,
      { counterparties: [dealer('X', { correlation: 0.6 })], creditSharpe: 0 },
      { paths: 1000, dates: 8 },
    );
    for (const bound of [result.largest, result.smallest]) expectWithin(bound, result.adjustment, 1e-9);
  });
});

describe('under the hybrid model', () => {
  const steady = (variance) => ({ omega: variance, alpha: 0, beta: 0, gamma: 0, variance });
  const index = { marketBeta: 1, garch: steady(0) };
  const trigger = { initial: 0.3 / 252, omega: 0.3 / 252, persistence: 0, marketLoading: 0, ownLoading: 0 };
  /** The stock and the firm's assets are both the index, which is lognormal. */
  const hybrid = (debt, more = {}) => ({
    model: 'hybrid',
    market: { garch: steady(0.09 / 252) },
    underlyings: [{ name: 'A', spot: 100, hybrid: index }],
    counterparties: [
      { name: 'X', hybrid: { ...index, assets: 100, debt, recovery: 0.5, intensity: trigger } },
    ],
    creditSharpe: 0.4,
    ...more,
  });
  const onGarch = { dynamics: 'garch', dates: 30 };

  /** Day by day on a trinomial grid. A first trigger above the debt ends the risk, and only one below it is steered. */
  function byDay(exposureAt, debt, direction) {
    let cva = new Array(201).fill(0);
    const width = Math.sqrt(3 / 252);
    for (let day = 252; day > 0; day--) {
      const after = cva.map((ahead, i) => {
        const assets = spotAt(day / 252, (i - 100) * width);
        const gap = (1 - (0.5 * Math.min(assets, debt)) / debt) * exposureAt(day / 252, assets) - ahead;
        const steered = 0.3 + Math.sign(direction * gap) * 0.4 * Math.sqrt(0.3);
        const below = Math.min(Math.max(0.5 + Math.log(debt / assets) / (0.3 * width), 0), 1);
        return (
          ahead - below * Math.expm1(-steered / 252) * gap + (1 - below) * Math.expm1(-0.3 / 252) * ahead
        );
      });
      cva = after.map((value, i) => (4 * value + (after[i - 1] ?? value) + (after[i + 1] ?? value)) / 6);
    }
    return cva[100];
  }
  const bandOf = (exposureAt, debt) => [1, -1].map((direction) => byDay(exposureAt, debt, direction));

  test('a sold forward, where default needs the assets below the debt, is as on a grid', () => {
    const exposureAt = (t, spot) => Math.max(90 * Math.exp(-RATE) - Math.exp(-RATE * t) * spot, 0);
    const rows = [trade({ type: 'forward', strike: 90, maturity: 1, quantity: -1 })];
    expectBand(cvas(rows, hybrid(95), onGarch), ...bandOf(exposureAt, 95));
  });

  test.each(['garch', 'lognormal'])(
    'a bought put keeps the series’ adjustment, and has that band on %s paths',
    (dynamics) => {
      const exposureAt = (t, spot) => Math.exp(-RATE * t) * priceOfA('put', 100, Math.max(1 - t, 1e-9), spot);
      const rows = [trade({ type: 'put', maturity: 1 })];
      const result = cvas(rows, hybrid(90), { ...onGarch, dynamics });
      expectBand(result, ...bandOf(exposureAt, 90));
      expect([result.standardError, result.bounded]).toEqual([0, null]);
      expect(result.adjustment).toBe(valued(rows, hybrid(90, { bands: false })).adjustment);
    },
  );

  test('with no budget it closes on the adjustment', () => {
    const rows = [
      trade({ maturity: 0.5 }),
      trade({ maturity: 0.3, quantity: -1 }),
      trade({ nettingSet: 'Bought', maturity: 0.4 }),
    ];
    const result = cvas(rows, hybrid(110, { creditSharpe: 0 }), { dynamics: 'garch', paths: 500, dates: 2 });
    for (const bound of [result.largest, result.smallest]) expectWithin(bound, result.adjustment, 1e-9);
  });

  test('on lognormal paths, a set that is simulated by its intensity has that intensity’s band', () => {
    const rows = [trade({ type: 'forward', maturity: 1 })];
    const [{ hybrid: firm }] = hybrid(90).counterparties;
    const counterparties = [dealer('X', { intensity: 0.05, hybrid: firm })];
    const [ours, plain] = [hybrid(90, { counterparties }), { counterparties, creditSharpe: 0.4 }].map(
      (more) => cvas(rows, more, { paths: 500 }),
    );
    expectWithin(ours.largest, plain.largest, 1e-6);
  });

  test('a band that rests on a few paths says so', () => {
    const codesAt = (debt) =>
      runJob('book', inputOf([trade({ type: 'put', maturity: 1 })], hybrid(debt))).caveats.map(
        ({ code }) => code,
      );
    expect([codesAt(33), codesAt(90)]).toEqual([['rare-defaults'], []]);
  });
});
