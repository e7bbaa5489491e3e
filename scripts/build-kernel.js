/** Compiles the SIMD kernel into a TypeScript module of bytes, unless that is up to date. It is never committed. */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';

const folder = new URL('../src-core/volatility/heston-nandi/generated/', import.meta.url);
const output = new URL('step-back.ts', folder);
const source = readFileSync(new URL('../step-back.as', folder), 'utf8');
const options = { optimizeLevel: 3, shrinkLevel: 0, runtime: 'stub', enable: ['simd'], noAssert: true };

const digest = createHash('sha256').update(source).update(JSON.stringify(options)).digest('hex');
const heading = `// Made by scripts/build-kernel.js from step-back.as (${digest}).\n`;

if (!existsSync(output) || !readFileSync(output, 'utf8').startsWith(heading)) {
  const { default: compiler } = await import('assemblyscript/asc');
  const { error, stderr, binary } = await compiler.compileString(source, options);
  if (error) throw new Error(`step-back.as does not compile:\n${stderr}`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(new URL('.gitignore', folder), '*\n');
  // A build and a test run may overlap, and neither may read half a file.
  const draft = new URL(`${process.pid}.tmp`, folder);
  writeFileSync(draft, `${heading}export const binary = new Uint8Array([${binary.join()}]);\n`);
  renameSync(draft, output);
}
