import { basename, resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { Refusal } from '../../../src-core/errors.ts';
import { readOptionsSchema, type ReadOptions } from '../../../src-core/import/reading.ts';
import { DATA_TYPE_NAMES, DATA_TYPES } from '../../../src-core/market/data-set.ts';
import type { Table } from '../../../src-core/report/presentation.ts';
import type { DataSetInfo } from '../../../src-core/report/run.ts';
import { figuresTable } from '../../../src-core/report/tables.ts';
import { readBytes } from '../../files/disk.ts';
import type { Preview } from '../../workstation/api.ts';
import type { Workstation } from '../../workstation/workstation.ts';
import {
  answer,
  complain,
  jsonOption,
  REFUSED,
  wholeNumber,
  withWorkstation,
  workspaceCommand,
  type CommonOptions,
} from './session.ts';
import { tableLines } from './text.ts';

const flagOf = (option: string) => `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
const textColumns = (...labels: string[]) => labels.map((label) => ({ label }));

function addReadOptions(command: Command): Command {
  return command
    .addOption(new Option('--type <type>', 'what the file holds').choices(DATA_TYPES))
    .option(
      '--value-column <name>',
      'the column of values, where series are stacked, or of trades’ quantities',
    )
    .option('--date-column <name>', 'the column of dates, or of trades’ maturities')
    .option('--counterparty-column <name>', 'in a table of trades')
    .option('--netting-set-column <name>', 'in a table of trades')
    .option('--underlying-column <name>', 'in a table of trades')
    .option('--type-column <name>', 'of calls and puts, in a table of trades')
    .option('--strike-column <name>', 'in a table of trades')
    .option('--side-column <name>', 'of buys and sells, in a table of trades')
    .option('--multiplier-column <name>', 'of contract sizes, in a table of trades')
    .option('--id-column <name>', 'in a table of trades')
    .option('--symbol-column <name>', 'of option symbols, in a table of trades')
    .option('--currency-column <name>', 'in a table of trades')
    .option('--ignored-column <name>', 'one that does not change the trades, whatever it seems to say')
    .option('--counterparty <name>', 'of every trade that names none')
    .option('--multiplier <size>', 'the contract size of every trade that gives none', Number)
    .option('--expiry <date>', 'of a chain that gives none')
    .option('--as-of <date>', 'read nothing later than this')
    .option('--sheet <name>', 'the sheet of a workbook')
    .option('--section <name>', 'the section of a statement')
    .option('--encoding <name>', 'such as utf-8, windows-1252 or shift_jis')
    .option('--separator <character>', 'between fields')
    .option('--header-row <row>', 'counted from 1, or 0 for none', wholeNumber(0, 1e9))
    .addOption(new Option('--date-order <order>').choices(['dmy', 'mdy', 'ymd']))
    .addOption(new Option('--decimal-mark <mark>').choices(['.', ',']))
    .addOption(
      new Option('--unit <unit>', 'of rates, spreads and probabilities').choices([
        'decimal',
        'percent',
        'bp',
      ]),
    )
    .addOption(
      new Option('--quoted-as <kind>', "what a curve's numbers are").choices(
        readOptionsSchema.shape.quotedAs.unwrap().options,
      ),
    );
}

function readOptionsIn(options: object): ReadOptions {
  const given = Object.entries(options).filter(([key]) => key in readOptionsSchema.shape);
  const { data, error } = readOptionsSchema.safeParse(Object.fromEntries(given));
  if (data) return data;
  const [{ path, message }] = error.issues;
  throw new Refusal(`${flagOf(String(path[0]))} ${message}.`, String(path[0]));
}

const withFlag = (message: string, option: string | null) =>
  option ? `${message} (${flagOf(option)})` : message;

async function open(workstation: Workstation, path: string) {
  return workstation.call('files.open', {
    name: basename(path),
    bytes: await readBytes(path),
    path: resolve(path),
  });
}

function previewText(path: string, preview: Preview): string {
  const { options, columns, skipped, skippedCount, presentation } = preview;
  const tables: Table[] = [
    ...(presentation ? [figuresTable({ title: '', figures: presentation.headline })] : []),
    {
      title: 'Read with',
      columns: textColumns('Flag', 'Value'),
      rows: Object.entries(options).map(([key, value]) => [flagOf(key), JSON.stringify(value)]),
    },
    {
      title: 'Columns',
      columns: textColumns('Header', 'Used as', 'Read as', 'First values'),
      rows: columns.map(({ header, role, format, sample }) => [
        header,
        role,
        format,
        sample.slice(0, 3).join('; '),
      ]),
    },
    {
      title: `Skipped rows: ${skippedCount}`,
      columns: [{ label: 'Row', unit: 'integer' }, { label: 'Reason' }],
      rows: skipped.map(({ row, reason }) => [row, reason]),
    },
  ];
  return [
    `${path}: ${options.type ? DATA_TYPE_NAMES[options.type] : 'not recognised'}`,
    ...tables.filter((table) => table.rows.length > 0).map((table) => tableLines(table, 25).join('\n')),
    ...preview.warnings.map((warning) => `Warning: ${warning}`),
  ].join('\n\n');
}

async function inspect(path: string, options: CommonOptions): Promise<void> {
  await withWorkstation(options, false, async (workstation) => {
    const { file } = await open(workstation, path);
    const preview = await workstation.call('files.preview', { file, options: readOptionsIn(options) });
    const { problem, summary, presentation, head, rows, ...reading } = preview;
    const { type = null, column = null, valueColumn } = reading.options;
    const error = problem && { message: problem.message, field: problem.option };
    const report = {
      type,
      column: valueColumn ?? column,
      ...summary,
      ...reading,
      ...(rows && { rows }),
      ...(error && { error }),
    };
    answer(options, report, () => previewText(path, preview));
    if (problem && options.json) process.exitCode = REFUSED;
    else if (problem) complain(withFlag(problem.message, problem.option));
  });
}

function dataSetsText(sets: DataSetInfo[]): string {
  const columns = [
    { label: 'Id', unit: 'integer' as const },
    ...textColumns('Name', 'Type', 'From', 'To'),
    { label: 'Rows', unit: 'integer' as const },
  ];
  const rows = sets.map((set) => [set.id, set.name, set.type, set.firstDate, set.lastDate, set.observations]);
  return sets.length > 0
    ? tableLines({ title: '', columns, rows }, Infinity).join('\n')
    : 'No data sets yet. Add one with: counterweight import FILE';
}

async function importFile(
  path: string,
  { column: chosen, ...options }: CommonOptions & { column?: string[]; all?: boolean; name?: string },
) {
  await withWorkstation(options, false, async (workstation) => {
    const { file, isBundle } = await open(workstation, path);
    if (isBundle) {
      const imported = await workstation.call('runs.import', { file });
      const lines = imported.added.map((run) => `Run ${run.id}: ${run.name}`);
      return answer(options, imported, () =>
        [...lines, `${lines.length} added, ${imported.alreadyHere} already here.`].join('\n'),
      );
    }
    const readOptions = readOptionsIn(options);
    const columns = options.all
      ? (await workstation.call('files.preview', { file, options: readOptions })).choices
      : chosen;
    const sets = await workstation
      .call('data.import', {
        file,
        options: readOptions,
        columns: columns?.length ? columns : undefined,
        name: options.name,
      })
      .catch((error: unknown) => {
        const isReadOption =
          error instanceof Refusal && error.field !== null && error.field in readOptionsSchema.shape;
        throw isReadOption ? new Refusal(withFlag(error.message, error.field), error.field) : error;
      });
    const warnings = sets.flatMap((set) =>
      set.warnings.map((warning) => `Warning for ${set.name}: ${warning}`),
    );
    answer(options, sets, () => [dataSetsText(sets), ...warnings].join('\n'));
  });
}

export function addDataCommands(program: Command): void {
  const column = 'the series: a column, a name, a rating or a date';
  addReadOptions(
    program
      .command('inspect <file>')
      .description('say how a file is read')
      .addOption(jsonOption())
      .option('--column <name>', column),
  ).action(inspect);
  addReadOptions(
    workspaceCommand(program, 'import <file>', 'copy a data file, or a bundle of runs, into the workspace')
      .option('--column <name>', `${column}; repeat for several`, (name: string, earlier: string[] = []) => [
        ...earlier,
        name,
      ])
      .option('--all', 'every series in the file')
      .option('--name <name>', 'what to call it'),
  ).action(importFile);
  workspaceCommand(program, 'data', 'list the data sets').action((options: CommonOptions) =>
    withWorkstation(options, false, async (workstation) => {
      const sets = await workstation.call('data.list', {});
      answer(options, sets, () => dataSetsText(sets));
    }),
  );
}
