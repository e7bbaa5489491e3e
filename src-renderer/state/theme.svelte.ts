import { MediaQuery } from 'svelte/reactivity';
import { remember, setting } from './settings.svelte.ts';

const systemIsDark = new MediaQuery('prefers-color-scheme: dark');

export const isDark = () => setting('dark', systemIsDark.current);

/** Switching back to what the system uses follows the system again. */
export function toggleTheme(): void {
  remember('dark', isDark() === systemIsDark.current ? !isDark() : null);
}
