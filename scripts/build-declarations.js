/** Writes the library's declarations to out/types: those of src-core/index.ts and of the files that they name. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { flatten } from './flatten-types.js';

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

const checker = program.getTypeChecker();
const JOB_TYPES = join(core, 'jobs/types.ts');

function exportedType(file, name) {
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  return checker.getDeclaredTypeOfSymbol(exported.find((symbol) => symbol.name === name));
}

function jobTypes() {
  const named = new Map([[exportedType(join(core, 'jobs/framework/fields.ts'), 'InnerJob'), 'InnerJob']]);
  return `export interface Jobs ${flatten(ts, checker, exportedType(JOB_TYPES, 'Jobs'), named)}
type InnerJob = { [Kind in keyof Jobs]: { kind: Kind; input: Jobs[Kind]['input'] } }[keyof Jobs];
`;
}

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text.replace(RELATIVE_IMPORT, '$1$2.js$1'));
}

rmSync(outDir, { recursive: true, force: true });
write(join(outDir, 'jobs/types.d.ts'), jobTypes());
for (const file of files) {
  if (file === JOB_TYPES) continue;
  const { diagnostics } = program.emit(program.getSourceFile(file), (path, text) => {
    for (const [, , name] of text.matchAll(RELATIVE_IMPORT)) files.add(join(dirname(file), `${name}.ts`));
    write(path, text);
  });
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
}
