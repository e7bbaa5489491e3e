/** Drafts and preferences. They are written to the workspace shortly after each change. */
import { untrack } from 'svelte';
import type { Parameters } from '../../src-main/workstation/api.ts';
import { call } from '../host/api.ts';
import { report } from './toasts.svelte.ts';

const WRITE_AFTER_MS = 300;

/** Functions keep the values plain. A SvelteMap would wake every reader of an absent key at any change. */
const values = $state<Record<string, (() => unknown) | undefined>>({});
let unwritten: string[] = [];
let timer: ReturnType<typeof setTimeout> | undefined;

export function loadSettings(stored: Record<string, unknown>): void {
  for (const [key, value] of Object.entries(stored)) values[key] = () => value;
}

export function setting<Value>(key: string, fallback: Value): Value {
  return (values[key]?.() ?? fallback) as Value;
}

export function remember(key: string, value: unknown): void {
  if (untrack(() => values[key]?.()) !== value) values[key] = () => value;
  if (!unwritten.includes(key)) unwritten.push(key);
  clearTimeout(timer);
  timer = setTimeout(writeSettings, WRITE_AFTER_MS);
}

export function writeSettings(): void {
  for (const key of unwritten) {
    const value = JSON.parse(
      JSON.stringify(values[key]?.() ?? null),
    ) as Parameters<'workspace.remember'>['value'];
    call('workspace.remember', { key, value }).catch(report);
  }
  unwritten = [];
}
