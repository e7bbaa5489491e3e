/** What every simulated hedge reports. */
import {
  expectBetween,
  expectClose,
  expectEstimate,
  expectHonest,
  expectScatter,
  range,
  resultOf,
  sum,
} from './support.ts';

const LEVELS = [0.01, 0.05, 0.5, 0.95, 0.99];

export const simulated = (kind, input, paths, rebalancesPerYear, seed = 1) =>
  resultOf(kind, { ...input, simulation: { paths, rebalancesPerYear, seed } });

/** The histograms, the quantiles and the moments must describe the same sample. */
export function expectOneSample({ simulation, years, defaultProbability }, paths, rebalancesPerYear) {
  const { hedged, unhedged, histogram, closeUp, error, theory, convergence, defaultRate } = simulation;
  expectClose(simulation, { paths, rebalances: years * rebalancesPerYear });
  expectClose(convergence.at(-1), { ...error, rebalancesPerYear });
  expectClose(error.value, Math.hypot(hedged.deviation.value, hedged.mean.value - theory.hedged.mean));
  expectClose(defaultRate, defaultProbability, 0, 4 * Math.sqrt(defaultProbability / paths));
  expectClose(defaultRate * paths, Math.round(defaultRate * paths));
  for (const [{ mean, deviation, quantiles, worst }, centres, shares] of [
    [hedged, histogram.centres, histogram.shares[0]],
    [unhedged, histogram.centres, histogram.shares[1]],
    [hedged, closeUp.centres, closeUp.shares[0]],
  ]) {
    expectClose([sum(shares), mean.standardError], [1, deviation.value / Math.sqrt(paths - 1)]);
    // The end bins also hold the farthest paths, so the bins' mean is a little off.
    expectClose(
      sum(shares.map((share, bin) => share * centres[bin])),
      mean.value,
      0,
      (centres[1] - centres[0]) / 2 + 0.05 * deviation.value,
    );
    const half = (centres[1] - centres[0]) / 2;
    const upTo = (edge) => sum(shares.filter((_, bin) => centres[bin] <= edge));
    LEVELS.forEach((level, i) =>
      expectBetween(
        level,
        upTo(quantiles[i] - 1.001 * half) - 1 / paths,
        upTo(quantiles[i] + 1.001 * half) + 1 / paths,
      ),
    );
    expectBetween(worst, mean.value - deviation.value * Math.sqrt(paths), quantiles[0]);
  }
  expectEstimate(hedged.mean, theory.hedged.mean);
  if (!theory.unhedged) return;
  expectEstimate(unhedged.mean, theory.unhedged.mean);
  expectEstimate(unhedged.deviation, theory.unhedged.deviation);
}

export function expectHonestErrors(kind, input) {
  const results = range(30).map((seed) => simulated(kind, input, 400, 1, seed).simulation);
  for (const path of ['error', 'hedged.mean', 'hedged.deviation', 'unhedged.mean', 'unhedged.deviation'])
    expectHonest(results, path);
  for (const side of ['hedged', 'unhedged'])
    expectScatter(results, `${side}.quantiles.1`, `${side}.quantileErrors.1`, 2);
}
