/** What the window needs of a host, whichever way it reaches it. */
import type { Progress, Reply } from './api.ts';

/** What a native menu can ask of the window. */
export type Command = 'save' | 'desk' | 'data' | 'calibrate' | 'price' | 'book' | 'runs' | 'examples';

/** What a host tells the window without being asked. */
export type Push =
  | { call: number; progress: Progress }
  | { command: Command }
  | { file: { name: string; bytes: Uint8Array; path?: string } };

export interface Bridge {
  /** The window numbers its calls, so that progress and cancel can name one. */
  call(call: number, method: string, parameters: unknown): Promise<Reply>;
  cancel(call: number): void;
  listen(listener: (push: Push) => void): void;
  /** Answers with where the file went, or null if the user chose not to save it. */
  saveFile(name: string, bytes: Uint8Array): Promise<Reply<string | null>>;
  /** Where a dropped or chosen file lies, so that it can be read again. A browser does not tell. */
  pathOf?(file: File): string;
}
