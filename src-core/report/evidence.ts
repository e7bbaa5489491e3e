/** What a validator reads: the data, the calibrations, what was typed against what was used, the method and its errors. */
import {
  chartBlocks,
  heading,
  placed,
  tablesOf,
  tablesWithRows,
  type Block,
  type Section,
} from './blocks.ts';
import { accuracyOf } from './format.ts';
import { originTables } from './origin-tables.ts';
import type { Cell, Figure, Method, Table } from './presentation.ts';
import { subjectOfStep, type RunView } from './run.ts';
import { figuresTable, fullName, groupedBy, quantityIn, standardErrorOf, textColumns } from './tables.ts';

/** A calibration that a run drew on, however many links away. */
export type Calibration = Pick<
  RunView,
  'id' | 'name' | 'tags' | 'title' | 'method' | 'presentation' | 'inputs' | 'links' | 'request'
>;

/** More calibrations than this share tables, a row or a few rows each, and their charts are left to their own reports. */
export const SHOWN_ONE_BY_ONE = 6;
const LONGEST_FALLBACK = 15;

const runName = ({ id, name }: Calibration) => `#${id} ${name}`;

/** By whom it describes, where that is one name, or else without the ending that a desk gives to all its steps. */
function shortName(calibration: Calibration): string {
  const { underlyings = [], counterparties = [] } = calibration.presentation.subject ?? {};
  const names = [...underlyings, ...counterparties];
  const own = subjectOfStep(calibration) ?? calibration.name;
  return runName({ ...calibration, name: names.length === 1 ? names[0] : own });
}

/** In a comparison the data are listed once, and overrides say which run they are in. */
export function dataBlocks(runs: RunView[]): Block[] {
  const origins = runs.flatMap(({ id, origins: own }) =>
    own.flatMap((origin) => [
      { ...origin, overridden: [] },
      { ...origin, evidence: [], name: runs.length > 1 ? `${origin.name} in #${id}` : origin.name },
    ]),
  );
  return tablesWithRows(...originTables(origins));
}

/** A kind that marks nothing as its diagnostics shows all its short tables. */
function diagnosticsOf({ presentation }: Calibration): Table[] {
  const tables = tablesOf(presentation);
  const marked = placed(tables, 'diagnostics');
  return marked.length > 0
    ? marked
    : tables.filter(({ rows, placement }) => !placement && rows.length <= LONGEST_FALLBACK);
}

function oneCalibration(calibration: Calibration): Block[] {
  const { title, presentation } = calibration;
  return [
    heading(`${runName(calibration)} · ${title}`),
    { text: presentation.summary },
    ...tablesWithRows(
      figuresTable({ title: `Result of #${calibration.id}`, figures: presentation.headline }),
      ...diagnosticsOf(calibration).map((table) => ({
        ...table,
        title: `${table.title} (#${calibration.id})`,
      })),
    ),
    ...chartBlocks(
      placed(presentation.charts, 'diagnostics').map((chart) => ({
        ...chart,
        title: `${chart.title} (#${calibration.id})`,
      })),
    ),
  ];
}

/** Groups of figures of one title become one table, with a row for each calibration and a column for each figure. */
function figureTables(alike: Calibration[]): Table[] {
  const all = alike.flatMap((calibration) => {
    const { headline, details } = calibration.presentation;
    const shown = diagnosticsOf(calibration).map(({ title }) => title);
    const note = 'Each is a saved run, whose own report has its charts and notes.';
    return [
      { title: 'Results', note, figures: headline },
      ...details.filter(({ title }) => shown.includes(title)),
    ].map((group) => ({ ...group, calibration }));
  });
  return groupedBy(all, ({ title }) => title).map((groups) => {
    const columns = groupedBy(
      groups.flatMap(({ figures }) => figures),
      ({ label }) => label,
    ).map(([first]) => first);
    return {
      title: groups[0].title,
      note: groups.every(({ note }) => note === groups[0].note) ? groups[0].note : undefined,
      columns: [{ label: 'Calibration' }, ...columns.map(({ label, unit = 'number' }) => ({ label, unit }))],
      rows: groups.map(({ calibration, figures }) => [
        shortName(calibration),
        ...columns.map(({ label }) => {
          const figure = figures.find((own) => own.label === label);
          return figure ? quantityIn(figure) : null;
        }),
      ]),
    };
  });
}

/** Tables of one title and shape become one, whose first column says whose rows they are. Equal ones are given once. */
function stackedDiagnostics(alike: Calibration[]): Table[] {
  const all = alike.flatMap((calibration) =>
    diagnosticsOf(calibration)
      .filter((table) => calibration.presentation.tables.includes(table))
      .map((table) => ({ calibration, table })),
  );
  const shapeOf = ({ title, columns }: Table) =>
    JSON.stringify([title, columns.map(({ label, unit }) => [label, unit])]);
  return groupedBy(all, ({ table }) => shapeOf(table)).map((parts) => {
    const [{ table: first }] = parts;
    const shifted = first.columns.map(({ errorColumn, ...column }) => ({
      ...column,
      errorColumn: errorColumn && errorColumn + 1,
    }));
    return {
      title: first.title,
      note: parts.every(({ table }) => table.note === first.note) ? first.note : undefined,
      frozen: 1 + (first.frozen ?? 1),
      columns: [{ label: 'Calibration' }, ...shifted],
      rows: groupedBy(parts, ({ table }) => JSON.stringify(table.rows)).flatMap((equal) => {
        const [{ calibration, table }] = equal;
        const owner =
          equal.length > 1
            ? `${shortName(calibration)} and ${equal.length - 1} more`
            : shortName(calibration);
        return table.rows.map((row, index): Cell[] => [
          index === 0 ? owner : '',
          // Each keeps the precision of its own column.
          ...row.map((cell, i) =>
            typeof cell === 'number' ? quantityIn({ ...table.columns[i], value: cell }) : cell,
          ),
        ]);
      }),
    };
  });
}

export function calibrationBlocks(calibrations: Calibration[]): Block[] {
  if (calibrations.length <= SHOWN_ONE_BY_ONE) return calibrations.flatMap(oneCalibration);
  return groupedBy(calibrations, ({ title }) => title).flatMap((alike) =>
    tablesWithRows(
      ...[...figureTables(alike), ...stackedDiagnostics(alike)].map((table) => ({
        ...table,
        title: `${alike[0].title}: ${table.title}`,
      })),
    ),
  );
}

export function substitutionBlocks(runs: Calibration[]): Block[] {
  const blocks = tablesWithRows({
    title: '',
    columns: [
      ...textColumns('In', 'Input'),
      { label: 'Typed', unit: 'number' },
      { label: 'Used', unit: 'number' },
      { label: 'Why they differ' },
    ],
    rows: runs.flatMap((run) =>
      (run.presentation.substitutions ?? []).map(({ label, typed, used, reason }) => [
        runName(run),
        label,
        quantityIn({ trimmed: true, ...typed }),
        quantityIn(used),
        reason,
      ]),
    ),
  });
  return blocks.length > 0 ? blocks : [{ text: 'No model or calibration replaced a value that was typed.' }];
}

function methodBlocks({ use, assumptions, equations, source }: Method): Block[] {
  return [
    { text: `${use} Source: ${source}${source.endsWith('.') ? '' : '.'}` },
    ...(assumptions.length > 0 ? [{ items: assumptions }] : []),
    ...(equations.length > 0 ? [{ equations }] : []),
  ];
}

export function methodSection(runs: RunView[], behind: Pick<RunView, 'title' | 'method'>[]): Section {
  const used = [...runs.flatMap((run) => [run, ...run.innerMethods]), ...behind];
  const methods = new Map(used.map(({ title, method }) => [title, method]));
  return {
    title: 'Method',
    isMethod: true,
    blocks: [...methods].flatMap(([title, method]) => [
      ...(methods.size > 1 ? [heading(title)] : []),
      ...methodBlocks(method),
    ]),
  };
}

/** Of the headline figures. One that is exact up to rounding has no row. */
export function errorBlocks(runs: RunView[]): Block[] {
  const errorOf = (figure: Figure): Cell[] => {
    const { standardError, typicalError, accuracy = null, unit = 'number' } = figure;
    if (standardError) return [standardErrorOf(figure), 'Standard error'];
    const error = { value: typicalError || accuracy, unit, digits: 1, rounded: true };
    return [error, typicalError ? 'Estimated error' : 'Numerical accuracy'];
  };
  return tablesWithRows({
    title: '',
    note: 'These errors leave out that of the model itself, and that of its calibration.',
    columns: [
      ...textColumns(...(runs.length > 1 ? ['Run'] : []), 'Figure'),
      { label: 'Value', unit: 'number' },
      { label: 'Error', unit: 'number' },
      { label: 'Kind of error' },
    ],
    rows: runs.flatMap(({ id, presentation }) =>
      presentation.headline
        .filter((figure) => typeof figure.value === 'number' && accuracyOf(figure))
        .map((figure) => [
          ...(runs.length > 1 ? [`#${id}`] : []),
          fullName(figure),
          quantityIn(figure),
          ...errorOf(figure),
        ]),
    ),
  });
}
