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

  it('passes the deb target’s own check, with no invented homepage', async () => {
    const { AppInfo, Packager } = require('app-builder-lib');
    const { default: FpmTarget } = require('app-builder-lib/out/targets/FpmTarget.js');
    const info = new Packager({ projectDir: process.cwd() });
    await info.validateConfig();
    const target = { packager: { info, appInfo: new AppInfo(info, null) }, options: config.linux };
    expect(await FpmTarget.prototype.computeFpmMetaInfoOptions.call(target)).toMatchObject({ url: '' });
  });

  it('has an icon large enough for every system', () => {
    const png = readFileSync(config.icon);
    expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([1024, 1024]);
  });
});

describe('package-lock.json', () => {
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));

  // npm 10 goes by the lock alone, and npm drops this line whenever it writes the lock. Put it back.
  it('says "gypfile": false for better-sqlite3, so that nothing is compiled', () => {
    expect(packages['node_modules/better-sqlite3'].gypfile).toBe(false);
    expect(manifest.bundleDependencies).toContain('better-sqlite3');
  });

  it('puts no Node.js on the path of a project that installs the package', () => {
    expect(Object.keys(packages).filter((name) => packages[name].bin?.node)).toEqual([]);
  });

  it('gives optimization-js a local stub for each tool that it never imports', () => {
    for (const name of Object.keys(packages['node_modules/optimization-js'].dependencies))
      expect(packages[`node_modules/${name}`]).toEqual({ resolved: 'scripts/empty-package', link: true });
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
