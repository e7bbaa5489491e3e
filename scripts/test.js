/** `npm test`: installs what is missing, builds, and runs every test. */
import { join } from 'node:path';
import { installChromium } from './browser.js';
import { installAndBuild, node, root, run } from './prepare.js';

installAndBuild();
installChromium();
run(node(), [join(root, 'node_modules/vitest/vitest.mjs'), 'run', ...process.argv.slice(2)]);
