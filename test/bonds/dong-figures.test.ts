import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { falls, rises } from '../support/directions.ts';
import { expectWithin, runJob } from '../support/jobs.ts';

/** For each sweep of an example: its x values, its lines, and the job that it varies. */
function figure(number: number) {
  const jobs = JSON.parse(
    readFileSync(new URL(`../../examples/dong-figure-${number}.json`, import.meta.url), 'utf8'),
  );
  return jobs.map(({ kind, input }) => {
    const { x, figures, chosen, refusedPoints } = runJob(kind, input).result;
    expect(refusedPoints).toBe(0);
    return { x: x.values, lines: figures[chosen].values, job: input.job.input };
  });
}

const price = (input, changes = {}) => runJob('firm-bond', { ...input, ...changes }, {}, true).result;

test('figure 1: the error rises with asset volatility and falls with assets', () => {
  for (const { lines } of figure(1)) {
    expect(lines.map(rises)).toEqual([true, true]);
    expect(lines[0].every((underWater, i) => underWater > lines[1][i])).toBe(true);
  }
});

test('figure 2: the error is not monotone in ρ², and is smaller for negative ρ', () => {
  const [{ x, lines }] = figure(2);
  const sound = (correlation) => lines[1][x.indexOf(correlation)];
  expect(sound(0.3)).toBeGreaterThan(sound(0));
  expect(sound(-0.3)).toBeLessThan(sound(0));
  for (const correlation of x.filter((value) => value > 0))
    expect(sound(-correlation)).toBeLessThan(sound(correlation));
});

test('figure 3: spreads rise with κ and fall with α, and a sound firm’s curve grows a hump', () => {
  const panels = figure(3);
  const alphas = [0, 0, -0.006, -0.006, 0.066, 0.066];
  panels.forEach(({ x, lines, job }, panel) => {
    expectWithin(price(job).alpha, alphas[panel], 1e-15);
    x.forEach((maturity, i) => {
      expect(rises(lines.map((line) => line[i]))).toBe(true);
      const { mertonSpread } = price(job, { bond: { face: 100, maturity } });
      if (alphas[panel] === 0) expectWithin(lines[0][i], mertonSpread, 1e-14);
      else expect(Math.sign(mertonSpread - lines[0][i])).toBe(Math.sign(alphas[panel]));
    });
  });
  expect(panels[0].lines.every(falls)).toBe(true);
  const afterPeak = ({ lines }) => lines.at(-1).at(-1) / Math.max(...lines.at(-1));
  expect(afterPeak(panels[3])).toBeLessThan(0.95);
  expect(afterPeak(panels[5])).toBeLessThan(afterPeak(panels[3]));
});

test('section 5: the replication cost rises with μ₁, and falls with σ₁, with ρ and, for ρ > 0, with θ', () => {
  const [{ job }] = figure(2);
  const cost = (changes) => price(job, changes).replicationCost;
  const levels = [0.05, 0.1, 0.15, 0.2];
  const byTheta = (correlation) =>
    levels.map((drift) => cost({ correlation, proxy: { ...job.proxy, drift } }));
  expect(rises(levels.map((drift) => cost({ firm: { ...job.firm, drift } })))).toBe(true);
  expect(falls(levels.map((volatility) => cost({ firm: { ...job.firm, volatility } })))).toBe(true);
  expect(falls([-0.9, -0.3, 0.3, 0.9].map((correlation) => cost({ correlation })))).toBe(true);
  expect(falls(byTheta(0.6))).toBe(true);
  expect(rises(byTheta(-0.6))).toBe(true);
  expect(new Set(byTheta(0)).size).toBe(1);
});
