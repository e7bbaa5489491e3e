import { expect, test } from 'vitest';
import { CIR, dealer, STOCKS, trade, valued } from '../book/support.ts';
import { each, expectClose, expectScatter, headlineOf, range, sum } from './support.ts';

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
