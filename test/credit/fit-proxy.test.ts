import { expect, test } from 'vitest';
import { Random } from '../../src-core/numerics/random.ts';
import { mean, variance } from '../../src-core/numerics/statistics.ts';
import { expectWithin, refusalOf, runJob } from '../support/jobs.ts';
import { drawsOf, offered } from './support.ts';

const MARKET = { valuationDate: '2024-06-28', rate: 0.04 };
const RATINGS = ['A+', 'A', 'A-', 'BBB+', 'BBB', 'BBB-', 'BB+'];
const [SECTORS, REGIONS] = [
  { Banks: 1, Energy: 1.5, Utilities: 0.7 },
  { Europe: 1, Asia: 1.2 },
];
const truth = ({ rating, sector, region }) =>
  0.005 * 1.25 ** RATINGS.indexOf(rating) * SECTORS[sector] * REGIONS[region];

function panel(count, noise, seed = 1) {
  const random = new Random(seed);
  return Array.from({ length: count }, (_, i) => {
    const traits = {
      rating: RATINGS[i % 7],
      sector: Object.keys(SECTORS)[i % 3],
      region: Object.keys(REGIONS)[i % 2],
    };
    return { name: `Peer ${i}`, ...traits, spread: truth(traits) * Math.exp(noise * random.normal()) };
  });
}

const TARGET = { rating: 'BBB', sector: 'Energy', region: 'Asia' };
const fit = (peers, input = {}) => runJob('fit-proxy', { ...MARKET, ...TARGET, peers, ...input });

test('exact effects come back, and the curve is the CDS curve of those spreads', () => {
  const peers = panel(30, 0);
  // Only the banks and energy firms quote one year, which must not bend the curve.
  const short = peers
    .filter(({ sector }) => sector !== 'Utilities')
    .map((peer) => ({ ...peer, tenor: '1Y', spread: peer.spread / 2 }));
  const run = fit([...peers, ...short], { rating: 'Baa2', sector: 'energy' });
  const { result } = run;
  expectWithin(result.spread / truth(TARGET), 1, 1e-6);
  expectWithin(result.slope, Math.log(1.25), 1e-6);
  const effect = (name) => result.effects.find(({ level }) => level === name).value;
  expectWithin(effect('Energy') - effect('Banks'), Math.log(1.5), 1e-6);
  expect(result.pillars).toMatchObject([
    { tenor: '1Y', peers: 20, spread: expect.closeTo(result.spread / 2, 12) },
    { tenor: '5Y', peers: 30 },
  ]);
  const quoted = runJob('fit-cds', {
    ...MARKET,
    quotes: result.pillars.map(({ tenor, spread }) => ({ tenor, spread })),
  });
  expect(offered(run, 'hazard-counterparty')).toEqual(offered(quoted, 'hazard-counterparty'));
  expect(result.pillars[1].defaultProbability).toBe(quoted.result.pillars[1].defaultProbability);
  expect(result.peers[0]).toMatchObject({ rating: 'BBB' });
});

test('each peer’s prediction is its own proxy from the others', () => {
  const peers = panel(25, 1e-3);
  const { result } = fit(peers);
  for (const { name, rating, sector, region, predicted } of result.peers.slice(0, 5)) {
    const alone = fit(peers, { name, rating, sector, region });
    expect(alone.caveats[0].code).toBe('has-own-quotes');
    expectWithin(alone.result.spread / predicted, 1, 1e-8);
  }
  expectWithin(
    result.leaveOneOutError ** 2,
    mean(result.peers.map(({ spread, predicted }) => Math.log(spread / predicted) ** 2)),
    1e-15,
  );
});

test('the range holds about two new names in three', () => {
  const random = new Random(99);
  const inside = Array.from({ length: 300 }, (_, seed) => {
    const { lower, upper } = fit(panel(30, 0.3, seed)).result;
    const spread = truth(TARGET) * Math.exp(0.3 * random.normal());
    return Number(lower < spread && spread < upper);
  });
  expectWithin(mean(inside), 0.68, 3 * Math.sqrt((0.68 * 0.32) / 300));
});

test('draws scatter by the leave-one-out error', () => {
  const run = fit(panel(30, 0.3));
  const levels = drawsOf('fit-proxy', run, 1000).map(({ curves }) => Math.log(curves[0].spread));
  expectWithin(Math.sqrt(variance(levels)) / run.result.leaveOneOutError, 1, 0.07);
});

test('a sector that no peer has is the average one, and a rating beyond theirs is extrapolated', () => {
  const { result, caveats } = fit(panel(30, 0), { sector: 'Mining', rating: 'BB-' });
  expect(caveats.map(({ code }) => code)).toEqual(['no-peer-in-sector', 'rating-beyond-peers']);
  expectWithin(result.spread / (0.005 * 1.25 ** 8 * Math.cbrt(1.5 * 0.7) * 1.2), 1, 1e-5);
});

test('a sector left open widens the range by the scatter of the sectors', () => {
  const { result } = fit(panel(30, 0), { sector: undefined });
  const scatter = Math.sqrt((2 / 3) * variance(Object.values(SECTORS).map(Math.log)));
  expectWithin(Math.log(result.upper / result.spread), scatter, 1e-5);
});

test('peers that are all alike give their geometric mean', () => {
  const peers = [1, 2, 4, 8, 16].map((size) => ({ name: `P${size}`, rating: 'BBB', spread: size / 1000 }));
  expectWithin(fit(peers).result.spread, 0.004, 1e-10);
});

test.each([
  [panel(4, 0), {}, 'peers'],
  [panel(9, 0), { rating: 'NR' }, 'rating'],
  [[...panel(9, 0), { name: 'X', rating: 'Good', spread: 0.01 }], {}, 'peers.9.rating'],
  [[...panel(9, 0), ...panel(1, 0)], {}, 'peers.9.tenor'],
])('fault %# is refused', (peers, input, field) => {
  expect(refusalOf(() => fit(peers, input)).field).toBe(field);
});
