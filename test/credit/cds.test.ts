import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Refusal } from '../../src-core/errors.ts';
import { findKind } from '../../src-core/jobs/catalogue.ts';
import { dayNumber, fromDayNumber } from '../../src-core/market/dates.ts';
import { DiscountCurve } from '../../src-core/market/discount-curve.ts';
import { integralOfSteps } from '../../src-core/market/steps.ts';
import { CdsContract } from '../../src-core/models/cds/contract.ts';
import { scheduleOf } from '../../src-core/models/cds/schedule.ts';
import { expectWithin, refusalOf, runJob } from '../support/jobs.ts';
import { drawsOf } from './support.ts';

const MARKET = { valuationDate: '2024-06-28', rate: 0.04 };
const price = (input) => runJob('cds', { ...MARKET, maturity: '5Y', ...input });
const fit = (quotes, input = {}) => runJob('fit-cds', { ...MARKET, quotes, ...input });
const inBp = (spreads, name?) =>
  Object.entries(spreads).map(([tenor, bp]) => ({ name, tenor, spread: bp / 1e4 }));
const RISING = { '6M': 48, '1Y': 56, '3Y': 87, '5Y': 112, '10Y': 144 };
const IMPOSSIBLE = { '1Y': 800, '2Y': 550, '3Y': 400, '5Y': 250, '7Y': 100 };

describe('dates', () => {
  test.each([
    ['2009-06-19', '3M', 'semi-annual', '2009-09-20'],
    ['2009-06-19', '9M', 'semi-annual', '2010-03-20'],
    ['2010-03-19', '3M', 'semi-annual', '2010-03-20'],
    ['2010-03-19', '9M', 'semi-annual', '2010-09-20'],
    ['2010-03-19', '3M', 'quarterly', '2010-06-20'],
    ['2016-03-19', '5Y', 'semi-annual', '2020-12-20'],
    ['2016-03-20', '5Y', 'semi-annual', '2021-06-20'],
    ['2016-09-19', '5y', 'semi-annual', '2021-06-20'],
    ['2016-09-20', '1Y6M', 'semi-annual', '2018-06-20'],
    ['2016-06-20', 0.5, 'quarterly', '2017-03-20'],
  ])('on %s, %s with the %s roll matures on %s and prices', (valuationDate, maturity, roll, wanted) => {
    const { result } = price({ valuationDate, maturity, roll, quotedSpread: 0.02 });
    expect(result.maturity).toBe(wanted);
    expect(result.upfront).toBeGreaterThan(0);
    const curve = fit([{ tenor: String(maturity), spread: 0.02 }], { valuationDate, roll }).result;
    expect(curve.pillars[0].maturity).toBe(wanted);
    expect(curve.largestError).toBeLessThan(1e-12);
  });

  test.each([
    ['2024-06-18', 91, '2024-06-21'],
    ['2024-06-19', 0, '2024-06-24'],
    ['2024-06-20', 1, '2024-06-25'],
    ['2009-06-19', 92, '2009-06-24'],
    ['2009-06-20', 93, '2009-06-24'],
    ['2009-06-21', 0, '2009-06-24'],
  ])('a trade on %s has %i days accrued and settles on %s', (valuationDate, accruedDays, settlementDate) => {
    expect(price({ valuationDate, quotedSpread: 0.02 }).result).toMatchObject({
      accruedDays,
      settlementDate,
    });
  });

  test.each(['1M', 'five', '0Y', '2020-06-20', '500Y', '1e9Y', ' '])(
    'the maturity "%s" is refused',
    (maturity) => {
      expect(refusalOf(() => price({ maturity, quotedSpread: 0.01 })).field).toBe('maturity');
    },
  );
});

test('the legs agree with a sum over every hour', () => {
  const today = dayNumber('2024-06-28');
  const schedule = scheduleOf(today, dayNumber('2027-06-20'));
  const curve = new DiscountCurve([
    { maturity: 0.3, rate: -0.02 },
    { maturity: 1.7, rate: 0.03 },
    { maturity: 5, rate: 0.06 },
  ]);
  const steps = [
    { until: 0.4, value: 0.02 },
    { until: 2.1, value: 1.3 },
    { until: 2.5, value: 0.2 },
  ];
  const survival = (days) => Math.exp(-integralOfSteps(steps, days / 365));
  let [protection, premium] = [0, 0];
  for (const { start, end, payment } of schedule.periods) {
    for (let hour = 24 * Math.max(start - 1 - today, 0); hour < 24 * (end - 1 - today); hour++) {
      const middle = (hour + 0.5) / 24;
      const paid = (survival(hour / 24) - survival((hour + 1) / 24)) * curve.discount(middle / 365);
      protection += paid;
      premium += (paid * (today + middle - start + 1.5)) / 360;
    }
    premium += ((end - start) / 360) * survival(end - 1 - today) * curve.discount((payment - today) / 365);
  }
  const legs = new CdsContract(schedule, curve).legs(steps);
  expectWithin(legs.protection, protection, 1e-8);
  expectWithin(legs.premium, premium, 1e-8);
});

describe('one contract', () => {
  test('an upfront converts back to its spread', () => {
    const { result } = price({ quotedSpread: 0.0725, coupon: 0.05 });
    const back = price({ quote: 'upfront', quotedUpfront: result.pointsUpfront, coupon: 0.05 }).result;
    expectWithin(back.quotedSpread, 0.0725, 1e-13);
    expectWithin(result.protectionLeg - result.premiumLeg, result.upfront, 1e-6);
  });

  test('each risk is the change in the upfront', () => {
    const { result } = price({ quotedSpread: 0.03 });
    const gain = (moved) => price({ quotedSpread: 0.03, ...moved }).result.upfront - result.upfront;
    expectWithin(result.cs01, gain({ quotedSpread: 0.0301 }), 1e-6);
    expectWithin(result.ir01, gain({ rate: 0.0401 }), 1e-6);
    expectWithin(result.recovery01, gain({ recovery: 0.41 }), 1e-6);
  });

  test.each([0.003, 0.03])(
    'at a spread of %f, jump to default is the gain as default becomes certain',
    (quotedSpread) => {
      const { result } = price({ quotedSpread, rate: 0 });
      const failing = price({ quote: 'upfront', quotedUpfront: 0.5999, rate: 0 }).result;
      expect(failing.defaultProbability).toBeCloseTo(1, 10);
      expectWithin(result.jumpToDefault, failing.upfront - result.upfront, 1e-4 * 1e7 + 1e-6);
    },
  );

  test('its coupons, settlement and ladder add up', () => {
    const { result } = price({ quotedSpread: 0.03 });
    expectWithin(result.accrued, (1e7 * 0.01 * 9) / 360, 1e-9);
    expectWithin(result.cashSettlement, result.upfront - 2500, 1e-9);
    const days = dayNumber('2029-06-21') - dayNumber('2024-06-20');
    expectWithin(
      result.coupons.reduce((total, { amount }) => total + amount, 0),
      (1e5 * days) / 360,
      1e-6,
    );
    for (const { start, days: length, payment, survival, discount } of result.coupons) {
      const from = (date, more = 0) => (dayNumber(date) + more - dayNumber(MARKET.valuationDate)) / 365;
      expectWithin(discount, Math.exp(-0.04 * from(payment)), 1e-14);
      expectWithin(survival, Math.exp(-result.hazard * from(start, length - 1)), 1e-14);
    }
    expectWithin(result.defaultProbability, 1 - result.coupons.at(-1).survival, 1e-14);
    // The credit triangle, less what paying in arrears is worth.
    expectWithin(result.hazard / ((0.03 * 365) / 360 / 0.6), 1 - 0.04 / 8, 5e-4);
    const rung = result.ladder[7];
    expectWithin(rung.pointsUpfront, price({ quotedSpread: rung.spread }).result.pointsUpfront, 1e-12);
  });

  test.each([
    { quotedSpread: 0.02 },
    { quote: 'upfront', quotedUpfront: 0.05 },
    {
      quote: 'curve',
      curve: [
        { maturity: '2025-06-20', spread: 0.01 },
        { maturity: '2029-06-20', spread: 0.02 },
      ],
    },
  ])('a shock of 100 bp widens %j by that', (quote) => {
    const { input, result } = price(quote);
    const { state, from, to } = findKind('cds').pricer.shock(input, 'spread', 0.01);
    expectWithin(price(state).result.parSpread - result.parSpread, 0.01, 1e-12);
    expectWithin(from, result.parSpread, 1e-12);
    expectWithin(to, from + 0.01, 1e-15);
  });

  test('on a fitted curve, a quoted contract is at par and its risk lies at its own maturity', () => {
    const fitted = fit(inBp(RISING));
    const { value, implies } = fitted.offers.find((offer) => offer.slot === 'cds-curve');
    const { result } = price({ ...implies, curve: value, coupon: 0.0112 });
    expectWithin(result.upfront, 0, 1e-6);
    expectWithin(result.cs01, fitted.result.pillars[3].cs01, 1e-6);
    for (const bucket of result.buckets.toSpliced(3, 1)) expectWithin(bucket.cs01, 0, 1e-6);
    // One bump and all of them differ in the second order: by about 1 bp × 5 years / (1 − recovery) at most.
    expectWithin(result.buckets[3].cs01 / result.cs01, 1, (1e-4 * 5) / 0.6);
  });

  test.each([0.7, -0.1])('an upfront of %f is refused, with a limit that works', (quotedUpfront) => {
    const { message, field } = refusalOf(() => price({ quote: 'upfront', quotedUpfront }));
    expect(field).toBe('quotedUpfront');
    const limit = Number(/works is (-?[\d.]+)%/.exec(message)[1]) / 100;
    expect(price({ quote: 'upfront', quotedUpfront: limit }).result.hazard).toBeGreaterThan(0);
  });

  test('any contract has an upfront between its riskless coupons and its loss', () => {
    const contracts = fc.record({
      day: fc.integer({ min: 12_000, max: 22_000 }),
      days: fc.oneof(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 11_000 })),
      quotedSpread: fc.constantFrom(0, 1e-9, 0.0005, 0.02, 0.7, 5),
      coupon: fc.constantFrom(0, 0.01, 0.05),
      recovery: fc.constantFrom(0, 0.4, 0.9),
      rate: fc.constantFrom(0, 0.05, 0.3),
    });
    fc.assert(
      fc.property(contracts, ({ day, days, ...terms }) => {
        const dates = { valuationDate: fromDayNumber(day), maturity: fromDayNumber(day + days) };
        const { result } = runJob('cds', { ...terms, ...dates, notional: 1 }, {}, true);
        expect(result.riskyAnnuity).toBeGreaterThan(0);
        expect(result.upfront).toBeLessThanOrEqual(
          (1 - terms.recovery) * Math.exp((terms.rate * 5) / 365) + 1e-12,
        );
        expect(result.upfront).toBeGreaterThanOrEqual((-terms.coupon * (days + 1)) / 355);
        expect(result.cs01).toBeGreaterThan(-1e-14);
      }),
      { seed: 1, numRuns: 400 },
    );
  });
});

describe('a curve', () => {
  test('known hazard rates come back from spreads and from upfronts', () => {
    const today = dayNumber(MARKET.valuationDate);
    const discount = new DiscountCurve(MARKET.rate);
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 0, max: 150 }), { minLength: 1, maxLength: 6 }), (percents) => {
        const contracts = percents.map(
          (_, i) => new CdsContract(scheduleOf(today, dayNumber(`${2025 + i}-06-20`)), discount),
        );
        const steps = percents.map((percent, i) => ({ until: contracts[i].years, value: percent / 100 }));
        const quotes = contracts.map((contract, i) => ({
          tenor: `${i + 1}Y`,
          ...(i % 2
            ? { coupon: 0.05, upfront: contract.upfront(contract.legs(steps), 0.05, 0.4) }
            : { spread: contract.parSpread(contract.legs(steps), 0.4) }),
        }));
        const { result } = fit(quotes);
        result.pillars.forEach((pillar, i) => expectWithin(pillar.hazard, steps[i].value, 1e-9));
        expect(result.largestError).toBeLessThan(1e-13);
        expect(result.activeBounds).toEqual(
          quotes.filter((_, i) => !percents[i]).map((quote) => quote.tenor),
        );
      }),
      { seed: 2, numRuns: 200 },
    );
  });

  test('a steep distressed curve has no cap on its hazard rate', () => {
    const { result } = fit(inBp({ '3M': 1214, '6M': 1769, '9M': 2471, '1Y': 2816 }), {
      recovery: 0.6,
    });
    expect(result.pillars[2].hazard).toBeGreaterThan(1);
    expect(result.largestError).toBeLessThan(1e-13);
  });

  test('a quote that no hazard rate reaches is named, with the highest that works', () => {
    const quotes = inBp({ '1Y': 1214, '3Y': 1769, '5Y': 2471, '7Y': 2816 });
    const { message, field } = refusalOf(() => fit(quotes, { recovery: 0.6 }));
    expect(field).toBe('quotes.2.spread');
    const limit = Number(/highest spread that works is ([\d,.]+) bp/.exec(message)[1].replace(',', '')) / 1e4;
    const at = (spread) => fit([...quotes.slice(0, 2), { tenor: '5Y', spread }], { recovery: 0.6 });
    expect(at(limit).result.largestError).toBeLessThan(1e-13);
    expect(() => at(limit + 1e-6)).toThrow(Refusal);
  });

  test('the first pillar that needs a negative hazard rate is named, with the lowest quote that works', () => {
    const quotes = inBp(IMPOSSIBLE);
    const { message, field } = refusalOf(() => fit(quotes));
    expect(field).toBe('quotes.3.spread');
    expect(message).toMatch(/5Y spread of 250 bp.*negative hazard/);
    const limit = Number(/works is ([\d.]+) bp/.exec(message)[1]) / 1e4;
    const at = (spread) => fit([...quotes.slice(0, 3), { tenor: '5Y', spread }]);
    expect(at(limit).result.pillars[3].hazard).toBeLessThan(1e-5);
    expect(() => at(limit - 1e-6)).toThrow(Refusal);
  });

  test('each row is fitted at its own recovery, which its links carry', () => {
    const rows = (name, recovery) => inBp(RISING, name).map((quote) => ({ ...quote, recovery }));
    const { result, offers } = fit([...rows('Senior'), ...rows('Junior', 0.2)]);
    expect(result.pillars.slice(5)).toEqual(fit(inBp(RISING, 'Junior'), { recovery: 0.2 }).result.pillars);
    expect(
      offers.filter(({ slot }) => slot === 'hazard-counterparty').map(({ value }) => value.recovery),
    ).toEqual([0.4, 0.2]);
    const mixed = fit([
      { tenor: '1Y', spread: 0.01, recovery: 0.2 },
      { tenor: '5Y', spread: 0.02 },
    ]);
    expect(mixed.result.largestError).toBeLessThan(1e-13);
    expect(mixed.caveats).toMatchObject([{ code: 'mixed-recoveries' }]);
  });

  test('dated quotes give the valuation date, and another is queried', () => {
    const quotes = [{ tenor: '2029-06-20', spread: 0.0112, date: '2024-06-28' }];
    const { result, caveats } = fit(quotes, { valuationDate: undefined });
    expect([result.pillars[0].hazard, caveats]).toEqual([
      fit(inBp({ '5Y': 112 })).result.pillars[0].hazard,
      [],
    ]);
    expect(fit(quotes, { valuationDate: '2024-07-05' }).caveats).toMatchObject([
      { fix: { set: { valuationDate: '2024-06-28' } } },
    ]);
    expect(refusalOf(() => fit(inBp(RISING), { valuationDate: undefined })).field).toBe('valuationDate');
  });

  test('quotes are drawn evenly inside the bid-ask spread', () => {
    const spreads = drawsOf('fit-cds', fit(inBp({ '5Y': 112 }), { bidAsk: 0.001 }), 400).map(
      ({ pillars }) => pillars[0].parSpread,
    );
    expectWithin(Math.min(...spreads), 0.0107, 2e-5);
    expectWithin(Math.max(...spreads), 0.0117, 2e-5);
  });

  test('tenors in alphabetical order are sorted by maturity', () => {
    const { result } = fit(inBp({ '10Y': 150, '1Y': 60, '3M': 40 }));
    expect(result.pillars.map((pillar) => pillar.tenor)).toEqual(['3M', '1Y', '10Y']);
  });

  test('several names are fitted apart, and one that cannot be is left out', () => {
    const quotes = [...inBp(RISING, 'A'), ...inBp(IMPOSSIBLE, 'B'), ...inBp({ '5Y': 300 }, 'C')];
    const { result, warnings, offers, presentation } = fit(quotes.toReversed());
    const alone = fit(inBp(RISING, 'A')).result.pillars;
    expect(result.pillars.filter((pillar) => pillar.name === 'A')).toEqual(alone);
    expect(warnings.join()).toMatch(/B is left out.*negative hazard/);
    expect(offers.filter((offer) => offer.slot === 'step-intensity')).toMatchObject([
      { part: 'C', value: { measure: 'risk-neutral' } },
      { part: 'A', value: { measure: 'risk-neutral' } },
    ]);
    expect(presentation.tables.map((table) => table.title)).toEqual(['Names', 'Pillars', 'Left out']);
  });

  test.each([
    [[{ tenor: '5Y' }], 'quotes.0.spread'],
    [[{ tenor: '5Y', upfront: 0.1 }], 'quotes.0.coupon'],
    [[{ tenor: '5Y', spread: 160 }], 'quotes.0.spread'],
    [inBp({ '1Y': 50, '12M': 51 }), 'quotes.1.tenor'],
  ])('%j is refused at %s', (quotes, field) => {
    expect(refusalOf(() => fit(quotes)).field).toBe(field);
  });
});

test('the semi-annual roll is warned of before it began, where it moves the maturity', () => {
  const warns = (input) =>
    price({ quotedSpread: 0.02, ...input }).warnings.some((text) => /rolled/.test(text));
  expect(warns({ valuationDate: '2014-08-01' })).toBe(true);
  expect(warns({ valuationDate: '2014-08-01', roll: 'quarterly' })).toBe(false);
  expect(['2014-05-01', '2016-08-01'].some((valuationDate) => warns({ valuationDate }))).toBe(false);
});
