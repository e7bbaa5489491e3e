import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FixedBond } from '../../src-core/calibration/bonds/fixed-bond.ts';
import { SurvivalCurve } from '../../src-core/credit/survival-curve.ts';
import { yearsBetween } from '../../src-core/market/dates.ts';
import { DiscountCurve } from '../../src-core/market/discount-curve.ts';
import { expectWithin, refusalOf, runJob } from '../support/jobs.ts';
import { drawsOf, offered } from './support.ts';

const TODAY = '2024-03-08';
const fit = (bonds, input = {}) => runJob('fit-bonds', { valuationDate: TODAY, rate: 0.04, bonds, ...input });
const codesOf = ({ caveats }) => caveats.map(({ code }) => code);
const bondOf = (terms, today = TODAY) =>
  new FixedBond({ frequency: 2, dayCount: '30/360', ...terms }, today, new DiscountCurve(0.04));
const pricedOn = (curve, maturities, coupon = 0.05) =>
  maturities.map((maturity) => ({
    maturity,
    coupon,
    price: bondOf({ maturity, coupon }).price(new SurvivalCurve(curve), 0.4),
  }));
const YEARLY = Array.from({ length: 10 }, (_, i) => `${2025 + i}-06-15`);

test('a fitted curve gives the bond’s price to the replication job, on a sloping rate curve', () => {
  const rate = [
    { maturity: 1, rate: 0.05 },
    { maturity: 4, rate: 0.03 },
  ];
  const run = fit(
    [
      { maturity: '2026-03-08', coupon: 0.06, price: 101 },
      { maturity: '2031-03-08', coupon: 0.04, price: 92 },
    ],
    { rate },
  );
  const counterparty = offered(run, 'hazard-counterparty');
  const bond = { face: 100, maturity: '2031-03-08', coupon: 0.04, couponsPerYear: 2 };
  expectWithin(
    runJob('replication', { claim: 'bond', bond, rate, valuationDate: TODAY, counterparty }, {}, true).result
      .price,
    92,
    1e-9,
  );
  expect(counterparty.intensity.measure).toBe('risk-neutral');
  expect(codesOf(run)).toEqual(['bond-spread-premium']);
});

test.each([
  ['30/360', '2024-03-31', 106 / 360],
  ['30E/360', '2024-03-31', 105 / 360],
  ['ACT/ACT', '2024-03-31', 107 / 183 / 2],
  ['ACT/360', '2024-03-31', 107 / 360],
  ['ACT/365', '2024-03-31', 107 / 365],
  ['30/360', '2024-06-15', 0],
])('under %s on %s the accrued coupon is counted from 15 December', (dayCount, today, years) => {
  expectWithin(bondOf({ maturity: '2026-06-15', coupon: 0.05, dayCount }, today).accrued, 5 * years, 1e-14);
});

test('yields and Z-spreads are those of the textbook', () => {
  // The worked example of a spreadsheet's PRICE function.
  expectWithin(
    bondOf({ maturity: '2017-11-15', coupon: 0.0575 }, '2008-02-15').priceAtYield(0.065),
    94.63436,
    5e-6,
  );
  const [par] = fit([{ maturity: '2030-03-08', coupon: 0.07, frequency: 4, yield: 0.07 }]).result.pillars;
  expect(par).toMatchObject({
    price: expect.closeTo(100, 10),
    yield: expect.closeTo(0.07, 12),
    quotedAs: 'yield',
  });
  const [zero] = fit([{ maturity: '2029-01-10', coupon: 0, price: 70 }], { recovery: 0 }).result.pillars;
  const spread = -Math.log(0.7) / yearsBetween(TODAY, '2029-01-10') - 0.04;
  for (const value of [zero.zSpread, zero.fittedSpread, zero.hazard]) expectWithin(value, spread, 1e-12);
  expectWithin(zero.survival, Math.exp(-spread * zero.years), 1e-12);
  expectWithin(zero.defaultProbability, 1 - zero.survival, 1e-15);
});

test.each([
  { maturity: '2034-08-31', dayCount: '30/360' },
  { maturity: '2034-08-31', dayCount: 'ACT/360', frequency: 4 },
  { maturity: '2034-08-31', dayCount: 'ACT/365' },
])('a bond that yields its coupon is at par on a coupon date, with uneven periods: %j', (terms) => {
  expectWithin(bondOf({ ...terms, coupon: 0.06 }, '2024-08-31').priceAtYield(0.06), 100, 0.015);
});

test('known hazard rates come back', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 0, max: 60 }), { minLength: 1, maxLength: 5 }), (percents) => {
      const maturities = percents.map((_, i) => YEARLY[2 * i]);
      const steps = maturities.map((maturity, i) => ({
        until: yearsBetween(TODAY, maturity),
        value: percents[i] / 100,
      }));
      const { result } = fit(pricedOn({ steps }, maturities).toReversed());
      result.pillars.forEach(({ hazard }, i) => expectWithin(hazard, steps[i].value, 1e-9));
      expect(result.largestError).toBeLessThan(1e-8);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test.each([
  ['negative-hazard', { price: 108 }, 1e-4],
  ['negative-hazard', { yield: 0.03 }, -1e-6],
  ['below-recovery', { price: 30 }, -1e-4],
])('%s is refused for %j, with the nearest that works', (code, quote, beyond) => {
  const [key] = Object.keys(quote);
  const at = (value) =>
    fit([
      { maturity: '2026-06-15', coupon: 0.05, price: 99 },
      { id: 'Long', maturity: '2030-06-15', coupon: 0.05, [key]: value },
    ]);
  const refusal = refusalOf(() => at(quote[key]));
  expect(refusal).toMatchObject({
    code,
    field: `bonds.1.${key}`,
    message: expect.stringContaining('The Long bond'),
  });
  const limit = Number(/works is ([\d.]*\d)/.exec(refusal.message)[1]) / (key === 'yield' ? 100 : 1);
  expect(at(limit).result.largestError).toBeLessThan(1e-8);
  expect(refusalOf(() => at(limit + beyond)).code).toBe(code);
});

test('a long bond priced under its recovery takes the lower of its two hazard rates', () => {
  const [bond] = pricedOn(0.03, ['2064-03-08'], 0.012);
  expect(bond.price).toBeLessThan(40);
  expectWithin(fit([bond]).result.pillars[0].hazard, 0.03, 1e-9);
});

describe('the smooth curve', () => {
  test('is flat for flat bonds, even of one maturity', () => {
    const { result } = fit([...pricedOn(0.02, YEARLY), ...pricedOn(0.02, [YEARLY[3]], 0.08)], {
      method: 'smooth',
    });
    for (const { value } of result.curves[0].steps) expectWithin(value, 0.02, 1e-9);
    expectWithin(result.curves[0].spread, 0.012, 1e-9);
  });

  test('finds a rising curve under noise that one pillar a bond cannot meet, and names a stray bond', () => {
    const truth = new SurvivalCurve({ initial: 0.004, meanReversion: 0.3, longRun: 0.02, volatility: 0 });
    const bonds = pricedOn({ steps: truth.steps() }, YEARLY).map((bond, i) => ({
      ...bond,
      id: `B${i}`,
      price: bond.price + (i % 2 ? 0.05 : -0.05) * i,
    }));
    const { fix } = refusalOf(() => fit(bonds));
    const { result } = fit(bonds, fix.set);
    expectWithin(result.curves[0].spread, truth.spread(5, 0.6), 2e-4);
    expectWithin(result.largestError, 0.4, 0.15);
    expectWithin(result.largestMiss, 6e-4, 2e-4);
    expect(fit(bonds.with(4, { ...bonds[4], price: bonds[4].price - 3 }), fix.set).warnings[0]).toMatch(
      /misses B4 by/,
    );
  });

  test('names bonds above the default-free price and below recovery', () => {
    const smooth = (price) => fit([{ maturity: '2027-03-08', coupon: 0.05, price }], { method: 'smooth' });
    expect(codesOf(smooth(104))[0]).toBe('negative-hazard');
    expect(codesOf(smooth(30))[0]).toBe('below-recovery');
  });
});

test('the basis is zero to CDS on the bonds’ own curve, and follows the CDS', () => {
  const bonds = pricedOn(0.03, [YEARLY[1], YEARLY[6]]);
  const own = offered(fit(bonds), 'cds-curve');
  const five = runJob('cds', {
    valuationDate: TODAY,
    rate: 0.04,
    maturity: own[3].maturity,
    quotedSpread: own[3].spread,
  }).result;
  expectWithin(five.hazard, 0.03, 1e-9);
  const { basis } = fit(bonds, { cds: [{ maturity: '5Y', spread: own[3].spread - 0.002 }] }).result;
  expect(basis.points).toMatchObject([{ maturity: '2028-12-20', basis: expect.closeTo(-0.002, 12) }]);
  expectWithin(basis.steps[0].value, (0.03 * (own[3].spread - 0.002)) / own[3].spread, 1e-6);
});

test('issuers are fitted apart, matured bonds are named, and currencies are not mixed', () => {
  const named = (name, hazard, more = {}) =>
    pricedOn(hazard, [YEARLY[2]]).map((bond) => ({ ...bond, name, ...more }));
  const bonds = [
    ...named('Acme', 0.01),
    ...named('Birch', 0.05),
    ...named('Birch', 0.05, { maturity: '2024-01-15' }),
  ];
  const run = fit(bonds);
  expectWithin(offered(run, 'step-intensity', 'Birch').steps[0].value, 0.05, 1e-10);
  expect(run.warnings[0]).toMatch(/matured .* 5% 2024-01-15/);
  expectWithin(offered(fit(bonds, { issuer: 'acme' }), 'step-intensity').steps[0].value, 0.01, 1e-10);
  const mixed = [...named('Acme', 0.01, { currency: 'USD' }), ...named('Acme', 0.05, { currency: 'EUR' })];
  expectWithin(fit(mixed, refusalOf(() => fit(mixed)).fix.set).result.pillars[0].hazard, 0.01, 1e-10);
});

test('prices are drawn inside the bid-ask spread', () => {
  const prices = drawsOf(
    'fit-bonds',
    fit([{ maturity: '2029-03-08', coupon: 0.06, yield: 0.06 }], { bidAsk: 1 }),
    200,
  ).map(({ pillars }) => pillars[0].fittedPrice);
  expectWithin(Math.min(...prices), 99.5, 0.03);
  expectWithin(Math.max(...prices), 100.5, 0.03);
});
