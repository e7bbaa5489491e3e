import type { Quantity, Table } from '../../report/presentation.ts';
import type { InputRow, RunView } from '../../report/run.ts';
import { quantityIn } from '../../report/tables.ts';
import type { Field } from './form.ts';
import { isObject, joinPath, valueAt, type JsonObject } from './paths.ts';
import { applies, childrenOf, formFor } from './walk.ts';

/** Inputs are shown as they were typed; a calibrated value is cut to this many digits. */
const INPUT_DIGITS = 8;

function quantityOf(field: Field, value: unknown): Quantity {
  if (value === undefined) return { value: null };
  if (field.control === 'number')
    return { value: Number(value), unit: field.unit, digits: INPUT_DIGITS, trimmed: true };
  if (field.control === 'numbers') return { value: (value as number[]).join(', ') };
  if (field.control === 'switch') return { value: value ? 'Yes' : 'No' };
  if (field.control !== 'choice') return { value: String(value) };
  return { value: field.choices.find((choice) => choice.value === value)?.label ?? String(value) };
}

/** Without the item's own label, which starts every group. */
const nameWithinItem = (row: InputRow) => [...row.group.split(' › ').slice(1), row.label].join(' › ');

/** A row for each item of a list, and a column for each value that any of them has. */
function itemsSideBySide(items: InputRow[][]): Pick<Table, 'columns' | 'rows'> {
  const units = new Map(items.flat().map((row) => [nameWithinItem(row), row.unit]));
  const rows = items.map((own) =>
    [...units.keys()].map((name) => {
      const row = own.find((candidate) => nameWithinItem(candidate) === name);
      return row ? quantityIn(row) : null;
    }),
  );
  return { columns: [...units].map(([label, unit]) => ({ label, unit })), rows };
}

/** A row for each value, for items that have little in common. */
function itemsStacked(items: InputRow[][]): Pick<Table, 'columns' | 'rows'> {
  return {
    columns: [{ label: 'No.' }, { label: 'Input' }, { label: 'Value', unit: 'number' }],
    rows: items.flatMap((own, index) =>
      own.map((row) => [String(index + 1), nameWithinItem(row), quantityIn(row)]),
    ),
  };
}

/** An input as labelled values and tables, in the order of its form. Fields that do not apply are left out. */
export function listInputs(
  root: Field,
  input: unknown,
  dataName: (hash: string) => string,
): Pick<RunView, 'inputs' | 'inputTables'> {
  const inputs: InputRow[] = [];
  const inputTables: RunView['inputTables'] = [];

  function visit(declared: Field, value: unknown, path: string, parents: string[]): void {
    if (value === undefined) return;
    const field = formFor(declared, value);
    const row = { path, group: parents.join(' › ') || 'General', label: field.label, symbol: field.symbol };
    if (field.control === 'job') {
      const [inner] = childrenOf(field, value);
      inputs.push({ ...row, path: joinPath(path, 'kind'), value: String(valueAt(value, 'kind')) });
      visitChildren(inner, valueAt(value, 'input'), joinPath(path, 'input'), [...parents, field.label]);
    } else if (field.control === 'group') {
      visitChildren(field, value, path, [...parents, field.label]);
    } else if (field.control === 'list') {
      const items = childrenOf(field, value).map((item) =>
        listInputs({ ...root, control: 'group', fields: [item] }, { ...(value as object) }, dataName),
      );
      const title = [...parents, field.label].join(' › ');
      inputTables.push(
        {
          path,
          title,
          ...(field.item.control === 'job' ? itemsStacked : itemsSideBySide)(
            items.map((item) => item.inputs),
          ),
        },
        ...items.flatMap((item, index) =>
          item.inputTables.map((table) => ({
            ...table,
            path: joinPath(path, table.path),
            title: `${table.title} (${index + 1})`,
          })),
        ),
      );
    } else if (field.control === 'table') {
      const rows = value as JsonObject[];
      const used = field.columns.filter((column) => rows.some((entry) => entry[column.key] !== undefined));
      inputTables.push({
        path,
        title: [...parents, field.label].join(' › '),
        columns: used.map((column) => ({
          label: column.label,
          unit: column.control === 'number' ? column.unit : undefined,
        })),
        rows: rows.map((entry) =>
          used.map((column) => quantityOf(formFor(column, entry[column.key]), entry[column.key])),
        ),
      });
    } else if (field.control === 'data') {
      const { dataset, from, to } = value as { dataset: string; from?: string; to?: string };
      inputs.push({
        ...row,
        value: [dataName(dataset), from && `from ${from}`, to && `to ${to}`].filter(Boolean).join(' '),
      });
    } else inputs.push({ ...row, ...quantityOf(field, value) });
  }

  function visitChildren(field: Field, value: unknown, path: string, parents: string[]): void {
    const children = childrenOf(field);
    if (!isObject(value)) return;
    for (const child of children.filter((candidate) => applies(candidate, children, value))) {
      visit(child, value[child.key], joinPath(path, child.key), parents);
    }
  }

  visitChildren(root, input, '', []);
  const groups = [...new Set(inputs.map((row) => row.group))];
  return {
    inputs: inputs.toSorted((a, b) => groups.indexOf(a.group) - groups.indexOf(b.group)),
    inputTables,
  };
}
