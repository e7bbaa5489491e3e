import { afterAll, beforeAll, describe, test } from 'vitest';
import { expect, openApp, paste } from './app.ts';

describe('work that is easy to lose or to get silently wrong', () => {
  let app;
  beforeAll(async () => void (app = await openApp()));
  afterAll(() => app.close());

  const cells = (key, rows) => Promise.all(rows.map((row) => app.field(`trades.${row}.${key}`).inputValue()));

  test('Save keeps the answer to the present input, though the screen is left before it comes', async () => {
    await app.open('Hybrid GARCH option');
    await app.field('engine').selectOption('simulation');
    await app.settled();
    await app.field('paths').fill('100k');
    await app.field('option.strike').fill('77');
    await app.button('Save').click();
    await app.open('Runs');
    await expect(app.button('Call at 77, 2 years')).toBeVisible({ timeout: 90_000 });
  });

  test('Save keeps the input as it was at the click', async () => {
    await app.open('Hybrid GARCH option');
    await app.field('engine').selectOption({ index: 0 });
    await expect(app.button('Save')).toBeEnabled();
    await app.field('engine').selectOption('simulation');
    await app.button('Save').click();
    await app.field('option.strike').fill('88');
    await app.field('engine').selectOption({ index: 0 });
    await expect(app.page.getByText('Saved as #2, without the changes since.')).toBeVisible({
      timeout: 90_000,
    });
    await app.open('Runs');
    await expect(app.button('Call at 77, 2 years')).toHaveCount(2);
    await app.button('Call at 77, 2 years').first().click();
    await app.button('Delete this run').click();
    await expect(app.button('Call at 77, 2 years')).toHaveCount(1);
  });

  test('typing goes on undisturbed while a label is being stored', async () => {
    await app.button('Call at 77, 2 years').click();
    const tags = app.page.getByLabel('Tags');
    await tags.fill('rates,');
    const reloaded = app.page.waitForResponse(/runs\.get/);
    await app.page.keyboard.press('Control+s');
    await reloaded;
    await app.page.keyboard.type('credit', { delay: 30 });
    await expect(tags).toHaveValue('rates,credit');
    await app.open('Runs');
  });

  test('a note is kept though its field never loses the focus', async () => {
    await app.button('Call at 77, 2 years').click();
    await app.page.getByLabel('Note').fill('Half a thought');
    const kept = app.page.waitForResponse(/runs\.relabel/);
    await app.page.keyboard.press('Control+s');
    await kept;
    await app.page.reload();
    await expect(app.page.getByLabel('Note')).toHaveValue('Half a thought');
  });

  test('a deleted run says so, and can be restored from its page', async () => {
    await app.button('Delete this run').click();
    await expect(app.page.getByText('No runs yet')).toBeVisible();
    await app.page.goBack();
    await app.button('Restore it').click();
    await expect(app.button('Delete this run')).toBeVisible();
  });

  test('a shock stays with its counterparty when another is removed', async () => {
    await app.open('Book');
    await app.button('Stress').click();
    await expect(app.page.getByRole('row', { name: /^Volatility rises/ }).first()).toBeVisible();
    const input = app.page.getByLabel('Input, row 1', { exact: true });
    await input.selectOption('counterparties.1.intensity.initial');
    await app.page.getByLabel('Value, row 1', { exact: true }).fill('0.01');
    await app.settled();
    await app.button('Save').click();
    await expect(app.button(/^Saved as/)).toBeVisible();
    await app.button('Remove Alder Bank').click();
    await expect(input).toHaveValue('counterparties.0.intensity.initial');
  });

  test('so does that of a saved stress test, and opening it can be undone', async () => {
    const input = app.page.getByLabel('Input, row 1', { exact: true });
    const name = app.page.getByLabel('Scenario, row 1', { exact: true });
    await name.fill('My own');
    await app.open('Runs');
    await app.button(/ under \d scenarios/).click();
    await app.button('Open as a draft').click();
    await expect(name).toHaveValue('Market falls');
    await app.button('Undo').click();
    await expect(name).toHaveValue('My own');
    await app.page.goBack();
    await app.button('Open as a draft').click();
    await expect(input).toHaveValue('counterparties.1.intensity.initial');
    await app.button('Remove Alder Bank').click();
    await expect(input).toHaveValue('counterparties.0.intensity.initial');
    await app.button('Reset to the example').click();
    await app.button('Answer').click();
  });

  test('a new link takes nothing from the one that it replaces', async () => {
    for (const screen of ['Counterparty', 'Firm assets']) {
      await app.open(screen);
      await app.button('Reset to the example').click();
      await expect(app.page.getByText('The form holds the example.')).toBeVisible();
      await app.settled();
      await app.button('Save').click();
      await expect(app.button(/^Saved as/)).toBeVisible();
      await app.button('Undo').click();
    }
    await app.open('Structural bounds');
    const cost = app.field('counterparty.deadweightCost');
    await app.choose('From a run: Counterparty', /^#4/);
    await expect(cost).not.toHaveValue('30');
    await app.choose('From a run: Counterparty', /^#5/);
    await expect(cost).toHaveValue('30');
  });

  test('a paste follows the rows on view, and can be undone', async () => {
    const strike = (row) => (row % 7 === 2 ? 'tbc' : 5000 + row);
    const lines = Array.from({ length: 20 }, (_, row) => `Alder Bank,Index,call,${strike(row)},1,10`);
    const text = ['Counterparty,Underlying,Type,Strike,Expiry,Quantity', ...lines].join('\n');
    await app.import({ name: 'trades.csv', mimeType: 'text/csv', buffer: Buffer.from(text) });
    await app.open('Book');
    await app.pickData('trades', 'trades');
    await app.button('Edit a copy').click();
    await app.button('Edit 20 rows…').click();
    const filter = app.page.getByLabel(/Only rows with errors/);
    await filter.check();
    await paste(app.field('trades.2.strike'), '4100\n4200\n4300');
    expect(await cells('strike', [2, 9, 16])).toEqual(['4100', '4200', '4300']);
    await filter.click();
    expect(await cells('strike', [3, 4])).toEqual(['5003', '5004']);
    await app.button('Undo', app.page.getByRole('dialog')).click();
    await expect(app.field('trades.2.strike')).toHaveValue('tbc');
  });

  test('a paste takes decimal commas, and is refused if it does not fit', async () => {
    await paste(app.field('trades.1.strike'), `4.500${'\t1'.repeat(19)}`);
    await expect(app.page.getByText(/the block has 20 columns, and only \d+ fit/)).toBeVisible();
    await expect(app.field('trades.1.strike')).toHaveValue('5001');
    await app.field('trades.1.strike').fill('9');
    await paste(app.field('trades.1.strike'), '4.500\t0,5Y\t2.000');
    const pasted = await Promise.all(['strike', 'maturity', 'quantity'].map((key) => cells(key, [1])));
    expect(pasted.flat()).toEqual(['4500', '0.5', '2000']);
    expect(app.faults).toEqual([]);
  });
});
