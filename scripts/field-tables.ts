/** Writes docs/fields.md from the jobs' schemas. */
import { writeFileSync } from 'node:fs';
import { catalogue } from '../src-core/jobs/catalogue.ts';
import { describe } from '../src-core/jobs/framework/fields.ts';
import type { Field } from '../src-core/jobs/framework/form.ts';
import { joinPath } from '../src-core/jobs/framework/paths.ts';
import { defaultOf, fieldsUnder, membersOf, valuesOf } from '../src-main/hosts/cli/field-rows.ts';
import { formatted, table } from './markdown.ts';

export const PAGE = new URL('../docs/fields.md', import.meta.url);

const INTRODUCTION = `# Input fields

\`npm run docs\` writes this page from the schemas. \`counterweight kinds KIND\` adds each field's help, and its \`--json\` the bounds.

A field with no default must be given wherever it applies. \`N\` is an entry of a list, \`ccy\` is money, and a \`file\` or \`run\` is
[a reference](command-line.md#running-jobs). A shared group is listed once. The window's label is shown where it differs from the name.`;

/** These come first, so that a shared group is listed where most readers look for it. */
const LEADING = ['hybrid', 'structural', 'intensity', 'book', 'desk'];

const letters = (text: string) => text.toLowerCase().replaceAll(/[^a-z]/g, '');
const labelOf = ({ key, label }: Field) => (letters(key.replace('N.', '')) === letters(label) ? '' : label);

function tablesOf(kinds: typeof catalogue): string[] {
  const listed = new Map<string, string>();

  function rowsUnder(parent: Field, at: string, kind: string): string[][] {
    return membersOf(parent).flatMap((field) => {
      const path = joinPath(at, field.key);
      const row = (values: string) => [`\`${path}\``, values, defaultOf(field), labelOf(field)];
      const members = fieldsUnder(field);
      if (members.length < 2) return [row(valuesOf(field)), ...rowsUnder(field, path, kind)];
      const shape = JSON.stringify(
        members.map(([key, member]) => [key, valuesOf(member), defaultOf(member)]),
      );
      const earlier = listed.get(valuesOf(field) + shape);
      if (earlier) return [row(`as ${earlier}`)];
      listed.set(valuesOf(field) + shape, `[\`${kind}.${path}\`](#${kind})`);
      return [row(valuesOf(field)), ...rowsUnder(field, path, kind)];
    });
  }

  return kinds.map(({ kind, schema }) => {
    const rows = rowsUnder(describe(schema), '', kind);
    return `## \`${kind}\`\n\n${table([['Field', 'Value', 'Default', 'Label'], ...rows])}`;
  });
}

export function freshPage(): Promise<string> {
  const place = (kind: string) => (LEADING.includes(kind) ? LEADING.indexOf(kind) : LEADING.length);
  const kinds = catalogue.toSorted((a, b) => place(a.kind) - place(b.kind));
  return formatted([INTRODUCTION, ...tablesOf(kinds)].join('\n\n'), PAGE);
}

if (import.meta.main) writeFileSync(PAGE, await freshPage());
