/** `npm run bench [-- SECTION…]`: prints each section as a Markdown table. */
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';
import { duration, ratio, type Row } from './measure.ts';

const SECTIONS = [
  'pricing',
  'grid',
  'calibration',
  'credit',
  'pool',
  'book',
  'desk',
  'workspace',
  'import',
  'window',
];

/** These open a workspace, whose migrations only Vite can load. Its loader would slow the numerical sections. */
const THROUGH_VITE = ['pool', 'book', 'desk', 'workspace'];

async function load(name: string): Promise<{ rows(): AsyncIterable<Row> }> {
  const url = new URL(`${name}.ts`, import.meta.url);
  return THROUGH_VITE.includes(name) ? (await runnerImport(fileURLToPath(url))).module : import(url.href);
}

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !SECTIONS.includes(name));
if (unknown) throw new Error(`There is no section "${unknown}". The sections are ${SECTIONS.join(', ')}.`);

console.log(`${cpus().length} × ${cpus()[0].model}, Node.js ${process.versions.node}`);
for (const name of asked.length > 0 ? asked : SECTIONS) {
  console.log(`\n${name}\n\n| Work | Time | Baseline | Its time | Ratio | Note |\n|-|-:|-|-:|-|-|`);
  const { rows } = await load(name);
  for await (const row of rows()) {
    const { work, time, baseline, note } = row;
    const cells = [
      work,
      duration(time),
      baseline?.name,
      baseline && duration(baseline.time),
      ratio(row),
      note,
    ];
    console.log(`| ${cells.map((cell) => cell ?? '').join(' | ')} |`);
  }
}
