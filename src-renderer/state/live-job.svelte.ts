import { untrack } from 'svelte';
import type { RunSummary } from '../../src-core/report/run.ts';
import type { Answer, Progress } from '../../src-main/workstation/api.ts';
import { call, troubleOf, valueOf, type CallOptions, type Trouble } from '../host/api.ts';
import { toast } from './toasts.svelte.ts';
import { workspace } from './workspace.svelte.ts';

export interface Job {
  kind: string;
  input: unknown;
}

/** A job that is overtaken this soon after its start is left to finish, which keeps its worker warm. */
const QUICK_MS = 150;
/** A slower job than this would lose its worker when overtaken, so the next waits for a pause in the typing. */
const SLOW_MS = 400;
const TYPING_PAUSE_MS = 300;

/** The answer to whatever a form holds now. An answer to anything earlier is dropped. */
export class LiveJob {
  /** While `trouble` is set or `busy` is true, this is the answer to an earlier input. */
  answer = $state.raw<Answer | null>(null);
  trouble = $state.raw<Trouble | null>(null);
  progress = $state.raw<Progress | null>(null);
  busy = $state(false);
  kind = $state('');
  saved = $state.raw<RunSummary | null>(null);

  private job: Job | null = null;
  private control: AbortController | null = null;
  private startedAt = 0;
  private askedAt = 0;
  private isSaving = false;
  private isLeft = false;
  private working: Promise<void> = Promise.resolve();

  /** Follows `job` for as long as the calling component lives. A job that waits to be saved outlives it. */
  constructor(job: () => Job | null) {
    $effect(() => {
      const next = job();
      untrack(() => this.ask(next));
    });
    $effect(() => () => {
      this.isLeft = true;
      if (!this.isSaving) this.ask(null);
    });
  }

  private ask(job: Job | null): void {
    const { control } = this;
    [this.job, this.askedAt, this.saved] = [job, performance.now(), null];
    this.kind = job?.kind ?? this.kind;
    if (control) setTimeout(() => control.abort(), this.startedAt + QUICK_MS - performance.now());
    if (!this.busy && job) this.working = this.work();
  }

  private async work(): Promise<void> {
    this.busy = true;
    for (let done: Job | null = null; this.job && this.job !== done;) {
      const isSlow = (this.answer?.elapsedMs ?? 0) > SLOW_MS;
      const wait = isSlow ? this.askedAt + TYPING_PAUSE_MS - performance.now() : 0;
      if (wait > 0) await new Promise((resume) => setTimeout(resume, wait));
      else await this.compute((done = this.job));
    }
    this.busy = false;
  }

  private async compute(job: Job): Promise<void> {
    [this.control, this.startedAt] = [new AbortController(), performance.now()];
    let sketch: Progress['sketch'];
    const onProgress = (progress: Progress) => {
      sketch = job === this.job ? (progress.sketch ?? sketch) : undefined;
      if (performance.now() - this.startedAt > 2 * QUICK_MS) this.progress = { ...progress, sketch };
    };
    try {
      const answer = await call('jobs.run', job, { signal: this.control.signal, onProgress });
      if (job === this.job) [this.answer, this.trouble] = [answer, null];
    } catch (error) {
      if (job === this.job) this.trouble = troubleOf(error);
    }
    [this.control, this.progress] = [null, null];
  }

  cancel(): void {
    this.control?.abort();
  }

  again(): void {
    this.ask(this.job && { ...this.job });
  }

  /** Keeps the answer to the input as it is now, whatever is typed before that comes. Null if there is none. */
  async save(name: string, options: CallOptions): Promise<RunSummary | null> {
    const { job } = this;
    if (!job) return null;
    options.signal?.addEventListener('abort', () => this.cancel());
    this.isSaving = true;
    await this.working;
    this.isSaving = false;
    const isOvertaken = job !== this.job;
    const trouble = isOvertaken ? null : this.trouble;
    // With its form gone, nothing else would tell of the failure.
    if (trouble && this.isLeft) return valueOf({ error: trouble });
    const answer = isOvertaken ? await call('jobs.run', job, options) : this.answer;
    if (!answer || trouble) return null;
    const run = await call('runs.save', { ticket: answer.ticket, ...(name.trim() && { name }) });
    if (job === this.job) this.saved = run;
    if (isOvertaken) toast(`Saved as #${run.id}, without the changes since.`);
    else if (this.isLeft) toast(`Saved as #${run.id}.`);
    await workspace.changed();
    return run;
  }
}
