import { desk } from '../../src-core/jobs/desk/index.ts';
import { computeRun, type ComputedRun, type ComputeOptions } from './compute.ts';
import { computeDesk } from './desk/compute.ts';
import { openDesk } from './desk/files.ts';
import { DeskReader } from './desk/reading.ts';
import type { Services } from './services.ts';

/** Computes a job of any kind, for `saveRun`. A desk's files start at `folder`. */
export async function computeJob(
  services: Services,
  kind: string,
  request: unknown,
  { folder, ...options }: ComputeOptions & { folder?: string },
): Promise<ComputedRun> {
  if (kind !== desk.kind) return computeRun(services, kind, request, options);
  const call = { signal: options.signal, onProgress: options.onProgress };
  const opened = await openDesk(services, request, folder);
  return computeDesk(
    services,
    opened,
    await new DeskReader(services, options.sources).input(opened, call),
    call,
  );
}
