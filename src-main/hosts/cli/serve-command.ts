import { spawn } from 'node:child_process';
import type { Command } from 'commander';
import { installation } from '../installation.ts';
import { onStop } from '../stopping.ts';
import {
  openWorkstation,
  print,
  warnOfRisk,
  wholeNumber,
  workersOption,
  workspaceOption,
  type CommonOptions,
} from './session.ts';

function openInBrowser(url: string): void {
  const openers: Record<string, string[]> = {
    darwin: ['open'],
    win32: ['rundll32', 'url.dll,FileProtocolHandler'],
  };
  const [command, ...before] = openers[process.platform] ?? ['xdg-open'];
  // The address is printed too, so a machine with no browser loses nothing.
  spawn(command, [...before, url], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}

async function serve(options: CommonOptions & { port: number; open?: boolean }): Promise<void> {
  const { startServer } = await import('../browser/server.ts');
  const workstation = openWorkstation(options);
  const stopped = new Promise(onStop);
  try {
    await workstation.call('workspace.describe', {});
    const server = await startServer(workstation, installation.rendererFolder, options.port);
    workstation.stayOpen();
    print(`Counterweight is at ${server.url}\nWorkspace: ${workstation.file}. Press Ctrl+C to stop.`);
    warnOfRisk(workstation);
    if (options.open) openInBrowser(server.url);
    await stopped;
    server.close();
  } finally {
    workstation.close();
  }
}

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('serve the window to a browser on this machine')
    .addOption(workspaceOption())
    .addOption(workersOption())
    .option('--port <number>', 'on the loopback address; 0 takes any free one', wholeNumber(0, 65535), 0)
    .option('--open', 'open it in the default browser')
    .action(serve);
}
