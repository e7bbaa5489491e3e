import { test } from 'vitest';
import { exampleOf, expectClose, headlineOf, integral, resultOf, sum, yearsFrom } from './support.ts';

const input = exampleOf('cds');

test('the risky annuity is the discounted coupons that survive, less the accrued one', () => {
  const { riskyAnnuity, hazard, maturity, accruedDays, jumpToDefault, upfront } = headlineOf('cds', input);
  // Coupons accrue on ACT/360, and are paid half a quarter after they accrue.
  const paid = (time) => (365 / 360) * Math.exp(-hazard * time - 0.04 * (time + 0.125));
  expectClose(riskyAnnuity, integral(paid, 0, yearsFrom(input.valuationDate, maturity)), 2e-3);
  expectClose([accruedDays, jumpToDefault], [9, 6e6 - upfront]);
});

test('on a curve, the buckets carry its quotes and add up to CS01', () => {
  const curve = [
    { maturity: '2025-06-20', spread: 0.01 },
    { maturity: '2027-06-20', spread: 0.014 },
    { maturity: '2031-06-20', spread: 0.02 },
  ];
  const { buckets, cs01 } = resultOf('cds', {
    ...input,
    quotedSpread: undefined,
    quote: 'curve',
    curve: curve.toReversed(),
  });
  expectClose(buckets, curve);
  expectClose(sum(buckets.map((bucket) => bucket.cs01)), cs01, 1e-3);
});
