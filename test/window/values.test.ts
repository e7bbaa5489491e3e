import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hintsOf } from '../../src-renderer/forms/paste.ts';
import { readTyped } from '../../src-renderer/forms/typed.ts';
import { numberText } from '../../src-renderer/forms/values.ts';

const number = (unit) => ({ control: 'number', unit });
const date = { control: 'date' };
const maturity = { control: 'either', forms: [number('years'), date] };
const parseNumber = (typed, unit) => readTyped(typed, number(unit)).value;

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
  ['$220', 'money', 220],
  ['€ 1.250,50', 'money', 1250.5],
  ['$450bn', 'money', 450e9],
  ['2.5 million USD', 'money', 2.5e6],
  ['1 250 000', 'money', 1250000],
  ['218\u202f220', 'money', 218220],
  ['(500)', 'number', -500],
  ['90d', 'years', 90 / 365],
  ['1y 6m', 'years', 1.5],
  ['2w', 'days', 14],
  ['1.2%', 'bp', 0.012],
  ['50%', 'number', 0.5],
  ['50%', 'years', '50%'],
  ['100%', 'money', '100%'],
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

test.each([
  ['31/12/2027', '2027-12-31'],
  ['12/31/27', '2027-12-31'],
  ['17-Dec-27', '2027-12-17'],
  ['Dec 17, 2027', '2027-12-17'],
  ['17.12.2027', '2027-12-17'],
  ['20271217', '2027-12-17'],
  ['46738', '2027-12-17'],
  ['05/05/2027', '2027-05-05'],
  ['Dec 2027', 'Dec 2027'],
  ['30/02/2027', '30/02/2027'],
])('reads the date %j as %j, in a maturity too', (typed, value) => {
  expect([date, maturity].map((field) => readTyped(typed, field).value)).toEqual([value, value]);
});

test('a date that reads two ways is not guessed, unless its block tells', () => {
  const { value, choices } = readTyped('03/04/2027', date);
  expect([value, ...choices.map((choice) => choice.value)]).toEqual([
    '03/04/2027',
    '2027-04-03',
    '2027-03-04',
  ]);
  const besides = (other) => readTyped('03/04/2027', date, hintsOf([['03/04/2027'], [other]])).value;
  expect(['31/12/2027', '12/31/2027', '2027-12-31'].map(besides)).toEqual([
    '2027-04-03',
    '2027-03-04',
    '03/04/2027',
  ]);
});

test('a tenor stays one where the job reads tenors itself', () => {
  const field = { control: 'either', forms: [{ control: 'text' }, number('years')] };
  expect(['5Y', '3m', '20-Jun-29', '2.5'].map((typed) => readTyped(typed, field).value)).toEqual([
    '5Y',
    '3m',
    '2029-06-20',
    2.5,
  ]);
});

test('no row or column of numbers is ever read as one', () => {
  const prices = fc.array(fc.integer({ min: 100, max: 999 }), { minLength: 2, maxLength: 6 });
  fc.assert(
    fc.property(prices, fc.constantFrom('\t', '\n', '\r\n', ' ', ', ', '; '), (values, separator) => {
      const { value, several } = readTyped(values.join(separator), number('money'));
      expect([typeof value, several]).toEqual(['string', values]);
    }),
    { seed: 1 },
  );
});
