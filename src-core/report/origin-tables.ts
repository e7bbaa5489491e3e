/** The sources of a result, for the window, the terminal and reports. */
import { formatQuantity } from './format.ts';
import type { Presentation, Table } from './presentation.ts';
import type { Origin } from './run.ts';
import { groupedBy, textColumns } from './tables.ts';

/** A longer name that only repeats its file's is left out. */
const SHORT_NAME = 12;

/** Each series and set of quotes, once. Where it came through a calibration, the inputs that rest on it are named. */
function sourcesTable(origins: Origin[]): Table {
  const uses = origins.flatMap((origin) => origin.evidence.map((evidence) => ({ origin, evidence })));
  const hasLinks = origins.some(({ run }) => run !== null);
  const rows = groupedBy(uses, ({ evidence }) => JSON.stringify([evidence.name, evidence.detail])).map(
    (own) => {
      const { name, label, file, asOf, detail } = own[0].evidence;
      const inputs = [...new Set(own.map(({ origin }) => origin.label))].join(', ');
      const isRepeat =
        name.toLowerCase() === label.toLowerCase() || (name.length > SHORT_NAME && file?.startsWith(name));
      return [
        isRepeat ? label : `${label}: ${name}`,
        asOf,
        detail,
        file ?? 'Typed',
        ...(hasLinks ? [inputs] : []),
      ];
    },
  );
  const columns = textColumns('Data', 'As of', 'What was used', 'File', ...(hasLinks ? ['Used for'] : []));
  return { title: 'Data used', columns, rows };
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
      ...textColumns('Of', 'Input'),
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
    ? [
        {
          title: 'Typed against used',
          columns: textColumns('Input', 'Typed', 'Used', 'Why they differ'),
          rows,
        },
      ]
    : [];
}
