/** Windows is only imitated here: its paths as text, and the refusal that Node's documentation describes. */
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { defaultWorkspace } from '../../src-main/hosts/installation.ts';
import { locationWarning } from '../../src-main/store/location.ts';
import { counterweight } from '../support/command-line.ts';
import { newFolder, openWorkstation } from '../support/workstation.ts';

vi.mock('node:fs', async (original) => {
  const fs = await original();
  const mkdirSync = (folder, options) => {
    if (folder.endsWith('drive-root') && fs.existsSync(folder))
      throw Object.assign(new Error('operation not permitted'), { code: 'EPERM' });
    return fs.mkdirSync(folder, options);
  };
  return { ...fs, mkdirSync };
});

test('a workspace opens in the root of a drive, which cannot be made', async () => {
  const root = join(newFolder(), 'drive-root');
  mkdirSync(root);
  await openWorkstation(join(root, 'a.counterweight')).call('runs.list', {});
  expect(existsSync(join(root, 'a.counterweight'))).toBe(true);
});

test('on Windows a new user gets the local folder, and a workspace in the roaming one is still found', () => {
  const [local, roaming] = [newFolder(), newFolder()];
  const { platform } = process;
  onTestFinished(() => {
    Object.defineProperty(process, 'platform', { value: platform });
    vi.unstubAllEnvs();
  });
  Object.defineProperty(process, 'platform', { value: 'win32' });
  vi.stubEnv('LOCALAPPDATA', local).stubEnv('APPDATA', roaming).stubEnv('COUNTERWEIGHT_WORKSPACE', undefined);
  const within = (folder) => join(folder, 'Counterweight', 'workspace.counterweight');
  expect(defaultWorkspace()).toBe(within(local));
  mkdirSync(join(roaming, 'Counterweight'));
  writeFileSync(within(roaming), '');
  expect(defaultWorkspace()).toBe(within(roaming));
});

test.each([
  ['C:\\Users\\a\\OneDrive - Firm\\Documents\\a.counterweight', 'synced folder (OneDrive)'],
  ['/Users/a/Library/Mobile Documents/com~apple~CloudDocs/a.counterweight', 'synced folder'],
  ['/home/a/Dropbox/a.counterweight', 'synced folder (Dropbox)'],
  ['\\\\server\\home\\a.counterweight', 'network share'],
  ['\\\\?\\C:\\risk\\a.counterweight', null],
  ['/home/a/dropbox-analysis/a.counterweight', null],
])('%s draws the warning: %s', (file, words) => {
  expect(locationWarning(file)).toEqual(words && expect.stringContaining(words));
});

test.skipIf(process.platform === 'win32')('the command line warns beside its answer', async () => {
  const workspace = join(newFolder(), 'OneDrive', 'a.counterweight');
  const { status, stderr, json } = await counterweight('list', '--json', '--workspace', workspace);
  expect([status, json(), stderr]).toEqual([0, [], expect.stringContaining('synced folder')]);
});
