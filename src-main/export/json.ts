import type { Run, RunView } from '../../src-core/report/run.ts';

/** What is stored of a run, without what is only worked out to show it. */
export function runRecord({
  title,
  method,
  innerMethods,
  presentation,
  inputs,
  inputTables,
  inheritedData,
  ...run
}: RunView): Run {
  return run;
}
