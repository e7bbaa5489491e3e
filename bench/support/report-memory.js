/** Loaded with `--import`: prints the process's peak resident kilobytes as it exits. */
import { readFileSync } from 'node:fs';

// On Linux, maxRSS starts from that of the parent.
const peak = () =>
  process.platform === 'linux'
    ? /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]
    : process.resourceUsage().maxRSS;

process.on('exit', () => console.error(String(peak())));
