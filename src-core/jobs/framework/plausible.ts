/** Values that are valid, but far from what their field usually holds. They are queried, and never refused. */
import type { Caveat, Fix } from '../../errors.ts';
import { inWords, shiftPoint } from '../../report/format.ts';
import type { Unit } from '../../report/presentation.ts';
import type { Field } from './form.ts';
import { joinPath, valueAt } from './paths.ts';
import { childrenOf, formFor } from './walk.ts';

/** The powers of ten by which decimals, percentages and basis points are mistaken for one another. */
const SLIPS: Partial<Record<Unit, number[]>> = {
  percent: [2, -2, -4],
  bp: [4, -4, 2, -2],
  perYear: [-2, -4],
  number: [-2],
};

/** A range up to here is of rates or yields, whose small values are likelier to be decimals than to be meant. */
const RATE_LIKE = 0.5;

interface Found {
  /** Of a table's column, or else 0. */
  row: number;
  value: number;
}

/** The column of a table is judged as a whole, and one fix mends it. A single value is a column of one. */
function query(
  declared: Field,
  found: Found[],
  pathOf: (row: number) => string,
  inPercent: boolean,
): Caveat[] {
  const field = formFor(declared, 0);
  if (field.control !== 'number' || !field.plausible) return [];
  const {
    unit,
    label,
    plausible: [low, high],
  } = field;
  const isUsual = (value: number) => value >= low && value <= high;
  // Zero is typed on purpose, and in any unit.
  const given = found.filter(({ value }) => value !== 0);
  const areDecimals =
    inPercent &&
    unit === 'percent' &&
    high <= RATE_LIKE &&
    given.every(({ value }) => Math.abs(value) <= high / 100);
  const odd = areDecimals ? given : given.filter(({ value }) => !isUsual(value));
  if (odd.length === 0) return [];

  const shown = (value: number) => inWords(value, unit, 6);
  const [{ row, value }] = odd;
  const slip = SLIPS[unit]?.find((power) => odd.every((entry) => isUsual(shiftPoint(entry.value, power))));
  const others = odd.length > 1 ? `, like ${odd.length - 1} more in its column,` : '';
  const fix: Fix | undefined =
    slip === undefined
      ? undefined
      : {
          label: `Use ${shown(shiftPoint(value, slip))}${odd.length > 1 ? ', and so for all' : ''}`,
          set: Object.fromEntries(odd.map((entry) => [pathOf(entry.row), shiftPoint(entry.value, slip)])),
        };
  const verdict = isUsual(value)
    ? 'is very small'
    : `is outside the usual range of ${shown(low)} to ${shown(high)}`;
  return [
    {
      code: 'implausible',
      about: pathOf(row),
      message: `${label} of ${shown(value)}${others} ${verdict}.`,
      remedy:
        slip === undefined ? 'Check it and its unit.' : `Did you mean ${shown(shiftPoint(value, slip))}?`,
      ...(fix && { fix }),
    },
  ];
}

/** A long table is read only in the columns that can be queried. */
function isRanged(column: Field): boolean {
  const field = formFor(column, 0);
  return field.control === 'number' && field.plausible !== undefined;
}

/**
 * Queries of what was typed in an input. Linked runs and data sets have their own checks.
 * With `inPercent`, rates were typed as percentages, so that 0.044 stands for 0.044%.
 */
export function implausibleValues(declared: Field, value: unknown, inPercent = false, path = ''): Caveat[] {
  if (typeof value === 'number') return query(declared, [{ row: 0, value }], () => path, inPercent);
  if (typeof value !== 'object' || value === null) return [];
  const field = formFor(declared, value);
  if (field.control === 'table' && Array.isArray(value))
    return field.columns.filter(isRanged).flatMap((column) => {
      const cells = value.map((cell, row) => ({ row, value: cell?.[column.key] }));
      const found = cells.filter((cell) => typeof cell.value === 'number');
      return query(column, found, (row) => joinPath(joinPath(path, row), column.key), inPercent);
    });
  return childrenOf(field, value).flatMap((child) =>
    implausibleValues(child, valueAt(value, child.key), inPercent, joinPath(path, child.key)),
  );
}
