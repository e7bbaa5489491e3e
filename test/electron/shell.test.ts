import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { version } from '../../package.json';
import { defaultWorkspace } from '../../src-main/hosts/installation.ts';
import { launch, newHome, QUICK_JOB, start, until } from './launch.ts';
import { allowed } from './stand-in/window.ts';

const recent = (app) => app.item('File', 'Open Recent').submenu.map((item) => item.label);

describe('workspaces', () => {
  it('creates one in the data folder at the first start', async () => {
    const app = await launch();
    await app.showsWorkspace(defaultWorkspace());
    expect(defaultWorkspace().startsWith(app.home)).toBe(true);
    expect(existsSync(defaultWorkspace())).toBe(true);
  });

  it('makes a new one, returns to a recent one with its drafts, and reopens the last', async () => {
    const app = await launch();
    const second = join(app.home, 'R&D.counterweight');
    const leaving = app.bridge();
    app.page.world.onbeforeunload = () => leaving.call(99, 'workspace.remember', { key: 'draft', value: 7 });
    app.system.answers.push(join(app.home, 'R&D'));
    app.item('File', 'New Workspace…').click();
    await app.showsWorkspace(second);
    expect((await app.call('workspace.describe')).settings).toEqual({});
    expect(recent(app)).toEqual([second.replace('&', '&&'), defaultWorkspace()]);

    app.item('File', 'Open Recent', defaultWorkspace()).click();
    await app.showsWorkspace(defaultWorkspace());
    expect((await app.call('workspace.describe')).settings).toEqual({ draft: 7 });

    app.system.answers.push(second);
    app.item('File', 'Open Workspace…').click();
    await app.showsWorkspace(second);
    app.system.app.quit();
    await (await launch({ home: app.home })).showsWorkspace(second);
  });

  it('stays in the present one if another is damaged, or if a job is to go on', async () => {
    const app = await launch();
    const damaged = join(app.home, 'damaged.counterweight');
    const content = 'This is no database. '.repeat(50);
    writeFileSync(damaged, content);
    app.system.answers.push(damaged);
    app.item('File', 'Open Workspace…').click();
    await until(() => expect(app.system.shown.at(-1).type).toBe('error'));
    expect(app.system.shown.at(-1).message).toContain(damaged);
    expect(readFileSync(damaged, 'utf8')).toBe(content);

    await app.startLongJob();
    app.system.answers.push(join(app.home, 'next'), 'Keep working');
    app.item('File', 'New Workspace…').click();
    await until(() => expect(app.system.shown.at(-1).buttons).toContain('Switch workspace'));
    await app.showsWorkspace(defaultWorkspace());
    expect(recent(app)).toEqual([defaultWorkspace()]);
  });

  it('says that the last one has moved, and does not make an empty one in its place', async () => {
    const home = newHome();
    const file = join(home, 'desk', 'book.counterweight');
    mkdirSync(join(home, 'desk'));
    (await launch({ home, args: ['--workspace', file] })).system.app.quit();
    rmSync(file);
    const other = join(home, 'other.counterweight');
    const app = await launch({ home, answers: ['New Workspace…', other] });
    await app.showsWorkspace(other);
    expect(app.system.shown[0].message).toMatch(/is not there/);
    expect(existsSync(file)).toBe(false);
  });

  it('opens a file that the system hands over, before the app is ready or after', async () => {
    const home = newHome();
    const [early, late] = ['early', 'late'].map((name) => join(home, `${name}.counterweight`));
    const app = await launch({ home, beforeReady: ({ app }) => allowed(app, 'open-file', {}, early) });
    await app.showsWorkspace(early);
    expect(allowed(app.system.app, 'open-file', {}, late)).toBe(false);
    await app.showsWorkspace(late);
  });

  it('passes a second start to the first, which comes forward', async () => {
    const app = await launch();
    app.window.minimized = true;
    const file = join(app.home, 'two words.counterweight');
    const { system } = await start({ home: app.home, args: ['--enable-logging', pathToFileURL(file).href] });
    expect(system).toMatchObject({ windows: [], exitStatus: 0 });
    await app.showsWorkspace(file);
    expect(app.window).toMatchObject({ minimized: false, focused: 1 });
  });
});

describe('stopping and restoring', () => {
  async function withRun() {
    const app = await launch();
    await app.call('runs.save', { ticket: (await app.call('jobs.run', QUICK_JOB)).ticket });
    return app;
  }

  it.each([
    ['Windows logs off', (app) => app.window.emit('session-end', { reasons: ['logoff'] })],
    ['its terminal closes', (app) => app.system.signal('SIGHUP')],
  ])('closes the workspace when %s', async (_, stop) => {
    const app = await withRun();
    expect(existsSync(`${defaultWorkspace()}-wal`)).toBe(true);
    stop(app);
    expect(existsSync(`${defaultWorkspace()}-wal`)).toBe(false);
  });

  it('offers the newest backup of a workspace that is damaged', async () => {
    const first = await withRun();
    await first.call('backups.make');
    first.system.app.quit();
    writeFileSync(defaultWorkspace(), 'This is no database. '.repeat(50));
    const app = await launch({ home: first.home, answers: ['Restore'] });
    expect(app.system.shown[0].message).toMatch(/is damaged/);
    expect((await app.call('workspace.describe')).runs).toBe(1);
  });
});

describe('dialogs', () => {
  it('start at home when Documents is out of reach, and a new workspace in the local data folder', async () => {
    const app = await launch();
    delete app.system.paths.documents;
    app.item('File', 'Import…').click();
    expect(app.system.shown.at(-1).defaultPath).toBe(app.home);
    app.item('File', 'New Workspace…').click();
    expect(dirname(app.system.shown.at(-1).defaultPath)).toBe(dirname(defaultWorkspace()));
  });
});

describe('the window', () => {
  it('returns to its place, unless that display has gone', async () => {
    const first = await launch();
    const { home } = first;
    const bounds = { x: 200, y: 100, width: 1300, height: 800 };
    first.window.bounds = bounds;
    first.window.maximize();
    first.window.close();

    const second = await launch({ home });
    expect([second.window.bounds, second.window.isMaximized()]).toEqual([bounds, true]);
    second.window.bounds = { ...bounds, x: 4000 };
    second.window.close();
    expect((await launch({ home })).window.options).not.toHaveProperty('x');
  });

  it('opens with its icon even if the preferences are damaged', async () => {
    const home = newHome();
    mkdirSync(join(home, 'settings'));
    writeFileSync(join(home, 'settings', 'preferences.json'), '{"bounds":');
    const { window } = await launch({ home });
    expect(window.options).toMatchObject({ width: 1440, height: 900 });
    expect(readFileSync(window.options.icon, 'latin1')).toMatch(/^.PNG/);
  });
});

describe('menus', () => {
  it('sends commands and chosen files to the page, and starts the next dialog in that folder', async () => {
    const app = await launch();
    const pushes = app.listen();
    app.item('File', 'Save Run').click();
    app.item('View', 'Book').click();
    const folder = join(process.cwd(), 'examples', 'data');
    app.system.answers.push(join(folder, 'simulated-cds-quotes.csv'));
    app.item('File', 'Import…').click();
    await until(() => expect(pushes).toHaveLength(3));
    expect(pushes.slice(0, 2)).toEqual([{ command: 'save' }, { command: 'book' }]);
    const { file } = await app.call('files.open', pushes[2].file);
    expect(await app.call('data.import', { file, options: {} })).toMatchObject([{ type: 'cds-quotes' }]);
    app.item('File', 'Import…').click();
    expect(app.system.shown.at(-1).defaultPath).toBe(folder);
  });

  it.each(['linux', 'win32', 'darwin'])('follows the custom of %s, with no shortcut twice', async (name) => {
    const app = await launch();
    const { platform } = process;
    onTestFinished(() => void Object.defineProperty(process, 'platform', { value: platform }));
    Object.defineProperty(process, 'platform', { value: name });
    const other = join(app.home, 'other.counterweight');
    allowed(app.system.app, 'open-file', {}, other);
    await app.showsWorkspace(other);

    const items = app.system.menu.flatMap((menu) => menu.submenu ?? []);
    const shortcuts = items.flatMap((item) => item.accelerator ?? []);
    expect(new Set(shortcuts).size).toBe(shortcuts.length);
    expect(app.system.menu[0].role === 'appMenu').toBe(name === 'darwin');
    expect(items.some((item) => item.role === 'quit')).toBe(name !== 'darwin');
    expect(items.some((item) => item.role === 'toggleDevTools')).toBe(false);
    if (name === 'darwin') return;
    app.item('help', 'About Counterweight').click();
    expect(app.system.shown).toMatchObject([{ about: { applicationVersion: version } }]);
  });

  it('offers editing on a right click in a field, and nothing elsewhere', async () => {
    const { page, system } = await launch();
    page.emit('context-menu', {}, { isEditable: false, selectionText: '' });
    page.emit('context-menu', {}, { isEditable: true, selectionText: '' });
    expect(system.shown).toEqual([{ popup: expect.arrayContaining([{ role: 'paste' }]) }]);
  });

  it('shows the log, which starts afresh when it has grown large', async () => {
    const home = newHome();
    const file = join(home, 'logs', 'counterweight.log');
    mkdirSync(join(home, 'logs'));
    writeFileSync(file, 'x'.repeat(2e6));
    const app = await launch({ home });
    app.item('help', 'Show Log File').click();
    expect(app.system.shown).toEqual([{ file }]);
    expect(app.log()).toMatch(/^\S+ Counterweight \d.*\n\S+ Opened .*\n$/);
    expect(existsSync(`${file}.old`)).toBe(true);
  });
});
