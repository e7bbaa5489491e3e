import { fromDayNumber, isWeekend } from '../../src-core/market/dates.ts';
import { longRunVariance, nextVariance } from '../../src-core/volatility/heston-nandi/garch.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { runJob } from '../support/jobs.ts';

export const INDEX = { omega: 1e-6, alpha: 3e-6, beta: 0.85, gamma: 190, lambda: 2 };
export const STOCK = { omega: 4e-6, alpha: 9e-6, beta: 0.9, gamma: 50, lambda: 1 };

/** Returns over the interest rate, and their variances. */
export function simulate(model, count, seed) {
  const random = new Random(seed);
  const [returns, variances] = [[], []];
  for (let t = 0, h = longRunVariance(model); t < count; t++) {
    const z = random.normal();
    returns.push(model.lambda * h + Math.sqrt(h) * z);
    variances.push(h);
    h = nextVariance(model, h, z);
  }
  return { returns, variances };
}

export function simulateStock(index, marketBeta, seed) {
  return simulate(STOCK, index.returns.length, seed).returns.map((own, t) => {
    const h = index.variances[t];
    return own + marketBeta * (index.returns[t] + h / 2) - (marketBeta ** 2 * h) / 2;
  });
}

/** A price history on weekdays, or every `spacing` days, that has these log returns. */
export function pricesFrom(returns, spacing = 1) {
  const [dates, values] = [[], [100]];
  for (const value of returns) values.push(values.at(-1) * Math.exp(value));
  for (let day = 3654; dates.length < values.length; day += spacing) {
    if (spacing > 1 || !isWeekend(day)) dates.push(fromDayNumber(day));
  }
  return { type: 'prices', content: { dates, values } };
}

export function fit(prices, input = {}, market?) {
  return runJob(
    'fit-garch',
    {
      ...input,
      prices: { dataset: 'Stock', ...input.prices },
      ...(market && { market: { dataset: 'Index' } }),
    },
    { Stock: prices, ...(market && { Index: market }) },
  );
}
