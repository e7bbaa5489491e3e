import type { Command } from '../../src-main/workstation/bridge.ts';
import { go, goToSection } from './navigation.svelte.ts';

/** Whichever screen has something to save listens for this. */
export const saveRequests = new EventTarget();

const SCREENS: Command[] = ['data', 'calibrate', 'price', 'book', 'runs', 'desk'];

export function obey(command: Command): void {
  if (document.querySelector('dialog[open]')) return;
  if (command === 'save') saveRequests.dispatchEvent(new Event('save'));
  else if (command === 'calibrate' || command === 'price' || command === 'book') goToSection(command);
  else go({ screen: command });
}

/** For a browser, which has no menu of ours and keeps Ctrl+1 to Ctrl+6 for its tabs. */
export function commandOf({
  ctrlKey,
  metaKey,
  altKey,
  shiftKey,
  key,
  code,
}: KeyboardEvent): Command | undefined {
  if ((ctrlKey || metaKey) && !altKey && key.toLowerCase() === 's') return 'save';
  return altKey && shiftKey && !ctrlKey ? SCREENS[Number(/^Digit(\d)$/.exec(code)?.[1]) - 1] : undefined;
}
