/** Writes the library's declarations to out/types: those of src-core/index.ts and of the files that they name. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

// Node.js would scan all of this large CommonJS file for its exports before an import.
const ts = createRequire(import.meta.url)('typescript');

const core = fileURLToPath(new URL('../src-core', import.meta.url));
const outDir = fileURLToPath(new URL('../out/types', import.meta.url));
const RELATIVE_IMPORT = /(['"])(\.\.?\/[^'"]+)\.ts\1/g;

const { config } = ts.readConfigFile(join(core, 'tsconfig.json'), ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, core);
const files = new Set([join(core, 'index.ts')]);
// `npm run typecheck` does the checking, which is the slow part.
const program = ts.createProgram([...files], {
  ...options,
  noEmit: false,
  noCheck: true,
  declaration: true,
  emitDeclarationOnly: true,
  rootDir: core,
  outDir,
});

rmSync(outDir, { recursive: true, force: true });
for (const file of files) {
  const { diagnostics } = program.emit(program.getSourceFile(file), (path, text) => {
    for (const [, , name] of text.matchAll(RELATIVE_IMPORT)) files.add(join(dirname(file), `${name}.ts`));
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text.replace(RELATIVE_IMPORT, '$1$2.js$1'));
  });
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
}
