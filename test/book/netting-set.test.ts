import { expect, test } from 'vitest';
import { bookOf } from '../../src-core/jobs/book/book.ts';
import { book } from '../../src-core/jobs/book/index.ts';
import { Margin, NettingSet, positionOf } from '../../src-core/portfolio/exposure/netting-set.ts';
import { PathBlock } from '../../src-core/portfolio/kernels/block.ts';
import { followedFor, MarketPaths } from '../../src-core/portfolio/paths/market-paths.ts';
import { PathSchedule, shareBefore } from '../../src-core/portfolio/paths/periods.ts';
import { expectWithin } from '../support/jobs.ts';
import { inputOf, trade } from './support.ts';

test('a set’s value weighs each trade by its share of the period, and its lasting value by the life left, or by none', () => {
  const rows = [0.25, 0.75, 2.5].map((maturity) => trade({ type: 'forward', strike: 1e-9, maturity }));
  const { market, trades } = bookOf(book.schema.parse(inputOf(rows)));
  const [block, period] = [new PathBlock(64, 0, 1, 16), { start: 0, time: 0.5, end: 1 }];
  const paths = new MarketPaths(block, market, new PathSchedule([period], []), followedFor(trades));
  paths.next();
  const shareOf = (maturity) => shareBefore(period, maturity);
  const { value, lasting } = positionOf(
    paths,
    new NettingSet(trades, null),
    new Margin(block, null),
    shareOf,
    true,
  );
  expect(lasting).not.toBe(value);
  block.view(paths.frames().now.state.logs[0]).forEach((x, path) => {
    const share = 100 * Math.exp(x);
    // The first expired before the period was observed, so it keeps today's value.
    expectWithin(block.view(value)[path], 0.25 * 100 + 1.75 * share, 1e-6);
    expectWithin(block.view(lasting)[path], 1.125 * share, 1e-6);
  });
});
