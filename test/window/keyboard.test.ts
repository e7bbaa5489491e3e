import { fileURLToPath } from 'node:url';
import { test } from 'vitest';
import { SP500_FILE } from '../support/jobs.ts';
import { expect, openApp } from './app.ts';

const MOST_TABS = 150;

test('the main path works by keyboard alone', async ({ onTestFinished }) => {
  const app = await openApp();
  onTestFinished(() => app.close());
  const { page, button, field } = app;
  const { keyboard } = page;

  async function tabTo(target) {
    await expect(target).toBeEnabled();
    for (let presses = 0; presses < MOST_TABS; presses++) {
      if (await target.evaluate((element) => element === document.activeElement)) return;
      await keyboard.press('Tab');
    }
    throw new Error(`Tab never reaches ${target}`);
  }
  const press = (target, key = 'Enter') => tabTo(target).then(() => keyboard.press(key));

  await press(button('Data', page.getByRole('navigation')));
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press(button('Import…'))]);
  await chooser.setFiles(fileURLToPath(SP500_FILE));
  await press(button('Import', page.getByRole('dialog')));
  await expect(app.figure('Observations')).toBeVisible();

  await keyboard.press('Alt+Shift+2');
  await press(field('prices'), 'ArrowDown');
  await press(button('Use in pricing'));
  await press(button('Hybrid GARCH option', page.getByRole('navigation')));

  await tabTo(field('option.strike'));
  await keyboard.type('110');
  await keyboard.press('Control+s');
  await expect(button('Saved as #2')).toBeVisible();
  await keyboard.press('ArrowUp');
  await expect(field('option.strike')).toHaveValue('111');
  await keyboard.press('Control+s');
  await expect(button('Saved as #3')).toBeVisible();

  await keyboard.press('Alt+Shift+5');
  for (const id of [3, 2]) await press(page.getByLabel(`Choose run ${id}`), 'Space');
  await press(button('Compare'));
  await expect(button('Explain the difference')).toBeVisible();
  await press(button('Export'));
  await expect(button(/^PDF/)).toBeVisible();
  await keyboard.press('ArrowDown');
  expect((await app.download(() => keyboard.press('Enter'))).name).toBe('runs-2-3.pdf');
});
