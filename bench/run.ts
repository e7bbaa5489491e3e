/** `npm run bench [-- SECTION…]`: prints each section as a Markdown table. */
import { cpus } from 'node:os';
import { duration, ratio, type Row } from './measure.ts';

const SECTIONS = ['pricing', 'calibration', 'pool', 'workspace', 'import', 'window'];

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !SECTIONS.includes(name));
if (unknown) throw new Error(`There is no section "${unknown}". The sections are ${SECTIONS.join(', ')}.`);

console.log(`${cpus().length} × ${cpus()[0].model}, Node.js ${process.versions.node}`);
for (const name of asked.length > 0 ? asked : SECTIONS) {
  console.log(`\n${name}\n\n| Work | Time | Baseline | Its time | Ratio | Note |\n|-|-:|-|-:|-|-|`);
  const { rows } = (await import(`./${name}.ts`)) as { rows(): AsyncIterable<Row> };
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
