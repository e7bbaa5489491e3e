import type { DataSetInfo } from '../../src-core/report/run.ts';
import type { InterruptedJob, KindInfo } from '../../src-main/workstation/api.ts';
import { call } from '../host/api.ts';
import { loadSettings } from './settings.svelte.ts';
import { report } from './toasts.svelte.ts';

/** What every screen needs to know of the open workspace. */
class Workspace {
  file = $state('');
  version = $state('');
  kinds = $state.raw<KindInfo[]>([]);
  private everyVersion = $state.raw<DataSetInfo[]>([]);
  /** The newest version of each. */
  readonly dataSets = $derived(this.everyVersion.filter((set) => set.newer === null));
  interrupted = $state.raw<InterruptedJob[]>([]);
  private revision = $state(0);

  get fileName(): string {
    return this.file.split(/[/\\]/).at(-1) ?? '';
  }

  async open(): Promise<void> {
    const [{ file, version, settings }, kinds] = await Promise.all([
      call('workspace.describe', {}),
      call('kinds.list', { brief: true }),
      this.changed(),
    ]);
    loadSettings(settings);
    [this.file, this.version, this.kinds] = [file, version, kinds];
  }

  /** After a change, here or from the command line. */
  async changed(): Promise<void> {
    this.revision++;
    try {
      [this.everyVersion, this.interrupted] = await Promise.all([
        call('data.list', { everyVersion: true }),
        call('jobs.interrupted', {}),
      ]);
    } catch (error) {
      report(error);
    }
  }

  /** Makes the query that calls it load again after every change. */
  fresh<Value>(loading: Value): Value {
    void this.revision;
    return loading;
  }

  kind(name: string): KindInfo | undefined {
    return this.kinds.find((info) => info.kind === name);
  }

  /** By hash, as inputs name it, or by id or name, as a job file may. */
  dataSet(key: unknown): DataSetInfo | undefined {
    return this.everyVersion.find(
      (set) => set.hash === key || set.id === key || (set.name === key && set.newer === null),
    );
  }
}

export const workspace = new Workspace();
