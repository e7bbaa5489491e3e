/** The workstation's API, typed, through whichever host there is. */
import type { Problem } from '../../src-core/errors.ts';
import type { Method, Parameters, Progress, Reply, Results } from '../../src-main/workstation/api.ts';
import type { Bridge } from '../../src-main/workstation/bridge.ts';
import { browserBridge } from './browser-bridge.ts';

const desktop = (window as { counterweight?: Bridge }).counterweight;

export const isDesktop = desktop !== undefined;
export const bridge = desktop ?? browserBridge();

export type Trouble = Problem & { cancelled?: boolean };

class Failure extends Error {
  readonly trouble: Trouble;

  constructor(trouble: Trouble) {
    super(trouble.message);
    this.trouble = trouble;
  }
}

export function troubleOf(error: unknown): Trouble {
  return error instanceof Failure ? error.trouble : { message: String(error), field: null };
}

export function valueOf<Value>(reply: Reply<Value>): Value {
  if ('error' in reply) throw new Failure(reply.error);
  return reply.value;
}

export interface CallOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

const watchers = new Map<number, CallOptions['onProgress']>();
let calls = 0;

bridge.listen((push) => {
  if ('progress' in push) watchers.get(push.call)?.(push.progress);
});

/** `parameters` must be plain data: a `$state` proxy cannot cross to another process. */
export async function call<Name extends Method>(
  method: Name,
  parameters: Parameters<Name>,
  { signal, onProgress }: CallOptions = {},
): Promise<Results[Name]> {
  const id = ++calls;
  const cancel = () => bridge.cancel(id);
  signal?.addEventListener('abort', cancel);
  watchers.set(id, onProgress);
  try {
    return valueOf(await bridge.call(id, method, parameters)) as Results[Name];
  } finally {
    watchers.delete(id);
    signal?.removeEventListener('abort', cancel);
  }
}
