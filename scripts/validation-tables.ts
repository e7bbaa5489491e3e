/** Writes the tables of docs/validation.md from the cases in test/cases. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { runJob } from '../src-core/index.ts';
import { valueAt } from '../src-core/jobs/framework/paths.ts';
import { formatted, table } from './markdown.ts';

interface Case {
  name: string;
  source: string;
  job: { kind: string; input: object };
  expect: Record<string, unknown>;
  tolerance: number;
}

const CASES = new URL('../test/cases/', import.meta.url);
export const PAGE = new URL('../docs/validation.md', import.meta.url);

/** A figure of the first case from each outside source that has it, and the decimals that the source prints. */
const SHOWN = [
  { source: 'R fOptions', what: 'Heston-Nandi call', path: 'defaultFree', decimals: 6 },
  { source: 'Murgoci 2009', what: 'Structural lower bound', path: 'lower', decimals: 4 },
  { source: 'Markit', what: 'CDS upfront', path: 'upfront', decimals: 2 },
  { source: 'QuantLib', what: 'Five-year survival', path: 'pillars.5.survival', decimals: 6 },
  { source: 'Hull', what: 'Merton asset value', path: 'assets', decimals: 5 },
];

function tablesOf(cases: Case[]): Record<string, string> {
  const published = SHOWN.map(({ source, what, path, decimals }) => {
    const own = cases.find((candidate) => candidate.source.startsWith(source) && path in candidate.expect);
    if (!own) throw new Error(`No case from ${source} has ${path}`);
    const values = [own.expect[path], valueAt(runJob(own.job.kind, own.job.input).result, path)];
    return [what, source, ...values.map((value) => Number(value).toFixed(decimals))];
  });
  const byKind = [...Map.groupBy(cases, ({ job }) => job.kind)].map(([kind, own]) => [
    `\`${kind}\``,
    own.flatMap((one) => Object.keys(one.expect)).length,
    [...new Set(own.map(({ source }) => source.split(/[;,:]/)[0]))].slice(0, 3).join('; '),
  ]);
  return {
    published: table([['Figure', 'Source', 'Theirs', 'Ours'], ...published]),
    cases: table([['Kind', 'Values', 'Main references'], ...byKind]),
  };
}

/** The page, with each table between its two comments made anew. */
export function freshPage(): Promise<string> {
  const cases = readdirSync(CASES).flatMap(
    (file) => JSON.parse(readFileSync(new URL(file, CASES), 'utf8')) as Case[],
  );
  const tables = tablesOf(cases);
  const page = readFileSync(PAGE, 'utf8').replace(
    /(<!-- (\w+) -->)[^]*?(<!-- end -->)/g,
    (_, start: string, name: string, end: string) => `${start}\n\n${tables[name]}\n\n${end}`,
  );
  return formatted(page, PAGE);
}

if (import.meta.main) writeFileSync(PAGE, await freshPage());
