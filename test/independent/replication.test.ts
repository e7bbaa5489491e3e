import { test } from 'vitest';
import { expectHonestErrors, expectOneSample, simulated } from './hedge.ts';
import { changed, exampleOf, expectClose, headlineOf, moved } from './support.ts';

const input = { ...exampleOf('replication'), option: { type: 'put', strike: 110, maturity: 2 } };

test('each holding is its units at their price', () => {
  const { holdings, years } = headlineOf('replication', input);
  expectClose(
    holdings,
    holdings.map(({ units, unitPrice }) => ({ value: units * unitPrice })),
  );
  expectClose(years, 2);
});

test('the simulated hedge agrees with the theory and with itself', () => {
  expectOneSample(simulated('replication', input, 2000, 12), 2000, 12);
  expectHonestErrors('replication', { ...input, option: { type: 'put', strike: 250, maturity: 2 } });
});

test.each(['digital-call', 'digital-put'])('a %s holds its delta in the stock', (type) => {
  const digital = changed(input, 'option.type', type);
  const [down, up] = [-0.01, 0.01].map(
    (by) => headlineOf('replication', moved(digital, 'stock.spot', by)).price,
  );
  const { units } = headlineOf('replication', digital).holdings.find(
    ({ instrument }) => instrument === 'stock',
  );
  expectClose(units, (up - down) / 0.02, 1e-6);
});
