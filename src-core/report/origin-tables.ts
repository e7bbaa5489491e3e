/** The sources of a result, for the window, the terminal and reports. */
import { formatQuantity } from './format.ts';
import type { Presentation, Table } from './presentation.ts';
import type { Origin } from './run.ts';
import { groupedBy } from './tables.ts';

const columns = (...labels: string[]) => labels.map((label) => ({ label }));

/** Each series and set of quotes, once, with the inputs that rest on it. */
function sourcesTable(origins: Origin[]): Table {
  const uses = origins.flatMap((origin) => origin.evidence.map((evidence) => ({ origin, evidence })));
  const bySet = groupedBy(uses, ({ evidence }) => JSON.stringify([evidence.name, evidence.detail]));
  const rows = bySet.map((own) => {
    const { name, label, file, asOf, detail } = own[0].evidence;
    const inputs = own.map(({ origin }) =>
      origin.run === null ? origin.label : `${origin.label}: ${origin.name}`,
    );
    return [name, label, asOf, detail, file ?? 'Typed', [...new Set(inputs)].join('; ')];
  });
  return {
    title: 'Data used',
    columns: columns('Name', 'Data', 'As of', 'Quotes', 'File', 'Used for'),
    rows,
  };
}

function overridesTable(origins: Origin[]): Table {
  const rows = origins.flatMap(({ label, name, overridden }) =>
    overridden.map(({ label: input, unit, value, used }) => [
      `${label}: ${name}`,
      input,
      { value, unit, trimmed: true },
      { value: used, unit, trimmed: true },
    ]),
  );
  return {
    title: 'Overrides of fitted values',
    columns: [
      ...columns('Of', 'Input'),
      { label: 'Fitted', unit: 'number' },
      { label: 'Used', unit: 'number' },
    ],
    rows,
  };
}

export const originTables = (origins: Origin[]): Table[] =>
  [sourcesTable(origins), overridesTable(origins)].filter(({ rows }) => rows.length > 0);

/** For the window and the terminal. A report has one such table for all its runs. */
export function substitutionTables({ substitutions = [] }: Presentation): Table[] {
  const rows = substitutions.map(({ label, typed, used, reason }) => [
    label,
    formatQuantity(typed),
    formatQuantity(used),
    reason,
  ]);
  return rows.length > 0
    ? [{ title: 'Typed against used', columns: columns('Input', 'Typed', 'Used', 'Why they differ'), rows }]
    : [];
}
