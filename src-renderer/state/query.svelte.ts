import { troubleOf, type CallOptions, type Trouble } from '../host/api.ts';

/** Loads again whenever what `load` reads has changed. The last value stays until the next one comes. */
export function query<Value>(load: (options: CallOptions) => Promise<Value> | undefined) {
  let value = $state.raw<Value>();
  let trouble = $state.raw<Trouble>();
  let loading = $state(false);
  $effect(() => {
    const control = new AbortController();
    const settle = (loaded?: Value, failed?: Trouble) => {
      if (!control.signal.aborted) [value, trouble, loading] = [loaded, failed, false];
    };
    const pending = load({ signal: control.signal });
    loading = true;
    if (pending) pending.then(settle, (error: unknown) => settle(undefined, troubleOf(error)));
    else settle();
    return () => control.abort();
  });
  return {
    get value() {
      return value;
    },
    get trouble() {
      return trouble;
    },
    get loading() {
      return loading;
    },
  };
}
