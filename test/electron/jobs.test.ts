import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { launch, QUICK_JOB, until } from './launch.ts';

const counterweight = (...args) =>
  JSON.parse(
    execFileSync(process.execPath, ['bin/counterweight.js', ...args, '--json'], {
      encoding: 'utf8',
      maxBuffer: 1e8,
    }),
  );

describe('jobs in the desktop app', () => {
  it('gives the results of the command line, from imported files to a price', async () => {
    const app = await launch();
    const runs = await app.call('examples.run', { name: 'calibrated-put' });
    const { bytes } = await app.call('runs.export', { runs: runs.map((run) => run.id), format: 'json' });
    const exported = JSON.parse(new TextDecoder().decode(bytes));
    const workspace = join(app.home, 'other.counterweight');
    const expected = counterweight('run', 'examples/calibrated-put.json', '--workspace', workspace);
    expect(expected.length).toBeGreaterThan(3);
    expect((exported.runs ?? exported).map((run) => run.result)).toEqual(expected.map((run) => run.result));
  });

  it('saves a run that the command line then lists, and exports it through the save dialog', async () => {
    const app = await launch();
    const { ticket } = await app.call('jobs.run', QUICK_JOB);
    const { id } = await app.call('runs.save', { ticket });
    const { file } = await app.call('workspace.describe');
    expect(counterweight('list', '--workspace', file)).toMatchObject([{ id, kind: 'hybrid' }]);

    const { fileName, bytes } = await app.call('runs.export', { runs: [id], format: 'pdf' });
    expect(await app.bridge().saveFile(fileName, bytes)).toEqual({ value: null });
    const path = join(app.home, 'report.pdf');
    app.system.answers.push(path);
    expect(await app.bridge().saveFile(fileName, bytes)).toEqual({ value: path });
    expect(readFileSync(path, 'latin1')).toMatch(/^%PDF-/);
    app.system.answers.push(join(app.home, 'missing', 'report.pdf'));
    expect((await app.bridge().saveFile(fileName, bytes)).error.message).toMatch(/no such file or folder/);
  });

  it('returns a refusal as data, with its field', async () => {
    const app = await launch();
    const input = { ...QUICK_JOB.input, option: { ...QUICK_JOB.input.option, strike: -1 } };
    expect(await app.bridge().call(1, 'jobs.run', { kind: 'hybrid', input })).toMatchObject({
      error: { field: 'option.strike' },
    });
    expect((await app.bridge().call(2, 'toString', {})).error.message).toMatch(/Unknown method/);
    expect((await app.bridge().saveFile('a.csv', 'text')).error.message).toMatch(/name and bytes/);
  });

  it('shows progress in the page and the task bar, answers meanwhile, and cancels', async () => {
    const app = await launch();
    const { id, reply, pushes } = await app.startLongJob();
    await until(() => expect(pushes.at(-1).progress.fraction).toBeGreaterThan(pushes[0].progress.fraction));
    expect(app.window.progress).toContain(pushes.at(-1).progress.fraction);
    expect((await app.call('jobs.run', QUICK_JOB)).presentation.headline).not.toEqual([]);

    const [busy] = app.system.workers;
    app.bridge().cancel(id);
    expect((await reply).error.cancelled).toBe(true);
    expect(app.window.progress.at(-1)).toBeLessThan(0);
    await until(() => expect(busy.pid).toBeUndefined());
    expect(app.log()).not.toMatch(/ended by itself/);
  });

  it('fails only the job of a dead worker, and replaces the worker', async () => {
    const app = await launch();
    const { reply } = await app.startLongJob();
    for (const { pid } of app.system.workers) if (pid) process.kill(pid, 'SIGKILL');
    expect((await reply).error.message).toMatch(/interrupted/);
    await until(() => expect(app.system.workers.filter((worker) => worker.pid)).toEqual([]));
    expect(await app.call('jobs.interrupted')).toMatchObject([{ kind: 'hybrid' }]);
    expect((await app.call('jobs.run', QUICK_JOB)).ticket).toBeGreaterThan(0);
    expect(app.log()).toMatch(/A worker ended by itself/);
  });

  it('asks before quitting during a job, and leaves no worker behind', async () => {
    const app = await launch();
    const { reply } = await app.startLongJob();
    app.system.app.quit();
    expect(app.system.shown).toMatchObject([{ message: 'A job is still running.' }]);
    expect(app.window.isDestroyed()).toBe(false);

    app.system.answers.push('Quit');
    app.system.app.quit();
    expect(app.system.exitStatus).toBe(0);
    expect((await reply).error.cancelled).toBe(true);
    await until(() => expect(app.system.workers.filter((worker) => worker.pid)).toEqual([]));
  });

  it('quits at once when nothing runs', async () => {
    const app = await launch();
    await app.call('jobs.run', QUICK_JOB);
    app.window.close();
    expect(app.system).toMatchObject({ shown: [], exitStatus: 0 });
  });

  it('cancels the jobs of a page that has crashed, and offers to reload it', async () => {
    const app = await launch();
    const { reply } = await app.startLongJob();
    const crashed = app.page.mainFrame;
    app.system.answers.push('Reload');
    app.page.emit('render-process-gone', {}, { reason: 'oom' });
    expect((await reply).error.cancelled).toBe(true);
    await until(() => expect(app.page.mainFrame).not.toBe(crashed));
    expect((await app.call('workspace.describe')).runs).toBe(0);
    expect(app.log()).toMatch(/process ended: oom/);
  });
});
