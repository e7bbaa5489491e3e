import { test } from 'vitest';
import { assetsOf, correlationWithIndex, DATA, EQUITY, equityOf, payoutOf, SOURCES, TERMS } from './firm.ts';
import { logReturns } from './statistics.ts';
import { expectClose, mean, normalCdf, resultOf, sum } from './support.ts';

const distance = (assets, volatility, drift) =>
  (Math.log(assets / TERMS.debt) + 2 * drift - volatility ** 2) / (volatility * Math.SQRT2);

/** Duan's, with the drift at its best for this volatility. */
function likelihood(volatility) {
  const assets = EQUITY.map((equity) => assetsOf(equity, volatility));
  const [returns, variance] = [logReturns(assets), volatility ** 2 / 252];
  const centre = mean(returns);
  const leverage = (t) =>
    (assets[t] * normalCdf(distance(assets[t], volatility, 0.04) + volatility * Math.SQRT2)) / EQUITY[t];
  return sum(
    returns.map(
      (value, t) =>
        -(Math.log(2 * Math.PI * variance) + (value - centre) ** 2 / variance) / 2 -
        Math.log(leverage(t + 1)),
    ),
  );
}

test('a history gives the assets that price each day’s equity, and Merton’s outlook from the last', () => {
  const result = resultOf('fit-firm', { source: 'history', ...SOURCES }, DATA);
  const volatility = result.assetVolatility;
  const assets = EQUITY.map((equity) => assetsOf(equity, volatility));
  const [last, growth] = [assets.at(-1), 252 * mean(logReturns(assets)) + volatility ** 2 / 2];
  const realWorld = distance(last, volatility, growth + payoutOf(assets));
  const drawn = result.path.dates.map((date) => assets[DATA.Firm.content.dates.indexOf(date)]);
  expectClose(
    result,
    {
      equity: EQUITY.at(-1),
      drift: growth + payoutOf(assets),
      distanceToDefault: distance(last, volatility, 0.04),
      realWorld: { distanceToDefault: realWorld, defaultProbability: normalCdf(-realWorld) },
      equityVolatility:
        (volatility * (equityOf(1.0001 * last, volatility) - equityOf(0.9999 * last, volatility))) /
        2e-4 /
        EQUITY.at(-1),
      history: { growth, logLikelihood: likelihood(volatility) },
      correlation: correlationWithIndex(assets),
    },
    1e-6,
  );
  expectClose(
    result.path,
    { assets: drawn, distanceToDefault: drawn.map((value) => distance(value, volatility, 0.04)) },
    1e-3,
  );

  const [down, peak, up] = [-1e-3, 0, 1e-3].map((by) => likelihood(volatility + by));
  const error = 1e-3 / Math.sqrt(2 * peak - up - down);
  const slope =
    (assetsOf(EQUITY.at(-1), volatility - 1e-3) - assetsOf(EQUITY.at(-1), volatility + 1e-3)) / 2e-3;
  expectClose(
    result.standardErrors,
    { volatility: error, assets: slope * error, drift: volatility / Math.sqrt(750 / 252) },
    5e-3,
  );
});
