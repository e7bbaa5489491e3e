import fc from 'fast-check';
import { expect, test } from 'vitest';
import { numberText, parseNumber } from '../../src-renderer/forms/values.ts';

test.each([
  ['7', 'percent', 0.07],
  ['7 %', 'percent', 0.07],
  ['25bp', 'percent', 0.0025],
  ['2.9bn', 'number', 2.9e9],
  ['1,250,000.5', 'money', 1250000.5],
  ['0,125', 'money', 0.125],
  ['2,5', 'years', 2.5],
  ['1,095 days', 'years', 3],
  ['3 months', 'years', 0.25],
  ['3 mn', 'years', '3 mn'],
  ['−3e-6', 'perStep', -3e-6],
  [' ', 'money', undefined],
  ['1e999', 'money', '1e999'],
  ['12 apples', 'money', '12 apples'],
  ['1.2.3', 'money', '1.2.3'],
])('reads %j in %s as %j', (typed, unit, value) => {
  expect(parseNumber(typed, unit)).toBe(value);
});

test('reads back what it shows, to the digits shown', () => {
  const values = fc.tuple(
    fc.double({ min: 1, max: 10, noNaN: true }),
    fc.integer({ min: -20, max: 17 }),
    fc.constantFrom(1, -1),
  );
  fc.assert(
    fc.property(values, fc.constantFrom('money', 'percent', 'bp'), ([mantissa, power, sign], unit) => {
      const value = sign * mantissa * 10 ** power;
      expect(Math.abs(parseNumber(numberText(value, unit), unit) / value - 1)).toBeLessThan(5e-6);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('a time takes a tenor, in which M is months and not millions', () => {
  expect(['6M', '6m', '2Y', '18 mo', '1.5'].map((typed) => parseNumber(typed, 'years'))).toEqual([
    0.5, 0.5, 2, 1.5, 1.5,
  ]);
});
