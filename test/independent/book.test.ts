import { expect, test } from 'vitest';
import { CIR, dealer, priceOfA, STOCKS, trade, valued } from '../book/support.ts';
import { solve } from './statistics.ts';
import { each, expectClose, expectScatter, headlineOf, integral, range, sum, survivalOn } from './support.ts';

const flat = (intensity, more = {}) => [dealer('X', { intensity, ...more })];
const MIXED = [trade(), trade({ type: 'put', quantity: -0.5 })];
const simulation = { paths: 400, dates: 6 };
const own = { intensity: 0.1, lossGivenDefault: 0.5 };

test('a book of one netting set has that set’s figures at every level', () => {
  const result = valued(MIXED, { counterparties: flat(0.05), creditSharpe: 0.1, own, simulation });
  const totals = each(['bilateral', 'bandError', 'cva', 'lower', 'upper'], (key) => result[key]);
  expect(result.bandError.upper).toBeGreaterThan(0);
  expectClose([...result.counterparties, ...result.nettingSets], [totals, totals]);
});

test('each standard error is the scatter between seeds', () => {
  const terms = {
    counterparties: flat(0.05),
    currencies: [{ name: 'EUR', spot: 1.1, rate: 0.02, volatility: 0.1 }],
    underlyings: [{ ...STOCKS[0], currency: 'EUR' }],
    creditSharpe: 0.1,
    sensitivities: true,
    own,
  };
  const results = range(30).map((seed) => valued(MIXED, { ...terms, simulation: { ...simulation, seed } }));
  expectClose(results[0].currencies, [{ spot: 1.1 }]);
  for (const name of ['cva', 'dva'])
    expectScatter(results, `bilateral.${name}.value`, `bilateral.${name}.standardError`);
  for (const name of ['lower', 'upper']) expectScatter(results, name, `bandError.${name}`);
  for (const list of ['underlyings', 'currencies'])
    for (const name of ['cvaDelta', 'cvaVega'])
      expectScatter(results, `${list}.0.${name}`, `${list}.0.standardErrors.${name}`);
});

test('bought options have the intensity pricer’s band, and the joint bound is shared out whole', () => {
  const marketCredit = { intensity: 0.05, recovery: 0.3 };
  const terms = {
    counterparties: [dealer('X', { marketCredit }), dealer('Y')],
    creditSharpe: 0.2,
    jointBound: true,
  };
  const trades = [trade({ quantity: 3 }), trade({ counterparty: 'Y', type: 'put', quantity: 2 })];
  const results = range(20).map((seed) => valued(trades, { ...terms, simulation: { ...simulation, seed } }));
  const alone = trades.map(({ type, quantity }) => {
    const option = { type, strike: 100, maturity: 2 };
    const band = headlineOf('intensity', {
      option,
      rate: 0.04,
      stock: { spot: 100, volatility: 0.3, drift: 0.08 },
      counterparty: { lossGivenDefault: 0.6, intensity: CIR },
      creditSharpe: 0.2,
    });
    return each(['defaultFree', 'lower', 'upper'], (key) => quantity * band[key]);
  });
  const [{ bounded, joint, counterparties, ...result }] = results;
  expectClose(result.trades, alone, 1e-4);
  expectClose(
    bounded,
    { nettingSets: 2, ...each(Object.keys(alone[0]), (key) => alone[0][key] + alone[1][key]) },
    1e-4,
  );
  expectClose(
    [sum(counterparties.map((party) => party.jointLower)), counterparties[0].marketPrice.spread],
    [joint.lower, 0.035],
  );
  expectScatter(results, 'joint.lower', 'joint.standardError', 1.8);
});

test('a stress has all the totals of the moved book, and a default today costs LGD × exposure', () => {
  const trades = [...MIXED, trade({ counterparty: 'Y' })];
  const terms = {
    counterparties: [...flat(0.05), dealer('Y')],
    underlyings: [STOCKS[0]],
    creditSharpe: 0.1,
    exposure: true,
    simulation,
  };
  const { stress, counterparties } = valued(trades, { ...terms, stress: true });
  const fallen = valued(trades, { ...terms, underlyings: [{ ...STOCKS[0], spot: 80 }] });
  const keys = ['defaultFree', 'adjustment', 'lower', 'upper', 'error', 'standardError', 'bandError', 'cva'];
  expectClose(
    stress.scenarios.find(({ scenario }) => scenario === 'markets'),
    each(keys, (key) => fallen[key]),
  );
  for (const { name, defaultFree: exposure, adjustment } of counterparties)
    expectClose(
      stress.defaults.find(({ counterparty }) => counterparty === name),
      { exposure, loss: 0.6 * exposure, beyondAdjustment: 0.6 * exposure - adjustment },
    );
});

test('a firm that defaults today pays its share of assets over debt', () => {
  const firm = { assets: 90, debt: 100, volatility: 0.2, deadweightCost: 0.3, drift: 0.05 };
  const { stress } = valued([trade()], {
    model: 'structural',
    counterparties: [{ name: 'X', firm }],
    stress: true,
  });
  expectClose(stress.defaults, [{ lossGivenDefault: 1 - 0.7 * 0.9 }]);
});

test('without netting, only the bought trade is exposed, and its standard CVA is LGD × PD × price', () => {
  const terms = { counterparties: flat(0.05), simulation: { paths: 8000, dates: 6, netting: false } };
  const { currentExposure, standardCva } = valued(MIXED, terms);
  const price = priceOfA('call', 100, 2);
  expectClose(currentExposure, price);
  expectClose(standardCva, 0.6 * -Math.expm1(-0.1) * price, 0.04);
});

test('one correlation for all stocks is that correlation for each pair, and leaves currencies alone', () => {
  const trades = [
    trade(),
    trade({ underlying: 'B', quantity: -1 }),
    trade({ underlying: 'EUR', strike: 1, quantity: -50 }),
  ];
  const terms = {
    counterparties: flat(0.05),
    currencies: [{ name: 'EUR', spot: 1.1, rate: 0.02, volatility: 0.1 }],
    simulation,
  };
  const paired = valued(trades, { ...terms, correlations: [{ first: 'A', second: 'B', correlation: 0.6 }] });
  expectClose(valued(trades, { ...terms, underlyingCorrelation: 0.6 }).cva, paired.cva);
});

test('a bought option’s CS01 is hedged by CDS of its own life, on about its price', () => {
  const terms = { counterparties: flat(0.05), sensitivities: true, simulation: { paths: 8000, dates: 12 } };
  const [{ cvaSpread01, spreadRisk }] = valued([trade({ maturity: 3 })], terms).counterparties;
  const wanted = 1e-4 * 3 * Math.exp(-0.15) * priceOfA('call', 100, 3);
  expectClose([cvaSpread01, sum(spreadRisk.map((bucket) => bucket.spread01))], [wanted, wanted], 0.05);

  // CVA depends on survival to maturity alone. With flat hazard rates between tenors, the par spreads give that.
  const tenors = spreadRisk.map(({ tenor }) => tenor);
  const annuity = (steps, tenor) =>
    integral((time) => Math.exp(-0.04 * time) * survivalOn(steps, time), 0, tenor, 200);
  // The protection leg, integrated by parts.
  const parSpread = (steps, tenor) =>
    0.6 * ((1 - Math.exp(-0.04 * tenor) * survivalOn(steps, tenor)) / annuity(steps, tenor) - 0.04);
  const raised = (step) => tenors.map((until, k) => ({ until, value: k === step ? 0.0501 : 0.05 }));
  const slopes = tenors.map((_, k) =>
    tenors.map((tenor) => parSpread(raised(k), tenor) - parSpread(raised(-1), tenor)),
  );
  const buckets = solve(
    slopes,
    tenors.map((tenor, k) => (0.6e-4 * cvaSpread01 * (tenor - (tenors[k - 1] ?? 0))) / 3),
  );
  expectClose(
    spreadRisk,
    buckets.map((spread01) => ({ spread01 })),
    0,
    0.04 * wanted,
  );
  expectClose(
    spreadRisk,
    spreadRisk.map(({ tenor, notional }) => ({ spread01: 1e-4 * notional * annuity(raised(-1), tenor) })),
    1e-3,
  );
  expect(tenors.at(-1)).toBe(3);
});

test('with a constant intensity, the minimal-martingale value discounts each price at LGD × intensity', () => {
  const { minimalMartingale } = valued([trade({ quantity: 3 })], {
    counterparties: flat(0.05),
    creditSharpe: 0.1,
  });
  expectClose(minimalMartingale, 3 * priceOfA('call', 100, 2) * Math.exp(-0.06));
});
