/** Changes a valid input at random, guided by its form, so that a new kind or field is covered with no new code. */
import { describe } from '../../src-core/jobs/framework/fields.ts';
import { isObject, joinPath, valueAt, withValueAt } from '../../src-core/jobs/framework/paths.ts';
import { childrenOf, formFor } from '../../src-core/jobs/framework/walk.ts';

const NUMBERS = [0, -1, 1, 0.5, 0.999999, 2, 30, 1e-4, 1e-12, 1e-300, 1e6, 1e15, 1e300, -1e300];
const FACTORS = [-1, 1e-6, 0.01, 0.1, 0.5, 0.9, 1.1, 2, 5, 10, 100, 1e6];
const DATES = [
  '1900-01-01',
  '2016-02-29',
  '2024-06-27',
  '2024-06-29',
  '2031-12-20',
  '9999-12-31',
  '2024-02-30',
];
const TEXTS = ['', '1M', '0Y', '99Y', '__proto__', 'constructor', '=1+1', 'rate'];
const WRONG = [undefined, null, 'x', true, [], {}, [null], { run: 1 }, { dataset: 'none' }];
const ROWS_VISITED = 3;

/** Every field, with those that this input leaves out. */
function sites(field, value, path) {
  const form = formFor(field, value);
  const rows =
    form.control === 'table' && Array.isArray(value) ? value.slice(-ROWS_VISITED).filter(isObject) : [];
  const below =
    form.control === 'table'
      ? rows.flatMap((row) =>
          form.columns.flatMap((column) =>
            sites(column, row[column.key], `${path}.${value.indexOf(row)}.${column.key}`),
          ),
        )
      : (form.control === 'list' || isObject(value) ? childrenOf(form, value) : []).flatMap((child) =>
          sites(child, valueAt(value, child.key), joinPath(path, child.key)),
        );
  return path ? [{ field, value, path }, ...below] : below;
}

export function mutator(kind, random) {
  const root = describe(kind.schema);
  const pick = (items) => items[Math.floor(items.length * random.uniform())];

  /** A likely value for a field that has none. */
  function fresh(field) {
    if (field.default !== undefined && field.control !== 'group') return field.default;
    const filled = (fields) =>
      Object.fromEntries(fields.filter((child) => !child.optional).map((child) => [child.key, fresh(child)]));
    if (field.control === 'either') return fresh(pick(field.forms));
    if (field.control === 'group') return filled(field.fields);
    if (field.control === 'table') return [filled(field.columns), filled(field.columns)];
    if (field.control !== 'number') return changed(field, undefined);
    if (field.unit === 'integer') return pick([2, 10, 100]);
    return random.uniform() * ({ money: 100, years: 5, bp: 0.05, percent: 0.5 }[field.unit] ?? 1);
  }

  function changed(field, value) {
    switch (field.control) {
      case 'either':
        return random.uniform() < 0.7 ? changed(formFor(field, value), value) : fresh(field);
      case 'number':
        if (typeof value !== 'number') return fresh(field);
        // A count at its limit only takes long, so counts go down or far beyond it.
        if (field.unit === 'integer') return pick([0, 1, 2, 3, 12, Math.ceil(value / 3), 1e12]);
        return random.uniform() < 0.6 && value !== 0 ? value * pick(FACTORS) : pick(NUMBERS);
      case 'numbers':
        return [pick(NUMBERS), random.uniform()];
      case 'choice':
        return pick(field.choices).value;
      case 'switch':
        return !value;
      case 'date':
        return pick(DATES);
      case 'text':
        return pick(TEXTS);
      case 'data':
        return value && { ...value, [pick(['from', 'to'])]: pick([...DATES, '2024-03-01', '2015-01-01']) };
      case 'table':
      case 'list':
        if (!Array.isArray(value)) return field.control === 'table' ? fresh(field) : value;
        return pick([value.slice(0, 1), value.slice(1), value.toReversed(), [...value, value[0]]]);
      default:
        return value === undefined && field.control === 'group' ? fresh(field) : value;
    }
  }

  /** Moves each number that is out of range to the edge of its range, where models are most likely to break. */
  function atTheEdges(input) {
    const issues = kind.schema.safeParse(input).error?.issues ?? [];
    return issues.reduce((edged, { origin, path, minimum, maximum, inclusive }) => {
      const isCount = Number.isInteger(maximum) && maximum > 100 && valueAt(input, path.join('.')) === 1e12;
      if (origin !== 'number' || isCount) return edged;
      const inwards = inclusive ? 0 : 1e-9;
      return withValueAt(
        edged,
        path.join('.'),
        minimum === undefined ? maximum - inwards : minimum + inwards,
      );
    }, input);
  }

  return (base) => {
    let input = base;
    for (let count = pick([1, 1, 2, 3, 4]); count > 0; count--) {
      const { field, value, path } = pick(sites(root, input, ''));
      input = withValueAt(input, path, random.uniform() < 0.06 ? pick(WRONG) : changed(field, value));
    }
    return random.uniform() < 0.8 ? atTheEdges(input) : input;
  };
}
