import type { KindInfo } from '../../src-main/workstation/api.ts';
import { remember, setting } from './settings.svelte.ts';
import { workspace } from './workspace.svelte.ts';

export type Route =
  | { screen: 'examples' | 'runs' | 'price' }
  | { screen: 'desk'; id?: number; tab?: string }
  | { screen: 'data'; id?: number }
  | { screen: 'job'; kind: string; tab?: string }
  | { screen: 'run'; id: number }
  | { screen: 'compare'; ids: number[] };

export const currentRoute = () => setting<Route>('route', { screen: 'desk' });

export function show(route: Route): void {
  remember('route', route);
  if (route.screen === 'job') remember(`last:${workspace.kind(route.kind)?.section}`, route.kind);
  if (route.screen === 'price') remember('last:price', null);
}

export function go(route: Route): void {
  history.replaceState(currentRoute(), '');
  history.pushState(route, '');
  show(route);
}

/** The kinds that have a form in a section. The desk has a screen of its own. */
export const kindsIn = (section: KindInfo['section']) =>
  workspace.kinds.filter((info) => info.section === section && info.kind !== 'desk');

/** The kind that was last open in a section. */
export const lastKind = (section: KindInfo['section']) => workspace.kind(setting(`last:${section}`, ''));

export function goToSection(section: KindInfo['section']): void {
  if (section === 'price') return go({ screen: 'price' });
  const info = lastKind(section) ?? kindsIn(section).at(0);
  if (info) go({ screen: 'job', kind: info.kind });
}
