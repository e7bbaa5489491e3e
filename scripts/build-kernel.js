/**
 * Compiles each AssemblyScript kernel, NAME.as, into a TypeScript module of bytes, generated/NAME.ts beside it, unless
 * that is up to date. A file that another in its folder imports is a part of that kernel. No output is committed.
 */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const core = fileURLToPath(new URL('../src-core/', import.meta.url));
const flags = ['-O3', '--shrinkLevel', '0', '--runtime', 'stub', '--enable', 'simd', '--noAssert'];

async function compile(folder, name, sources) {
  const digest = createHash('sha256')
    .update(JSON.stringify([sources, flags]))
    .digest('hex');
  const heading = `// Made by scripts/build-kernel.js from ${name}.as (${digest}).\n`;
  const output = join(folder, 'generated', `${name}.ts`);
  if (existsSync(output) && readFileSync(output, 'utf8').startsWith(heading)) return;

  const { default: compiler } = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await compiler.main([`${name}.ts`, '--outFile', 'binary', ...flags], {
    readFile: (file) => sources[basename(file, '.ts')] ?? null,
    writeFile: (_, bytes) => void (binary = bytes),
    listFiles: () => [],
  });
  if (error) throw new Error(`${name}.as does not compile:\n${stderr}`);
  mkdirSync(dirname(output), { recursive: true });
  writeFileSync(join(dirname(output), '.gitignore'), '*\n');
  // A build and a test run may overlap, and neither may read half a file.
  const draft = join(dirname(output), `${process.pid}.tmp`);
  writeFileSync(draft, `${heading}export const binary = new Uint8Array([${binary.join()}]);\n`);
  renameSync(draft, output);
}

const files = readdirSync(core, { recursive: true })
  .filter((file) => file.endsWith('.as'))
  .map((file) => join(core, file))
  .sort();
for (const folder of new Set(files.map(dirname))) {
  const own = files.filter((file) => dirname(file) === folder);
  const sources = Object.fromEntries(own.map((file) => [basename(file, '.as'), readFileSync(file, 'utf8')]));
  const isPart = (name) => Object.values(sources).some((source) => source.includes(`from './${name}'`));
  for (const name of Object.keys(sources)) if (!isPart(name)) await compile(folder, name, sources);
}
