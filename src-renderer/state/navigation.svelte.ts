import type { KindInfo } from '../../src-main/workstation/api.ts';
import { remember, setting } from './settings.svelte.ts';
import { workspace } from './workspace.svelte.ts';

export type Route =
  | { screen: 'examples' | 'runs' }
  | { screen: 'data'; id?: number }
  | { screen: 'job'; kind: string; tab?: string }
  | { screen: 'run'; id: number }
  | { screen: 'compare'; ids: number[] };

export const currentRoute = () => setting<Route>('route', { screen: 'examples' });

export function show(route: Route): void {
  remember('route', route);
  if (route.screen === 'job') remember(`last:${workspace.kind(route.kind)?.section}`, route.kind);
}

export function go(route: Route): void {
  history.replaceState(currentRoute(), '');
  history.pushState(route, '');
  show(route);
}

/** The kind that was last open in a section. */
export function lastKind(section: KindInfo['section']): KindInfo | undefined {
  return (
    workspace.kind(setting(`last:${section}`, '')) ?? workspace.kinds.find((info) => info.section === section)
  );
}

export function goToSection(section: KindInfo['section']): void {
  const info = lastKind(section);
  if (info) go({ screen: 'job', kind: info.kind });
}
