/** A contract type is one entry in contracts/contract.ts. These are added to it before any job is loaded. */
import { describe, expect, it } from 'vitest';
import { CONTRACT_TYPES } from '../../src-core/contracts/contract.ts';

const shareBetween = (from, to) => [{ from, to, constant: 0, slope: 1 }];
Object.assign(CONTRACT_TYPES, {
  'asset-call': {
    label: 'Asset-or-nothing call',
    family: 'digital',
    pieces: (strike) => shareBetween(Math.log(strike), Infinity),
  },
  'asset-put': {
    label: 'Asset-or-nothing put',
    family: 'digital',
    pieces: (strike) => shareBetween(-Infinity, Math.log(strike)),
  },
});
const { findKind } = await import('../../src-core/jobs/catalogue.ts');
const { expectWithin, runJob } = await import('../support/jobs.ts');

const { quote, ...structural } = findKind('structural').example;
const hybrid = findKind('hybrid').example;
const single = (kind, changes) => (type, strike) => {
  const { quote, option, ...rest } = { ...findKind(kind).example, ...changes };
  return runJob(kind, { ...rest, option: { ...option, maturity: 0.5, type, strike } });
};
const barrier = { option: { barrier: { type: 'down-and-out', level: 24 } } };

const book = (changes) => (type, strike) =>
  runJob('book', {
    rate: 0.04,
    market: hybrid.market,
    trades: [{ counterparty: 'A', underlying: 'S', type, strike, maturity: 0.25, quantity: 1 }],
    underlyings: [
      { name: 'S', spot: 100, volatility: 0.3, hybrid: { marketBeta: 1, garch: hybrid.stock.garch } },
    ],
    counterparties: [
      {
        name: 'A',
        lossGivenDefault: 0.6,
        intensity: 0.03,
        firm: structural.counterparty,
        hybrid: hybrid.counterparty,
      },
    ],
    ...changes,
  });
const paths = (dynamics) => ({ exposure: true, simulation: { paths: 512, dates: 6, dynamics } });

/** A pricer, a strike, the figures that are linear in the payoff, and their relative accuracy. */
const PRICERS = {
  hybrid: [single('hybrid'), 104, ['defaultFree', 'hybridAdjustment', 'reducedForm', 'delta.hybrid'], 1e-4],
  'hybrid by simulation': [single('hybrid', { engine: 'simulation', paths: 500 }), 104, ['hybrid'], 0.02],
  structural: [single('structural'), 31, ['defaultFree', 'complete', 'lower', 'upper'], 1e-10],
  'structural with a barrier': [single('structural', barrier), 31, ['defaultFree', 'lower'], 1e-10],
  intensity: [single('intensity'), 31, ['defaultFree', 'minimalMartingale', 'lower', 'upper'], 1e-10],
  'intensity on a grid': [single('intensity', { correlation: 0.5 }), 31, ['minimalMartingale'], 1e-3],
  replication: [single('replication'), 104, ['price', 'holdings.0.units'], 1e-10],
  'book, intensity': [book(paths('lognormal')), 104, ['defaultFree', 'adjustment', 'cva.value'], 1e-3],
  'book, structural': [book({ model: 'structural' }), 104, ['defaultFree', 'adjustment'], 1e-10],
  'book, hybrid': [book({ model: 'hybrid' }), 104, ['defaultFree', 'adjustment'], 1e-4],
  'book, GARCH paths': [book(paths('garch')), 104, ['defaultFree', 'cva.value'], 2e-3],
};

describe.each([
  ['call', 1],
  ['put', -1],
])('an asset-or-nothing %s', (type, sign) => {
  it.each(Object.keys(PRICERS))('is the strike’s digitals and one option under %s', (name) => {
    const [price, strike, keys, accuracy] = PRICERS[name];
    const [added, digital, vanilla] = [`asset-${type}`, `digital-${type}`, type].map((own) =>
      price(own, strike),
    );
    for (const key of keys) {
      const read = ({ result }) => key.split('.').reduce((value, step) => value[step], result);
      const expected = strike * read(digital) + sign * read(vanilla);
      expectWithin(read(added), expected, accuracy * Math.abs(expected), key);
    }
    expect(JSON.stringify(added.presentation)).toContain(`sset-or-nothing ${type}`);
  });
});

it('a new type is priced by all the models side by side', () => {
  const option = { type: 'asset-call', strike: 100, maturity: 0.25 };
  const jobs = ['hybrid', 'structural', 'intensity', 'replication'].map((kind) => ({
    kind,
    input: { ...findKind(kind).example, option },
  }));
  const { models, leftOut } = runJob('all-models', { jobs }).result;
  expect(leftOut).toEqual([]);
  for (const { defaultFree } of models) expectWithin(defaultFree / models[0].defaultFree, 1, 0.08);
});
