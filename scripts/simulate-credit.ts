/** Writes the made-up transition matrix, peers and bonds in examples/data. No real name or agency lies behind them. */
import { writeFileSync } from 'node:fs';
import { FixedBond } from '../src-core/calibration/bonds/fixed-bond.ts';
import { SurvivalCurve } from '../src-core/credit/survival-curve.ts';
import { DiscountCurve } from '../src-core/market/discount-curve.ts';
import { Random } from '../src-core/numerics/random.ts';
import { sum } from '../src-core/numerics/statistics.ts';

const TODAY = '2024-06-28';
const GRADES = ['AAA', 'AA', 'A', 'BBB', 'BB', 'B', 'CCC'];
const SECTORS = Object.entries({ Financials: 1.1, Energy: 1.25, Industrials: 0.95, Utilities: 0.8 });
const REGIONS = Object.entries({ 'North America': 1, Europe: 0.9, Asia: 1.15 });
const TENORS = { '1Y': 0.4, '3Y': 0.7, '5Y': 1, '10Y': 1.3 };

const random = new Random(7);
const write = (name: string, rows: (string | number)[][]) =>
  writeFileSync(new URL(`../examples/data/simulated-${name}.csv`, import.meta.url), `${rows.join('\n')}\n`);

// In percent. Moves fade with their distance, downgrades are the likelier, and each grade defaults four times as often.
const transitions = GRADES.map((grade, from) => {
  const moves = GRADES.map((_, to) =>
    to === from ? 0 : (to > from ? 6 : 0.8 * from) / 10 ** (Math.abs(to - from) - 1),
  );
  const ends = [...moves, 0.004 * 4.2 ** from, 3 + 1.5 * from].map((value) => Number(value.toFixed(3)));
  return [grade, ...ends.with(from, 100 - sum(ends)).map((value) => (value ? value.toFixed(3) : '-'))];
});
write('transitions', [
  ['Simulated one-year transition rates (%)'],
  ['From/To', ...GRADES, 'D', 'NR'],
  ...transitions,
]);

const peers = Array.from({ length: 60 }, (_, i) => {
  const [grade, notch] = [1 + (i % 5), Math.floor(3 * random.uniform())];
  const [[sector, bySector], [region, byRegion]] = [SECTORS[i % 4], REGIONS[i % 3]];
  const level = 28 * bySector * byRegion * Math.exp(0.2 * (3 * (grade - 1) + notch) + 0.2 * random.normal());
  const spreads = Object.values(TENORS).map((ratio) => (level * ratio ** (1.15 - 0.1 * grade)).toFixed(1));
  return [TODAY, `Peer ${i + 1}`, GRADES[grade] + ['+', '', '-'][notch], sector, region, ...spreads];
});
write('peers', [
  [
    'Date',
    'Name',
    'Rating',
    'Sector',
    'Region',
    ...Object.keys(TENORS).map((tenor) => `Spread ${tenor} (bp)`),
  ],
  ...peers,
]);

const credit = new SurvivalCurve({ initial: 0.012, meanReversion: 0.3, longRun: 0.035, volatility: 0 });
const stepped = new SurvivalCurve({ steps: credit.steps() });
const bonds = [
  '2025-11-15',
  '2026-08-01',
  '2027-05-15',
  '2028-03-01',
  '2029-09-15',
  '2031-02-01',
  '2033-06-15',
  '2036-10-01',
].map((maturity) => {
  const coupon = Math.round(24 + 28 * random.uniform()) / 800;
  const bond = new FixedBond(
    { maturity, coupon, frequency: 2, dayCount: '30/360' },
    TODAY,
    new DiscountCurve(0.04),
  );
  const price = bond.price(stepped, 0.4) + 0.03 * bond.years * random.normal();
  return [TODAY, 'Simulated Steel', maturity, (100 * coupon).toFixed(3), price.toFixed(3)];
});
write('bonds', [['Date', 'Issuer', 'Maturity', 'Coupon (%)', 'Clean price'], ...bonds]);
