import fc from 'fast-check';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { parseNumeral } from '../../src-core/import/cells/numerals.ts';
import { indexRows } from '../../src-main/files/text-rows.ts';

const runs = { seed: 7, numRuns: 3000 };
const textFrom = (signs, maxLength) =>
  fc.string({ unit: fc.constantFrom(...signs), minLength: 1, maxLength, size: 'max' });

test('whatever text is indexed has the cells that Papa Parse finds', () => {
  let indexed = 0;
  fc.assert(
    fc.property(textFrom('ab1,,\n" ', 14), (text) => {
      const rows = indexRows(text, ',');
      if (!rows) return;
      indexed++;
      const { data } = Papa.parse(text, { delimiter: ',', newline: '\n' });
      expect(rows.slice()).toEqual(text.endsWith('\n') ? data.slice(0, -1) : data);
    }),
    runs,
  );
  expect(indexed).toBeGreaterThan(runs.numRuns / 2);
});

test('a plain number is read to the last bit, and as it is beside a currency sign', () =>
  fc.assert(
    fc.property(
      fc.constantFrom('', '-'),
      textFrom('0123456789', 12),
      fc.option(textFrom('0123456789', 9)),
      (sign, whole, part) => {
        const text = sign + whole + (part === null ? '' : `.${part}`);
        expect(parseNumeral(text).point).toBe(Number(text) + 0);
        expect(parseNumeral(text)).toEqual(parseNumeral(`$${text}`));
      },
    ),
    runs,
  ));
