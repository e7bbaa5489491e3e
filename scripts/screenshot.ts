/** Retakes docs/screenshot.png from the sample workspace. Build first. */
import { fileURLToPath } from 'node:url';
import { expect, openApp } from '../test/window/app.ts';

const DRAWING_MS = 1500;
const PATIENCE_MS = 300_000;

const app = await openApp({ viewport: { width: 1440, height: 1000 } });
try {
  await app.button('Load the sample workspace').click();
  await app.button('History').click({ timeout: PATIENCE_MS });
  await expect(app.figure('Days')).toHaveText('23', { timeout: PATIENCE_MS });
  await app.button('Today').click();
  await app.page.mouse.move(0, 0);
  await app.page.waitForTimeout(DRAWING_MS);
  await app.page.screenshot({ path: fileURLToPath(new URL('../docs/screenshot.png', import.meta.url)) });
} finally {
  await app.close();
}
