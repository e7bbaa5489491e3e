/** The entry of the command line. It imports little, so that a server's first worker loads while the rest does. */
import { discardEarlyWorker, startEarlyWorker } from './workers.ts';

if (process.argv[2] === 'serve') startEarlyWorker();
void import('./program.ts').then(({ finished }) => finished).finally(discardEarlyWorker);
