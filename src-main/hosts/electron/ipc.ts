import { ipcMain, type IpcMainEvent, type IpcMainInvokeEvent } from 'electron';
import { Refusal, toProblem } from '../../../src-core/errors.ts';
import { writeWhole } from '../../files/disk.ts';
import type { Reply } from '../../workstation/api.ts';
import { CHANNELS, PAGE } from './channels.ts';
import type { Desktop } from './desktop.ts';
import { askToSave } from './dialogs.ts';

/** Every message from the window arrives here. The workstation checks the parameters of a call. */
export function listenToWindow(desktop: Desktop): void {
  const { window, page } = desktop;
  // Read before any await: once the frame has navigated, it is no longer on the event.
  const isOurPage = ({ senderFrame }: IpcMainEvent | IpcMainInvokeEvent) =>
    !page.isDestroyed() && senderFrame === page.mainFrame && senderFrame.url.startsWith(PAGE);

  const handle = (channel: string, answer: (...values: unknown[]) => Promise<Reply>) =>
    ipcMain.handle(channel, async (event, ...values: unknown[]): Promise<Reply> => {
      try {
        if (!isOurPage(event)) throw new Refusal('Only the Counterweight window may ask this.');
        return await answer(...values);
      } catch (error) {
        return { error: toProblem(error) };
      }
    });

  handle(CHANNELS.call, (id, method, parameters) => desktop.call(id, method, parameters));
  handle(CHANNELS.saveFile, async (name, bytes) => {
    if (typeof name !== 'string' || !(bytes instanceof Uint8Array))
      throw new Refusal('A file needs a name and bytes.');
    const path = await askToSave(window, 'Export', name);
    if (path) await writeWhole(path, bytes);
    return { value: path };
  });
  ipcMain.on(CHANNELS.cancel, (event, id: unknown) => {
    if (isOurPage(event)) desktop.cancel(id);
  });
}
