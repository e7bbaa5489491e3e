import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { version } from '../../package.json';

/** The built code lies at some depth below the folder that holds package.json. */
function findRoot(folder: string): string {
  return existsSync(join(folder, 'package.json')) || dirname(folder) === folder
    ? folder
    : findRoot(dirname(folder));
}

const root = findRoot(import.meta.dirname);

/** Where this copy of the program keeps its parts. */
export const installation = {
  version,
  examplesFolder: join(root, 'examples'),
  rendererFolder: join(root, 'out', 'renderer'),
  workerEntry: join(root, 'out', 'main', 'worker.js'),
  preload: join(root, 'out', 'preload', 'preload.cjs'),
  icon: join(root, 'out', 'renderer', 'icon.png'),
};

const WORKSPACE = 'workspace.counterweight';

/** The user's local data folder, by each system's convention. */
export function dataFolder(): string {
  const { APPDATA, LOCALAPPDATA, XDG_DATA_HOME } = process.env;
  if (process.platform === 'win32') {
    // The first release used the roaming folder, which companies often keep on a server.
    const roaming = join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Counterweight');
    const local = join(LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'Counterweight');
    return existsSync(join(roaming, WORKSPACE)) && !existsSync(join(local, WORKSPACE)) ? roaming : local;
  }
  if (process.platform === 'darwin')
    return join(homedir(), 'Library', 'Application Support', 'Counterweight');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'counterweight');
}

export function defaultWorkspace(): string {
  return process.env.COUNTERWEIGHT_WORKSPACE || join(dataFolder(), WORKSPACE);
}
