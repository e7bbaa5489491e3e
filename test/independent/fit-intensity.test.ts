import { test } from 'vitest';
import { history } from '../credit/support.ts';
import {
  cirSurvival,
  deviation,
  exampleOf,
  expectBetween,
  expectClose,
  largest,
  mean,
  range,
  resultOf,
  rootMeanSquare,
  sum,
  yearsFrom,
} from './support.ts';

const { defaultRates } = exampleOf('fit-intensity');

test('a CIR fit’s points and curve are the bond prices of its parameters', () => {
  const result = resultOf('fit-intensity', {
    model: 'cir',
    defaultRates,
    meanReversion: 0.4,
    volatility: 0.1,
  });
  const { cir, curve } = result;
  const chance = (years) => 1 - cirSurvival(cir, years);
  const errors = defaultRates.map(({ maturity, probability }) => chance(maturity) - probability);
  const hazard = (from, to) => Math.log(cirSurvival(cir, from) / cirSurvival(cir, to)) / (to - from);
  expectClose(
    result,
    {
      initialIntensity: cir.initial,
      longRunIntensity: cir.longRun,
      meanReversion: 0.4,
      halfLife: Math.LN2 / 0.4,
      points: defaultRates.map(({ maturity, probability }, i) => ({
        maturity,
        target: probability,
        error: errors[i],
      })),
      largestError: largest(errors),
      rootMeanSquareError: rootMeanSquare(errors),
      curve: {
        probabilities: curve.times.map(chance),
        hazards: curve.times.map((time, i) => (i ? hazard(curve.times[i - 1], time) : cir.initial)),
      },
    },
    1e-8,
  );
});

test('a trigger’s yearly figures are those of its recursion', () => {
  const { trigger, ...result } = resultOf('fit-intensity', {
    ...exampleOf('fit-intensity'),
    marketLoading: 1e-8,
    ownLoading: 2e-8,
  });
  expectClose(
    result,
    {
      initialIntensity: 252 * trigger.initial,
      longRunIntensity: (252 * (trigger.omega + 3e-8)) / (1 - trigger.persistence),
      meanReversion: -252 * Math.log(trigger.persistence),
    },
    1e-6,
  );
});

test('a spread history is measured in hazard rates', () => {
  const Spreads = history(
    'spreads',
    range(253).map((day) => 0.02 + 0.001 * Math.sin((day >> 1) ** 2)),
  );
  const { dates, values } = Spreads.content;
  const spreadHistory = { spreads: { dataset: 'Spreads' }, tenor: 3, recovery: 0.25 };
  const { history: moves, used } = resultOf(
    'fit-intensity',
    { model: 'cir', defaultRates, spreadHistory },
    { Spreads },
  );
  // The credit triangle, with premiums that accrue on ACT/360.
  const hazards = values.map((spread) => (spread * 365) / 360 / 0.75);
  const squares = hazards.slice(1).map((hazard, i) => (hazard - hazards[i]) ** 2);
  expectClose(used.spreads, { last: values.at(-1), tenor: 3 });
  expectClose(moves, {
    tenor: 3,
    observations: 253,
    meanHazard: mean(hazards),
    latestHazard: hazards.at(-1),
    variancePerYear: sum(squares) / yearsFrom(dates[0], dates.at(-1)),
    relativeError: deviation(squares) / Math.sqrt(252) / (2 * mean(squares)),
    unchanged: 0.5,
  });
});

test('Feller’s condition holds up to a volatility of √(2κθ)', () => {
  const fitted = (volatility) =>
    resultOf('fit-intensity', { model: 'cir', defaultRates, meanReversion: 0.4, volatility });
  const [calm, wild] = [0.2, 0.25].map(fitted);
  for (const { cir } of [calm, wild]) expectBetween(Math.sqrt(0.8 * cir.longRun), 0.2, 0.25);
  expectClose([calm.feller, wild.feller], [true, false]);
});

test('the largest error counts a miss from below', () => {
  const humped = [0.01, 0.08, 0.085, 0.1].map((probability, i) => ({ maturity: i + 1, probability }));
  const { points, largestError } = resultOf('fit-intensity', {
    model: 'cir',
    defaultRates: [{ ...humped[0], probability: 0.03 }, ...humped.slice(1)],
    volatility: 0.1,
  });
  expectClose(largestError, -Math.min(...points.map((point) => point.error)));
});
