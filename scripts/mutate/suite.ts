/** What a test file gets for `vitest`: the real `expect`, and tests that can be run one at a time, many times over. */
export { expect, vi } from 'vitest';

type Step = () => unknown;
export interface Suite {
  setUp: Step[];
  tests: { name: string; run: Step }[];
  tearDown: Step[];
}

let suite: Suite;

const withVariants = (declare) =>
  Object.assign(declare, {
    each: (rows) => (name, body) =>
      rows.forEach((row, index) =>
        declare(`${name} #${index}`, () => (rows.every(Array.isArray) ? body(...row) : body(row))),
      ),
    runIf: (wanted) => (wanted ? declare : () => {}),
    skipIf: (unwanted) => (unwanted ? () => {} : declare),
  });

export const describe = withVariants((_name, body) => body());
export const test = withVariants((name, ...rest) =>
  suite.tests.push({ name, run: rest.find((entry) => typeof entry === 'function') }),
);
export const it = test;
export const beforeAll = (step: Step) => suite.setUp.push(step);
export const afterAll = (step: Step) => suite.tearDown.push(step);
export const onTestFinished = afterAll;

let loads = 0;

/** Evaluates the file and its support afresh. */
export async function collect(url: string): Promise<Suite> {
  suite = { setUp: [], tests: [], tearDown: [] };
  await import(`${url}?load=${loads++}`);
  return suite;
}
