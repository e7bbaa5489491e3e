import type { Progress } from '../../src-main/workstation/api.ts';
import { troubleOf, type CallOptions } from '../host/api.ts';

export interface Toast {
  id: number;
  message: string;
  isError?: boolean;
  progress?: Progress;
  action?: { label: string; run(): unknown };
}

const SHOWN_MS = 4000;
const SHOWN_WITH_ACTION_MS = 10_000;
const MOST_SHOWN = 3;
/** Work that ends sooner than this needs no notice. */
const NOTICE_AFTER_MS = 400;

export const toasts = $state<Toast[]>([]);
let count = 0;

export function dismiss(id: number): void {
  const index = toasts.findIndex((shown) => shown.id === id);
  if (index >= 0) toasts.splice(index, 1);
}

function show(content: Omit<Toast, 'id'>): Toast {
  const passing = toasts.filter((shown) => !shown.progress);
  if (passing.length >= MOST_SHOWN) dismiss(passing[0].id);
  return toasts[toasts.push({ ...content, id: ++count }) - 1];
}

/** It replaces one that offers the same action, so that only the latest change can be undone. */
export function toast(message: string, action?: Toast['action']): void {
  const outdated = toasts.find((shown) => action && shown.action?.label === action.label);
  if (outdated) dismiss(outdated.id);
  const { id } = show({ message, action });
  setTimeout(() => dismiss(id), action ? SHOWN_WITH_ACTION_MS : SHOWN_MS);
}

/** An error stays until it is dismissed. */
export function report(error: unknown): void {
  const { message, cancelled } = troubleOf(error);
  if (!cancelled && !toasts.some((shown) => shown.message === message)) show({ message, isError: true });
}

/** Does what the user asked for, with progress and Cancel if it takes a while. A failure is reported and gives undefined. */
export async function attempt<Result>(
  doing: string,
  work: (options: CallOptions) => Promise<Result>,
): Promise<Result | undefined> {
  const control = new AbortController();
  let notice: Toast | undefined;
  const timer = setTimeout(() => {
    notice = show({
      message: `${doing}…`,
      progress: { fraction: 0, stage: '' },
      action: { label: 'Cancel', run: () => control.abort() },
    });
  }, NOTICE_AFTER_MS);
  try {
    return await work({
      signal: control.signal,
      onProgress: (progress) => notice && (notice.progress = progress),
    });
  } catch (error) {
    report(error);
    return undefined;
  } finally {
    clearTimeout(timer);
    if (notice) dismiss(notice.id);
  }
}
