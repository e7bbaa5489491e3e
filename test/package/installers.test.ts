/** What can be checked of the installers without Electron's binary. */
import { existsSync, globSync, readFileSync } from 'node:fs';
import { builtinModules, createRequire } from 'node:module';
import { describe, expect, it } from 'vitest';
import manifest from '../../package.json';

const require = createRequire(import.meta.url);
const { getConfig, validateConfiguration } = require('app-builder-lib/out/util/config/config.js');
const validate = (config) => validateConfiguration(config, { isEnabled: false });
const config = await getConfig(process.cwd(), null, null);

describe('electron-builder.yml', () => {
  it('fits the schema of electron-builder, which would catch a misspelt fuse', async () => {
    await expect(validate(config)).resolves.toBeUndefined();
    await expect(validate({ ...config, electronFuses: { runAsNoed: false } })).rejects.toThrow(
      /electronFuses/,
    );
  });

  it('builds for three systems, with the fuses set and SQLite outside the archive', () => {
    for (const system of ['win', 'mac', 'linux']) expect(config[system].target, system).toBeDefined();
    expect(config.electronFuses).toMatchObject({
      runAsNode: false,
      enableNodeOptionsEnvironmentVariable: false,
      enableNodeCliInspectArguments: false,
      enableEmbeddedAsarIntegrityValidation: true,
      onlyLoadAppFromAsar: true,
    });
    expect(globSync(config.asarUnpack, { cwd: 'node_modules/better-sqlite3' }).join()).toMatch(
      /darwin-arm64.*darwin-x64.*linux-x64.*win32-x64/,
    );
    expect(manifest.desktopName).toBe(`${config.appId}.desktop`);
  });

  it('has an icon large enough for every system', () => {
    const png = readFileSync(config.icon);
    expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([1024, 1024]);
  });
});

describe('the built bundles', () => {
  const importsOf = (file) =>
    [...readFileSync(file, 'utf8').matchAll(/^import (?:.* from )?"([^".][^"]*)";$/gm)].map(
      ([, name]) => name,
    );

  it('import only packages that are installed with them, and Electron only in the app', () => {
    const files = globSync('out/main/**/*.js');
    expect(files.length).toBeGreaterThan(4);
    const known = [...builtinModules, ...Object.keys(manifest.dependencies)];
    const strangers = files.flatMap((file) =>
      importsOf(file)
        .filter((name) => !name.startsWith('node:') && !known.includes(name))
        .map((name) => `${file.replaceAll('\\', '/')}: ${name}`),
    );
    expect(strangers).toEqual([`${manifest.main}: electron`]);
  });

  it('are where package.json says', () => {
    const { main, bin, exports } = manifest;
    for (const path of [main, bin.counterweight, ...Object.values(exports['.'])])
      expect(existsSync(path), path).toBe(true);
  });
});

it('names only tests and scripts that exist in the workflow', () => {
  const workflow = readFileSync('.github/workflows/desktop.yml', 'utf8');
  expect(existsSync(/test\/\S+\.ts/.exec(workflow)[0])).toBe(true);
  for (const [, script] of workflow.matchAll(/npm run (\S+)/g))
    expect(manifest.scripts).toHaveProperty(script);
});
