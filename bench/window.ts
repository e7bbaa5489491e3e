/** The window in headless Chromium, through the browser host. Times are taken inside the page, up to the next paint. */
import { expect, openApp } from '../test/window/app.ts';
import { median, timeOnce, type Row } from './measure.ts';

const PRESSES = 15;
const STARTS = 5;

/** Runs in the page: from the next key press until the first headline figure has changed and a frame is drawn. */
function watchNextPress() {
  window.answered = new Promise((resolve) => {
    const figure = () => document.querySelector('main .headline .value')?.textContent;
    const before = figure();
    const watch = ({ timeStamp }) => {
      const check = () =>
        figure() === before
          ? requestAnimationFrame(check)
          : setTimeout(() => resolve(performance.now() - timeStamp));
      requestAnimationFrame(check);
    };
    addEventListener('keydown', watch, { once: true, capture: true });
  });
}

/** Runs in the page. */
function longestFrame(watchMs) {
  return new Promise((resolve) => {
    const start = performance.now();
    let [last, longest] = [start, 0];
    const frame = (now) => {
      [last, longest] = [now, Math.max(longest, now - last)];
      if (now - start < watchMs) requestAnimationFrame(frame);
      else resolve(longest);
    };
    requestAnimationFrame(frame);
  });
}

async function keyPress(app, screen: string, path: string): Promise<Row> {
  await app.open(screen);
  await expect(app.button('Save')).toBeEnabled();
  await app.field(path).focus();
  const times = [];
  for (let press = 0; press < PRESSES; press++) {
    await app.settled();
    await app.page.waitForTimeout(300);
    await app.page.evaluate(watchNextPress);
    await app.page.keyboard.press('ArrowUp');
    times.push(await app.page.evaluate(() => window.answered));
  }
  const note = `slowest of ${PRESSES}: ${Math.round(Math.max(...times))} ms`;
  return { work: `Key press to new price: ${screen}, \`${path}\``, time: median(times), note };
}

async function startUntil(app, selector: string): Promise<number> {
  const start = async () => {
    await app.start();
    await app.page.waitForFunction((wanted) => document.querySelector(wanted), selector);
  };
  const times = [];
  for (let round = 0; round < STARTS; round++) {
    await app.stop();
    times.push(await timeOnce(start));
  }
  return median(times);
}

export async function* rows(): AsyncIterable<Row> {
  const app = await openApp();
  try {
    yield await keyPress(app, 'Structural bounds', 'stock.spot');
    yield await keyPress(app, 'Intensity bounds', 'stock.spot');
    yield await keyPress(app, 'Intensity bounds', 'sharpeBound');
    yield await keyPress(app, 'Hybrid GARCH option', 'option.strike');
    yield await keyPress(app, 'Hybrid GARCH option', 'counterparty.debt');

    const note = 'a new server process and a new page';
    yield {
      work: 'Start to a usable form',
      time: await startUntil(app, '[data-path="option.strike"]'),
      note,
    };
    yield { work: 'Start to the first price', time: await startUntil(app, '.headline .value'), note };

    await app.field('engine').selectOption('simulation');
    await app.field('paths').fill('9m');
    await expect(app.page.getByRole('progressbar', { name: 'Simulating' })).toBeVisible();
    yield { work: 'Longest frame in 5 s of a long job', time: await app.page.evaluate(longestFrame, 5000) };
  } finally {
    await app.close();
  }
}
