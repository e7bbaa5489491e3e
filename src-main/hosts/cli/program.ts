import { Command, CommanderError } from 'commander';
import { Refusal, toProblem } from '../../../src-core/errors.ts';
import { installation } from '../installation.ts';
import { addBackupCommand } from './backup-command.ts';
import { addDataCommands } from './data-commands.ts';
import { addJobCommands } from './job-commands.ts';
import { addRunCommands } from './run-commands.ts';
import { addServeCommand } from './serve-command.ts';
import { answer, complain, REFUSED } from './session.ts';

const program = new Command('counterweight')
  .description('Calibrate, price and report on counterparty risk.')
  .version(installation.version)
  .showHelpAfterError('Add --help to see the options.')
  .exitOverride();
for (const addCommands of [
  addJobCommands,
  addDataCommands,
  addRunCommands,
  addBackupCommand,
  addServeCommand,
])
  addCommands(program);

// A reader such as `head` may close the pipe early. The work goes on, so that the rest of a batch is still saved.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE' && error.code !== 'ERR_STREAM_DESTROYED') process.exitCode = 1;
  });
}

export const finished = program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : REFUSED;
    return;
  }
  if (process.argv.includes('--json')) answer({ json: true }, { error: toProblem(error) }, String);
  complain(error instanceof Refusal ? error.message : String(error instanceof Error ? error.stack : error));
  if (!(error instanceof Refusal)) process.exitCode = 1;
});
