/** Draws src-renderer/public/icon.png from icon.svg. Run it when the drawing changes, and commit the result. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { CHROMIUM_FLAGS, findChromium } from './browser.js';
import { root } from './prepare.js';

const SIZE = 1024;
/** Icons stand with some room around them in a dock. */
const MARGIN = 64;

const folder = join(root, 'src-renderer', 'public');
const browser = await chromium.launch({ executablePath: findChromium(), args: CHROMIUM_FLAGS });
const page = await browser.newPage({ viewport: { width: SIZE, height: SIZE } });
await page.setContent(`<body style="margin: ${MARGIN}px">${readFileSync(join(folder, 'icon.svg'), 'utf8')}`);
await page.screenshot({ path: join(folder, 'icon.png'), omitBackground: true });
await browser.close();
