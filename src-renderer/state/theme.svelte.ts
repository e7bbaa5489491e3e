import { remember, setting } from './settings.svelte.ts';

const query = matchMedia('(prefers-color-scheme: dark)');
/** Kept from the event alone: asking the query again just after a change can swallow that event. */
let systemIsDark = $state(query.matches);
query.addEventListener('change', ({ matches }) => (systemIsDark = matches));

export const isDark = () => setting('dark', systemIsDark);

/** Switching back to what the system uses follows the system again. */
export function toggleTheme(): void {
  remember('dark', isDark() === systemIsDark ? !isDark() : null);
}
