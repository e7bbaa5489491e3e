import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, test } from 'vitest';
import { openWorkstation, quickJob, saveJobs } from '../support/workstation.ts';
import { expect, openApp } from './app.ts';

let app;
beforeAll(async () => void (app = await openApp()));
afterAll(() => app.close());

const saveRun = (name) => saveJobs(openWorkstation(app.workspace), quickJob({}, { name }));

test('a backup is made and restored in the window', async () => {
  const { page, button } = app;
  await saveRun('Kept');
  await button('Backups').click();
  await button('Back up now').click();
  await expect(page.getByText('Made by you')).toBeVisible();
  await saveRun('A mistake');
  await button('Restore…').first().click();
  await Promise.all([page.waitForEvent('load'), button('Restore').click()]);
  await button('Runs').click();
  await expect(page.getByText('Kept')).toBeVisible();
  await expect(page.getByText('A mistake')).toBeHidden();
  await button('Backups').click();
  await expect(page.getByText('Before a restore')).toBeVisible();
  await button('Close').click();
  expect(app.faults).toEqual([]);
});

test('a report takes a title, a firm and a comment, and a PDF warns of a name that it cannot print', async () => {
  const { page, button } = app;
  const exportAs = async (format) => {
    await button('Export').click();
    await page.getByText('Customise…').click();
    await page.getByLabel('Contents').selectOption('summary');
    for (const [label, text] of Object.entries({ Title: 'Review', Firm: '中国银行', Comment: 'Approved.' }))
      await page.getByRole('dialog').getByLabel(label).fill(text);
    const [download] = await Promise.all([page.waitForEvent('download'), button(`Export ${format}`).click()]);
    return readFileSync(await download.path(), 'utf8');
  };
  await page.getByText('Kept').click();
  const html = await exportAs('HTML');
  for (const text of ['<h1>Review', '中国银行', 'Approved.']) expect(html).toContain(text);
  expect(html).not.toContain('Appendix');
  await exportAs('PDF');
  await expect(page.getByText(/cannot print “中国银行”/)).toBeVisible();
  expect(app.faults).toEqual([]);
});
